import { designOf } from "../engine/experiment/design.ts";
import { checkMeasures, estimatesOf, gapWarnings } from "../engine/experiment/instrument.ts";
import type { SweepSpec } from "../engine/experiment/spec.ts";
import { InputError, type Problem } from "../engine/problem.ts";
import { type Part, resultOf } from "../engine/results/part.ts";
import type { Measure, SweepResult } from "../engine/results/sweep.ts";
import { refuseLargeOutput } from "../engine/spec/limits.ts";
import { rowCountOf } from "../engine/spec/settings.ts";
import type { Executor } from "./executor.ts";
import type { Finding, PointCache } from "./point-cache.ts";
import type { RunOptions } from "./runner.ts";
import { Schedule } from "./schedule.ts";
import { throttle } from "./throttle.ts";

function findingOf(part: Part, seed: number, measures?: readonly Measure[]): Finding {
  const { random, failure } = part;
  const estimates = measures && !failure ? estimatesOf(part, measures) : undefined;
  const gaps = measures && estimates ? gapWarnings(part, measures, estimates) : [];
  const warnings = [...part.warnings.map(({ message }) => message), ...gaps];
  const kept = failure
    ? { failure: `${random ? `run ${failure.run + 1}: ` : ""}${failure.incident.message}` }
    : estimates
      ? { estimates }
      : { result: resultOf(part, seed) };
  return { random, outcome: { ...kept, ...(warnings.length > 0 && { warnings }) } };
}

export async function runSweep(
  executor: Executor,
  cache: PointCache,
  spec: SweepSpec,
  seed: number,
  { signal, onProgress, onPartial }: RunOptions<SweepResult> = {},
): Promise<SweepResult> {
  const { factors, hypercube, settings, columns, interventions } = spec;
  const measures = spec.measures?.length ? spec.measures : undefined;
  if (measures) checkMeasures(spec, measures);
  const { points, order } = designOf(spec, seed);
  if (!measures) refuseLargeOutput(rowCountOf(settings), columns?.length ?? 1, points.length);
  const keyOf = cache.keysFor(spec, seed);

  let done = 0;
  let random = hypercube !== undefined;
  const finish = (point: number, finding: Finding) => {
    const { result } = finding.outcome;
    if (result) refuseLargeOutput(result.times.length, result.series.length, points.length);
    points[point] = { ...points[point], ...finding.outcome };
    random ||= finding.random;
    done++;
  };
  const missing = order.filter((point) => {
    const known = cache.get(keyOf(points[point].values));
    if (known) finish(point, known);
    return !known;
  });
  const reused = done;
  const plan = { factors, hypercube, measures };
  const snapshot = (): SweepResult => ({ plan, points: [...points], done, reused, seed, random });
  if (reused > 0 && missing.length > 0) onPartial?.(snapshot());

  const refusals: Problem[] = [];
  const sometimes = throttle(settings.refresh);
  const common = { net: JSON.stringify(spec.net), settings, seed, columns, interventions, measures };
  const values = missing.map((point) => points[point].values);
  await new Schedule(
    executor,
    common,
    values,
    {
      signal,
      onProgress,
      onFinished(index, outcome) {
        if ("refusal" in outcome) {
          refusals.push(outcome.refusal);
          finish(missing[index], { random: false, outcome: { failure: outcome.refusal.message } });
        } else {
          const finding = findingOf(outcome.part, seed, measures);
          cache.add(keyOf(values[index]), finding);
          finish(missing[index], finding);
        }
        if (onPartial && done < points.length) sometimes(() => onPartial(snapshot()));
      },
    },
    spec.from,
  ).run();

  // What every point refuses in the same words is a fault of the net, not of a point.
  if (refusals.length === points.length && refusals.every(({ message }) => message === refusals[0].message)) {
    throw new InputError(refusals[0].message, refusals[0]);
  }
  return snapshot();
}
