import type { Program } from "../../compile/program.ts";
import { instantiate } from "../../compile/rows.ts";
import type { Start } from "../../compile/start.ts";
import { idleValue } from "../../compile/transition-code.ts";
import { all, choose, evaluation } from "../../expr/algebra.ts";
import { type Expr, isNumber } from "../../expr/expr.ts";
import { MOST_SEARCHED_IN_ORDER } from "../../simulate/jumps/selector.ts";
import { canVectorise } from "./vector-formula.ts";

/** A small net of stochastic transitions alone, each of which adds a fixed number of tokens to its places. */
export interface PlainNet {
  readonly placeCount: number;
  /** The places that firings change. */
  readonly changing: readonly number[];
  /** Per transition; 0 while it is disabled. */
  readonly hazards: readonly Expr[];
  /** Per transition: whether its hazard needs watching for a negative value. */
  readonly mayBeNegative: readonly boolean[];
  /** Formulas over constants that must not be negative, and those that must also be whole. */
  readonly factors: readonly Expr[];
  readonly weights: readonly Expr[];
}

const MOST_PLACES = 128;

const operandsOf = (op: "and" | "mul", expr: Expr): Expr[] =>
  expr.kind === "op" && expr.op === op ? expr.args.flatMap((arg) => operandsOf(op, arg)) : [expr];
const isPlace = (expr: Expr, place: number): boolean =>
  expr.kind === "ref" && expr.space === "place" && expr.index === place;
const isFixedNumber = (expr: Expr): boolean =>
  expr.kind === "number" || (expr.kind === "ref" && expr.space === "constant");

/** The weights, if `after` is the place with fixed numbers taken and given. */
function weightsIn(after: Expr, place: number): Expr[] | undefined {
  if (isPlace(after, place)) return [];
  if (
    after.kind !== "op" ||
    (after.op !== "add" && after.op !== "sub") ||
    after.args.length > 2 ||
    !isFixedNumber(after.args[1])
  )
    return undefined;
  return weightsIn(after.args[0], place)?.concat(after.args[1]);
}

/** Whether the test is m ≥ w on a count of tokens, and the rate has the factors m, m − 1, … that make it 0 otherwise. */
function isImplied(test: Expr, rate: Expr, changing: ReadonlySet<number>): boolean {
  if (test.kind !== "op" || test.op !== "ge") return false;
  const [marking, weight] = test.args;
  if (marking.kind !== "ref" || marking.space !== "place" || !changing.has(marking.index) || weight.kind !== "number")
    return false;
  const factors = operandsOf("mul", rate).flatMap((factor) =>
    factor.kind === "op" && factor.op === "div" ? operandsOf("mul", factor.args[0]) : [factor],
  );
  const vanishesAt = (count: number): boolean =>
    factors.some((factor) =>
      count === 0
        ? isPlace(factor, marking.index)
        : factor.kind === "op" &&
          factor.op === "sub" &&
          isPlace(factor.args[0], marking.index) &&
          isNumber(factor.args[1], count),
    );
  return weight.value <= 3 && [0, 1, 2].every((count) => count >= weight.value || vanishesAt(count));
}

/** For a program whose features lockstep can do. Undefined if it is too large, or has a formula that does not fit. */
export function plainNetOf({ behaviours, placeCount, transitionCount, changes }: Program): PlainNet | undefined {
  if (transitionCount === 0 || transitionCount > MOST_SEARCHED_IN_ORDER || placeCount > MOST_PLACES) return undefined;
  const changing = new Set(changes.targets);
  const net = {
    placeCount,
    changing: [...changing],
    hazards: [] as Expr[],
    mayBeNegative: [] as boolean[],
    factors: [] as Expr[],
    weights: [] as Expr[],
  };
  for (const behaviour of behaviours) {
    const { rows, enabled, values, changes: placeChanges } = behaviour;
    for (const [row, transition] of rows.ids.entries()) {
      for (const { slot, after } of placeChanges) {
        const weights = weightsIn(instantiate(after, rows, row), rows.places.cells[row * rows.places.width + slot]);
        if (!weights) return undefined;
        net.weights.push(...weights);
      }
      const rate = instantiate(values[0], rows, row);
      const tests = operandsOf("and", instantiate(enabled, rows, row)).filter(
        (test) => !isImplied(test, rate, changing),
      );
      const factors = operandsOf("mul", rate);
      net.hazards[transition] = choose(all(tests), rate, instantiate(idleValue(behaviour), rows, row));
      net.factors.push(...factors.filter(isFixedNumber));
      net.mayBeNegative[transition] = !factors.every(
        (factor) => isFixedNumber(factor) || (factor.kind === "ref" && changing.has(factor.index)),
      );
    }
  }
  return canVectorise(net.hazards) ? net : undefined;
}

/** Whether these numbers keep every changing place a count of tokens, and every unwatched hazard from being negative. */
export function staysPlain({ changing, factors, weights }: PlainNet, { constants, marking }: Start): boolean {
  const numberOf = evaluation(({ index }) => constants[index]);
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;
  // With weights this small, no run lasts long enough to take a count past 2^53.
  const isWeight = (value: number): boolean => isCount(value) && value <= 2 ** 12;
  return (
    changing.every((place) => isCount(marking[place]) && marking[place] <= 2 ** 52) &&
    factors.every((factor) => numberOf(factor) >= 0) &&
    weights.every((weight) => isWeight(numberOf(weight)))
  );
}
