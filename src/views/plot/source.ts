import { bisectCenter } from "d3-array";
import { InputError } from "../../engine/problem.ts";
import type { Series } from "../../engine/results/result.ts";
import { shownColumns } from "../../engine/results/select.ts";
import type { Table } from "../../engine/results/table.ts";
import { isOverTime } from "../../engine/results/table.ts";
import type { Column } from "../../engine/spec/trace.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { counted } from "../../engine/wording.ts";

/** A table to show, under the name of the cell that gave it. */
export interface Source {
  readonly name: string;
  readonly table: Table;
  /** Warnings of the work behind it, to stand below a picture. */
  readonly notes?: readonly string[];
  /** Why it is partial or out of date. The page says so beside the view, and an export within itself. */
  readonly caveat?: string;
}

export const isRun = ({ table }: Source) => isOverTime(table);
export const isSweep = ({ table }: Source) => !isOverTime(table);

/** Its numbers are means over runs that differ. */
export const isEnsemble = ({ runs, random }: Table) => runs > 1 && random;

/** The row nearest to the view's time; the last if it has none. */
export function rowAt(times: Float64Array, time?: number): number {
  return time === undefined ? times.length - 1 : bisectCenter(times, time);
}

export interface Shown {
  readonly source: Source;
  readonly series: Series;
  /** Tells it from the same column of another simulation. */
  readonly label: string;
}

export function shownSeries(spec: ViewSpec, sources: readonly Source[]): Shown[] {
  const shown = sources.flatMap((source) =>
    shownColumns(spec, source.table.series).map((series) => ({
      source,
      series,
      label: sources.length > 1 ? `${series.name} · ${source.name}` : series.name,
    })),
  );
  if (shown.length > 0) return shown;
  const { pattern, names } = spec.selection;
  const isEmpty = names === undefined && sources.every(({ table }) => table.series.length === 0);
  const unchosen = isEmpty
    ? "The net has no places to show yet."
    : "Nothing is selected. Choose what to show under Columns.";
  const cause = pattern ? `No name is selected by the regular expression "${pattern}".` : unchosen;
  throw new InputError(absentNotes(spec, sources)[0] ?? cause, { field: "selection" });
}

/** Names that the view lists and no result has, as after a node was deleted. */
export function absentNotes({ selection: { names = [] } }: ViewSpec, sources: readonly Source[]): string[] {
  const absent = new Set(names);
  if (absent.size === 0) return [];
  for (const { table } of sources) {
    for (const { name, instanceOf } of table.series) {
      absent.delete(name);
      absent.delete(instanceOf ?? name);
    }
  }
  if (absent.size === 0) return [];
  const listed = [...absent].slice(0, 3).join(", ");
  return [`The results do not have ${listed}${absent.size > 3 ? ` and ${counted(absent.size - 3, "other")}` : ""}.`];
}

export function seriesNamed(name: string, { table, name: source }: Source): Series {
  const series = table.series.find((each) => each.name === name);
  if (series) return series;
  const names = table.series.map((each) => each.name);
  throw new InputError(`${source} has no column ${name} for the X axis.${didYouMean(name, names)}`, {
    field: "xColumn",
  });
}

/** An axis label for these columns. */
export function quantityOf(columns: readonly Column[]): string {
  if (new Set(columns.map((column) => column.name)).size === 1) return columns[0].name;
  return columns.every((column) => column.type === "place") ? "Marking" : "Value";
}

export function troubleNotes(sources: readonly Source[]): string[] {
  return sources.flatMap(({ name, table, notes = [] }) => [
    ...(table.failure ? [`${name} failed: these results are incomplete.`] : []),
    ...notes,
  ]);
}

export function stylesOf(spec: ViewSpec) {
  return new Map(spec.curves?.map((style) => [style.name, style]));
}
