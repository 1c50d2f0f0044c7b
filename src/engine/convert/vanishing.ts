import { applyTo } from "../expr/algebra.ts";
import { type Expr, isNumber, number, rewrite, visit } from "../expr/expr.ts";

/** With more factors than this, only those that name a place are tried for it. */
const MOST_TRIED_WHOLE = 32;

function factorsOf(rate: Expr): Expr[] {
  const parts = new Set([rate]);
  const factors: Expr[] = [];
  for (const part of parts) {
    if (part.kind !== "op" || (part.op !== "mul" && part.op !== "div")) factors.push(part);
    else for (const inner of part.op === "mul" ? part.args : part.args.slice(0, 1)) parts.add(inner);
  }
  return factors;
}

/**
 * A function that tells whether a resolved rate is 0 at every whole marking of a place below `bound`.
 * `isZero` may know more than folding numbers does.
 */
export function vanishing(rate: Expr, isZero = (_: Expr) => false): (place: string, bound: number) => boolean {
  const factors = factorsOf(rate);
  const naming = new Map<string, Expr[]>();
  for (const factor of factors.length > MOST_TRIED_WHOLE ? factors : []) {
    visit(factor, (part) => {
      if (part.kind === "name" && !naming.get(part.name)?.push(factor)) naming.set(part.name, [factor]);
    });
  }
  const at = (formula: Expr, place: string, marking: number) =>
    rewrite(formula, (part) => {
      if (part.kind === "op") return isZero(part) ? number(0) : applyTo(part.op, part.args);
      return part.kind === "name" && part.name === place ? number(marking) : undefined;
    });
  return (place, bound) => {
    const tried = factors.length > MOST_TRIED_WHOLE ? (naming.get(place) ?? []) : [rate];
    const markings = Array.from({ length: Math.ceil(bound) }, (_, marking) => marking);
    return markings.every((marking) => tried.some((formula) => isNumber(at(formula, place, marking), 0)));
  };
}
