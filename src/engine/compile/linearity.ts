import { isSum, mul } from "../expr/algebra.ts";
import { type Expr, memoised } from "../expr/expr.ts";
import type { Behaviour } from "./behaviour.ts";

/** Per test, which is a pair of switch columns: the power to which a formula raises it. */
type Degrees = ReadonlyMap<number, number>;

function combined(parts: readonly Degrees[], join: (a: number, b: number) => number): Degrees {
  const degrees = new Map<number, number>();
  for (const part of parts) for (const [test, degree] of part) degrees.set(test, join(degrees.get(test) ?? 0, degree));
  return degrees;
}

/** The tests that a flow makes, and whether it is linear in each, so that a share can stand in for the test. */
export function testsOf({ flow, changes }: Behaviour): { tests: number[]; isLinear: boolean } {
  const degreesOf = memoised<Degrees>((expr: Expr, recurse) => {
    if (expr.kind === "ref" && expr.space === "switch") return new Map([[expr.index >> 1, 1]]);
    if (expr.kind !== "op") return new Map();
    const { op } = expr;
    const parts = expr.args.map(recurse);
    if (op === "mul") return combined(parts, (a, b) => a + b);
    if (isSum(op)) return combined(parts, Math.max);
    // Where the test of an `if` reads a switch, it only guards a branch that the switch also multiplies.
    if (op === "if") return combined(parts.slice(1), Math.max);
    if (op === "div" && parts[1].size === 0) return parts[0];
    return combined(parts, () => Infinity);
  });
  const degrees = combined([flow, ...changes.map(({ net }) => mul(net, flow))].map(degreesOf), Math.max);
  return { tests: [...degrees.keys()], isLinear: [...degrees.values()].every((degree) => degree === 1) };
}
