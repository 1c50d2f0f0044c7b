import type { Result } from "../../engine/results/result.ts";
import { factorName, measureName, type SweepResult } from "../../engine/results/sweep.ts";

export const SEPARATORS = { comma: ",", semicolon: ";", colon: ":", tab: "\t" } as const;
export type SeparatorName = keyof typeof SEPARATORS;

export interface CsvOptions {
  /** After each column X, add `X-sd`. */
  readonly sd?: boolean;
  /** A comma if absent. */
  readonly separator?: SeparatorName;
}

type Cell = string | number;

const CHUNK_LENGTH = 2 ** 16;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
function textCell(text: string, separator: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  // A spreadsheet may split at another separator than ours.
  return inert.includes(separator) || /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Numbers are written with the fewest digits that read back exactly. */
export function csvLine(cells: readonly Cell[], { separator = "comma" }: CsvOptions = {}): string {
  const mark = SEPARATORS[separator];
  return `${cells.map((cell) => (typeof cell === "number" ? cell : textCell(cell, mark))).join(mark)}\n`;
}

function* chunksOf(rows: Iterable<readonly Cell[]>, options: CsvOptions): Iterable<string> {
  let chunk = "";
  for (const row of rows) {
    chunk += csvLine(row, options);
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** 0.3, and not the 0.30000000000000004 that dividing up the interval may give. */
const tidyTime = (time: number) => (Number.isInteger(time) ? time : Number(time.toPrecision(15)));

const headings = (names: readonly string[], sd?: boolean) =>
  names.flatMap((name) => (sd ? [name, `${name}-sd`] : [name]));

function* timeRows(lead: readonly Cell[], times: Float64Array, columns: readonly (Float64Array | Cell)[]) {
  for (let row = 0; row < times.length; row++) {
    const cells = [...lead, tidyTime(times[row])];
    for (const column of columns) cells.push(typeof column === "object" ? column[row] : column);
    yield cells;
  }
}

function* resultRows({ times, series }: Result, withSd?: boolean): Iterable<readonly Cell[]> {
  const names = series.map(({ name }) => name);
  const columns = series.flatMap(({ mean, sd }) => (withSd ? [mean, sd] : [mean]));
  yield ["time", ...headings(names, withSd)];
  yield* timeRows([], times, columns);
}

/** A failed point has NaN throughout. A column that a point lacks, as when a colour set shrinks, is empty there. */
function* curveRows({ plan, points }: SweepResult, withSd?: boolean): Iterable<readonly Cell[]> {
  const names = new Set<string>();
  for (const { result } of points) for (const { name } of result?.series ?? []) names.add(name);
  const times = points.find(({ result }) => result)?.result?.times ?? Float64Array.of(Number.NaN);
  yield [...plan.factors.map(factorName), "time", ...headings([...names], withSd)];
  for (const { at, result, failure } of points) {
    if (!result && failure === undefined) continue;
    const byName = new Map(result?.series.map((series) => [series.name, series]));
    const absent = result ? "" : Number.NaN;
    const columns = [...names].flatMap((name) => {
      const { mean, sd } = byName.get(name) ?? { mean: absent, sd: absent };
      return withSd ? [mean, sd] : [mean];
    });
    yield* timeRows(at, times, columns);
  }
}

/** Each measure has its standard error beside it and, if a run may lack it, the number of runs that have it. */
function* measureRows({ plan: { factors, measures = [] }, points }: SweepResult): Iterable<readonly Cell[]> {
  const widths = measures.map(({ kind }) => (kind === "passage" || kind === "period" ? 3 : 2));
  const names = measures
    .map(measureName)
    .flatMap((name, k) => [name, `${name}-se`, `${name}-runs`].slice(0, widths[k]));
  yield [...factors.map(factorName), ...names];
  for (const { at, estimates, failure } of points) {
    if (!estimates && failure === undefined) continue;
    const cells = estimates?.flatMap(({ mean, error, runs }, k) => [mean, error, runs].slice(0, widths[k]));
    yield [...at, ...(cells ?? names.map(() => Number.NaN))];
  }
}

/** The text in pieces, since it may be longer than a string can be. */
export function resultCsv(result: Result, options: CsvOptions = {}): Iterable<string> {
  return chunksOf(resultRows(result, options.sd), options);
}

export function sweepCsv(sweep: SweepResult, options: CsvOptions = {}): Iterable<string> {
  return chunksOf(sweep.plan.measures?.length ? measureRows(sweep) : curveRows(sweep, options.sd), options);
}
