import { awaitsPatterns, loadPatterns } from "../../engine/results/pattern.ts";
import { drawSeed } from "../../workers/create-runner.ts";
import type { Progress, Runner } from "../../workers/runner.ts";
import { meaningKey } from "./key.ts";
import { messageOf, type Outcome, type RunState } from "./output.ts";
import { createRecorder, type Recording, type Request, serves } from "./recording.ts";

export interface Finished {
  readonly outcome: Outcome;
  readonly recording: Recording;
  readonly elapsed: number;
}

/** Neither method fails: at worst a result is computed again. */
export interface ResultCache {
  get(key: string): Promise<Finished | undefined>;
  put(key: string, finished: Finished): Promise<void>;
}

interface Job {
  readonly key: string;
  readonly request: Request;
  /** Asked for by a click, so it runs whatever is stored. */
  readonly clicked: boolean;
}

/** A superseded run may finish if it is this young, or a dragged slider would never show anything. */
const GRACE_MS = 80;
/** A run as quick as this is not worth looking up. */
const QUICK_MS = 30;
/** A result is stored once it has stood this long, so not at each step of a slider. */
const STORE_AFTER_MS = 300;

const numbersOf = (outcome: Outcome) => ("result" in outcome ? outcome.result : outcome.sweep);

/** The work of one simulation or sweep cell: it runs when the meaning of its request changes, and only then. */
export class Run {
  state: RunState = { status: "running" };
  private wanted?: Job;
  private waiting?: Job;
  private active?: { readonly controller: AbortController; readonly started: number };
  private recording?: Recording;
  private storing?: ReturnType<typeof setTimeout>;
  private quick = false;
  /** Used when the solver names none. It is kept, so that a slider changes the numbers and not the noise. */
  private seed = drawSeed();
  private readonly record;

  constructor(
    private readonly runner: Runner,
    private readonly cache: ResultCache | undefined,
    private readonly onChange: () => void,
  ) {
    this.record = createRecorder(runner);
  }

  request(request: Request): void {
    const job = { key: meaningKey(request.spec, request.plan), request, clicked: false };
    const before = this.wanted;
    this.wanted = job;
    if (before?.key === job.key && !(before.request.manual && !request.manual && this.state.status === "stale")) {
      const sameViews = JSON.stringify(before.request.views) === JSON.stringify(request.views);
      if (sameViews || (this.recording && serves(this.recording, request))) return;
    }
    this.schedule(job);
  }

  /** The inputs make no request. */
  refuse(error: unknown): void {
    this.cancel();
    this.wanted = undefined;
    this.show({ status: "failed", error: messageOf(error) });
  }

  /** Runs now. A finished run is repeated with a new seed, unless the solver names one. */
  start(): void {
    if (!this.wanted) return;
    if (this.state.status === "fresh") this.seed = drawSeed();
    this.schedule({ ...this.wanted, clicked: true });
  }

  stop(): void {
    if (this.state.status !== "running") return;
    this.cancel();
    this.show({ status: "stale", stopped: true });
  }

  cancel(): void {
    this.waiting = undefined;
    this.active?.controller.abort();
  }

  /** The last outcome and columns stay until there are newer ones. */
  private show(state: RunState): void {
    this.state = { outcome: this.state.outcome, columns: this.state.columns, ...state };
    this.onChange();
  }

  private schedule(job: Job): void {
    clearTimeout(this.storing);
    this.waiting = job;
    this.recording = undefined;
    this.show({ status: "running" });
    if (!this.active) return void this.work();
    const { controller, started } = this.active;
    setTimeout(() => controller.abort(), Math.max(0, started + GRACE_MS - performance.now()));
  }

  private async work(): Promise<void> {
    for (let job = this.waiting; job; job = this.waiting) {
      this.waiting = undefined;
      const controller = new AbortController();
      this.active = { controller, started: performance.now() };
      try {
        await this.serve(job, controller.signal);
      } catch (error) {
        if (!controller.signal.aborted && !this.waiting) this.show({ status: "failed", error: messageOf(error) });
      }
    }
    this.active = undefined;
  }

  private async serve({ key, request, clicked }: Job, signal: AbortSignal): Promise<void> {
    if (request.views.some(awaitsPatterns)) await loadPatterns();
    const stored = clicked || (this.quick && !request.manual) ? undefined : await this.cache?.get(key);
    signal.throwIfAborted();
    if (stored && serves(stored.recording, request)) {
      if (request.spec.settings.seed === undefined) this.seed = numbersOf(stored.outcome).seed;
      return this.finish(stored, true);
    }
    const recording = await this.record(request, signal);
    signal.throwIfAborted();
    const { columns } = recording;
    if (!clicked && (request.manual || request.plan?.factors.length === 0)) {
      return this.show({ status: this.waiting ? "running" : "stale", columns });
    }
    if (!this.waiting) this.recording = recording;
    this.show({ status: "running", columns });
    const finished = await this.compute(request, recording, signal);
    signal.throwIfAborted();
    this.quick = finished.elapsed < QUICK_MS;
    this.finish(finished, false);
    // A point may have failed because its worker died, which the next attempt need not repeat.
    const sound = "result" in finished.outcome || finished.outcome.sweep.points.every(({ failure }) => !failure);
    if (sound && !this.waiting) this.storing = setTimeout(() => this.cache?.put(key, finished), STORE_AFTER_MS);
  }

  private async compute({ spec, plan }: Request, recording: Recording, signal: AbortSignal): Promise<Finished> {
    const started = performance.now();
    const report = (news: Partial<RunState>) => {
      if (!signal.aborted) this.show({ ...this.state, elapsed: performance.now() - started, ...news });
    };
    const { columns, ...keep } = recording.needs;
    const seeded = { ...spec, columns, settings: { ...spec.settings, seed: spec.settings.seed ?? this.seed } };
    const options = { signal, onProgress: (progress: Progress) => report({ progress }) };
    const outcome = plan
      ? {
          sweep: await this.runner.sweep(
            { ...seeded, ...plan },
            { ...options, onPartial: (sweep) => report({ outcome: { sweep } }) },
          ),
        }
      : {
          result: await this.runner.simulate(seeded, {
            ...options,
            keep,
            onPartial: (result) => report({ outcome: { result } }),
          }),
        };
    return { outcome, recording, elapsed: performance.now() - started };
  }

  private finish({ outcome, recording, elapsed }: Finished, cached: boolean): void {
    const { columns } = recording;
    if (this.waiting) {
      this.show({ status: "running", outcome, columns });
      return;
    }
    this.recording = recording;
    const { failure, runs } = "result" in outcome ? outcome.result : { failure: undefined, runs: 0 };
    const error =
      failure && (failure.run > 0 || runs > 1 ? `Run ${failure.run + 1}: ${failure.message}` : failure.message);
    this.show({ status: failure ? "failed" : "fresh", error, outcome, columns, elapsed, cached });
  }
}
