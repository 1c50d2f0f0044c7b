import type { ModelFile } from "../formats/model-file.ts";
import { cellsOf, type Notebook } from "./notebook.ts";
import { findCell, resolveModel, resolveSources } from "./resolve.ts";

/** The model of a cell, with the values, settings and views that go with it. By default, of the first simulation. */
export function modelFileOf(notebook: Notebook, name?: string): ModelFile {
  const named = findCell(notebook, name, ["simulation", "sweep", "game", "analysis", "model", "view"]);
  if (named.kind === "model") return { net: named.net, losses: [] };
  const cell = named.kind === "view" ? resolveSources(notebook, named)[0] : named;
  return {
    ...resolveModel(notebook, cell),
    settings: cell.solver === undefined ? undefined : findCell(notebook, cell.solver, ["solver"]).settings,
    views: cellsOf(notebook, "view")
      .filter(({ sources }) => sources.includes(cell.name))
      .map((view) => ({ name: view.name, spec: view.view })),
    losses: [],
  };
}
