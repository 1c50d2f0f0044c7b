import { replaceCell } from "../cells/edits.ts";
import { notebookFromModel } from "../cells/from-model.ts";
import { evaluateOnce } from "../cells/graph/once.ts";
import type { Cell } from "../cells/kinds/index.ts";
import type { SweepCell } from "../cells/kinds/sweep.ts";
import type { Notebook } from "../cells/notebook.ts";
import { findCell } from "../cells/resolve.ts";
import { InputError } from "../engine/problem.ts";
import type { Keep, Result } from "../engine/results/result.ts";
import type { Factor, Measure, SweepResult } from "../engine/results/sweep.ts";
import { overrideSettings, SETTING_NAMES, type SolverSettings } from "../engine/spec/settings.ts";
import { DEFAULT_VIEW } from "../engine/spec/view.ts";
import { didYouMean } from "../engine/suggest.ts";
import { createNodeRunner, MAX_THREADS } from "../workers/node.ts";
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
  /** At each of these times, a constant or a marking takes the value of a formula. */
  readonly at?: readonly { readonly time: number; readonly name: string; readonly formula: string | number }[];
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

const SETTINGS: readonly string[] = SETTING_NAMES;

/** The runs of a chain belong together, so the seed and their number hold for all of it. */
function earlierWith(model: Model | undefined, shared: Partial<SolverSettings>): Model | undefined {
  return (
    model && { ...model, settings: overrideSettings(model.settings, shared), from: earlierWith(model.from, shared) }
  );
}

function notebookOf({ net, values = {}, settings, from }: Model, options: CommonOptions): Notebook {
  const {
    set = {},
    valueSets = {},
    rateSet = values.rateSet,
    columns,
    at,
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
  return notebookFromModel({
    net,
    values: {
      ...values,
      valueSets: [...(values.valueSets ?? []), ...Object.entries(valueSets).map(([group, set]) => ({ group, set }))],
      rateSet,
      overrides: [...(values.overrides ?? []), ...overrides],
    },
    settings: overrideSettings(settings, given),
    from: earlierWith(from, { seed: given.seed, runs: given.runs }),
    losses: [],
  });
}

const simulationIn = (notebook: Notebook) => findCell(notebook, "simulation", ["simulation"]);

async function compute<C extends Cell>(notebook: Notebook, cell: C, options: CommonOptions, keep?: Keep) {
  const { threads, signal, onProgress, columns, at } = options;
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS)) {
    throw new InputError(`threads is ${threads}, but must be a whole number from 1 to ${MAX_THREADS}`);
  }
  const interventions = at?.map(({ time, name, formula }) => ({ time, name, formula: String(formula) }));
  const runner = createNodeRunner(threads);
  try {
    return await evaluateOnce(replaceCell(notebook, cell), cell, () => ({ columns, interventions, keep }), {
      runner,
      signal,
      seed: findCell(notebook, "solver", ["solver"]).settings.seed,
      onProgress: ({ stage, fraction }) => onProgress?.(stage === "running" ? fraction : 0),
    });
  } finally {
    await runner.close();
  }
}

/** The mean and standard deviation over the runs. Bad input or a run that fails rejects with an `InputError`. */
export async function simulate(model: Model, { samples, ...options }: SimulateOptions = {}): Promise<Result> {
  const notebook = notebookOf(model, options);
  const result = (await compute(notebook, simulationIn(notebook), options, { samples })).result as Result;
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
  const notebook = notebookOf(model, options);
  const plan = { factors, hypercube, measures };
  const cell = { ...simulationIn(notebook), kind: "sweep", plan, view: DEFAULT_VIEW } as const;
  return (await compute<SweepCell>(notebook, cell, options)).sweep as SweepResult;
}
