import { isName } from "../expr/spelling.ts";
import type { Arc, ArcKind, EventOptions, PlaceKind, TransitionKind } from "./net.ts";

/** Why this cannot be the name of a node, constant, function or observer. */
export function nameProblem(name: string): string | undefined {
  if (isName(name)) return undefined;
  if (name === "") return "a name cannot be empty";
  return /^\p{N}/u.test(name)
    ? "a name cannot start with a digit"
    : "a name may hold only letters, digits and underscores";
}

/** Why such an arc cannot join these nodes. */
export function connectionProblem(arc: ArcKind, place: PlaceKind, transition: TransitionKind): string | undefined {
  if (arc === "equal" && place === "continuous") return "an equal arc cannot start at a continuous place";
  if (transition !== "continuous") return undefined;
  if (arc === "assign") return "an assign arc cannot start at a continuous transition";
  if (arc === "reset") return "a reset arc cannot end at a continuous transition";
  if ((arc === "input" || arc === "output") && place === "discrete") {
    return "a continuous transition cannot change a discrete place; use a read or modifier arc, or make the place continuous";
  }
  return undefined;
}

/** Whether an arc's weight has any meaning in an uncoloured net. */
export const isWeighted = (arc: ArcKind): boolean => arc !== "reset" && arc !== "modifier";

/** Whether an arc is a plain one, in either direction. */
export const isStandard = ({ kind }: Pick<Arc, "kind">): boolean => kind === "input" || kind === "output";

/** Whether such an arc runs from its transition to its place. */
export const isOutgoing = (arc: ArcKind): boolean => arc === "output" || arc === "assign";

/** Whether firing changes the place through such an arc. */
export const isUpdate = (arc: ArcKind): boolean => isOutgoing(arc) || arc === "input" || arc === "reset";

/** How an event departs from the usual, in words. */
export function eventRemarks({ cancellable, firesAtStart, evaluatesOnFiring }: EventOptions = {}): string[] {
  return [
    firesAtStart && "also if true at the start",
    cancellable && "cancelled if the trigger turns false",
    evaluatesOnFiring && "evaluated on firing",
  ].flatMap((remark) => remark || []);
}
