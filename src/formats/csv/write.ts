import { hasCurves, type Key, type Quantity, type Table } from "../../engine/results/table.ts";

export const SEPARATORS = { comma: ",", semicolon: ";", colon: ":", tab: "\t" } as const;
export type SeparatorName = keyof typeof SEPARATORS;

export interface CsvOptions {
  /** After each column X, add `X-sd`. */
  readonly sd?: boolean;
  /** A comma if absent. */
  readonly separator?: SeparatorName;
  /** Any text, in the place of `separator`. */
  readonly mark?: string;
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
export function csvLine(cells: readonly Cell[], options: CsvOptions = {}): string {
  const { separator = "comma", mark = SEPARATORS[separator] } = options;
  return `${cells.map((cell) => (typeof cell === "number" ? cell : textCell(cell, mark))).join(mark)}\n`;
}

/** The text in pieces, since it may be longer than a string can be. */
export function* chunksOf(rows: Iterable<readonly Cell[]>, options: CsvOptions): Iterable<string> {
  let chunk = "";
  for (const row of rows) {
    chunk += csvLine(row, options);
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** A time is 0.3, and not the 0.30000000000000004 that dividing up the interval may give. */
export function keyCell(
  { cells, isTime }: Pick<Key, "isTime"> & { cells: ArrayLike<Cell | undefined> },
  row: number,
): Cell {
  const cell = cells[row] ?? "";
  return isTime && typeof cell === "number" && !Number.isInteger(cell) ? Number(cell.toPrecision(15)) : cell;
}

/** An estimate has its standard error beside it and, if a run may lack it, the number of runs that have it. */
function columnsOf(quantity: Quantity, withSd?: boolean): [string, Float64Array][] {
  const { name, mean, sd, errors, bars = "se", counts, mayLack } = quantity;
  const spreads = { sd: !errors && withSd && sd, [bars]: errors, runs: mayLack && counts };
  const others = Object.entries(spreads).flatMap(([suffix, cells]): [string, Float64Array][] =>
    cells ? [[`${name}-${suffix}`, cells]] : [],
  );
  return [[name, mean], ...others];
}

function* rowsOf(lead: readonly Cell[], { keys, series, rows }: Table, columns: readonly (Float64Array | Cell)[]) {
  const { length } = keys[0]?.cells ?? series[0]?.mean ?? [];
  for (let row = 0; row < length; row++) {
    if (rows?.[row].pending) continue;
    const cells = [...lead, ...keys.map((key) => keyCell(key, row))];
    for (const column of columns) cells.push(typeof column === "object" ? column[row] : column);
    yield cells;
  }
}

function* plainRows(table: Table, withSd?: boolean): Iterable<readonly Cell[]> {
  const columns = table.series.flatMap((series) => columnsOf(series, withSd));
  yield [...table.keys.map(({ name }) => name), ...columns.map(([name]) => name)];
  yield* rowsOf(
    [],
    table,
    columns.map(([, cells]) => cells),
  );
}

/** A failed row has NaN throughout. A column that a row lacks, as when a colour set shrinks, is empty there. */
function* curveRows(table: Table, withSd?: boolean): Iterable<readonly Cell[]> {
  const { keys, rows = [] } = table;
  const own = rows.map(({ curves }) => new Map(curves?.series.flatMap((series) => columnsOf(series, withSd))));
  const names = [...new Set(own.flatMap((columns) => [...columns.keys()]))];
  const unknown = { ...table, rows: undefined, keys: [{ name: "time", cells: [Number.NaN] }] };
  const first = rows.find(({ curves }) => curves)?.curves ?? unknown;
  yield [...[...keys, ...first.keys].map(({ name }) => name), ...names];
  for (const [row, { curves, pending }] of rows.entries()) {
    if (pending) continue;
    const columns = names.map((name) => own[row].get(name) ?? (curves ? "" : Number.NaN));
    yield* rowsOf(
      keys.map((key) => keyCell(key, row)),
      curves ?? first,
      columns,
    );
  }
}

export function tableCsv(table: Table, options: CsvOptions = {}): Iterable<string> {
  return chunksOf((hasCurves(table) ? curveRows : plainRows)(table, options.sd), options);
}
