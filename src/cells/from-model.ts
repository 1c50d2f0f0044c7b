import type { Net } from "../engine/net/net.ts";
import type { Problem } from "../engine/problem.ts";
import { DEFAULT_VIEW, type ViewSpec } from "../engine/spec/view.ts";
import type { ModelFile } from "../formats/model-file.ts";
import type { Cell } from "./kinds/index.ts";
import type { LogEntry } from "./kinds/model.ts";
import { freeCellName } from "./names.ts";
import { createNotebook, type Notebook } from "./notebook.ts";

export function logOf(problems: readonly Problem[]): LogEntry[] | undefined {
  if (problems.length === 0) return undefined;
  return problems.map(({ severity, message, line }) => ({
    severity,
    message: line === undefined ? message : `Line ${line}: ${message}`,
  }));
}

function defaultView({ defaultColumns }: Net): ViewSpec {
  return defaultColumns ? { ...DEFAULT_VIEW, selection: { names: defaultColumns } } : DEFAULT_VIEW;
}

/** The cells that simulate a model, with those of any simulation that it continues. The last is its simulation. */
function simulatingCells({ net, values = {}, settings = {}, losses = [], from }: ModelFile, prefix = ""): Cell[] {
  const [model, solver, own, name] = ["model", "solver", "values", "simulation"].map((kind) => prefix + kind);
  const earlier = from ? simulatingCells(from, `earlier_${prefix}`) : [];
  return [
    ...earlier,
    { kind: "model", name: model, net, log: logOf(losses) },
    { kind: "solver", name: solver, settings },
    { kind: "values", name: own, model, values, ...(from && { from: earlier.at(-1)?.name }) },
    { kind: "simulation", name, model, values: own, solver },
  ];
}

/** A notebook that runs a model file with the sets, settings and views that it stores. */
export function notebookFromModel(file: ModelFile, title = file.net.name): Notebook {
  const cells = simulatingCells(file);
  for (const { name, spec } of file.views?.length ? file.views : [{ name: "plot", spec: defaultView(file.net) }]) {
    cells.push({ kind: "view", name: freeCellName(name, cells), sources: ["simulation"], view: spec });
  }
  return createNotebook(title, cells);
}
