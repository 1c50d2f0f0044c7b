import type { Values } from "../engine/net/values.ts";
import type { Problem } from "../engine/problem.ts";
import { InputError } from "../engine/problem.ts";
import { extendPart, type Part } from "../engine/results/part.ts";
import type { Result } from "../engine/results/result.ts";
import { type SavedRuns, savedCount, shareOf } from "../engine/spec/saved.ts";
import type { Firing } from "../engine/spec/trace.ts";
import { counted } from "../engine/wording.ts";
import type { BatchReport, Order, Slice, SliceOutcome } from "./batch.ts";
import { BatchSizer } from "./batch-sizer.ts";
import type { Executor } from "./executor.ts";
import { replay } from "./firing-log.ts";
import type { Progress } from "./runner.ts";

export interface Listeners {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onFiring?: (firing: Firing, run: number) => void;
  readonly onPreview?: (firstRunSoFar: Result) => void;
  /** The point's runs so far, which are not all yet. */
  readonly onGrown?: (point: number, part: Part) => void;
  readonly onFinished: (point: number, outcome: { readonly part: Part } | { readonly refusal: Problem }) => void;
}

/** A point that has been begun, and is not finished. */
interface Ensemble {
  readonly point: number;
  part?: Part;
  /** The first run that is not in `part`. */
  merged: number;
  /** Slices that came back before their turn, by their first run. */
  readonly early: Map<number, { readonly count: number; readonly outcome: SliceOutcome }>;
  finished: boolean;
}

/** While a batch is overdue, so many per worker may pile up behind it. This keeps memory flat. */
const MAX_EARLY_PER_WORKER = 4;

/** Each report of progress costs a page a repaint. */
const PROGRESS_MILLISECONDS = 100;

/** Cuts the runs of some points into batches, keeps an executor busy with them, and joins what comes back in order. */
export class Schedule {
  private readonly stop = new AbortController();
  private readonly sizer: BatchSizer;
  private readonly runs: number;
  /** For each batch under way, its own way to stop (Node warns of a signal with many listeners), and its runs done. */
  private readonly running = new Map<AbortController, number>();
  private current?: Ensemble;
  private nextPoint = 0;
  private nextRun = 0;
  private unfinished: number;
  private early = 0;
  private runsMerged = 0;
  private fraction = 0;
  private nextProgress = 0;
  private settle = () => {};

  constructor(
    private readonly executor: Executor,
    private readonly order: Order,
    private readonly points: readonly Values[],
    private readonly listeners: Listeners,
    private readonly from?: SavedRuns,
  ) {
    this.runs = order.settings.runs;
    if (from?.random && savedCount(from) < this.runs) {
      const earlier = counted(savedCount(from), "run");
      throw new InputError(
        `Each of these ${counted(this.runs, "run")} goes on from one of the earlier simulation, which has only ${earlier}`,
      );
    }
    this.unfinished = points.length;
    this.sizer = new BatchSizer(executor, points.length * this.runs);
  }

  async run(): Promise<void> {
    const { signal } = this.listeners;
    signal?.throwIfAborted();
    const abort = () => this.stop.abort(signal?.reason);
    signal?.addEventListener("abort", abort);
    try {
      await new Promise<void>((resolve, reject) => {
        this.settle = resolve;
        this.stop.signal.addEventListener("abort", () => {
          reject(this.stop.signal.reason);
          for (const batch of this.running.keys()) batch.abort();
        });
        this.fill();
      });
    } finally {
      signal?.removeEventListener("abort", abort);
      this.stop.abort();
    }
  }

  private get runsLeft(): number {
    const inCurrent = this.current && !this.current.finished ? this.runs - this.nextRun : 0;
    return inCurrent + (this.points.length - this.nextPoint) * this.runs;
  }

  /** Where the next batch begins, within its point. */
  private get firstRunLeft(): number {
    return this.current?.finished ? 0 : this.nextRun % this.runs;
  }

  private fill(): void {
    if (this.unfinished === 0) this.settle();
    const { width } = this.executor;
    while (!this.stop.signal.aborted && this.runsLeft > 0 && this.running.size < width) {
      if (this.early > MAX_EARLY_PER_WORKER * width) return;
      this.issue(this.cut(this.sizer.next(this.runsLeft, this.firstRunLeft))).catch((error) => this.stop.abort(error));
    }
  }

