import type { Net } from "../engine/net/net.ts";
import type { Problem } from "../engine/problem.ts";
import { DEFAULT_VIEW, type ViewSpec } from "../engine/spec/view.ts";
import type { ModelFile } from "../formats/model-file.ts";
import { freeCellName } from "./names.ts";
import { type Cell, createNotebook, type LogEntry, type Notebook } from "./notebook.ts";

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

/** A notebook that runs a model file with the sets, settings and views that it stores. */
export function notebookFromModel(file: ModelFile, title = file.net.name): Notebook {
  const cells: Cell[] = [
    { kind: "model", name: "model", net: file.net, log: logOf(file.losses) },
    { kind: "solver", name: "solver", settings: file.settings ?? {} },
    { kind: "values", name: "values", model: "model", values: file.values ?? {} },
    { kind: "simulation", name: "simulation", model: "model", values: "values", solver: "solver" },
  ];
  for (const { name, spec } of file.views?.length ? file.views : [{ name: "plot", spec: defaultView(file.net) }]) {
    cells.push({ kind: "view", name: freeCellName(name, cells), sources: ["simulation"], view: spec });
  }
  return createNotebook(title, cells);
}
