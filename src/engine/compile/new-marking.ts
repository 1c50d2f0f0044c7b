import { add, choose, sub } from "../expr/algebra.ts";
import { type Expr, number } from "../expr/expr.ts";
import { Trait } from "./roles.ts";

// What the formula for a place's marking after a firing shows of the checks that it needs.

/** Adding and subtracting written whole numbers gives neither a fraction nor, up to `MOST_TOKENS`, round-off. */
export function isSafe(after: Expr): boolean {
  if (after.kind === "number") return Number.isInteger(after.value) && after.value >= 0;
  if (after.kind !== "op" || (after.op !== "add" && after.op !== "sub")) return false;
  const [base, amount] = after.args;
  return (
    after.args.length === 2 &&
    amount.kind === "number" &&
    isSafe(amount) &&
    (base.kind === "ref" ? base.space === "slot" : isSafe(base))
  );
}

export const MOST_TOKENS = 2 ** 53;

/** By how much a new marking passes `MOST_TOKENS`. The marking itself cannot tell, since 2^53 + 1 rounds to 2^53. */
export function excessOf(after: Expr): Expr {
  if (after.kind === "op" && after.op === "if")
    return choose(after.args[0], excessOf(after.args[1]), excessOf(after.args[2]));
  if (after.kind === "op" && after.op === "add") return add(excessOf(after.args[0]), ...after.args.slice(1));
  return sub(after, number(MOST_TOKENS));
}

/** Whether a firing might take a discrete place past `MOST_TOKENS`. */
export function mayOverflow(after: Expr, traits: number): boolean {
  const onlyTakes = after.kind === "op" && after.op === "sub" && after.args[0].kind === "ref" && isSafe(after);
  return (traits & Trait.DISCRETE) !== 0 && !onlyTakes;
}
