import { gaugeOf } from "../engine/experiment/gauge.ts";
import { blameMeasure, instrument, needsWatching } from "../engine/experiment/instrument.ts";
import { type PrepareOptions, prepare } from "../engine/experiment/prepare.ts";
import type { Intervention, SimulationSpec } from "../engine/experiment/spec.ts";
import type { Net } from "../engine/net/net.ts";
import type { Values } from "../engine/net/values.ts";
import { InputError, type Problem } from "../engine/problem.ts";
import { emptyPart, type Part, type PartOptions, resultOf, runPart } from "../engine/results/part.ts";
import type { Keep, Result } from "../engine/results/result.ts";
import type { Measure } from "../engine/results/sweep.ts";
import { refuseLargeOutput } from "../engine/spec/limits.ts";
import type { SavedRuns } from "../engine/spec/saved.ts";
import { completeSettings, type SolverSettings } from "../engine/spec/settings.ts";
import type { Firing, Simulation } from "../engine/spec/trace.ts";
import { FiringLog, type PackedFirings } from "./firing-log.ts";

/** Consecutive runs at one point. */
export interface Slice {
  readonly values: Values;
  readonly first: number;
  readonly count: number;
  /** The states that these runs go on from. */
  readonly from?: SavedRuns;
}

/** What the batches of one simulation or sweep have in common. */
export interface Order {
  /** As JSON, which crosses into a worker as a plain copy, and tells it cheaply that the net is the same again. */
  readonly net: string;
  readonly settings: SolverSettings;
  readonly seed: number;
  readonly columns?: readonly string[];
  readonly interventions?: readonly Intervention[];
  readonly measures?: readonly Measure[];
  readonly keep?: Keep;
  readonly logFirings?: boolean;
  /** Report the first run while it is under way. */
  readonly preview?: boolean;
}

export interface Batch extends Order {
  readonly slices: readonly Slice[];
}

export type SliceOutcome = { readonly part: Part; readonly firings?: PackedFirings } | { readonly refusal: Problem };

export interface BatchOutput {
  readonly outcomes: readonly SliceOutcome[];
  /** Spent on runs, without the preparation that the next batch will not need again. */
  readonly milliseconds: number;
}

export type BatchReport = { readonly unfolded: number } | { readonly runsDone: number; readonly preview?: Result };

const REPORT_MILLISECONDS = 100;

type Model = Omit<SimulationSpec, "values">;

let lastModel: { readonly key: string; readonly plain: Model; readonly measured: Model } | undefined;
let lastPoint: { readonly key: string; readonly simulation: Simulation } | undefined;

/** Batches come in streaks for one net, and often for one point. */
function modelsOf(batch: Batch) {
  const key = JSON.stringify([batch.settings, batch.columns, batch.interventions, batch.measures]) + batch.net;
  if (lastModel?.key !== key) {
    const { columns, interventions } = batch;
    const plain = {
      net: JSON.parse(batch.net) as Net,
      settings: completeSettings(batch.settings),
      columns,
      interventions,
    };
    lastModel = { key, plain, measured: batch.measures ? instrument(plain, batch.measures) : plain };
    lastPoint = undefined;
  }
  return lastModel;
}

function simulationOf(
  batch: Batch,
  { plain, measured }: ReturnType<typeof modelsOf>,
  { values, from }: Slice,
  options: PrepareOptions,
) {
  const key = JSON.stringify([values, from?.digest]);
  if (lastPoint?.key !== key) {
    lastPoint = undefined;
    // Watchers are immediate transitions, and so look like a source of chance.
    const unwatched = batch.measures?.some(needsWatching)
      ? prepare({ ...plain, values, from, columns: [] }, options)
      : undefined;
    const simulation = prepare({ ...measured, values, from }, options);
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

/** Gives hooks that report how far the batch is, but not so often that it costs time. */
function reporter(batch: Batch, report: (report: BatchReport) => void) {
  let runsDone = 0;
  let nextReport = performance.now() + REPORT_MILLISECONDS;
  let nextPreview = performance.now() + batch.settings.refresh;
  const tell = (fraction: number, preview?: () => Result) => {
    const now = performance.now();
    if (now < nextReport) return;
    nextReport = now + REPORT_MILLISECONDS;
    if (!preview || now < nextPreview) return report({ runsDone: runsDone + fraction });
    report({ runsDone: runsDone + fraction, preview: preview() });
    nextPreview = performance.now() + Math.max(batch.settings.refresh, 10 * (performance.now() - now));
  };
  return (simulation: Simulation, { first, from }: Slice): PartOptions => ({
    onRun() {
      runsDone++;
      tell(0);
    },
    onProgress(values, rows, time) {
      const wanted = batch.preview && first + runsDone === 0 && rows > 0;
      const origin = from?.time ?? 0;
      tell(
        (time - origin) / (batch.settings.end - origin),
        wanted ? () => previewOf(simulation, batch.seed, values, rows) : undefined,
      );
    },
  });
}

/** The task that simulations and sweeps are made of. Bad input spoils only its own slice. */
export function runBatch(batch: Batch, report: (report: BatchReport) => void): BatchOutput {
  const hooksFor = reporter(batch, report);
  const models = modelsOf(batch);
  const preparing = { onUnfoldProgress: (unfolded: number) => report({ unfolded }) };
  let start: number | undefined;
  const outcomes = batch.slices.map((slice): SliceOutcome => {
    try {
      const simulation = simulationOf(batch, models, slice, preparing);
      start ??= performance.now();
      const log = batch.logFirings ? new FiringLog() : undefined;
      const part = runPart(simulation, batch.seed, slice.first, slice.count, {
        keep: batch.keep,
        onFiring: log && ((firing: Firing, run: number) => log.add(firing, run)),
        ...hooksFor(simulation, slice),
        ...(batch.measures && gaugeOf(simulation, batch.measures)),
      });
      // Measures need neither the rows nor the columns that they were read from.
      if (batch.measures) part.heading = undefined;
      return { part, firings: log?.pack() };
    } catch (error) {
      if (error instanceof InputError) return { refusal: blameMeasure(error.problem, batch.measures ?? []) };
      throw error;
    }
  });
  return { outcomes, milliseconds: start === undefined ? 0 : performance.now() - start };
}
