import { once } from "node:events";
import type { Redis } from "ioredis";
import { version } from "../../../package.json";
import { InputError } from "../../engine/problem.ts";
import { describeRefusal, isRefusal, shownAddress } from "./connection.ts";
import { KEYS, LEASE_SECONDS, WORKER_NAME } from "./layout.ts";

export interface WatchOptions {
  /** How long to go on without Redis or without any worker. */
  readonly patienceSeconds?: number;
  readonly onNotice?: (message: string) => void;
}

/** Time is counted in looks, so that no one else is blamed for a while in which this process was busy or suspended. */
const LOOKS = 20;
const LOOKS_BEFORE_NOTICE = 4;

export const stoppedBy = (cause: string): InputError =>
  new InputError(`${cause}. The same command will resume from what is finished.`);

/** Redis lists its clients whatever their database. Some hosts do not allow the question. */
async function connectedWorkers(redis: Redis) {
  const clients = String(await redis.client("LIST").catch(() => "")).split("\n");
  return clients.flatMap((line) => {
    const field = (name: string) => RegExp(` ${name}=(\\S*)`).exec(line)?.[1] ?? "";
    const name = field("name");
    return name.startsWith(WORKER_NAME) ? [{ version: name.slice(WORKER_NAME.length), db: Number(field("db")) }] : [];
  });
}

/** Why no worker shows a sign of life. */
async function absenceOfWorkers(redis: Redis, address: string): Promise<string> {
  const workers = await connectedWorkers(redis);
  const db = redis.options.db ?? 0;
  const alike = workers.filter((worker) => worker.version === version);
  if (alike.some((worker) => worker.db === db)) {
    return `A worker is connected to ${address}, but does not respond. It may be suspended, or its machine asleep`;
  }
  const near = alike[0]
    ? `, which is database ${db}, but one is on database ${alike[0].db}`
    : workers[0]
      ? ` with version ${version}, but one has version ${workers[0].version}`
      : "";
  return `No worker is listening at ${address}${near}. Start one with "petribook worker --queue ${address}"`;
}

/** Aborts once Redis is full, or it or every worker has been silent for too long. `redis` must carry nothing large. */
export function watch(url: string, redis: Redis, { patienceSeconds = 10, onNotice }: WatchOptions) {
  const controller = new AbortController();
  const address = shownAddress(url);
  const giveUp = (cause: string) => controller.abort(stoppedBy(cause));
  let pulse: string | null | undefined;
  let withoutPulse = 0;
  let withoutAnswer = 0;

  async function look(): Promise<void> {
    const [now] = await Promise.all([redis.get(KEYS.pulse), redis.set(KEYS.probe, "", "EX", LEASE_SECONDS)]);
    withoutPulse = now && pulse !== undefined && now !== pulse ? 0 : withoutPulse + 1;
    pulse = now;
    if (withoutPulse === LOOKS_BEFORE_NOTICE) onNotice?.(`waiting for a worker at ${address}`);
    if (withoutPulse > LOOKS) giveUp(await absenceOfWorkers(redis, address));
  }

  async function tick(): Promise<void> {
    if (withoutAnswer++ === 0) {
      // A Redis that is loading its data after a restart will soon be back.
      await look().catch((error) => {
        if (isRefusal(error) && !error.message.startsWith("LOADING")) giveUp(describeRefusal(url, error.message));
      });
      withoutAnswer = 0;
    } else if (withoutAnswer === LOOKS_BEFORE_NOTICE) onNotice?.(`waiting for Redis at ${address}`);
    else if (withoutAnswer > LOOKS) {
      const state = redis.status === "ready" ? "is connected, but does not answer. It may be suspended" : "is gone";
      giveUp(`Redis at ${address} ${state}`);
    }
  }

  const timer = setInterval(tick, (1000 * patienceSeconds) / LOOKS);
  const givenUp = once(controller.signal, "abort").then(() => Promise.reject(controller.signal.reason));
  return { givenUp, signal: controller.signal, stop: () => clearInterval(timer) };
}
