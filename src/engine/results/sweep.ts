import type { Values } from "../net/values.ts";
import type { Result } from "./result.ts";

/** One thing that a sweep varies. The `name` of a list or range is a constant, or a place (its initial marking). */
export type Factor =
  | { readonly kind: "list"; readonly name: string; readonly values: readonly number[] }
  | {
      readonly kind: "range";
      readonly name: string;
      readonly from: number;
      readonly to: number;
      /** Both ends included. A Latin hypercube ignores it. */
      readonly count: number;
      readonly log?: boolean;
    }
  | { readonly kind: "valueSet"; readonly group: string; readonly sets: readonly string[] }
  | { readonly kind: "rateSet"; readonly sets: readonly string[] };

/** The last three are about a condition, the others about a quantity. */
export const MEASURE_KINDS = ["value", "min", "max", "average", "period", "probability", "ever", "passage"] as const;
export type MeasureKind = (typeof MEASURE_KINDS)[number];

/** One number per run. `ever` is 1 if the condition holds at some time, and `passage` is the first such time. */
export interface Measure {
  readonly kind: MeasureKind;
  /** A column's name or a formula: `tem`, `A + B`, `tem + gen == 0`. */
  readonly of: string;
  /** For `value` and `probability`; the end if absent. */
  readonly time?: number;
}

/** What a sweep adds to a simulation, as plain data. */
export interface SweepPlan {
  readonly factors: readonly Factor[];
  /** The number of points of a Latin hypercube. If absent, the full grid, the last factor varying fastest. */
  readonly hypercube?: number;
  /** Whole curves are kept if there are none. */
  readonly measures?: readonly Measure[];
}

/** A measure over the runs of one point. */
export interface Estimate {
  /** NaN if no run has a value. */
  readonly mean: number;
  /** The standard error of the mean: 0 if the net is not random, NaN if only one random run has a value. */
  readonly error: number;
  /** How many runs have a value: one that never passes, or has no period, has none. */
  readonly runs: number;
}

/** A point that is not computed yet has no `result`, `estimates` or `failure`. */
export interface SweepPoint {
  /** One number or set name per factor. */
  readonly at: readonly (number | string)[];
  /** The sweep's values with this point's added. */
  readonly values: Values;
  /** If curves are kept. */
  readonly result?: Result;
  /** One per measure. */
  readonly estimates?: readonly Estimate[];
  /** Why the point has no numbers. */
  readonly failure?: string;
  readonly warnings?: readonly string[];
}

/** A sweep, finished or not, as plain data. */
export interface SweepResult {
  readonly plan: SweepPlan;
  /** Every point of the design, in its order. */
  readonly points: readonly SweepPoint[];
  /** How many points are finished or have failed. */
  readonly done: number;
  /** How many of those were known from an earlier sweep. */
  readonly reused: number;
  readonly seed: number;
  /** False if the seed made no difference. */
  readonly random: boolean;
}

export function factorName(factor: Factor): string {
  if (factor.kind === "rateSet") return "rate-set";
  return factor.kind === "valueSet" ? factor.group : factor.name;
}

/** A run may never pass, or have no period. */
export const mayLackValue = ({ kind }: Measure): boolean => kind === "passage" || kind === "period";

/** As written after `--measure`. */
export function measureName({ kind, of, time }: Measure): string {
  return `${kind}(${of})${time === undefined ? "" : `@${time}`}`;
}
