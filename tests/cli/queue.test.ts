import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Queue } from "bullmq";
import { describe, expect, onTestFinished, test } from "vitest";
import { createQueueRunner } from "../../src/workers/queue/client.ts";
import { connect, QUEUE_NAME } from "../../src/workers/queue/connection.ts";
import { BIRTH, specOf } from "../workers/support.ts";
import { eventually, file, launch, model, petribook, start } from "./support.ts";

const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
const birth = file("birth.andl", BIRTH);
const SWEEP = `sweep ${model("t7.andl")} --vary c2=0.1:0.8:8 --runs 128 --end 100 --sd`;

async function startRedis() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const server = launch("redis-server", ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""]);
  await eventually(() => server.output.stdout).toMatch(/Ready to accept/);
  return { url: `redis://127.0.0.1:${port}`, server };
}

async function startWorker(url) {
  const worker = start(`worker --queue ${url} --threads 1`);
  await eventually(() => worker.output.stderr).toMatch(/ready/);
  return worker;
}

async function watchQueue(url) {
  const redis = await connect(url);
  const queue = new Queue(QUEUE_NAME, { connection: redis });
  onTestFinished(() => queue.close().then(() => redis.disconnect()));
  return queue;
}

const someAreDone = (queue) =>
  expect.poll(() => queue.getCompletedCount(), { timeout: 20_000, interval: 5 }).toBeGreaterThan(2);

// .ci/run installs Redis.
describe.runIf(hasRedis)("a queue", () => {
  test("gives the local output, also when a worker is killed midway", async () => {
    const { url } = await startRedis();
    const [queue, doomed] = await Promise.all([watchQueue(url), startWorker(url)]);
    const sweep = start(`${SWEEP} --seed 1 --queue ${url}`);
    await someAreDone(queue);
    doomed.child.kill("SIGKILL");
    await doomed.ended;
    expect(await queue.getWaitingCount()).toBeGreaterThan(0);
    const worker = await startWorker(url);
    expect(await sweep.ended).toMatchObject({ code: 0, stdout: (await petribook(`${SWEEP} --seed 1`)).stdout });
    expect(await queue.getCompletedCount()).toBe(0);

    for (const command of [
      `run ${birth} --runs 999 --sd --seed 2`,
      `run ${birth} --columns B`,
      `sweep ${birth} --vary k=0,1 --measure passage(A>0) --seed 3`,
    ]) {
      expect(await petribook(`${command} --queue ${url}`)).toEqual(await petribook(command));
    }
    worker.child.kill("SIGTERM");
    expect((await worker.ended).code).toBe(0);
  });

  test("resumes an interrupted sweep, with the seed that it drew", async () => {
    const { url } = await startRedis();
    const [queue] = await Promise.all([watchQueue(url), startWorker(url)]);
    const interrupted = start(`${SWEEP} --queue ${url}`);
    await someAreDone(queue);
    interrupted.child.kill("SIGINT");
    expect((await interrupted.ended).signal).toBe("SIGINT");
    const { stdout, stderr } = await petribook(`${SWEEP} --queue ${url}`);
    expect(stderr).toMatch(/resumed: \d+ jobs/);
    expect(stdout).toBe((await petribook(`${SWEEP} --seed ${/seed: (\d+)/.exec(stderr)[1]}`)).stdout);
  });

  test("says when there is no worker, or no Redis", async () => {
    const { url, server } = await startRedis();
    const runner = await createQueueRunner(url, { patienceSeconds: 0.6 });
    await expect(runner.simulate(specOf(BIRTH))).rejects.toThrow(/No worker is listening.*petribook worker --queue/);
    const orphaned = runner.simulate(specOf(BIRTH));
    server.child.kill("SIGKILL");
    await expect(orphaned).rejects.toThrow(/is gone/);
    await runner.close();
    for (const command of [`run ${birth}`, "worker"]) {
      const { code, stderr } = await petribook(`${command} --queue ${url.replace("//", "//:hidden@")}`);
      expect([code, stderr]).toEqual([1, expect.stringContaining(`Cannot reach Redis at ${url}:`)]);
    }
  });
});
