import { InputError } from "../../engine/problem.ts";
import { completeSettings } from "../../engine/spec/settings.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { CELL_KINDS, namesIn } from "../kinds.ts";
import { evaluateLive, liveValuesIn } from "../live.ts";
import { type Cell, cellsOf, type Notebook, type RunCell, type TextCell, type ViewCell } from "../notebook.ts";
import { resolveModel, resolveSources, resolveSpec } from "../resolve.ts";
import { type CellOutput, messageOf, type RunState } from "./output.ts";
import type { Request } from "./recording.ts";

type Runs = ReadonlyMap<string, RunState>;

/** The names that a cell mentions, whether or not there are such cells. */
export function mentionedBy(cell: Cell): readonly string[] {
  if (cell.kind === "text") return liveValuesIn(cell.text).map((value) => value.cell);
  return CELL_KINDS[cell.kind].inputs.flatMap((input) => namesIn(cell, input));
}

/** `scope` holds the cell's inputs and whatever shows it. */
export function requestOf(scope: Notebook, cell: RunCell): Request {
  const views: ViewSpec[] = cellsOf(scope, "view").map(({ view }) => view);
  const quoted = cellsOf(scope, "text").flatMap(({ text }) => liveValuesIn(text));
  const names = quoted.filter((value) => value.cell === cell.name).map(({ name }) => name);
  if (names.length > 0) views.push({ viewer: "table", selection: { names } });
  if (cell.kind === "sweep") views.push(cell.view);
  const plan = cell.kind === "sweep" ? cell.plan : undefined;
  return { spec: resolveSpec(scope, cell), plan, views, manual: cell.manual === true };
}

function textOutput(scope: Notebook, cell: TextCell, runs: Runs): CellOutput {
  const live = new Map<string, number | string | InputError>();
  for (const value of liveValuesIn(cell.text)) {
    try {
      live.set(value.source, evaluateLive(value, scope, runs.get(value.cell)) ?? "…");
    } catch (error) {
      live.set(value.source, new InputError(messageOf(error)));
    }
  }
  return { status: "fresh", live };
}

function whyStale({ name, status, error, stopped }: RunState & { name: string }): string | undefined {
  if (status === "failed") return `${name} has failed. ${error}`;
  if (status === "stale") return stopped ? `${name} was stopped before its end.` : `${name} is waiting to be run.`;
  return undefined;
}

function viewOutput(scope: Notebook, cell: ViewCell, runs: Runs): CellOutput {
  const states = resolveSources(scope, cell).map(({ name }) => ({ name, ...(runs.get(name) as RunState) }));
  const reason = states.map(whyStale).find(Boolean);
  const allColumns = () =>
    new Map(states.flatMap(({ columns = [] }) => columns).map((column) => [column.name, column]));
  return {
    status: reason ? "stale" : states.some(({ status }) => status === "running") ? "running" : "fresh",
    reason,
    sources: states.flatMap(({ name, outcome }) => (outcome ? [{ name, ...outcome }] : [])),
    columns: states.length === 1 ? states[0].columns : [...allColumns().values()],
  };
}

/** `scope` holds the cell and what it depends on, and `runs` the state of the simulations and sweeps among them. */
export function outputOf(scope: Notebook, cell: Cell, runs: Runs): CellOutput {
  switch (cell.kind) {
    case "text":
      return textOutput(scope, cell, runs);
    case "model":
      return { status: "fresh" };
    case "values":
      return { status: "fresh", model: resolveModel(scope, { model: cell.model, values: cell.name }) };
    case "solver":
      completeSettings(cell.settings);
      return { status: "fresh" };
    case "view":
      return viewOutput(scope, cell, runs);
    case "game":
    case "analysis":
      return { status: "fresh", spec: resolveSpec(scope, cell) };
    default:
      return { status: "fresh", ...runs.get(cell.name), model: resolveModel(scope, cell) };
  }
}
