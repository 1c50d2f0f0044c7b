import type { Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import type { SweepPlan } from "../results/sweep.ts";
import type { SavedRuns } from "../spec/saved.ts";
import type { SolverSettings } from "../spec/settings.ts";

/** At a set time, a constant or a marking takes the value of a formula. */
export interface Intervention {
  readonly time: number;
  readonly name: string;
  readonly formula: string;
}

/** Everything that decides a simulation's numbers, as plain data. */
export interface SimulationSpec {
  readonly net: Net;
  readonly values: Values;
  readonly settings: SolverSettings;
  /**
   * Names of places (folded or unfolded), observers, constants or transitions, or `#T` for T's total firings or flow.
   * If absent, the net's default columns, or else every unfolded place.
   */
  readonly columns?: readonly string[];
  /** Run i goes on from the i-th of these, and so does the clock. Only markings that `values` sets replace theirs. */
  readonly from?: SavedRuns;
  /** Those of one time are made in this order, and before anything fires. */
  readonly interventions?: readonly Intervention[];
}

/** `settings.runs` is the number of runs per point. */
export interface SweepSpec extends SimulationSpec, SweepPlan {}
