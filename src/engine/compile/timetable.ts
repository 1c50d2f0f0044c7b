import { apply, applyTo, isComparison, reading, sum } from "../expr/algebra.ts";
import { type Expr, memoised, number, type Operation, TIME, visit } from "../expr/expr.ts";
import { calculate } from "../expr/maths.ts";

/** A formula with many tests on time, as the formulas that it comes to between them. */
export interface Timetable {
  /** In order of time. Each turns true once, and stays so. */
  readonly tests: readonly Expr[];
  /** One more than the tests: piece i holds while just i of them are true. */
  readonly pieces: readonly Expr[];
}

/** `time >= at` or, if strict, `time > at`. */
interface Cut {
  readonly at: number;
  readonly isStrict: boolean;
}

/** With fewer tests, working out all of them each time costs little. */
const FEWEST_TESTS = 48;
/** Pieces may repeat each other's parts. A table that would be this many times the size of its formula is not made. */
const MOST_GROWTH = 16;

const isTime = (expr: Expr): boolean => expr.kind === "ref" && expr.space === "time";

/** The number that the formula compares time with, if it is such a test. */
function dateOf(expr: Expr): number | undefined {
  if (expr.kind !== "op" || !isComparison(expr.op) || !expr.args.some(isTime)) return undefined;
  const other = expr.args[isTime(expr.args[0]) ? 1 : 0];
  return other.kind === "number" && Number.isFinite(other.value) ? other.value : undefined;
}

/** The test's value just before its date (−1), at it (0) or just after (1). */
const valueOn = ({ op, args }: Operation, side: number): number =>
  calculate(op, isTime(args[0]) ? [side, 0] : [0, side]);

const compareCuts = (a: Cut, b: Cut): number => a.at - b.at || +a.isStrict - +b.isStrict;

function cutsOf(root: Expr): Cut[] {
  const cuts: Cut[] = [];
  visit(root, (expr) => {
    const at = dateOf(expr);
    if (at === undefined || expr.kind !== "op") return;
    if (valueOn(expr, -1) !== valueOn(expr, 0)) cuts.push({ at, isStrict: false });
    if (valueOn(expr, 0) !== valueOn(expr, 1)) cuts.push({ at, isStrict: true });
  });
  return cuts.sort(compareCuts).filter((cut, i) => i === 0 || compareCuts(cuts[i - 1], cut) !== 0);
}

function sizeOf(root: Expr): number {
  let size = 0;
  visit(root, (expr) => {
    size += expr.kind === "op" ? expr.args.length : 0;
  });
  return size;
}

/** Makes timetables, so that a formula of n pieces costs log n to evaluate, and not n at each of its n events. */
export class Timetables {
  /** An upper bound, since shared parts count as often as they are used. */
  private readonly testsIn = memoised<number>((expr, recurse) => {
    if (dateOf(expr) !== undefined) return 1;
    return expr.kind === "op" ? expr.args.reduce((count, arg) => count + recurse(arg), 0) : 0;
  });
  private readonly varies = reading(({ space }) => space !== "constant");
  /** The parts of formulas that proved unfit. */
  private readonly refused = new Set<Expr>();

  constructor(private readonly hoist: (expr: Expr) => Expr) {}

  /** Undefined if the formula has few tests on time, or has all of them in one operand. */
  of(expr: Operation): Timetable | undefined {
    if (this.testsIn(expr) < FEWEST_TESTS || this.refused.has(expr)) return undefined;
    if (expr.args.filter((arg) => this.testsIn(arg) > 0).length < 2) return undefined;
    const cuts = cutsOf(expr);
    const pieces = cuts.length < FEWEST_TESTS ? undefined : this.piecesOf(expr, cuts);
    if (pieces)
      return { pieces, tests: cuts.map(({ at, isStrict }) => apply(isStrict ? "gt" : "ge", TIME, number(at))) };
    visit(expr, (part) => this.refused.add(part));
    return undefined;
  }

  private piecesOf(whole: Expr, cuts: readonly Cut[]): Expr[] | undefined {
    const pieces: Expr[] = [];
    let room = MOST_GROWTH * sizeOf(whole);
    const split = (expr: Expr, first: number, last: number): void => {
      if (room < 0) return;
      if (first === last) {
        pieces.push(this.hoist(expr));
        room -= sizeOf(pieces[first]);
        return;
      }
      const middle = (first + last) >> 1;
      split(this.knowing(expr, cuts[middle], false), first, middle);
      split(this.knowing(expr, cuts[middle], true), middle + 1, last);
    };
    split(whole, 0, cuts.length);
    return room < 0 ? undefined : pieces;
  }

  /** The formula, simplified for the times before a cut or for those after it. */
  private knowing(root: Expr, cut: Cut, isPast: boolean): Expr {
    return memoised<Expr>((expr, recurse) => {
      if (expr.kind !== "op" || this.testsIn(expr) === 0) return expr;
      const at = dateOf(expr);
      if (at !== undefined) return this.testKnowing(expr, at, cut, isPast);
      const head = recurse(expr.args[0]);
      if (expr.op === "if" && head.kind === "number") return recurse(expr.args[head.value !== 0 ? 1 : 2]);
      const args = expr.args.map(recurse);
      if (args.every((arg, i) => arg === expr.args[i])) return expr;
      return expr.op === "add" && args.length > 3 ? this.gathered(args) : applyTo(expr.op, args);
    })(root);
  }

  private testKnowing(test: Operation, at: number, cut: Cut, isPast: boolean): Expr {
    const far = isPast ? 1 : -1;
    if (at !== cut.at) return at < cut.at === isPast ? number(valueOn(test, far)) : test;
    if (cut.isStrict === isPast || valueOn(test, 0) === valueOn(test, far)) return number(valueOn(test, far));
    // It can only be at the date or on one side of it, and the next cut there tells which.
    const holdsAtDate = valueOn(test, 0) === 1;
    return apply(isPast ? (holdsAtDate ? "le" : "gt") : holdsAtDate ? "ge" : "lt", TIME, number(at));
  }

  /** Joins the terms that are settled, so that later pieces share their sum. */
  private gathered(terms: readonly Expr[]): Expr {
    const settled = terms.filter((term) => this.testsIn(term) === 0);
    return sum([
      sum(settled.filter((term) => !this.varies(term))),
      sum(settled.filter((term) => this.varies(term))),
      ...terms.filter((term) => this.testsIn(term) > 0),
    ]);
  }
}
