import { Worker } from "bullmq";
import type { Batch } from "../batch.ts";
import { threadPool } from "../node.ts";
import { faultOf, type Outcome } from "../protocol.ts";
import { encode } from "./codec.ts";
import { connect, QUEUE_NAME } from "./connection.ts";

/** The jobs of a worker that has been silent for this long go to another. Threads do the work, so it is never busy. */
const LOCK_MILLISECONDS = 5000;

export interface QueueWorker {
  /** Finishes the jobs in hand first. */
  close(): Promise<void>;
}

/** Takes jobs from the queue at `url`. A job is a net as data, which is compiled here like any other. */
export async function startQueueWorker(
  url: string,
  threads: number | undefined,
  onTrouble: (message: string) => void,
): Promise<QueueWorker> {
  const redis = await connect(url);
  const pool = threadPool(threads);
  const work = (batch: Batch): Promise<Outcome> =>
    pool.execute("runs", batch).then(
      (output) => ({ output }),
      (error) => ({ fault: faultOf(error) }),
    );
  const worker = new Worker<Batch, string>(QUEUE_NAME, async ({ data }) => encode(await work(data)), {
    connection: redis,
    concurrency: pool.width,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: LOCK_MILLISECONDS / 5,
    maxStalledCount: 100,
    runRetryDelay: 1000,
  });
  let lastTrouble = "";
  worker.on("error", ({ message }) => {
    if (message !== lastTrouble) onTrouble(message);
    lastTrouble = message;
  });
  await worker.waitUntilReady();
  return {
    async close() {
      await worker.close(redis.status !== "ready");
      await pool.close();
      redis.disconnect();
    },
  };
}
