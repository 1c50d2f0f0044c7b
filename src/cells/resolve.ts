import type { SimulationSpec } from "../engine/experiment/spec.ts";
import type { Net } from "../engine/net/net.ts";
import type { Values } from "../engine/net/values.ts";
import { InputError } from "../engine/problem.ts";
import { completeSettings } from "../engine/spec/settings.ts";
import { didYouMean } from "../engine/suggest.ts";
import {
  type CellKind,
  type CellOf,
  cellsOf,
  type ModelInputs,
  type Notebook,
  type RunCell,
  type SpecInputs,
  type ViewCell,
} from "./notebook.ts";

/** The cell of this name, which must be of one of these kinds; without a name, the first of the first kind there is. */
export function findCell<Kind extends CellKind>(
  notebook: Notebook,
  name: string | undefined,
  kinds: readonly Kind[],
): CellOf<Kind> {
  const candidates = kinds.flatMap((kind) => cellsOf(notebook, kind));
  const found = candidates.find((cell) => name === undefined || cell.name === name);
  if (found) return found;
  const wanted = kinds.join(" or ");
  if (name === undefined) throw new InputError(`The notebook has no ${wanted} cell.`);
  if (name === "") throw new InputError(`Choose a ${wanted} cell.`);
  const other = notebook.cells.find((cell) => cell.name === name);
  if (other) throw new InputError(`${name} is a ${other.kind} cell, not a ${wanted} cell.`);
  const names = candidates.map((cell) => cell.name);
  throw new InputError(`There is no ${wanted} cell named ${name}.${didYouMean(name, names)}`);
}

const MAIN_VALUES: Values = {};

export function resolveModel(notebook: Notebook, cell: ModelInputs): { net: Net; values: Values } {
  return {
    net: findCell(notebook, cell.model, ["model"]).net,
    values: cell.values === undefined ? MAIN_VALUES : findCell(notebook, cell.values, ["values"]).values,
  };
}

/** What a cell runs, without a choice of columns. */
export function resolveSpec(notebook: Notebook, cell: SpecInputs): SimulationSpec {
  const settings = cell.solver === undefined ? {} : findCell(notebook, cell.solver, ["solver"]).settings;
  return { ...resolveModel(notebook, cell), settings: completeSettings(settings) };
}

export function resolveSources(notebook: Notebook, cell: ViewCell): RunCell[] {
  const names = cell.sources.length > 0 ? cell.sources : [""];
  return names.map((name) => findCell(notebook, name, ["simulation", "sweep"]));
}
