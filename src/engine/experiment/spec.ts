import type { Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import type { SweepPlan } from "../results/sweep.ts";
import type { SolverSettings } from "../spec/settings.ts";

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
}

/** `settings.runs` is the number of runs per point. */
export interface SweepSpec extends SimulationSpec, SweepPlan {}
