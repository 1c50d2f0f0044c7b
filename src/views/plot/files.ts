import { awaitsPatterns, loadPatterns } from "../../engine/results/pattern.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { counted } from "../../engine/wording.ts";
import { type CsvOptions, chunksOf, keyCell } from "../../formats/csv/write.ts";
import type { Chart, ChartOptions } from "./chart.ts";
import type { Drawing } from "./drawing.ts";
import { drawChart, FILE_WIDTH } from "./figure.ts";
import { modeOf } from "./mode.ts";
import { formatNumber } from "./numbers.ts";
import { withNotes } from "./run-chart.ts";
import { rowCount, type Sheet } from "./sheet.ts";
import { sheetOf } from "./sheets.ts";
import { isSweep, keyOf, type Source, simulatedOverTime } from "./source.ts";
import { awaitsTex, loadTex } from "./tex.ts";
import { PRINT_THEME } from "./theme.ts";
import { chartOf } from "./view.ts";

/** What is on show. The page and the command make the same files of it. */
export interface Exhibit {
  readonly spec: ViewSpec;
  readonly sources: readonly Source[];
  readonly drawing?: Drawing;
  /** Legend entries that are switched off. */
  readonly hidden?: ReadonlySet<string>;
}

/** How much of the work a table really holds. */
function extentNote(source: Source): string[] {
  const { name, table } = source;
  const runs = counted(table.runs, "run");
  if (table.rows) {
    const done = table.rows.filter(({ pending }) => !pending).length;
    const each = table.random && done > 0 ? `, with ${runs} each` : "";
    return [`${name} holds ${formatNumber(done)} of ${counted(table.rows.length, "point")}${each}.`];
  }
  if (!simulatedOverTime(source)) return [];
  const end = keyOf(table).at(-1);
  return [`${name} holds ${runs}${table.runs > 1 || end === undefined ? "" : `, up to time ${formatNumber(end, 8)}`}.`];
}

/** Why an export of these is not final, and what it holds; nothing if it is final. */
export function provisionalNote(sources: readonly Source[]): string | undefined {
  const doubtful = sources.filter(({ caveat }) => caveat !== undefined);
  const reasons = new Set(doubtful.map(({ caveat }) => caveat?.replace(/\.?$/, ".")));
  const extents = doubtful.flatMap(extentNote);
  return doubtful.length > 0 ? ["Provisional:", ...reasons, ...extents].join(" ") : undefined;
}

export const fileStem = (name: string, sources: readonly Source[]) =>
  provisionalNote(sources) ? `${name}-provisional` : name;

const optionsFor = ({ hidden }: Exhibit) => ({ width: FILE_WIDTH, theme: PRINT_THEME, standalone: true, hidden });

export function chartFor(exhibit: Exhibit, options: ChartOptions = optionsFor(exhibit)): Chart {
  const { spec, sources, drawing } = exhibit;
  return drawing?.chart(spec, options) ?? chartOf(spec, sources, options);
}

/** Loads what it takes to draw a view. */
export async function prepareFor(spec: ViewSpec): Promise<void> {
  if (awaitsPatterns(spec)) await loadPatterns();
  if (awaitsTex(spec)) await loadTex();
}

/** On white and of one width, whatever the page looks like. */
export function pictureOf(exhibit: Exhibit, document: Document): Element {
  const note = provisionalNote(exhibit.sources);
  const chart = withNotes(chartFor(exhibit), note ? [note] : []);
  const legend = chart.legend?.filter(({ hidden }) => !hidden);
  return drawChart({ ...chart, legend }, exhibit.spec, { ...optionsFor(exhibit), document }).svg;
}

function numbersOf(exhibit: Exhibit): Sheet {
  const { spec, sources, drawing, hidden } = exhibit;
  if (drawing) return drawing.sheet?.() ?? chartFor(exhibit).table ?? [];
  const mode = modeOf(spec, sources);
  if (["table", "xy", "curves", "survival"].includes(mode)) return sheetOf(spec, sources, hidden);
  // The chart also says why there is nothing to show.
  const { table } = chartFor(exhibit);
  return table ?? sheetOf(spec, sources.some(isSweep) ? sources : sources.filter(simulatedOverTime), hidden);
}

function* rowsOf(sheet: Sheet) {
  yield sheet.map(({ name }) => name);
  for (let row = 0, rows = rowCount(sheet); row < rows; row++) yield sheet.map((column) => keyCell(column, row));
}

/** Marks get columns of their own, since a remark or a sign among the numbers would trip a reader of CSV. */
export function csvOf(exhibit: Exhibit, options: CsvOptions): Iterable<string> {
  const note = provisionalNote(exhibit.sources);
  const columns = numbersOf(exhibit).flatMap((column) => {
    const { name, lowerBounds } = column;
    return lowerBounds?.includes(true)
      ? [column, { name: `${name}-lower-bound`, cells: lowerBounds.map(Number) }]
      : column;
  });
  return chunksOf(rowsOf(note ? [...columns, { name: "provisional", cells: [note] }] : columns), options);
}
