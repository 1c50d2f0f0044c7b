import type { RunCell } from "../../cells/notebook.ts";
import { resolveSpec } from "../../cells/resolve.ts";
import { checkNet } from "../../engine/compile/check.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import type { Result } from "../../engine/results/result.ts";
import { csvLine } from "../../formats/csv/write.ts";
import { createRunner } from "../../workers/create-runner.ts";
import { inlineExecutor } from "../../workers/inline.ts";
import { createNodeRunner } from "../../workers/node.ts";
import type { Runner, SimulateOptions } from "../../workers/runner.ts";
import { showProgress, tell, tellProblems } from "./messages.ts";
import { writeAtomically } from "./output.ts";
import { type RunFlags, settingsWith, valuesWith } from "./run-options.ts";
import type { Source } from "./source.ts";

/** What a cell runs once the options are applied. What deserves a warning in the file gets it here. */
export function specOf(source: Source, cell: RunCell, flags: RunFlags): SimulationSpec {
  const { net, values, settings } = resolveSpec(source.notebook, cell);
  const spec = { net, values: valuesWith(values, flags), settings: settingsWith(settings, flags) };
  const warnings = checkNet(net).filter(({ severity }) => severity === "warning");
  tellProblems(source.path, [...(source.file?.losses ?? []), ...warnings].map(source.locate));
  return spec;
}

async function openRunner({ queue, threads, firings }: RunFlags, divisible: boolean): Promise<Runner> {
  if (queue) return (await import("../../workers/queue/client.ts")).createQueueRunner(queue, { onNotice: tell });
  // While a log is open the main thread must stay free to hear Ctrl+C, and remove the unfinished file.
  const inline = (threads === 1 || !divisible) && firings === undefined;
  return inline ? createRunner(inlineExecutor()) : createNodeRunner(threads);
}

/** Work that is not `divisible`, a single run, has no use for threads. */
export async function withRunner<T>(flags: RunFlags, divisible: boolean, work: (runner: Runner) => Promise<T>) {
  const runner = await openRunner(flags, divisible);
  try {
    return await work(runner);
  } finally {
    await runner.close();
  }
}

/** Simulates, and puts the `lead` cells in front of each firing if there is a log. */
export type Simulate = (
  spec: SimulationSpec,
  lead: readonly (string | number)[],
  keep?: SimulateOptions["keep"],
) => Promise<Result>;

const LOG_CHUNK_LENGTH = 2 ** 16;

/** Hands `work` a way to simulate that fills the log of `--firings`. Runs are numbered from 1 there. */
export function withFiringLog<T>(
  runner: Runner,
  flags: RunFlags,
  leadNames: readonly string[],
  work: (simulate: Simulate) => Promise<T>,
): Promise<T> {
  const onProgress = showProgress;
  if (flags.firings === undefined) return work((spec, _, keep) => runner.simulate(spec, { keep, onProgress }));
  return writeAtomically(flags.firings, async (write) => {
    let chunk = csvLine([...leadNames, "run", "time", "transition"], flags);
    const done = await work((spec, lead, keep) =>
      runner.simulate(spec, {
        keep,
        onProgress,
        onFiring({ time, transition }, run) {
          chunk += csvLine([...lead, run + 1, time, transition], flags);
          if (chunk.length < LOG_CHUNK_LENGTH) return;
          write(chunk);
          chunk = "";
        },
      }),
    );
    write(chunk);
    return done;
  });
}

/** A seed that was drawn is reported, so that the run can be repeated. */
export function tellSeed({ settings }: SimulationSpec, { seed, random }: { seed: number; random: boolean }): void {
  if (random && settings.seed === undefined) tell(`seed: ${seed}`);
}
