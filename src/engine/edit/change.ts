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

/** What has been typed as ANDL or CANDL, as far as the net does not hold it. */
export interface TypedText {
  /** Text that has not become the net, since it cannot be read yet or a name in it is unfinished. */
  readonly draft?: string;
  /** The net that the draft was begun on, which tells the draft's changes from those made elsewhere since. */
  readonly draftBase?: Net;
  /** The last text that became the net, if it has comments. It says only where those go. */
  readonly source?: string;
}

export interface DraftChange extends Pick<NetChange, "label" | "merge"> {
  readonly text: TypedText;
}

/** What has been typed as reactions. */
export interface TypedReactions {
  /** Once it has become the net, it says only how the reactions are laid out and commented. */
  readonly text: string;
  /** The net that the text was begun on, for as long as it has not become the net. */
  readonly base?: Net;
  /** The text that it then was. */
  readonly applied?: string;
}

export interface ReactionsChange extends Pick<NetChange, "label" | "merge"> {
  readonly reactions?: TypedReactions;
}
