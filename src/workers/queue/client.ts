import { createHash } from "node:crypto";
import { Queue, QueueEvents } from "bullmq";
import type { Redis } from "ioredis";
import { InputError } from "../../engine/problem.ts";
import type { SimulationSpec } from "../../engine/simulate/trace.ts";
import { createRunner, drawSeed } from "../create-runner.ts";
import type { Executor } from "../executor.ts";
import { inlineExecutor } from "../inline.ts";
import { errorOf, type Outcome } from "../protocol.ts";
import type { Runner } from "../runner.ts";
import type { TaskInput, TaskName, TaskOptions, TaskOutput } from "../tasks.ts";
import { decode } from "./codec.ts";
import { connect, KEEP_SECONDS, QUEUE_NAME, shownAddress } from "./connection.ts";

export interface QueueOptions {
  /** How long to go on without Redis or without any worker. */
  readonly patienceSeconds?: number;
  readonly onNotice?: (message: string) => void;
}

const JOBS_AIMED_AT = 256;
const MAX_JOB_RUNS = 2 ** 14;
const WATCH_MILLISECONDS = 500;

const hashOf = (data: unknown) => createHash("sha256").update(JSON.stringify(data)).digest("hex");

/** Hands runs to `petribook worker` processes. A job is named by its content, so one that was done before is found. */
class QueueExecutor implements Executor {
  readonly width = JOBS_AIMED_AT;
  /** How many jobs were found finished. */
  resumed = 0;
  private readonly jobIds = new Set<string>();
  private readonly queue: Queue<unknown, string>;
  private readonly events: QueueEvents<string>;
  private readonly local = inlineExecutor();

  constructor(redis: Redis) {
    // Events repeat the jobs' outputs, so few are kept.
    const streams = { events: { maxLen: 8 * JOBS_AIMED_AT } };
    this.queue = new Queue(QUEUE_NAME, { connection: redis, streams });
    this.events = new QueueEvents(QUEUE_NAME, { connection: redis });
    // The watch reports a lost connection.
    this.queue.setMaxListeners(0).on("error", () => {});
    this.events.setMaxListeners(0).on("error", () => {});
  }

  /** The same cuts every time, or an interrupted sweep would not recognise its jobs. */
  jobSize = (runs: number) => Math.min(MAX_JOB_RUNS, 2 ** Math.ceil(Math.log2(Math.max(1, runs / JOBS_AIMED_AT))));

  async execute<Name extends TaskName>(name: Name, input: TaskInput<Name>, options?: TaskOptions<Name>) {
    if (name !== "runs") return this.local.execute(name, input, options);
    const jobId = hashOf(input);
    this.jobIds.add(jobId);
    await this.events.waitUntilReady();
    let text = (await this.queue.getJob(jobId))?.returnvalue;
    if (text) this.resumed++;
    else {
      const retention = { removeOnComplete: { age: KEEP_SECONDS }, removeOnFail: true };
      text = await (await this.queue.add(name, input, { jobId, ...retention })).waitUntilFinished(this.events);
    }
    const outcome = decode<Outcome>(text);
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
    await Promise.allSettled([this.events.close(), this.queue.close()]);
  }
}

/** Aborts once Redis or every worker has been away for too long. */
function watch(url: string, redis: Redis, executor: QueueExecutor, { patienceSeconds = 10, onNotice }: QueueOptions) {
  const controller = new AbortController();
  const address = shownAddress(url);
  let missed = 0;
  const timer = setInterval(async () => {
    const connected = redis.status === "ready";
    if (++missed * WATCH_MILLISECONDS > patienceSeconds * 1000) {
      const advice = `Start one with "petribook worker --queue ${address}"`;
      const cause = connected ? `No worker is listening at ${address}. ${advice}` : `Redis at ${address} is gone`;
      controller.abort(new InputError(`${cause}. The same command will resume from what is finished.`));
    }
    if (!connected) return;
    if ((await executor.workers().catch(() => 0)) > 0) missed = 0;
    else if (missed === 2) onNotice?.(`waiting for a worker at ${address}`);
  }, WATCH_MILLISECONDS);
  return { signal: controller.signal, stop: () => clearInterval(timer) };
}

/** A runner on a BullMQ queue in the Redis at `url`. It must be closed. */
export async function createQueueRunner(url: string, options: QueueOptions = {}): Promise<Runner> {
  const redis = await connect(url);
  const executor = new QueueExecutor(redis);
  const runner = createRunner(executor);

  /** Until the work is finished, Redis remembers the seed that was drawn for it, so that it can resume without one. */
  async function resumable<Spec extends SimulationSpec, Done>(
    spec: Spec,
    signal: AbortSignal | undefined,
    work: (spec: Spec, signal: AbortSignal) => Promise<Done>,
  ): Promise<Done> {
    const seedKey = `${QUEUE_NAME}:seed:${hashOf(spec)}`;
    await redis.set(seedKey, spec.settings.seed ?? drawSeed(), "EX", KEEP_SECONDS, "NX");
    const settings = { ...spec.settings, seed: spec.settings.seed ?? Number(await redis.get(seedKey)) };
    const watching = watch(url, redis, executor, options);
    try {
      const done = await work({ ...spec, settings }, AbortSignal.any([watching.signal, ...(signal ? [signal] : [])]));
      if (executor.resumed > 0) options.onNotice?.(`resumed: ${executor.resumed} jobs were finished already`);
      await Promise.all([redis.del(seedKey), executor.forgetJobs()]);
      return done;
    } finally {
      watching.stop();
    }
  }

  return {
    simulate: (spec, given) =>
      resumable(spec, given?.signal, (seeded, signal) => runner.simulate(seeded, { ...given, signal })),
    sweep: (spec, given) =>
      resumable(spec, given?.signal, (seeded, signal) => runner.sweep(seeded, { ...given, signal })),
    task: runner.task,
    async close() {
      await runner.close();
      redis.disconnect();
    },
  };
}
