import { GREATEST_DEPTH } from "../tolerances.ts";

/** Where `isPast` turns true, to the last place, given that it is false at `before` and true at `after`. */
export function firstTime(before: number, after: number, isPast: (time: number) => boolean): number {
  let [low, high] = [before, after];
  for (let halvings = 0; halvings < 70; halvings++) {
    const middle = (low + high) / 2;
    if (middle <= low || middle >= high) break;
    if (isPast(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** Gives a time that it has found in a piece, infinity if the piece is clear, or nothing to have it halved. */
type Inspect = (from: number, to: number, depth: number, mayEnclose: boolean) => number | undefined;

/** What `inspect` finds in ever shorter pieces of a step, the earliest first. It may use bounds on `enclosures` of them. */
export function searchStep(start: number, end: number, enclosures: number, inspect: Inspect): number {
  let left = enclosures;
  const search = (from: number, to: number, depth: number): number => {
    const found = inspect(from, to, depth, left-- > 0);
    if (found !== undefined || depth >= GREATEST_DEPTH) return found ?? Infinity;
    const middle = (from + to) / 2;
    const early = search(from, middle, depth + 1);
    return early < Infinity ? early : search(middle, to, depth + 1);
  };
  return search(start, end, 0);
}
