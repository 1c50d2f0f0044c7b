import { gaugeOf } from "../engine/ensemble/gauge.ts";
import { refuseLargeOutput } from "../engine/ensemble/limits.ts";
import { blameMeasure, instrument, needsWatching } from "../engine/ensemble/measures.ts";
import { emptyPart, type Part, type PartOptions, resultOf, runPart } from "../engine/ensemble/part.ts";
import type { Keep, Result } from "../engine/ensemble/result.ts";
import type { Measure } from "../engine/ensemble/sweep.ts";
import type { Net } from "../engine/net/net.ts";
import type { Values } from "../engine/net/values.ts";
import { InputError, type Problem } from "../engine/problem.ts";
import { type PrepareOptions, prepare } from "../engine/simulate/prepare.ts";
import { completeSettings, type SolverSettings } from "../engine/simulate/settings.ts";
import type { Firing, Simulation, SimulationSpec } from "../engine/simulate/trace.ts";
import { FiringLog, type PackedFirings } from "./firing-log.ts";

/** Consecutive runs at one point. */
export interface Slice {
  readonly values: Values;
  readonly first: number;
  readonly count: number;
}

/** What the jobs of one simulation or sweep have in common. */
export interface Order {
  /** As JSON, which crosses into a worker as a plain copy, and tells it cheaply that the net is the same again. */
  readonly net: string;
  readonly settings: SolverSettings;
  readonly seed: number;
  readonly columns?: readonly string[];
  readonly measures?: readonly Measure[];
  readonly keep?: Keep;
  readonly logFirings?: boolean;
  /** Report the first run while it is under way. */
  readonly preview?: boolean;
}

export interface Job extends Order {
  readonly slices: readonly Slice[];
}

export type SliceOutcome = { readonly part: Part; readonly firings?: PackedFirings } | { readonly refusal: Problem };

export interface JobOutput {
  readonly outcomes: readonly SliceOutcome[];
  /** Spent on runs, without the preparation that the next job will not need again. */
  readonly milliseconds: number;
}

export type JobReport = { readonly unfolded: number } | { readonly runsDone: number; readonly preview?: Result };

const REPORT_MILLISECONDS = 100;

type Model = Omit<SimulationSpec, "values">;

let lastModel: { readonly key: string; readonly plain: Model; readonly measured: Model } | undefined;
let lastPoint: { readonly key: string; readonly simulation: Simulation } | undefined;

/** Jobs come in streaks for one net, and often for one point. */
function modelsOf(job: Job) {
  const key = JSON.stringify([job.settings, job.columns, job.measures]) + job.net;
  if (lastModel?.key !== key) {
    const plain = { net: JSON.parse(job.net) as Net, settings: completeSettings(job.settings), columns: job.columns };
    lastModel = { key, plain, measured: job.measures ? instrument(plain, job.measures) : plain };
    lastPoint = undefined;
  }
  return lastModel;
}

function simulationOf(
  job: Job,
  { plain, measured }: ReturnType<typeof modelsOf>,
  values: Values,
  options: PrepareOptions,
) {
  const key = JSON.stringify(values);
  if (lastPoint?.key !== key) {
    lastPoint = undefined;
    // Watchers are immediate transitions, and so look like a source of chance.
    const unwatched = job.measures?.some(needsWatching)
      ? prepare({ ...plain, values, columns: [] }, options)
      : undefined;
    const simulation = prepare({ ...measured, values }, options);
    refuseLargeOutput(simulation.times.length, simulation.columns.length);
    lastPoint = { key, simulation: { ...simulation, random: (unwatched ?? simulation).random } };
  }
  return lastPoint.simulation;
}

function previewOf(
  { columns, times, algorithm, random }: Simulation,
  seed: number,
  values: Float64Array,
  rows: number,
) {
  const blocks = [{ first: 0, count: 1, sums: values }];
  return resultOf({ ...emptyPart(random), heading: { columns, times, algorithm }, blocks }, seed, rows);
}

/** Gives hooks that report how far the job is, but not so often that it costs time. */
function reporter(job: Job, report: (report: JobReport) => void) {
  let runsDone = 0;
  let nextReport = performance.now() + REPORT_MILLISECONDS;
  let nextPreview = performance.now() + job.settings.refresh;
  const tell = (fraction: number, preview?: () => Result) => {
    const now = performance.now();
    if (now < nextReport) return;
    nextReport = now + REPORT_MILLISECONDS;
    if (!preview || now < nextPreview) return report({ runsDone: runsDone + fraction });
    report({ runsDone: runsDone + fraction, preview: preview() });
    nextPreview = performance.now() + Math.max(job.settings.refresh, 10 * (performance.now() - now));
  };
  return (simulation: Simulation, { first }: Slice): PartOptions => ({
    onRun() {
      runsDone++;
      tell(0);
    },
    onProgress(values, rows, time) {
      const wanted = job.preview && first + runsDone === 0 && rows > 0;
      tell(time / job.settings.end, wanted ? () => previewOf(simulation, job.seed, values, rows) : undefined);
    },
  });
}

/** The task that simulations and sweeps are made of. Bad input spoils only its own slice. */
export function runJob(job: Job, report: (report: JobReport) => void): JobOutput {
  const hooksFor = reporter(job, report);
  const models = modelsOf(job);
  const preparing = { onUnfoldProgress: (unfolded: number) => report({ unfolded }) };
  let start: number | undefined;
  const outcomes = job.slices.map((slice): SliceOutcome => {
    try {
      const simulation = simulationOf(job, models, slice.values, preparing);
      start ??= performance.now();
      const log = job.logFirings ? new FiringLog() : undefined;
      const part = runPart(simulation, job.seed, slice.first, slice.count, {
        keep: job.keep,
        onFiring: log && ((firing: Firing, run: number) => log.add(firing, run)),
        ...hooksFor(simulation, slice),
        ...(job.measures && gaugeOf(simulation, job.measures)),
      });
      // Measures need neither the rows nor the columns that they were read from.
      if (job.measures) part.heading = undefined;
      return { part, firings: log?.pack() };
    } catch (error) {
      if (error instanceof InputError) return { refusal: blameMeasure(error.problem, job.measures ?? []) };
      throw error;
    }
  });
  return { outcomes, milliseconds: start === undefined ? 0 : performance.now() - start };
}
