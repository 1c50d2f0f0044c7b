import { counted } from "../wording.ts";
import type { StateSpace } from "./reachability.ts";

export function firstOf(names: readonly string[], most: number, between = ", "): string {
  return [...names.slice(0, most), ...(names.length > most ? [`${names.length - most} more`] : [])].join(between);
}

/** A marking as a sum of its places, such as `2 A + B`. */
export function markingText(marking: readonly number[], places: readonly string[], most = Infinity): string {
  const terms = marking.flatMap((count, k) => (count === 0 ? [] : `${count === 1 ? "" : `${count} `}${places[k]}`));
  return firstOf(terms, most, " + ") || "empty";
}

const unknown = ({ complete }: StateSpace) => (complete ? "There are too many edges." : "Not all states are known.");

export function livenessReason(space: StateSpace): string {
  const { live, deadlock, mortalTransitions } = space;
  if (live === undefined) return unknown(space);
  if (live) return "Whatever has happened, every transition can fire again.";
  if (deadlock) return `It can come to a deadlock in ${counted(deadlock.path.length, "firing")}.`;
  return `From some state on, ${firstOf(mortalTransitions, 8)} can never fire.`;
}

export function reversibilityReason(space: StateSpace): string {
  if (space.reversible === undefined) return unknown(space);
  return space.reversible
    ? "Every state has a way back to the initial one."
    : "Some state has no way back to the initial one.";
}

export const verdictWord = (holds?: boolean): string => (holds === undefined ? "unknown" : holds ? "yes" : "no");
