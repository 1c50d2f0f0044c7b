import type { StateSpace } from "../../engine/analysis/reachability.ts";
import { firstOf } from "../../engine/analysis/state-words.ts";

const MOST_COLOURS = 6;

/** What each drawn place shows of a marking of the unfolded net. */
export function drawnMarking({ places, drawn }: StateSpace, marking: readonly number[]): Map<string, number | string> {
  const shown = new Map<string, number | string>();
  let first = 0;
  for (const { name, count, coloured } of drawn.places) {
    const terms = marking
      .slice(first, first + count)
      .flatMap((tokens, k) => (tokens === 0 ? [] : `${tokens}\`${places[first + k].slice(name.length + 1)}`));
    shown.set(name, coloured ? firstOf(terms, MOST_COLOURS, "\n") : marking[first]);
    first += count;
  }
  return shown;
}
