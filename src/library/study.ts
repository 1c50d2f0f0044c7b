import type { SpecInputs } from "../cells/experiments/inputs.ts";
import { notebookFromModel } from "../cells/from-model.ts";
import { evaluateOnce } from "../cells/graph/once.ts";
import type { Script } from "../cells/kind.ts";
import type { Cell, OutputOf } from "../cells/kinds/index.ts";
import { freeCellName } from "../cells/names.ts";
import type { Notebook } from "../cells/notebook.ts";
import { findCell } from "../cells/resolve.ts";
import { withData, withOptions } from "../cells/scripted.ts";
import type { Values } from "../engine/net/values.ts";
import { InputError } from "../engine/problem.ts";
import { completeSettings, overrideSettings, SETTING_NAMES } from "../engine/spec/settings.ts";
import { didYouMean } from "../engine/suggest.ts";
import { createNodeRunner, MAX_THREADS } from "../workers/node.ts";
import { sheetIn } from "./data.ts";
import type { CommonOptions } from "./options.ts";
import type { Model } from "./read.ts";

type VaryingScript = Script & { readonly varied?: readonly string[] };

const SETTINGS: readonly string[] = SETTING_NAMES;

export const notebookOf = ({ notebook }: Model) => notebook as Notebook | undefined;

/** The cells that give a model its net and its values. */
export function cellsFor(model: Model): { notebook: Notebook; inputs: SpecInputs } {
  const notebook = notebookOf(model);
  if (!notebook || !model.valuesCell)
    return { notebook: notebookFromModel(model), inputs: { model: "model", values: "values" } };
  const { cells } = notebook;
  const [net, own] = ["script_model", "script_values"].map((name) => freeCellName(name, cells));
  // The caller may have changed the net or the values since they were read.
  const added: Cell[] = [
    { kind: "model", name: net, net: model.net },
    { kind: "values", name: own, model: net, from: model.valuesCell, values: model.values ?? {} },
  ];
  return { notebook: { ...notebook, cells: [...cells, ...added] }, inputs: { model: net, values: own } };
}

export function valuesOf({ set = {}, valueSets = {}, rateSet }: CommonOptions): Values {
  const overrides = Object.entries(set).map(([name, value]) => {
    if (!Number.isFinite(value)) throw new InputError(`${name} is set to ${value}, which is not a finite number`);
    return { name, value };
  });
  return { valueSets: Object.entries(valueSets).map(([group, set]) => ({ group, set })), rateSet, overrides };
}

export function checkOptions(settings: object, threads?: number): void {
  const unknown = Object.keys(settings).find((name) => !SETTINGS.includes(name));
  if (unknown) throw new InputError(`There is no option ${unknown}.${didYouMean(unknown, SETTINGS)}`);
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS)) {
    throw new InputError(`threads is ${threads}, but must be a whole number from 1 to ${MAX_THREADS}`);
  }
}

/** Works out a cell with these `fields` for a model, as a notebook would. `varied` are the names that it sweeps. */
export async function compute<C extends Cell & SpecInputs>(
  model: Model,
  fields: Omit<C, keyof SpecInputs | "name">,
  options: CommonOptions,
  script?: VaryingScript,
): Promise<OutputOf<C>> {
  const { notebook, inputs } = cellsFor(model);
  const cell = { ...fields, ...inputs, name: freeCellName("result", notebook.cells) } as C;
  return computeIn(notebook, cell, model.settings, options, script);
}

/** The same for a cell of this notebook, which need not be in it yet. */
export async function computeIn<C extends Cell & SpecInputs>(
  notebook: Notebook,
  cell: C,
  stored: Model["settings"],
  options: CommonOptions,
  { varied, ...script }: VaryingScript = {},
): Promise<OutputOf<C>> {
  const { set, valueSets, rateSet, columns, at, steps, data, threads, signal, onProgress, ...given } = options;
  checkOptions(given, threads);
  const settings = completeSettings(overrideSettings(stored, given));
  const sheet = data === undefined ? undefined : sheetIn(data, { model: findCell(notebook, cell.model, ["model"]) });
  const scripted = withOptions(sheet ? withData(notebook, sheet) : notebook, cell, {
    values: valuesOf(options),
    settings,
    shared: { seed: given.seed, runs: given.runs },
    at: at?.map((change) => ({ ...change, formula: String(change.formula) })),
    steps,
    varied,
  });
  const runner = createNodeRunner(threads);
  try {
    return await evaluateOnce(scripted, cell, () => ({ columns, ...script }), {
      runner,
      signal,
      seed: settings.seed,
      onProgress: ({ stage, fraction }) => onProgress?.(stage === "running" ? fraction : 0),
    });
  } finally {
    await runner.close();
  }
}
