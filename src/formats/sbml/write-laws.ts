import { vanishing } from "../../engine/convert/vanishing.ts";
import { all, apply, choose, sub } from "../../engine/expr/algebra.ts";
import { type Expr, isNumber, ONE, visit, ZERO } from "../../engine/expr/expr.ts";
import { type Link, type Step, testOf } from "./write-context.ts";

const LARGEST_WEIGHT_TRIED = 100;

/** The rate while the transition is enabled, and otherwise 0. */
export function lawOf({ node, links, condition, parts, expandedRate }: Step): Expr {
  const stochastic = node.kind === "stochastic";
  const regime = stochastic ? "stochastic" : "continuous";
  const [[rate], expanded] = [parts(regime), expandedRate(regime)];
  const [vanishes, mayBeUndefined] = [vanishing(expanded, isPowerOfZero), stochastic && divides(expanded)];
  const tests = links.flatMap((link) => {
    if (link.kind === "input" && !stochastic) return [];
    const implied = (link.kind === "input" || link.kind === "read") && isImplied(link, vanishes);
    if (implied && !mayBeUndefined) return [];
    // For whole tokens this is m >= w, but it lets the ODEs empty the place.
    const counted = implied || (link.kind === "input" && link.node.kind === "discrete");
    return (counted ? apply("gt", link.marking, sub(link.weight, ONE)) : testOf(link)) ?? [];
  });
  return choose(all(condition ? [...tests, condition] : tests), rate, ZERO);
}

/** Such a rate may be 0/0 while its transition is disabled. */
function divides(rate: Expr): boolean {
  let found = false;
  visit(rate, (expr) => {
    found ||= expr.kind === "op" && expr.op === "div" && expr.args[1].kind !== "number";
  });
  return found;
}

/** As in the engine, an exponent that is not a number is taken to be positive. */
const isPowerOfZero = (expr: Expr): boolean =>
  expr.kind === "op" && expr.op === "pow" && isNumber(expr.args[0], 0) && expr.args[1].kind === "name";

/** Whether the rate is 0 anyway for every whole number of tokens below the weight. */
function isImplied({ node, place, weight }: Link, vanishes: ReturnType<typeof vanishing>): boolean {
  if (node.kind !== "discrete" || weight.kind !== "number" || weight.value > LARGEST_WEIGHT_TRIED) return false;
  return vanishes(place, weight.value);
}
