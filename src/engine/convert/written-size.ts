import { childrenOf, type Expr, memoised } from "../expr/expr.ts";
import { InputError } from "../problem.ts";
import { withCommas } from "../wording.ts";

/** A formula may have this many parts as text, or else this many times the parts that it has in memory. */
const MOST_PARTS = 100_000;
const MOST_REPEATS = 30;

function measure(formula: Expr): { written: number; distinct: number } {
  let distinct = 0;
  const written = memoised<number>((expr, sizeOf) => {
    distinct += 1 + childrenOf(expr).length;
    return childrenOf(expr).reduce((sum, part) => sum + sizeOf(part), 1);
  })(formula);
  return { written, distinct };
}

/** The parts of a formula as text, in which a shared part is repeated. */
export const writtenSize = (formula: Expr): number => measure(formula).written;

/** Refuses a formula that sharing keeps small, but whose text would be vast. */
export function writable(formula: Expr): Expr {
  const { written, distinct } = measure(formula);
  if (written <= Math.max(MOST_PARTS, MOST_REPEATS * distinct)) return formula;
  throw new InputError(
    `written out for this format, the formula would have over ${withCommas(MOST_PARTS)} parts. ` +
      "Give its inner parts names of their own, as observers or constants.",
  );
}
