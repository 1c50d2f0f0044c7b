import { apply, applyTo, choose, div, isSum, reading, sum } from "../expr/algebra.ts";
import { roughRule } from "../expr/differentiate.ts";
import { type Expr, memoised, number, ZERO } from "../expr/expr.ts";

/**
 * What round-off in a gap is relative to: the summed sizes of its terms. A gap that reads a switch is judged in the
 * instant of the switch's change, when a sum anywhere in it may have cancelled, as `time - 12*floor(time/12)` does.
 * There the sizes of such sums are carried through whatever stands around them.
 */
export function sizeOf(gap: Expr): Expr {
  const isSwitched = reading(({ space }) => space === "switch")(gap);
  const moves = reading(({ space }) => space !== "switch" && space !== "constant" && space !== "param");
  const mayCancel = memoised<boolean>(
    (expr, recurse) => expr.kind === "op" && moves(expr) && (isSum(expr.op) || expr.args.some(recurse)),
  );
  return memoised<Expr>((expr, recurse) => {
    if (expr.kind === "op" && isSum(expr.op)) return sum(expr.args.map(recurse));
    const own = apply("abs", expr);
    if (expr.kind !== "op" || !isSwitched || !mayCancel(expr)) return own;
    const { op, args } = expr;
    if (op === "if") return choose(args[0], recurse(args[1]), recurse(args[2]));
    const none = args.map(() => ZERO);
    return args.reduce((size, arg, i) => {
      if (!mayCancel(arg)) return size;
      const carried = apply("abs", roughRule(expr, none.with(i, recurse(arg))));
      // A root is infinitely steep at 0.
      return apply("max", size, choose(apply("lt", carried, number(Infinity)), carried, ZERO));
    }, own);
  })(gap);
}

/** What the value would be if nothing in it cancelled. Its round-off is relative to that. */
export const grossOf = (): ((expr: Expr) => Expr) =>
  memoised((expr, recurse) => {
    if (expr.kind !== "op") return apply("abs", expr);
    const { op, args } = expr;
    if (isSum(op)) return sum(args.map(recurse));
    if (op === "mul") return applyTo(op, args.map(recurse));
    if (op === "div") return div(recurse(args[0]), apply("abs", args[1]));
    return op === "if" ? choose(args[0], recurse(args[1]), recurse(args[2])) : apply("abs", expr);
  });
