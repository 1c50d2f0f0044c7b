import { replacement, substitution } from "../expr/algebra.ts";
import { type Expr, memoised, ref } from "../expr/expr.ts";

const isLate = (expr: Expr): boolean => expr.kind === "op" && expr.op === "late";

/** Splits an event's weights into what is worked out when it is set off, and what is left for its firing. */
export class Keeper {
  readonly kept: Expr[] = [];
  private readonly hasLate = memoised<boolean>(
    (expr, recurse) => expr.kind === "op" && (isLate(expr) || expr.args.some(recurse)),
  );

  /** Without `keeps`, everything is left for the firing. */
  constructor(private readonly keeps: boolean) {}

  /** The formula without its `onFiring` marks. */
  readonly unmarked: (expr: Expr) => Expr = replacement((part) =>
    part.kind === "op" && isLate(part) ? this.unmarked(part.args[0]) : undefined,
  );

  /** The weight as the firing reads it. */
  readonly onFiring = replacement((part) => {
    if (!this.keeps || isLate(part) || part.kind === "number") return this.unmarked(part);
    return this.hasLate(part) ? undefined : ref("kept", this.kept.push(part) - 1);
  });
}

/** A formula of a firing, with the formulas of its kept values in their place. */
export const withKept = (expr: Expr, kept: readonly Expr[]): Expr =>
  kept.length === 0 ? expr : substitution(({ space, index }) => (space === "kept" ? kept[index] : undefined))(expr);
