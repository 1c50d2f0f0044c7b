import { InputError } from "../engine/problem.ts";
import type { Result } from "../engine/results/result.ts";
import { completeSettings } from "../engine/spec/settings.ts";
import { didYouMean } from "../engine/suggest.ts";
import type { RunState } from "./graph/output.ts";
import { CELL_NAME } from "./names.ts";
import type { Notebook } from "./notebook.ts";
import { findCell, resolveModel } from "./resolve.ts";
import { startingValues } from "./sliders.ts";

/** `{{cell.name}}`, `{{max cell.name}}` or `{{cell.name at 20}}` in a text. */
export interface LiveValue {
  readonly source: string;
  readonly statistic?: string;
  readonly cell: string;
  readonly name: string;
  readonly time?: number;
}

export const LIVE_VALUE = new RegExp(
  String.raw`\{\{ ?(?:(min|max|sd) )?(${CELL_NAME.source})\.([^\s{}]+)(?: at (\d+(?:\.\d+)?(?:e[+-]?\d+)?))? ?\}\}`,
  "gu",
);

function fromMatch([source, statistic, cell, name, time]: readonly string[]): LiveValue {
  return { source, statistic, cell, name, time: time === undefined ? undefined : Number(time) };
}

export function liveValuesIn(text: string): LiveValue[] {
  return [...text.matchAll(LIVE_VALUE)].map(fromMatch);
}

/** The text with the cell or name of each live value changed as `change` says. */
export function rewriteLiveValues(text: string, change: (value: LiveValue) => Partial<LiveValue>): string {
  return text.replace(LIVE_VALUE, (...match: string[]) => {
    const value = fromMatch(match);
    const { cell, name } = { ...value, ...change(value) };
    return value.source.replace(`${value.cell}.${value.name}`, () => `${cell}.${name}`);
  });
}

function unknown({ cell, name }: LiveValue, known: Iterable<string>): never {
  throw new InputError(`${cell} has no value named ${name}.${didYouMean(name, [...known])}`);
}

function rowAt(times: Float64Array, time: number): number {
  const row = times.findIndex((each) => Math.abs(each - time) <= 1e-9 * Math.abs(time));
  if (row < 0) throw new InputError(`No row is recorded at time ${time}.`);
  return row;
}

function fromResult(value: LiveValue, { series, times }: Result): number {
  const found = series.find(({ name }) => name === value.name);
  if (!found)
    return unknown(
      value,
      series.map(({ name }) => name),
    );
  if (value.statistic === "min") return found.mean.reduce((least, each) => Math.min(least, each), Infinity);
  if (value.statistic === "max") return found.mean.reduce((most, each) => Math.max(most, each), -Infinity);
  const row = value.time === undefined ? times.length - 1 : rowAt(times, value.time);
  return (value.statistic === "sd" ? found.sd : found.mean)[row];
}

/** Undefined while a simulation has nothing to show. */
export function evaluateLive(value: LiveValue, notebook: Notebook, run?: RunState): number | string | undefined {
  const cell = findCell(notebook, value.cell, ["simulation", "values", "solver", "model"]);
  if (cell.kind === "simulation") {
    if (run?.status === "failed") throw new InputError(`${cell.name} has failed.`);
    const result = run?.outcome && "result" in run.outcome ? run.outcome.result : undefined;
    if (!result || run?.status === "stale") return undefined;
    try {
      return fromResult(value, result);
    } catch (error) {
      if (run?.status === "running") return undefined;
      throw error;
    }
  }
  if (value.statistic || value.time !== undefined) throw new InputError("min, max, sd and at need a simulation.");
  if (cell.kind === "solver") {
    const settings = new Map(Object.entries(completeSettings(cell.settings)));
    return String(settings.get(value.name) ?? unknown(value, settings.keys()));
  }
  const { net, values } = resolveModel(
    notebook,
    cell.kind === "model" ? { model: cell.name } : { ...cell, values: cell.name },
  );
  const numbers = startingValues(net, values);
  return numbers.get(value.name) ?? unknown(value, numbers.keys());
}
