import type { Command } from "commander";
import { redisUrl, threadCount } from "./support/arguments.ts";
import { tell } from "./support/messages.ts";

async function work({ queue, threads }: { queue: string; threads?: number }): Promise<void> {
  const { startQueueWorker } = await import("../workers/queue/worker.ts");
  const worker = await startQueueWorker(queue, threads, (message) => tell(`warning: ${message}`));
  const signals = ["SIGINT", "SIGTERM"] as const;
  const finish = () => {
    // With the handlers gone, a second Ctrl+C ends the process at once.
    for (const signal of signals) process.off(signal, finish);
    tell("finishing the jobs in hand");
    void worker.close();
  };
  for (const signal of signals) process.on(signal, finish);
  tell("ready for jobs");
}

export function addWorkerCommand(program: Command): void {
  program
    .command("worker")
    .description("do the jobs that `run --queue` and `sweep --queue` hand out, until stopped")
    .requiredOption("--queue <url>", "redis://HOST:PORT", redisUrl)
    .option("--threads <n>", "how many threads [all cores]", threadCount)
    .action(work);
}
