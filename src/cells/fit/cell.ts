import type { Estimate, Observed, Treatment } from "../../engine/fit/choices.ts";
import type { Findings, Interval, Posterior, Profile, Starts } from "../../engine/fit/outcome.ts";
import { type AbcSettings, NOISES, PRIORS, type Prior } from "../../engine/fit/problem.ts";
import type { Shape } from "../../formats/schema/shape.ts";
import { type RunInputs, runSchema } from "../experiments/inputs.ts";
import type { Named } from "../kind.ts";
import type { SchemaParts } from "../schema/parts.ts";

/** What a slow fit has found. It serves while the digest is that of the inputs. */
export interface Kept extends Findings {
  readonly digest: string;
}

export interface FitCell extends Named<"fit">, RunInputs {
  readonly data: readonly string[];
  readonly estimates: readonly Estimate[];
  readonly observables?: readonly Observed[];
  readonly conditions?: readonly Treatment[];
  /** When data that have a dose in place of a time were measured. If absent, at rest. */
  readonly measuredAt?: number;
  readonly starts?: number;
  /** False leaves out the profiles. */
  readonly intervals?: boolean;
  readonly abc?: AbcSettings;
  readonly kept?: Kept;
}

function keptSchema({
  list,
  maybe,
  maybeList,
  maybeNumber,
  maybeText,
  number,
  objectOf,
  oneOf,
  orNull,
  text,
}: SchemaParts) {
  const numbers = list(number);
  const verdict = oneOf(["determined", "not determined", "on a bound", "unknown"]);
  return objectOf<Kept>({
    digest: text,
    values: numbers,
    intervals: maybeList(orNull(objectOf<Interval>({ low: maybeNumber, high: maybeNumber, verdict }))),
    profiles: maybeList(orNull(objectOf<Profile>({ values: numbers, rises: numbers }))),
    threshold: maybeNumber,
    starts: maybe(
      objectOf<Starts>({ planned: number, costs: numbers, failed: number, failure: maybeText, evaluations: number }),
    ),
    posterior: maybe(
      objectOf<Posterior>({
        particles: list(numbers),
        weights: numbers,
        tolerances: numbers,
        simulations: number,
        failed: maybeNumber,
      }),
    ),
    warnings: maybeList(text),
  });
}

export function fitSchema(parts: SchemaParts): Shape<Omit<FitCell, keyof Named>> {
  const { list, maybe, maybeFlag, maybeList, maybeNumber, maybeOneOf, maybeText, number, objectOf, oneOf, text } =
    parts;
  const prior = objectOf<Prior>({ kind: oneOf(PRIORS), parameters: list(number), of: maybeOneOf(["log", "log10"]) });
  return {
    ...runSchema(parts),
    data: parts.texts,
    estimates: list(
      objectOf<Estimate>({
        name: text,
        min: maybeNumber,
        max: maybeNumber,
        log: maybeFlag,
        perCondition: maybeFlag,
        value: maybeNumber,
        prior: maybe(prior),
      }),
    ),
    observables: maybeList(
      objectOf<Observed>({
        name: text,
        formula: maybeText,
        scale: maybeFlag,
        offset: maybeFlag,
        noise: maybeOneOf(NOISES),
        sigma: maybeText,
        ignored: maybeFlag,
      }),
    ),
    conditions: maybeList(
      objectOf<Treatment>({
        name: text,
        values: maybeText,
        steps: maybeList(text),
        settle: parts.settle,
        start: maybeNumber,
        ignored: maybeFlag,
      }),
    ),
    measuredAt: maybeNumber,
    starts: maybeNumber,
    intervals: maybeFlag,
    abc: maybe(
      objectOf<AbcSettings>({
        rows: maybeOneOf(["independent", "followed"]),
        particles: maybeNumber,
        generations: maybeNumber,
        tolerance: maybeNumber,
      }),
    ),
    kept: maybe(keptSchema(parts)),
  };
}
