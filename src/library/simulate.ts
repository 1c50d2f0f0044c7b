import type { SimulationSpec } from "../engine/experiment/spec.ts";
import { InputError } from "../engine/problem.ts";
import type { Result } from "../engine/results/result.ts";
import type { Factor, Measure, SweepResult } from "../engine/results/sweep.ts";
import { completeSettings, DEFAULT_SETTINGS, type SolverSettings } from "../engine/spec/settings.ts";
import { didYouMean } from "../engine/suggest.ts";
import { createNodeRunner, MAX_THREADS } from "../workers/node.ts";
import type { Runner, RunOptions } from "../workers/runner.ts";
import type { Model } from "./read.ts";

/** What is absent is what the model's file stores, or else the default. */
interface CommonOptions extends Partial<Omit<SolverSettings, "refresh">> {
  /** Constants and initial markings, by name. */
  readonly set?: Readonly<Record<string, number>>;
  /** The value set for each group of constants. */
  readonly valueSets?: Readonly<Record<string, string>>;
  readonly rateSet?: string;
  /** Every place if absent. */
  readonly columns?: readonly string[];
  /** All cores if absent. The numbers do not depend on it. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
  /** From 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

export interface SimulateOptions extends CommonOptions {
  /** How many of the first runs to keep one by one. */
  readonly samples?: number;
}

interface Range {
  readonly from: number;
  readonly to: number;
  /** Both ends included. A hypercube needs none. */
  readonly count?: number;
  readonly log?: boolean;
}

export interface SweepOptions extends CommonOptions {
  /** Numbers or a range for a constant or place, and names of sets for a group of constants or for `rate-set`. */
  readonly vary: Readonly<Record<string, readonly number[] | Range | readonly string[]>>;
  /** So many points of a Latin hypercube, instead of the grid. */
  readonly hypercube?: number;
  /** Keep these instead of whole curves. */
  readonly measures?: readonly Measure[];
}

const SETTINGS = [...Object.keys(DEFAULT_SETTINGS), "initialStep", "seed", "rateThreshold"];

function specOf({ net, values = {}, settings }: Model, options: CommonOptions): SimulationSpec {
  const {
    set = {},
    valueSets = {},
    rateSet = values.rateSet,
    columns,
    threads,
    signal,
    onProgress,
    ...given
  } = options;
  const unknown = Object.keys(given).find((name) => !SETTINGS.includes(name));
  if (unknown) throw new InputError(`There is no option ${unknown}.${didYouMean(unknown, SETTINGS)}`);
  const overrides = Object.entries(set).map(([name, value]) => {
    if (!Number.isFinite(value)) throw new InputError(`${name} is set to ${value}, which is not a finite number`);
    return { name, value };
  });
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  return {
    net,
    values: {
      ...values,
      valueSets: [...(values.valueSets ?? []), ...Object.entries(valueSets).map(([group, set]) => ({ group, set }))],
      rateSet,
      overrides: [...(values.overrides ?? []), ...overrides],
    },
    settings: completeSettings({ ...settings, ...Object.fromEntries(defined) }),
    columns,
  };
}

type Hooks = Pick<RunOptions<unknown>, "signal" | "onProgress">;

async function compute<T>(
  { threads, signal, onProgress }: CommonOptions,
  work: (runner: Runner, hooks: Hooks) => Promise<T>,
) {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS)) {
    throw new InputError(`threads is ${threads}, but must be a whole number from 1 to ${MAX_THREADS}`);
  }
  const runner = createNodeRunner(threads);
  try {
    return await work(runner, {
      signal,
      onProgress: ({ stage, fraction }) => onProgress?.(stage === "running" ? fraction : 0),
    });
  } finally {
    await runner.close();
  }
}

/** The mean and standard deviation over the runs. Bad input or a run that fails rejects with an `InputError`. */
export async function simulate(model: Model, { samples, ...options }: SimulateOptions = {}): Promise<Result> {
  const spec = specOf(model, options);
  const result = await compute(options, (runner, hooks) => runner.simulate(spec, { ...hooks, keep: { samples } }));
  if (result.failure) throw new InputError(result.failure.message, { subject: result.failure.subject });
  return result;
}

const areNames = (items: readonly unknown[]): items is readonly string[] => typeof items[0] === "string";

function factorOf([name, given]: [string, SweepOptions["vary"][string]], hypercube?: number): Factor {
  if ("from" in given) return { kind: "range", name, ...given, count: given.count ?? hypercube ?? 0 };
  if (!areNames(given)) return { kind: "list", name, values: given };
  return name === "rate-set" ? { kind: "rateSet", sets: given } : { kind: "valueSet", group: name, sets: given };
}

/** Simulates at every point, the last of `vary` varying fastest. A point that fails has `failure`, and spoils no other. */
export async function sweep(
  model: Model,
  { vary, hypercube, measures, ...options }: SweepOptions,
): Promise<SweepResult> {
  const factors = Object.entries(vary ?? {}).map((entry) => factorOf(entry, hypercube));
  const spec = { ...specOf(model, options), factors, hypercube, measures };
  return compute(options, (runner, hooks) => runner.sweep(spec, hooks));
}
