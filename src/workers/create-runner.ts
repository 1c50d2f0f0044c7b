import type { SimulationSpec } from "../engine/experiment/spec.ts";
import { InputError } from "../engine/problem.ts";
import { endsOf, type Part, resultOf } from "../engine/results/part.ts";
import type { Result } from "../engine/results/result.ts";
import { refuseLargeOutput } from "../engine/spec/limits.ts";
import { rowCountOf } from "../engine/spec/settings.ts";
import type { Executor } from "./executor.ts";
import { PointCache } from "./point-cache.ts";
import { runSweep } from "./run-sweep.ts";
import type { Runner, SimulateOptions } from "./runner.ts";
import { Schedule } from "./schedule.ts";
import { throttle } from "./throttle.ts";

/** Short enough to type in again. */
export const drawSeed = (): number => Math.floor(Math.random() * 2 ** 32);

async function simulate(executor: Executor, spec: SimulationSpec, options: SimulateOptions = {}): Promise<Result> {
  const { settings, columns, interventions } = spec;
  const { keep, onPartial } = options;
  refuseLargeOutput(rowCountOf(settings), columns?.length ?? 1);
  const seed = settings.seed ?? drawSeed();
  const net = JSON.stringify(spec.net);
  const order = {
    net,
    settings,
    seed,
    columns,
    interventions,
    keep,
    logFirings: !!options.onFiring,
    preview: !!onPartial,
  };
  const sometimes = throttle(settings.refresh);
  let whole: Part | undefined;
  await new Schedule(
    executor,
    order,
    [spec.values],
    {
      ...options,
      onPreview: onPartial,
      onGrown: (_, part) => onPartial && sometimes(() => onPartial(resultOf(part, seed))),
      onFinished(_, outcome) {
        if ("refusal" in outcome) throw new InputError(outcome.refusal.message, outcome.refusal);
        whole = outcome.part;
      },
    },
    spec.from,
  ).run();
  const ends = endsOf(whole as Part);
  return { ...resultOf(whole as Part, seed), ...(ends && { ends }) };
}

export function createRunner(executor: Executor): Runner {
  const cache = new PointCache();
  const sweepSeed = drawSeed();
  return {
    simulate: (spec, options) => simulate(executor, spec, options),
    sweep: (spec, options) => runSweep(executor, cache, spec, spec.settings.seed ?? sweepSeed, options),
    task: (name, input, options) => executor.execute(name, input, options),
    close: () => executor.close(),
  };
}
