import type { Net } from "../net/net.ts";
import type { Problem } from "../problem.ts";
import type { NetElement } from "./element.ts";

/** `name` is a place, transition, constant, function or observer; `group` a group of constants. */
export interface Rename {
  readonly type: "name" | "valueSet" | "rateSet" | "group";
  readonly from: string;
  readonly to: string;
}

/** A net after an edit, and what else there is to know. */
export interface Outcome {
  readonly net: Net;
  /** What the edit made, to be selected. */
  readonly elements?: readonly NetElement[];
  readonly renames?: readonly Rename[];
  readonly log?: readonly Problem[];
}

export const outcomeOf = (result: Net | Outcome): Outcome => ("net" in result ? result : { net: result });

/** One gesture. Nets are immutable, so undoing it is going back to the net before. */
export interface NetChange {
  readonly net: Net;
  /** What to call the step in an undo history. */
  readonly label: string;
  /** For whatever refers to the net from outside. */
  readonly renames: readonly Rename[];
  /** What a conversion could not carry over. */
  readonly log: readonly Problem[];
  /** Consecutive changes with the same key are one undo step. */
  readonly merge?: string;
}

/** A change to the text that has been typed but has not become the net. There is no `draft` once it has. */
export interface DraftChange extends Pick<NetChange, "label" | "merge"> {
  readonly draft?: string;
}
