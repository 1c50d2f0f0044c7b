import type { Expr, Operator } from "./expr.ts";

export const SUM = 5;
export const PRODUCT = 6;
export const PREFIX = 7;
const POWER = 8;
export const ATOM = 9;

const LEVELS: Partial<Record<Operator, number>> = {
  or: 1,
  and: 2,
  eq: 3,
  ne: 3,
  lt: 4,
  le: 4,
  gt: 4,
  ge: 4,
  add: SUM,
  sub: SUM,
  mul: PRODUCT,
  div: PRODUCT,
  neg: PREFIX,
  not: PREFIX,
  pow: POWER,
};

/** How tightly a formula's outermost operator binds. */
export function precedenceOf(expr: Expr): number {
  if (expr.kind === "number") return expr.value < 0 ? PREFIX : ATOM;
  return (expr.kind === "op" && LEVELS[expr.op]) || ATOM;
}

/** x, if `expr` is −x, so that a sum can show it as a subtraction. */
export function negated(expr: Expr): Expr | undefined {
  if (expr.kind === "number" && expr.value < 0) return { kind: "number", value: -expr.value };
  return expr.kind === "op" && expr.op === "neg" ? expr.args[0] : undefined;
}
