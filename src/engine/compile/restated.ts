import { apply, identification, substitution } from "../expr/algebra.ts";
import { type Expr, isNumber, number, ONE, ref, rewrite, ZERO } from "../expr/expr.ts";
import type { FamilyArc } from "../net/flat.ts";

const MOST_COUNTS_TRIED = 32;

/** How many of the markings 0, 1, 2, … of a slot, in a row, make the rate 0 whatever else holds. */
function countsWithoutRate(rate: Expr, { slot, weight }: FamilyArc): number {
  const vanishing = (expr: Expr): Expr | undefined => {
    if (expr.kind !== "op") return undefined;
    // An exponent or order that is not a number is taken to be positive, as in a Hill function.
    const isPowerOfZero =
      (expr.op === "pow" || expr.op === "binomial") && isNumber(expr.args[0], 0) && expr.args[1].kind !== "number";
    // So is the cap of a rate that saturates.
    const isCappedZero =
      expr.op === "min" && expr.args.some((arg) => isNumber(arg, 0)) && expr.args.some(({ kind }) => kind !== "number");
    return isPowerOfZero || isCappedZero ? ZERO : apply(expr.op, ...expr.args);
  };
  const most = weight.kind === "number" ? Math.min(weight.value, MOST_COUNTS_TRIED) : MOST_COUNTS_TRIED;
  let count = 0;
  while (count < most) {
    const at = substitution(({ space, index }) => (space === "slot" && index === slot ? number(count) : undefined))(
      rate,
    );
    if (!isNumber(rewrite(at, vanishing), 0)) break;
    count++;
  }
  return count;
}

/** Whether the rate has the factor C(m, w) of this arc. */
function hasBinomialOf(rate: Expr, arc: FamilyArc): boolean {
  if (rate.kind !== "op") return false;
  if (rate.op === "mul") return rate.args.some((factor) => hasBinomialOf(factor, arc));
  const identify = identification();
  return identify(rate) === identify(apply("binomial", ref("slot", arc.slot), arc.weight));
}

/** Whether a read arc only restates the rate, which is 0 for every whole marking below the arc's weight. */
export function restatesRate(arc: FamilyArc, rate: Expr): Expr {
  return hasBinomialOf(rate, arc) ? ONE : apply("le", arc.weight, number(countsWithoutRate(rate, arc)));
}
