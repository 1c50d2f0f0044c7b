import { namesIn } from "../../engine/convert/symbolic.ts";
import { vanishing } from "../../engine/convert/vanishing.ts";
import { all, apply, choose, sub } from "../../engine/expr/algebra.ts";
import { type Expr, isNumber, ONE, visit, ZERO } from "../../engine/expr/expr.ts";
import { printFormula } from "../../engine/expr/print.ts";
import { type Tag, tag } from "../xml-writer.ts";
import { effectsOf, flows, type Link, type Step, testOf, type WriteContext } from "./write-context.ts";
import { describe, listOf, writeDouble, writeMathml } from "./write-elements.ts";
import type { Definitions } from "./write-quantities.ts";

const LARGEST_WEIGHT_TRIED = 100;

/** A reaction for each stochastic or continuous transition. Signed places have rate rules instead. */
export function writeReactions(context: WriteContext, species: ReadonlySet<string>, definitions: Definitions): Tag[] {
  const steps = context.steps.filter(({ node }) => flows(node));
  reportRegimes(context, steps);

  function reference(step: Step, place: string, weight: Expr): Tag {
    if (weight.kind === "number") {
      return tag("speciesReference", { species: place, stoichiometry: writeDouble(weight.value), constant: true });
    }
    const id = context.ids.fresh(`${step.id}_${place}_weight`);
    const constant = definitions.isConstant(weight);
    definitions.define(constant ? "initialAssignment" : "assignmentRule", id, weight);
    return tag("speciesReference", { id, species: place, constant });
  }

  return steps.map((step) => {
    const effects = effectsOf(step).filter(({ node }) => !node.signed);
    const [reactants, products] = (["takes", "gives"] as const).map((side) =>
      effects
        .filter((effect) => !isNumber(effect[side], 0))
        .map((effect) => reference(step, effect.place, effect[side])),
    );
    const law = lawOf(step);
    const listed = new Set([...reactants, ...products].map(({ attributes }) => attributes.species));
    const influences = new Set([...step.links.map(({ place }) => place), ...namesIn(law)]);
    const modifiers = [...influences].filter((id) => species.has(id) && !listed.has(id));
    return tag(
      "reaction",
      { ...describe(step.id, step.node), reversible: step.node.reversible === true },
      listOf("Reactants", reactants),
      listOf("Products", products),
      listOf(
        "Modifiers",
        modifiers.map((id) => tag("modifierSpeciesReference", { species: id })),
      ),
      tag("kineticLaw", {}, writeMathml(law)),
    );
  });
}

/** The rate while the transition is enabled, and otherwise 0. */
function lawOf({ node, links, condition, parts, expandedRate }: Step): Expr {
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

function reportRegimes(context: WriteContext, steps: readonly Step[]): void {
  const stochastic = steps.map(({ node }) => node).filter(({ kind }) => kind === "stochastic");
  context.lose("SBML does not record that a transition is stochastic, so its simulator decides", stochastic);
  const differs = ({ parts }: Step) => printFormula(parts("stochastic")[0]) !== printFormula(parts("continuous")[0]);
  const counting = steps.filter(differs).map(({ node }) => node);
  context.lose("Mass action with a weight above 1 holds for the drawn kind of transition only", counting);
}
