import { mayImply } from "../engine/compile/implied.ts";
import type { Point } from "../engine/experiment/measuring.ts";
import { type PrepareOptions, prepare } from "../engine/experiment/preparation.ts";
import type { Intervention } from "../engine/experiment/spec.ts";
import type { Derived } from "../engine/experiment/vetting.ts";
import type { Net } from "../engine/net/net.ts";
import type { Values } from "../engine/net/values.ts";
import { InputError, type Problem } from "../engine/problem.ts";
import { type MeasuredSimulation, type Part, type PartOptions, previewOf, runPart } from "../engine/results/part.ts";
import type { Keep, Result } from "../engine/results/result.ts";
import { refuseLargeOutput } from "../engine/spec/limits.ts";
import type { SavedRuns } from "../engine/spec/saved.ts";
import { completeSettings, type SolverSettings } from "../engine/spec/settings.ts";
import type { Firing } from "../engine/spec/trace.ts";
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
export interface Order extends Derived {
  /** As JSON, which crosses into a worker as a plain copy, and tells it cheaply that the net is the same again. */
  readonly net: string;
  readonly settings: SolverSettings;
  readonly seed: number;
  readonly columns?: readonly string[];
  readonly interventions?: readonly Intervention[];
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

type Preparer = (point: Point, options: PrepareOptions) => MeasuredSimulation;

/** Batches come in streaks for one net, and often for one point. */
let lastModel: { readonly key: string; readonly preparer: Preparer } | undefined;
let lastPoint:
  | { readonly key: string; readonly preparer: Preparer; readonly simulation: MeasuredSimulation }
  | undefined;

async function preparerOf(batch: Batch): Promise<Preparer> {
  const { settings, columns, interventions, formulas, measures, forgiving, keep } = batch;
  const keepsRuns = Boolean(keep?.ends || keep?.firings || batch.logFirings);
  const key = JSON.stringify([settings, columns, interventions, formulas, measures, forgiving, keepsRuns]) + batch.net;
  const loadAll = () => import("../engine/experiment/prepare.ts");
  // A rate that replaces the net's own may have a delay in it.
  if (batch.slices.some(({ values }) => values.rates?.length)) await loadAll();
  if (lastModel?.key === key) return lastModel.preparer;
  const model = { net: JSON.parse(batch.net) as Net, settings: completeSettings(settings), columns, interventions };
  if (model.net.colours || mayImply(model.net)) await loadAll();
  const preparer: Preparer =
    formulas?.length || measures?.length
      ? (await import("../engine/experiment/measuring.ts")).measuring(
          model,
          { formulas, measures, forgiving },
          keepsRuns,
        )
      : (point, options) => prepare({ ...model, ...point }, options);
  lastModel = { key, preparer };
  return preparer;
}

function simulationOf(preparer: Preparer, { values, from }: Slice, options: PrepareOptions): MeasuredSimulation {
  const key = JSON.stringify([values, from?.digest]);
  if (lastPoint?.key !== key || lastPoint.preparer !== preparer) {
    lastPoint = undefined;
    const simulation = preparer({ values, from }, options);
    refuseLargeOutput(simulation.times.length, simulation.columns.length);
    lastPoint = { key, preparer, simulation };
  }
  return lastPoint.simulation;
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
  return (simulation: MeasuredSimulation, { first, from }: Slice): PartOptions => ({
    onRun() {
      runsDone++;
      tell(0);
    },
    onProgress(values, rows, time) {
      const wanted = batch.preview && first + runsDone === 0 && rows > 0 && simulation.shown !== 0;
      const origin = from?.time ?? 0;
      tell(
        (time - origin) / (batch.settings.end - origin),
        wanted ? () => previewOf(simulation, batch.seed, values, rows) : undefined,
      );
    },
  });
}

/** The task that simulations and sweeps are made of. Bad input spoils only its own slice. */
export async function runBatch(batch: Batch, report: (report: BatchReport) => void): Promise<BatchOutput> {
  const preparer = await preparerOf(batch);
  const hooksFor = reporter(batch, report);
  const preparing = { onUnfoldProgress: (unfolded: number) => report({ unfolded }) };
  let start: number | undefined;
  const outcomes = batch.slices.map((slice): SliceOutcome => {
    try {
      const simulation = simulationOf(preparer, slice, preparing);
      start ??= performance.now();
      const log = batch.logFirings ? new FiringLog() : undefined;
      const part = runPart(simulation, batch.seed, slice.first, slice.count, {
        keep: batch.keep,
        onFiring: log && ((firing: Firing, run: number) => log.add(firing, run)),
        ...hooksFor(simulation, slice),
      });
      return { part, firings: log?.pack() };
    } catch (error) {
      // A run that was abandoned has left its meters half full.
      lastPoint = undefined;
      if (error instanceof InputError) return { refusal: error.problem };
      throw error;
    }
  });
  return { outcomes, milliseconds: start === undefined ? 0 : performance.now() - start };
}
