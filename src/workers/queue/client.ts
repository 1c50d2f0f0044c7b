import { once } from "node:events";
import type { Redis } from "ioredis";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { InputError } from "../../engine/problem.ts";
import { createRunner, drawSeed } from "../create-runner.ts";
import type { Runner } from "../runner.ts";
import { connect, KEEP_SECONDS, QUEUE_NAME, shownAddress } from "./connection.ts";
import { hashOf, QueueExecutor } from "./executor.ts";

export interface QueueOptions {
  /** How long to go on without Redis or without any worker. */
  readonly patienceSeconds?: number;
  readonly onNotice?: (message: string) => void;
}

const WATCH_MILLISECONDS = 500;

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
  const givenUp = once(controller.signal, "abort").then(() => Promise.reject(controller.signal.reason));
  return { givenUp, signal: controller.signal, stop: () => clearInterval(timer) };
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
    const watching = watch(url, redis, executor, options);
    const attempt = async () => {
      const seedKey = `${QUEUE_NAME}:seed:${hashOf(spec)}`;
      await redis.set(seedKey, spec.settings.seed ?? drawSeed(), "EX", KEEP_SECONDS, "NX");
      const settings = { ...spec.settings, seed: spec.settings.seed ?? Number(await redis.get(seedKey)) };
      const done = await work({ ...spec, settings }, AbortSignal.any([watching.signal, ...(signal ? [signal] : [])]));
      if (executor.resumed > 0) options.onNotice?.(`resumed: ${executor.resumed} jobs were finished already`);
      await Promise.all([redis.del(seedKey), executor.forgetJobs()]);
      return done;
    };
    try {
      // A command to a Redis that is gone waits for ever.
      return await Promise.race([attempt(), watching.givenUp]);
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
