import { mul, sum } from "../expr/algebra.ts";
import { type Expr, memoised, number, type Operator } from "../expr/expr.ts";
import type { Behaviour } from "./behaviour.ts";
import { mayFlow } from "./roles.ts";
import { isPlace } from "./rows.ts";

/** Formulas of these alone are polynomials between events, which error control sees whole. */
const POLYNOMIAL: ReadonlySet<Operator> = new Set(["add", "sub", "mul", "neg", "if"]);
/** These can be flat, or all but flat, over a range. Ratios of polynomials have tails that give a peak away. */
const FLATTENING: ReadonlySet<Operator> = new Set(["min", "max", "exp", "tanh", "cosh"]);
const TURNING: ReadonlySet<Operator> = new Set(["abs", "sin", "cos", "cosh"]);

type Moves = (expr: Expr) => boolean;

function anyMoving(root: Expr, moves: Moves, holds: (op: Operator, args: readonly Expr[]) => boolean): boolean {
  return memoised<boolean>(
    (expr, recurse) => expr.kind === "op" && moves(expr) && (holds(expr.op, expr.args) || expr.args.some(recurse)),
  )(root);
}

/** What a transition brings to the ODEs: its flow, times any weights that are formulas, or else its hazard. */
export function driveOf({ role, flow, changes }: Behaviour, hazard: Expr, moves: Moves): Expr {
  if (!mayFlow(role)) return hazard;
  const weights = changes.map(({ net }) => net).filter((net) => moves(net));
  // Unequal factors keep an input from cancelling an output.
  return weights.length > 0 ? mul(flow, sum(weights.map((net, i) => mul(number(1 + i), net)))) : flow;
}

export const isCurved = (drive: Expr, moves: Moves): boolean => anyMoving(drive, moves, (op) => !POLYNOMIAL.has(op));

/** Whether it may be flat on both sides of a band of some place's marking, and not within it. */
export function mayHaveBand(drive: Expr, moves: Moves): boolean {
  const placesIn = memoised<ReadonlySet<string>>((expr, recurse) => {
    if (expr.kind === "ref") return new Set(isPlace(expr) && moves(expr) ? [expr.space + expr.index] : []);
    return new Set(expr.kind === "op" ? expr.args.flatMap((arg) => [...recurse(arg)]) : []);
  });
  const readsTwice = (args: readonly Expr[]): boolean => {
    const places = args.flatMap((arg) => [...placesIn(arg)]);
    return new Set(places).size < places.length;
  };
  const turns = (op: Operator, args: readonly Expr[]): boolean =>
    TURNING.has(op) || (op === "pow" && args[0].kind === "op") || (op !== "if" && readsTwice(args));
  const flattens = (op: Operator, args: readonly Expr[]): boolean =>
    FLATTENING.has(op) || (op === "pow" && moves(args[1]));
  return anyMoving(drive, moves, flattens) && anyMoving(drive, moves, turns);
}
