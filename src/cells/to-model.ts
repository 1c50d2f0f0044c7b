import type { ModelFile } from "../formats/model-file.ts";
import type { SpecInputs } from "./experiments/inputs.ts";
import { layered } from "./experiments/setup.ts";
import { cycleError } from "./graph/evaluate.ts";
import { wiringOf } from "./graph/wiring.ts";
import { cellsOf, type Notebook } from "./notebook.ts";
import { findCell } from "./resolve.ts";

function valuesOf(notebook: Notebook, name: string | undefined): Pick<ModelFile, "values" | "from"> {
  if (name === undefined) return { values: {} };
  const cycle = wiringOf(notebook).get(name)?.cycle;
  if (cycle) throw cycleError(cycle);
  const cell = findCell(notebook, name, ["values", "simulation"]);
  if (cell.kind === "simulation") return { values: {}, from: storedBy(notebook, cell) };
  const base = valuesOf(notebook, cell.from);
  return { ...base, values: layered(base.values ?? {}, cell.values) };
}

function storedBy(notebook: Notebook, { model, values, solver }: SpecInputs): ModelFile {
  return {
    net: findCell(notebook, model, ["model"]).net,
    ...valuesOf(notebook, values),
    settings: solver === undefined ? undefined : findCell(notebook, solver, ["solver"]).settings,
    losses: [],
  };
}

/** The cell that a name stands for when a model is asked for: by default the first simulation, and of a view its first source. */
export function storingCell(notebook: Notebook, name?: string) {
  const named = findCell(notebook, name, ["simulation", "sweep", "game", "analysis", "model", "view"]);
  return named.kind === "view" ? findCell(notebook, named.sources[0] ?? "", ["simulation", "sweep"]) : named;
}

/** The model of a cell, with the values, settings and views that go with it. */
export function modelFileOf(notebook: Notebook, name?: string): ModelFile {
  const cell = storingCell(notebook, name);
  if (cell.kind === "model") return { net: cell.net, losses: [] };
  const views = cellsOf(notebook, "view").filter(({ sources }) => sources.includes(cell.name));
  return { ...storedBy(notebook, cell), views: views.map((view) => ({ name: view.name, spec: view.view })) };
}
