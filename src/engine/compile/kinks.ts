import { all, any, apply, applyTo, isSum } from "../expr/algebra.ts";
import type { Expr, Operator } from "../expr/expr.ts";

/** A formula as the least or the greatest of several. */
interface Extremum {
  readonly isLeast: boolean;
  readonly of: readonly Expr[];
}

const MOST_TESTS = 32;

function extremumOf(expr: Expr, moves: (expr: Expr) => boolean): Extremum | undefined {
  if (expr.kind !== "op" || !moves(expr)) return undefined;
  const { op, args } = expr;
  if (op === "min" || op === "max") return { isLeast: op === "min", of: args };
  for (const [i, arg] of isSum(op) ? args.entries() : []) {
    const inner = extremumOf(arg, moves);
    if (!inner) continue;
    const isTaken = op === "neg" || (op === "sub" && i === 1);
    return { isLeast: inner.isLeast !== isTaken, of: inner.of.map((term) => applyTo(op, args.with(i, term))) };
  }
  return undefined;
}

/**
 * A comparison with `min` or `max` in its sums, as logic on plain ones: a < min(b, c) is a < b and a < c. A marking can
 * slide along where those meet, but not along a kink. Undefined if there is none, or it would take too many tests.
 */
export function withoutKinks(op: Operator, a: Expr, b: Expr, moves: (expr: Expr) => boolean): Expr | undefined {
  if (!extremumOf(a, moves) && !extremumOf(b, moves)) return undefined;
  let tests = 0;
  const below = (test: "lt" | "le", low: Expr, high: Expr): Expr => {
    const [left, right] = tests < MOST_TESTS ? [extremumOf(low, moves), extremumOf(high, moves)] : [];
    if (left) return (left.isLeast ? any : all)(left.of.map((term) => below(test, term, high)));
    if (right) return (right.isLeast ? all : any)(right.of.map((term) => below(test, low, term)));
    tests++;
    return apply(test, low, high);
  };
  const spelled = (): Expr => {
    if (op === "lt" || op === "le") return below(op, a, b);
    if (op === "gt" || op === "ge") return below(op === "gt" ? "lt" : "le", b, a);
    return op === "eq" ? all([below("le", a, b), below("le", b, a)]) : any([below("lt", a, b), below("lt", b, a)]);
  };
  const logic = spelled();
  return tests < MOST_TESTS ? logic : undefined;
}
