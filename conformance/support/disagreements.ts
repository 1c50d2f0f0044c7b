import type { Blame } from "./verdict.ts";

export interface Disagreement {
  /** With `peer`, COPASI must agree with us on every curve that libRoadRunner does not. */
  readonly blame: Exclude<Blame, "ours">;
  readonly cause: string;
}

const MISSED_EQUALITY: Disagreement = {
  blame: "peer",
  cause: "where libRoadRunner misses a trigger that is an equality",
};
const TOO_SMALL: Disagreement = { blame: "open", cause: "with curves too small for either peer" };

/** Why we differ from libRoadRunner. An entry excuses no curve on which COPASI sides with it. */
export const DISAGREEMENTS: Readonly<Record<string, Disagreement>> = {
  BIOMD0000000183: TOO_SMALL,
  BIOMD0000000198: TOO_SMALL,
  BIOMD0000000285: TOO_SMALL,
  BIOMD0000000435: { blame: "open", cause: "where round-off breaks an unstable symmetry" },
  BIOMD0000000621: MISSED_EQUALITY,
  BIOMD0000000659: { blame: "open", cause: "with a curve that is only round-off" },
  BIOMD0000000695: { blame: "open", cause: "where round-off decides whether a row is before an event" },
  BIOMD0000000718: MISSED_EQUALITY,
  BIOMD0000000994: MISSED_EQUALITY,
  BIOMD0000000995: MISSED_EQUALITY,
};
