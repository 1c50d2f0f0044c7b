import type { SimulationSpec } from "../experiment/spec.ts";
import { InputError } from "../problem.ts";
import { type Boundedness, boundednessOf } from "./boundedness.ts";
import { type Conflict, conflictsOf, type Decider } from "./conflicts.ts";
import type { Growth } from "./growth.ts";
import { type Invariants, invariantsOf } from "./invariants.ts";
import { exploreStates, type StateSpace } from "./reachability.ts";

export interface Examination {
  /** Or why the net has no states to count. */
  readonly space: StateSpace | string;
  readonly invariants: Invariants;
  readonly boundedness: Boundedness;
  readonly conflicts?: readonly Conflict[];
}

/** Null stands for what is not known. The names are those of the unfolded net. */
export interface Verdicts {
  readonly states: number | null;
  readonly deadlocks: number | null;
  /** One that the fewest firings lead to; null if none was found. */
  readonly deadlock: { readonly marking: Record<string, number>; readonly path: readonly string[] } | null;
  readonly bounded: boolean | null;
  /** The proof that it is unbounded. */
  readonly growth: Growth | null;
  readonly live: boolean | null;
  readonly reversible: boolean | null;
  readonly deadTransitions: readonly string[] | null;
  readonly conflicts: readonly (readonly string[])[] | null;
  /** One for each conflict. */
  readonly conflictDetails:
    | readonly { readonly places: readonly string[]; readonly decidedBy: readonly Decider[] }[]
    | null;
}

/** All that can be said of a net without running it. */
export function examine({ net, values, settings }: SimulationSpec, stateLimit?: number): Examination {
  const invariants = invariantsOf(net, values, settings.unfoldLimit);
  let space: Examination["space"];
  try {
    space = exploreStates(net, values, { limit: stateLimit, graphLimit: 0 });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    space = error.message;
  }
  const boundedness = boundednessOf(net, values, { space: typeof space === "string" ? undefined : space, invariants });
  return { space, invariants, boundedness, conflicts: conflictsOf(net, values, settings.unfoldLimit) };
}

export function verdictsOf({ space, boundedness, conflicts }: Examination): Verdicts {
  const { deadlock, places = [], live = null, reversible = null } = typeof space === "string" ? {} : space;
  const whole = typeof space !== "string" && space.complete ? space : undefined;
  return {
    states: whole?.states ?? null,
    deadlocks: whole?.deadlocks ?? null,
    deadlock: deadlock
      ? { marking: Object.fromEntries(places.map((name, k) => [name, deadlock.marking[k]])), path: deadlock.path }
      : null,
    bounded: boundedness.bounded ?? null,
    growth: boundedness.growth ?? null,
    live,
    reversible,
    deadTransitions: whole?.deadTransitions ?? null,
    conflicts: conflicts?.map(({ transitions }) => transitions) ?? null,
    conflictDetails: conflicts?.map(({ places, decidedBy }) => ({ places, decidedBy })) ?? null,
  };
}
