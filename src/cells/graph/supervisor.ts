import type { Runner } from "../../workers/runner.ts";
import type { Job, JobContext } from "../kind.ts";
import { type JobStatus, messageOf, type Status } from "../output.ts";

export interface Finished {
  readonly found: object;
  readonly elapsed: number;
  /** It is partial, and the job waits for a click. */
  readonly stopped?: boolean;
}

/** Neither method fails: at worst a result is computed again. */
export interface ResultCache {
  get(key: string): Promise<Finished | undefined>;
  put(key: string, finished: Finished): Promise<void>;
}

export interface Services {
  readonly runner: Runner;
  readonly cache?: ResultCache;
}

export interface JobState extends JobStatus {
  readonly status: Status;
  readonly error?: string;
  /** What the last job found stays until there is something newer. */
  readonly found: object;
}

interface Ticket {
  readonly job: Job;
  readonly key: string;
  /** Asked for by a click, so it runs whatever is stored. */
  readonly clicked?: boolean;
}

/** A superseded job may finish if it is this young, or a dragged slider would never show anything. */
const GRACE_MS = 80;
/** A job as quick as this is not worth looking up. */
const QUICK_MS = 30;
/** A result is stored once it has stood this long, so not at each step of a slider. */
const STORE_AFTER_MS = 300;

/** Sees to the jobs of one cell: it runs one when the key changes or more is wanted, and only then. */
export class Supervisor {
  state: JobState = { status: "running", found: {} };
  /** The inputs are not fresh. */
  private isHeld = false;
  /** A click came while it was held. */
  private isOwed = false;
  private wanted?: Ticket & { readonly wants: string };
  private waiting?: Ticket;
  private active?: { readonly controller: AbortController; readonly started: number };
  /** What the wanted job has found, or has prepared to find. */
  private promised?: object;
  private last?: { readonly key: string; readonly found: object };
  private storing?: ReturnType<typeof setTimeout>;
  private resuming?: ReturnType<typeof setTimeout>;
  private quick = false;
  /** The key of the job whose numbers are on show. */
  private shownKey?: string;

  constructor(
    private readonly services: Services,
    private readonly onChange: () => void,
    /** How many milliseconds to leave the workers to others before a job starts. */
    private readonly patience: () => number = () => 0,
  ) {}

  /** `wants` changes whenever the job might need to find more. */
  request(job: Job, wants: string): void {
    const before = this.wanted;
    const clicked = this.isOwed;
    this.wanted = { job, key: job.key(), wants };
    this.isHeld = this.isOwed = false;
    const isReleased = before?.job.manual && !job.manual && this.state.status === "stale" && !this.state.stopped;
    if (before?.key === this.wanted.key && !isReleased && !(clicked && this.state.status !== "fresh")) {
      if (this.state.stopped) return;
      if (this.promised ? job.serves(this.promised) : before.wants === wants) return;
    }
    this.schedule({ ...this.wanted, clicked });
  }

  /** There is no job to do for now. What is finished or stopped stands, in case the same one is asked for again. */
  hold(): void {
    this.isHeld = true;
    if (this.state.status !== "running") return;
    this.wanted = this.waiting = undefined;
    this.supersede();
  }

  /** Runs now, or once the inputs are fresh. */
  start(): void {
    this.isOwed = this.isHeld;
    if (!this.wanted || this.isHeld) return;
    this.schedule({ ...this.wanted, clicked: true });
  }

  /** What this job has found stays, over a reload too, until a click or other inputs. What an earlier one found goes. */
  stop(): void {
    this.isOwed = false;
    if (this.state.status !== "running") return;
    this.cancel();
    const key = this.wanted?.key;
    if (key !== undefined && key !== this.shownKey) {
      this.shownKey = undefined;
      this.state = { ...this.state, found: this.promised ?? {} };
    }
    const { found, elapsed = 0 } = this.state;
    this.show({ status: "stale", stopped: true });
    if (key === undefined) return;
    const store = (found: object) => this.services.cache?.put(key, { found, elapsed, stopped: true });
    // The stop itself is kept even if what was found is too large.
    void store({})?.then(() => store(found));
  }

