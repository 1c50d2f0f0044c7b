import * as z from "zod/mini";
import type { Values } from "../../engine/net/values.ts";
import { MEASURE_KINDS, type Measure } from "../../engine/results/measure.ts";
import type { Factor, SweepPlan } from "../../engine/results/sweep.ts";
import { ALGORITHMS, LINEAR_SOLVERS, SEMANTICS, SOLVERS, type SolverSettings } from "../../engine/spec/settings.ts";
import {
  maybeFlag,
  maybeList,
  maybeNumber,
  maybeOneOf,
  maybeText,
  objectOf,
  texts,
} from "../../formats/schema/shape.ts";

export const overridesSchema = maybeList(z.strictObject({ name: z.string(), value: z.number() }));

export const valuesSchema = objectOf<Values>({
  valueSets: maybeList(z.strictObject({ group: z.string(), set: z.string() })),
  rateSet: maybeText,
  overrides: overridesSchema,
  rates: maybeList(z.strictObject({ transition: z.string(), rate: z.string() })),
});

/** Ranges are left to `completeSettings`, so that a bad number fails its cell and not the whole file. */
export const settingsSchema = objectOf<Partial<Omit<SolverSettings, "settle">>>({
  algorithm: maybeOneOf(ALGORITHMS),
  solver: maybeOneOf(SOLVERS),
  linearSolver: maybeOneOf(LINEAR_SOLVERS),
  semantics: maybeOneOf(SEMANTICS),
  start: maybeNumber,
  end: maybeNumber,
  intervals: maybeNumber,
  times: maybeList(z.number()),
  rtol: maybeNumber,
  atol: maybeNumber,
  initialStep: maybeNumber,
  runs: maybeNumber,
  seed: maybeNumber,
  checkNegative: maybeFlag,
  suppressNoise: maybeFlag,
  reduce: maybeFlag,
  refresh: maybeNumber,
  rateThreshold: maybeNumber,
  markingThreshold: maybeNumber,
  moleculesPerUnit: z.optional(z.union([z.number(), z.literal("declared")])),
  unfoldLimit: maybeNumber,
});

const factor = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("list"), name: z.string(), values: z.array(z.number()) }),
  z.strictObject({
    kind: z.literal("range"),
    name: z.string(),
    from: z.number(),
    to: z.number(),
    count: z.number(),
    log: maybeFlag,
  }),
  z.strictObject({ kind: z.literal("valueSet"), group: z.string(), sets: texts }),
  z.strictObject({ kind: z.literal("rateSet"), sets: texts }),
]) satisfies z.ZodMiniType<Factor>;

export const measureSchema = objectOf<Measure>({
  kind: z.enum(MEASURE_KINDS),
  of: z.string(),
  time: maybeNumber,
  until: maybeNumber,
  name: maybeText,
});

export const planSchema = objectOf<SweepPlan>({
  factors: z.array(factor),
  hypercube: maybeNumber,
  measures: maybeList(measureSchema),
  dose: maybeText,
});
