import type { SavedRuns } from "../spec/saved.ts";
import type { AlgorithmName, SolverName } from "../spec/settings.ts";
import type { Column, Firing, Incident, RegimeChange, StepMark, Work } from "../spec/trace.ts";
import type { Distributions } from "./distribution.ts";
import type { Measured, Survival } from "./measure.ts";

/** A column that is worked out within each run. */
export interface FormulaColumn {
  readonly name: string;
  readonly formula: string;
}

/** What to keep of single runs, beside the statistics. */
export interface Keep {
  /** How many of the first runs to keep whole; fewer are kept if they would not fit in `SAMPLE_BUDGET`. */
  readonly samples?: number;
  /** The firings of the first run, up to `MAX_KEPT_FIRINGS`. */
  readonly firings?: boolean;
  /** The course of the first run between its rows: always, or only if the runs are unlikely to differ. */
  readonly course?: "always" | "if-alike";
  /** The state in which each run ends. */
  readonly ends?: boolean;
}

export interface Series extends Column {
  /** One entry per time. */
  readonly mean: Float64Array;
  /** The sample standard deviation over runs; 0 for one run. */
  readonly sd: Float64Array;
  /** The first runs, one by one, if they were asked for. */
  readonly samples?: readonly Float64Array[];
  /** Of a single run with events: its rows, and both sides of each event between them. */
  readonly course?: { readonly times: Float64Array; readonly values: Float64Array };
  /** How many runs have a value. A formula's mean leaves out those in which it is not finite, and then has this. */
  readonly counts?: Float64Array;
  /** What must be said wherever it is shown. */
  readonly warning?: string;
}

/** An ensemble, finished or not, as plain data. */
export interface Result {
  /** Shorter than asked for if a run failed, or while a single run is under way. */
  readonly times: Float64Array;
  readonly series: readonly Series[];
  /** How many runs the statistics cover. */
  readonly runs: number;
  readonly seed: number;
  /** False if the seed made no difference. */
  readonly random: boolean;
  readonly algorithm: Exclude<AlgorithmName, "auto">;
  readonly solver?: Exclude<SolverName, "auto">;
  /** Summed over runs. */
  readonly work: Work;
  readonly warnings: readonly Incident[];
  /** That of the first run that failed. */
  readonly failure?: Incident & { readonly run: number };
  /** Of the first run, under `dynamic`. */
  readonly partition?: readonly RegimeChange[];
  /** Of the first run, if they were asked for. */
  readonly firings?: readonly Firing[];
  /** If they were asked for, and every run got there. */
  readonly ends?: SavedRuns;
  /** When a protocol changed something, in order of time. */
  readonly steps?: readonly StepMark[];
  /** Those that were asked for, unless a run failed. */
  readonly measures?: readonly Measured[];
  /** One per passage time among them. */
  readonly survival?: readonly Survival[];
  /** What the master equation gives, if a view asked for that; or why it gives nothing. */
  readonly exact?: Distributions | string;
  /** Why a formula or a measure could not be worked out, by its name. */
  readonly refused?: Readonly<Record<string, string>>;
}