  cancel(): void {
    this.waiting = undefined;
    this.active?.controller.abort();
  }

  /** `key` is that of the job whose numbers `found` holds; what was only prepared has none. */
  private show(state: Omit<JobState, "found">, found?: object, key = this.shownKey): void {
    this.shownKey = key;
    const outdated = key !== undefined && key !== this.wanted?.key;
    this.state = { ...state, outdated, found: found ? { ...this.state.found, ...found } : this.state.found };
    this.onChange();
  }

  private supersede(): void {
    if (!this.active) return;
    const { controller, started } = this.active;
    setTimeout(() => controller.abort(), Math.max(0, started + GRACE_MS - performance.now()));
  }

  private schedule(ticket: Ticket): void {
    clearTimeout(this.storing);
    this.waiting = ticket;
    this.promised = undefined;
    this.show({ status: "running" });
    if (this.active) this.supersede();
    else void this.work();
  }

  private async work(): Promise<void> {
    clearTimeout(this.resuming);
    for (let ticket = this.waiting; ticket; ticket = this.waiting) {
      const pause = ticket.clicked ? 0 : this.patience();
      if (pause > 0) {
        this.resuming = setTimeout(() => this.work(), pause);
        break;
      }
      this.waiting = undefined;
      const controller = new AbortController();
      this.active = { controller, started: performance.now() };
      try {
        await this.serve(ticket, controller.signal);
      } catch (error) {
        if (!controller.signal.aborted && !this.waiting) this.show({ status: "failed", error: messageOf(error) });
      }
    }
    this.active = undefined;
  }

  private async serve(ticket: Ticket, signal: AbortSignal): Promise<void> {
    const { job, key, clicked } = ticket;
    const { runner, cache } = this.services;
    const stored = clicked || (this.quick && !job.manual) ? undefined : await cache?.get(key);
    signal.throwIfAborted();
    const context: JobContext<object> = { runner, signal };
    const useStored = (): boolean => {
      if (!stored || stored.stopped || !job.serves(stored.found)) return false;
      this.finish(ticket, stored, true);
      return true;
    };
    if (useStored()) return;
    const prepared = await job.prepare?.(context);
    signal.throwIfAborted();
    // Preparing may have loaded what it takes to tell.
    if (useStored()) return;
    if (stored?.stopped && !this.waiting) {
      this.state = { ...this.state, found: {} };
      return this.show({ status: "stale", stopped: true }, { ...prepared, ...stored.found }, key);
    }
    if (job.manual && !clicked) return this.show({ status: this.waiting ? "running" : "stale" }, prepared);
    if (!this.waiting) this.promised = prepared;
    this.show({ status: "running" }, prepared);
    const earlier = clicked ? undefined : this.last?.key === key ? this.last.found : stored?.found;
    const finished = await this.compute(ticket, { ...context, earlier }, prepared);
    signal.throwIfAborted();
    this.quick = finished.elapsed < QUICK_MS;
    this.finish(ticket, finished, false);
    if (!job.judge?.(finished.found).unsound && !this.waiting)
      this.storing = setTimeout(() => cache?.put(key, finished), STORE_AFTER_MS);
  }

  private async compute({ job, key }: Ticket, context: JobContext<object>, prepared: object = {}): Promise<Finished> {
    const started = performance.now();
    const report = (news: JobStatus, found?: object) => {
      if (!context.signal?.aborted)
        this.show({ ...this.state, elapsed: performance.now() - started, ...news }, found, found && key);
    };
    const found = await job.run(
      { ...context, onProgress: (progress) => report({ progress }), onPartial: (found) => report({}, found) },
      prepared,
    );
    return { found, elapsed: performance.now() - started };
  }

  private finish({ job, key }: Ticket, { found, elapsed }: Finished, cached: boolean): void {
    this.last = { key, found };
    if (this.waiting) {
      this.show({ status: "running" }, found, key);
      return;
    }
    this.promised = found;
    const error = job.judge?.(found).error;
    this.show({ status: error ? "failed" : "fresh", error, elapsed, cached }, found, key);
  }
}
