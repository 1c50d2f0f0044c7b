import { bisectCenter } from "d3-array";
import { InputError } from "../../engine/problem.ts";
import type { Result, Series } from "../../engine/results/result.ts";
import { shownColumns } from "../../engine/results/select.ts";
import type { SweepResult } from "../../engine/results/sweep.ts";
import type { Column } from "../../engine/spec/trace.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { counted } from "../../engine/wording.ts";

export interface RunSource {
  readonly name: string;
  readonly result: Result;
}

export interface SweepSource {
  readonly name: string;
  readonly sweep: SweepResult;
}

export type Source = RunSource | SweepSource;

export const isRun = (source: Source): source is RunSource => "result" in source;
export const isSweep = (source: Source): source is SweepSource => "sweep" in source;

/** Its numbers are means over runs that differ. */
export const isEnsemble = (result: Result) => result.runs > 1 && result.random;

/** The row nearest to the view's time; the last if it has none. */
export function rowAt(times: Float64Array, time?: number): number {
  return time === undefined ? times.length - 1 : bisectCenter(times, time);
}

export interface Shown {
  readonly source: RunSource;
  readonly series: Series;
  /** Tells it from the same column of another simulation. */
  readonly label: string;
}

export function shownSeries(spec: ViewSpec, sources: readonly RunSource[]): Shown[] {
  const shown = sources.flatMap((source) =>
    shownColumns(spec, source.result.series).map((series) => ({
      source,
      series,
      label: sources.length > 1 ? `${series.name} · ${source.name}` : series.name,
    })),
  );
  if (shown.length > 0) return shown;
  const { pattern, names } = spec.selection;
  const isEmpty = names === undefined && sources.every(({ result }) => result.series.length === 0);
  const unchosen = isEmpty
    ? "The net has no places to show yet."
    : "Nothing is selected. Choose what to show under Columns.";
  const cause = pattern ? `No name is selected by the regular expression "${pattern}".` : unchosen;
  throw new InputError(absentNotes(spec, sources)[0] ?? cause, { field: "selection" });
}

/** Names that the view lists and no result has, as after a node was deleted. */
export function absentNotes({ selection: { names = [] } }: ViewSpec, sources: readonly RunSource[]): string[] {
  const absent = new Set(names);
  if (absent.size === 0) return [];
  for (const { result } of sources) {
    for (const { name, instanceOf } of result.series) {
      absent.delete(name);
      absent.delete(instanceOf ?? name);
    }
  }
  if (absent.size === 0) return [];
  const listed = [...absent].slice(0, 3).join(", ");
  return [`The results do not have ${listed}${absent.size > 3 ? ` and ${counted(absent.size - 3, "other")}` : ""}.`];
}

export function seriesNamed(name: string, { result, name: source }: RunSource): Series {
  const series = result.series.find((each) => each.name === name);
  if (series) return series;
  const names = result.series.map((each) => each.name);
  throw new InputError(`${source} has no column ${name} for the X axis.${didYouMean(name, names)}`, {
    field: "xColumn",
  });
}

/** An axis label for these columns. */
export function quantityOf(columns: readonly Column[]): string {
  if (new Set(columns.map((column) => column.name)).size === 1) return columns[0].name;
  return columns.every((column) => column.type === "place") ? "Marking" : "Value";
}

export function failureNotes(sources: readonly RunSource[]): string[] {
  return sources
    .filter(({ result }) => result.failure)
    .map(({ name }) => `${name} failed: these results are incomplete.`);
}

export function stylesOf(spec: ViewSpec) {
  return new Map(spec.curves?.map((style) => [style.name, style]));
}
