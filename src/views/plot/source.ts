import { bisectCenter } from "d3-array";
import { InputError } from "../../engine/problem.ts";
import { columnOf, isObserving, offeredBy } from "../../engine/results/observed.ts";
import { selectColumns, shownColumns } from "../../engine/results/select.ts";
import { isOverTime, type Key, type Quantity, type Table } from "../../engine/results/table.ts";
import type { Condition, ViewSpec } from "../../engine/spec/view.ts";
import { counted } from "../../engine/wording.ts";

/** A table to show, under the name of the cell that gave it. */
export interface Source {
  readonly name: string;
  readonly table: Table;
  /** Warnings of the work behind it, to stand below a picture. */
  readonly notes?: readonly string[];
  /** Why it is partial or out of date. The page says so beside the view, and an export within itself. */
  readonly caveat?: string;
  /** What a simulation was run with. */
  readonly conditions?: readonly Condition[];
}

const isNumeric = ({ cells }: Key) => cells instanceof Float64Array || cells.every((cell) => typeof cell === "number");

export const isData = ({ table }: Source) => table.measured === true;
/** Its columns are curves: over time, or over one other number. */
export const isRun = ({ table }: Source) =>
  !table.measured && (isOverTime(table) || (!table.rows && table.keys.length === 1 && isNumeric(table.keys[0])));
/** Its rows are points, each on its own. */
export const isSweep = (source: Source) => !isData(source) && !isRun(source);

export const simulatedOverTime = ({ table }: Source) => !table.measured && isOverTime(table);

export const firstCurves = ({ rows }: Table) => rows?.find(({ curves }) => curves)?.curves;

/** Of a run, or of data. */
export const keyOf = ({ keys: [{ cells }] }: Table) =>
  cells instanceof Float64Array ? cells : Float64Array.from(cells, Number);
export const sameKey = (a: Key, b?: Key) => (a.isTime ? b?.isTime === true : a.name === b?.name);

/** Its numbers are means over runs that differ. */
export const isEnsemble = ({ runs, random, measured }: Table) => runs > 1 && random && !measured;

/** The row nearest to the view's time; the last if it has none. */
export function rowAt(times: Float64Array, time?: number): number {
  return time === undefined ? times.length - 1 : bisectCenter(times, time);
}

export interface Shown {
  readonly source: Source;
  readonly series: Quantity;
  /** Tells it from the same column of another simulation. */
  readonly label: string;
}

/** Unless something is chosen, a view shows a net's places, and the whole of any other table. */
export function chosenFrom(spec: ViewSpec, table: Table): readonly Quantity[] {
  const { series, measured } = table;
  const { names, pattern } = spec.selection;
  if (!names && !pattern && (measured || series.every(({ type }) => type !== "place")))
    return series.filter(({ formula }) => formula === undefined);
  if (!isObserving(table)) return shownColumns(spec, series);
  return selectColumns(spec.selection, offeredBy(table)).flatMap(({ name }) =>
    series.filter((each) => columnOf(each) === name),
  );
}

/** It throws if there are none, unless they `mayLack`. */
export function shownSeries(spec: ViewSpec, sources: readonly Source[], mayLack = false): Shown[] {
  const runs = sources.filter((source) => !isData(source));
  const shown = sources.flatMap((source) =>
    chosenFrom(spec, source.table).map((series) => ({
      source,
      series,
      label: (isData(source) ? sources : runs).length > 1 ? `${series.name} · ${source.name}` : series.name,
    })),
  );
  if (shown.length > 0 || mayLack) return shown;
  const { pattern, names } = spec.selection;
  const isEmpty = names === undefined && sources.every(({ table }) => table.series.length === 0);
  const unchosen = isEmpty
    ? "The net has no places to show yet."
    : "Nothing is selected. Choose what to show under Columns.";
  const cause = pattern ? `No name is selected by the regular expression "${pattern}".` : unchosen;
  throw new InputError(absentNotes(spec, sources)[0] ?? cause, { field: "selection" });
}

/** Names that the view lists and no result has. */
function absentNames({ selection: { names = [] } }: ViewSpec, sources: readonly Source[]): string[] {
  const absent = new Set(names);
  if (absent.size === 0) return [];
  for (const { table } of sources) {
    for (const { name, instanceOf } of offeredBy(firstCurves(table) ?? table)) {
      absent.delete(name);
      absent.delete(instanceOf ?? name);
    }
  }
  return [...absent];
}

/** Why a formula could not be worked out. */
export function refusalOf(name: string, sources: readonly Source[]): string | undefined {
  return sources.find(({ table }) => Object.hasOwn(table.refused ?? {}, name))?.table.refused?.[name];
}

export const refusalNotes = (spec: ViewSpec, sources: readonly Source[]) =>
  absentNames(spec, sources).flatMap((name) => refusalOf(name, sources) ?? []);

/** For a faulty formula, or after a node was deleted. */
export function absentNotes(spec: ViewSpec, sources: readonly Source[]): string[] {
  const absent = absentNames(spec, sources).filter((name) => !refusalOf(name, sources));
  const listed =
    absent.slice(0, 3).join(", ") + (absent.length > 3 ? ` and ${counted(absent.length - 3, "other")}` : "");
  return [...refusalNotes(spec, sources), ...(absent.length > 0 ? [`The results do not have ${listed}.`] : [])];
}

/** What must be said of the columns on show. */
export function columnNotes(spec: ViewSpec, sources: readonly Source[]): string[] {
  const warned = sources.filter(({ table }) => table.series.some(({ warning }) => warning));
  return warned.flatMap(({ name, table }) =>
    [...new Set([...chosenFrom(spec, table), ...table.series.filter((each) => each.name === spec.xColumn)])].flatMap(
      ({ warning }) => (warning ? [sources.length > 1 ? `${name}: ${warning}` : warning] : []),
    ),
  );
}

export function unusedNotes(subject: string, sources: readonly Source[], drawn: readonly Source[]): string[] {
  const unused = sources.map(({ name }) => name).filter((name) => !drawn.some((each) => each.name === name));
  return unused.length > 0 ? [`${subject} cannot include ${unused.join(", ")}.`] : [];
}

/** With the unit, if all have the same. Data that state none are taken to have that of the model. */
export function withUnit(label: string, all: readonly Pick<Quantity, "unit" | "observes">[]): string {
  const parts = all.filter(({ unit, observes }) => unit || !observes);
  const unit = parts[0]?.unit;
  return unit && parts.every((part) => part.unit === unit) ? `${label} (${unit})` : label;
}

/** An axis label for these columns. */
export function quantityOf(columns: readonly Quantity[], nameOf = columnOf): string {
  const names = new Set(columns.map(nameOf));
  const general = columns.every((column) => column.type === "place") ? "Marking" : "Value";
  return withUnit(names.size === 1 ? [...names][0] : general, columns);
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
