import type { Subject } from "../problem.ts";
import type { SavedLayout } from "./saved.ts";
import type { AlgorithmName, SolverName } from "./settings.ts";

export interface Column {
  readonly name: string;
  readonly type: "place" | "transition" | "total" | "observer" | "constant";
  /** The coloured node that this is an instance of. */
  readonly instanceOf?: string;
  /** An instance's colour or binding, if some label has an underscore, so that the name does not tell them apart. */
  readonly labels?: readonly string[];
  /** The sum over a coloured node's instances. */
  readonly folded?: boolean;
  /** How many instances a folded place has. */
  readonly instances?: number;
  /** It is no part of the model, but was worked out from this within each run. */
  readonly formula?: string;
  /** It changes in jumps only, so one run is drawn in steps. */
  readonly stepwise: boolean;
}

export interface OdeWork {
  steps: number;
  rejectedSteps: number;
  rateEvaluations: number;
  jacobianEvaluations: number;
  factorisations: number;
}

export interface Work extends OdeWork {
  firings: number;
  restarts: number;
}

export const eventsIn = ({ firings, steps }: Work): number => firings + steps;

/** Something that went wrong, or nearly, during a run. The message names the node and the time. */
export interface Incident {
  readonly kind:
    | "negative-marking"
    | "negative-rate"
    | "fractional-marking"
    | "endless-firing"
    | "events-pile-up"
    | "blow-up"
    | "not-a-number"
    | "step-collapsed"
    | "bad-value"
    | "left-out"
    | "protocol"
    | "no-rest"
    | "warm-up"
    | "unit";
  readonly message: string;
  readonly time: number;
  readonly subject?: Subject;
}

export interface Firing {
  readonly time: number;
  readonly transition: string;
}

/** When a protocol changes something. */
export interface StepMark {
  readonly time: number;
  readonly label: string;
}

/** From `time` on, `dynamic` ran the transition in this regime. Every such transition has an entry at time 0. */
export interface RegimeChange {
  readonly time: number;
  readonly transition: string;
  readonly regime: "stochastic" | "continuous";
}

/** One run. */
export interface Trace {
  /** Row by row: `values[row * columns.length + column]`. */
  readonly values: Float64Array;
  /** How many rows are filled: all, unless the run failed. */
  readonly rows: number;
  readonly failure?: Incident;
  /** The first of each kind per node. */
  readonly warnings: readonly Incident[];
  readonly work: Work;
  /** The integrator in use at the end, if there was one. */
  readonly solver?: Exclude<SolverName, "auto">;
  readonly partition?: readonly RegimeChange[];
  /** Chance had no part in it after all, so every other run would be the same. */
  readonly isCertain?: boolean;
  /** The state at the end, if it was asked for and the run got there. */
  readonly end?: Float64Array;
}

export interface RunHooks {
  /** Gives each trace its `end`. */
  readonly savesEnd?: boolean;
  /** Called for every discrete firing. Listening does not change the run. */
  readonly onFiring?: (firing: Firing, run: number) => void;
  /**
   * Called for each stretch of a run between two events or steps of the integrator, in order from its beginning, before the
   * run's trace. `valuesAt` gives the columns at any time in it, in an array that it reuses. It may answer false, to hear no more
   * of this run.
   */
  readonly onStretch?: (from: number, to: number, valuesAt: (time: number) => Float64Array) => unknown;
  /** Called as rows fill, and now and then between rows, with the run's `eventsIn` so far. It may throw to abandon the run. */
  readonly onProgress?: (values: Float64Array, rows: number, time: number, events: number) => void;
}

/** A net that is compiled and has its numbers. */
export interface Simulation {
  readonly columns: readonly Column[];
  readonly times: Float64Array;
  /** Absent if there are none. */
  readonly steps?: readonly StepMark[];
  /** What `auto` chose, or else what was asked for. */
  readonly algorithm: Exclude<AlgorithmName, "auto">;
  /** False if the net shows that every run is the same. */
  readonly random: boolean;
  /** That of each trace's `end`. It refuses if the ends of all runs would be too large to keep. */
  savedLayout(): SavedLayout;
  /**
   * Runs `first` to `first + count − 1`, counted from 0; each depends on the seed and its number alone.
   * Traces arrive in order, and their `values` are reused after `each` returns.
   */
  run(seed: number, first: number, count: number, each: (trace: Trace, run: number) => void, hooks?: RunHooks): void;
}
