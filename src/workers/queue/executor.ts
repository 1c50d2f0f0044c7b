import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Executor } from "../executor.ts";
import { inlineExecutor } from "../inline.ts";
import { errorOf, type Outcome } from "../protocol.ts";
import type { TaskInput, TaskName, TaskOptions, TaskOutput } from "../tasks.ts";
import { decode } from "./codec.ts";
import { KEEP_SECONDS, QUEUE_NAME } from "./connection.ts";

const JOBS_AIMED_AT = 256;
const MAX_JOB_RUNS = 2 ** 14;
const POLL_MILLISECONDS = 20;
/** So often a job that is still awaited is looked for: a Redis that restarts may have lost it. */
const RECHECK_MILLISECONDS = 5000;
const RETENTION = { removeOnComplete: { age: KEEP_SECONDS }, removeOnFail: true };

export const hashOf = (data: unknown): string => createHash("sha256").update(JSON.stringify(data)).digest("hex");

/** Hands runs to `petribook worker` processes. A job is named by its content, so one that was done before is found. */
export class QueueExecutor implements Executor {
  readonly width = JOBS_AIMED_AT;
  /** How many jobs were found finished. */
  resumed = 0;
  private readonly jobIds = new Set<string>();
  private readonly awaited = new Set<{ readonly jobId: string; readonly since: number; readonly wake: () => void }>();
  private readonly queue: Queue<unknown, string>;
  private readonly local = inlineExecutor();
  private closed = false;

  constructor(private readonly redis: Redis) {
    // Events repeat the jobs' outputs, and nothing here reads them.
    this.queue = new Queue(QUEUE_NAME, { connection: redis, streams: { events: { maxLen: 10 } } });
    // A lost connection is reported by the runner, once it stays lost.
    this.queue.on("error", () => {});
    void this.poll();
  }

  /** The same cuts every time, or an interrupted sweep would not recognise its jobs. */
  batchSize = (runs: number) => Math.min(MAX_JOB_RUNS, 2 ** Math.ceil(Math.log2(Math.max(1, runs / JOBS_AIMED_AT))));

  async execute<Name extends TaskName>(name: Name, input: TaskInput<Name>, options: TaskOptions<Name> = {}) {
    if (name !== "runs") return this.local.execute(name, input, options);
    const jobId = hashOf(input);
    this.jobIds.add(jobId);
    let job = await this.queue.getJob(jobId);
    if (job?.returnvalue) this.resumed++;
    while (!job?.returnvalue) {
      options.signal?.throwIfAborted();
      if (!job) await this.queue.add(name, input, { jobId, ...RETENTION });
      await new Promise<void>((wake) => this.awaited.add({ jobId, since: performance.now(), wake }));
      job = await this.queue.getJob(jobId);
    }
    const outcome = decode<Outcome>(job.returnvalue);
    if ("output" in outcome) return outcome.output as TaskOutput<Name>;
    await this.queue.remove(jobId);
    throw errorOf(outcome.fault);
  }

  workers(): Promise<number> {
    return this.queue.getWorkersCount();
  }

  async forgetJobs(): Promise<void> {
    await Promise.all([...this.jobIds].map((jobId) => this.queue.remove(jobId)));
    this.jobIds.clear();
    this.resumed = 0;
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.queue.close();
  }

  /** One question covers all jobs and, unlike an event, its answer cannot be missed. */
  private async poll(): Promise<void> {
    for (; !this.closed; await sleep(POLL_MILLISECONDS)) {
      const entries = [...this.awaited];
      if (entries.length === 0) continue;
      const jobIds = entries.map(({ jobId }) => jobId);
      const finishedAt = await this.redis.zmscore(this.queue.toKey("completed"), jobIds).catch(() => []);
      for (const [index, entry] of entries.entries()) {
        if (!finishedAt[index] && performance.now() - entry.since < RECHECK_MILLISECONDS) continue;
        this.awaited.delete(entry);
        entry.wake();
      }
    }
  }
}
