import { identification, reading } from "../expr/algebra.ts";
import { type Expr, memoised, ref } from "../expr/expr.ts";

/** Replaces each part of a formula that reads constants alone by a new constant, computed once per set of values. */
export class Hoister {
  /** The new constants' formulas, in order. */
  readonly derived: Expr[] = [];
  readonly hoist: (expr: Expr) => Expr;

  constructor(firstIndex: number) {
    const varies = reading(({ space }) => space !== "constant");
    const identify = identification();
    const known = new Map<number, Expr>();
    const asConstant = (expr: Expr): Expr => {
      const constant = known.get(identify(expr)) ?? ref("constant", firstIndex + this.derived.push(expr) - 1);
      known.set(identify(expr), constant);
      return constant;
    };
    this.hoist = memoised((expr, recurse) => {
      if (expr.kind !== "op") return expr;
      if (!varies(expr)) return asConstant(expr);
      const leading = expr.op === "mul" || expr.op === "add" ? expr.args.findIndex((arg) => varies(arg)) : 0;
      if (leading < 2) return { ...expr, args: expr.args.map(recurse) };
      return {
        ...expr,
        args: [asConstant({ ...expr, args: expr.args.slice(0, leading) }), ...expr.args.slice(leading).map(recurse)],
      };
    });
  }
}