  private cut(size: number): [Ensemble, Slice][] {
    const pieces: [Ensemble, Slice][] = [];
    for (let wanted = size; wanted > 0 && this.runsLeft > 0; ) {
      if (!this.current || this.firstRunLeft === 0) {
        // Starting a point costs time, so a batch takes a second one only if it has room for all of it.
        if (pieces.length > 0 && wanted < this.runs) break;
        this.current = { point: this.nextPoint++, merged: 0, early: new Map(), finished: false };
        this.nextRun = 0;
      }
      const count = Math.min(wanted, this.runs - this.nextRun);
      const from = this.from && shareOf(this.from, this.nextRun, count);
      pieces.push([this.current, { values: this.points[this.current.point], first: this.nextRun, count, from }]);
      this.nextRun += count;
      wanted -= count;
    }
    return pieces;
  }

  private async issue(pieces: [Ensemble, Slice][]): Promise<void> {
    const slices = pieces.map(([, slice]) => slice);
    const batch = new AbortController();
    this.running.set(batch, 0);
    const { outcomes, milliseconds } = await this.executor.execute(
      "runs",
      { ...this.order, slices },
      {
        signal: batch.signal,
        onReport: (report) => this.hear(batch, report),
      },
    );
    this.running.delete(batch);
    if (this.stop.signal.aborted) return;
    for (const [index, [ensemble, slice]] of pieces.entries()) this.accept(ensemble, slice, outcomes[index]);
    const runs = slices.reduce((sum, slice) => sum + slice.count, 0);
    this.sizer.record(runs, milliseconds, this.runsLeft);
    this.tellProgress();
    this.fill();
  }

  private hear(batch: AbortController, report: BatchReport): void {
    if ("unfolded" in report) {
      if (this.fraction === 0) this.listeners.onProgress?.({ stage: "unfolding", fraction: report.unfolded });
      return;
    }
    this.running.set(batch, report.runsDone);
    if (report.preview) this.listeners.onPreview?.(report.preview);
    this.tellProgress();
    // The executor may have widened since the last batch ended.
    this.fill();
  }

  private tellProgress(): void {
    if (this.unfinished > 0 && performance.now() < this.nextProgress) return;
    this.nextProgress = performance.now() + PROGRESS_MILLISECONDS;
    let runs = this.runsMerged;
    for (const done of this.running.values()) runs += done;
    this.fraction = Math.min(1, Math.max(this.fraction, runs / (this.points.length * this.runs)));
    this.listeners.onProgress?.({ stage: "running", fraction: this.fraction });
  }

  private accept(ensemble: Ensemble, { first, count }: Slice, outcome: SliceOutcome): void {
    if (ensemble.finished) return;
    ensemble.early.set(first, { count, outcome });
    this.early++;
    if (first !== ensemble.merged) return;
    for (let next = ensemble.early.get(first); next; next = ensemble.early.get(ensemble.merged)) {
      ensemble.early.delete(ensemble.merged);
      this.early--;
      this.merge(ensemble, next.count, next.outcome);
    }
    if (ensemble.part) this.listeners.onGrown?.(ensemble.point, ensemble.part);
  }

  private merge(ensemble: Ensemble, count: number, outcome: SliceOutcome): void {
    ensemble.merged += count;
    this.runsMerged += count;
    if ("part" in outcome) {
      if (ensemble.part) extendPart(ensemble.part, outcome.part);
      else ensemble.part = outcome.part;
      if (outcome.firings && this.listeners.onFiring) replay(outcome.firings, this.listeners.onFiring);
      if (ensemble.part.random && !ensemble.part.failure && ensemble.merged < this.runs) return;
    }
    const whole = "part" in outcome ? { part: ensemble.part as Part } : outcome;
    this.runsMerged += this.runs - ensemble.merged;
    this.early -= ensemble.early.size;
    this.unfinished--;
    ensemble.early.clear();
    ensemble.part = undefined;
    ensemble.finished = true;
    this.listeners.onFinished(ensemble.point, whole);
  }
}
