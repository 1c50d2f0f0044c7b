import type { Net } from "../net/net.ts";
import { InputError, type Subject } from "../problem.ts";
import { outcomeOf } from "./change.ts";
import { addSet, declare } from "./declarations.ts";
import { arcFields, declaredFields, describes, type Field } from "./fields.ts";
import { listOf } from "./update.ts";

export type Table = Subject["type"];

/** A column is a property, in one set if it has one value per set. */
export type Column = Pick<Field, "property" | "set" | "label"> & Partial<Pick<Field, "kind">>;

export const rowCount = (net: Net, table: Table): number => (table === "arc" ? net.arcs : listOf(net, table)).length;

export function rowFields(net: Net, table: Table, row: number): Field[] {
  return table === "arc" ? arcFields(net, net.arcs[row]) : declaredFields(net, table, listOf(net, table)[row]);
}

export const fieldIn = (fields: readonly Field[], column: Column): Field | undefined =>
  fields.find(({ property, set }) => property === column.property && set === column.set);

export function columnsOf(net: Net, table: Table): Column[] {
  if (table === "arc") {
    return [
      { property: "weight", label: net.colours ? "Expression" : "Weight" },
      { property: "comment", label: "Comment" },
    ];
  }
  // After the columns of a new row come those that only some kinds have, and descriptions that are in use.
  const items = listOf(net, table);
  const samples = [
    ...["continuous", "event"].map((kind) => items.findIndex((item) => "kind" in item && item.kind === kind)),
    ...(["label", "unit"] as const).map((key) => items.findIndex(({ description }) => description?.[key])),
  ];
  const fields = [
    ...rowFields(declare(net, table), table, items.length),
    ...samples.flatMap((row) => (row < 0 ? [] : rowFields(net, table, row))),
  ].filter((field) => field.value || !describes(field));
  return fields
    .filter((field) => fieldIn(fields, field) === field)
    .map(({ property, set, label, kind }) => ({
      ...{ property, set, kind },
      label: property === "rates" ? net.rateSets[set ?? 0] : label,
    }));
}

export interface PasteTarget {
  readonly table: Table;
  /** The rows from the focused one down, as they are shown. */
  readonly rows: readonly number[];
  readonly column: number;
}

const setNameOf = (heading: string) => heading.replace(/\s+/g, "_");

/** Columns by their headings. In a table with sets, an unknown heading makes a new set. */
function headedColumns(
  original: Net,
  table: Table,
  headings: readonly string[],
): { net: Net; columns: (Column | undefined)[] } {
  let net = original;
  const find = (heading: string) => {
    const wanted = /^(value|rate)$/i.test(heading) ? net.valueSets[0] : heading;
    const spellings = [wanted, setNameOf(wanted)].map((text) => text.toLowerCase());
    return columnsOf(net, table).find(({ label }) => spellings.includes(label.toLowerCase()));
  };
  for (const heading of headings) {
    if (heading === "" || /^kind$/i.test(heading) || find(heading)) continue;
    if (table !== "constant" && table !== "transition") throw new InputError(`This table has no column ${heading}.`);
    net = addSet(net, table === "constant" ? "valueSet" : "rateSet", setNameOf(heading));
  }
  return { net, columns: headings.map(find) };
}

/**
 * Pastes a block of a spreadsheet, all or nothing. A block that starts with names goes to the rows of those
 * names, which are added if need be, and may have headings. Any other goes down from the focused cell.
 * `tidy` may rewrite a cell's text, such as a number with a decimal comma.
 */
export function pasteCells(
  original: Net,
  { table, rows, column }: PasteTarget,
  block: readonly (readonly string[])[],
  tidy: (text: string, field: Field) => string = String,
): Net {
  const byName = column === 0 && table !== "arc";
  const first = Math.max(
    0,
    block.findIndex((cells) => cells.some(Boolean)),
  );
  const nameColumn = byName && block.length > first + 1 ? block[first].findIndex((cell) => /^name$/i.test(cell)) : -1;
  const headed = nameColumn >= 0;
  let { net, columns } = headed
    ? headedColumns(original, table, block[first])
    : { net: original, columns: columnsOf(original, table).slice(column) };
  const pasteRow = (cells: readonly string[], position: number) => {
    if (cells.slice(columns.length).some(Boolean)) throw new InputError("it has more cells than there are columns.");
    let row = rows[position];
    if (byName) {
      const wanted = cells[Math.max(0, nameColumn)] ?? "";
      row = listOf(net, table).findIndex(({ name }) => name === wanted);
      if (row < 0) [row, net] = [rowCount(net, table), declare(net, table, wanted)];
    } else if (row === undefined)
      throw new InputError("there is no row left for it. To add rows, paste their names too.");
    for (const [i, target] of columns.entries()) {
      const field = target && cells[i] !== undefined ? fieldIn(rowFields(net, table, row), target) : undefined;
      if (!field || cells[i] === field.value || (cells[i] === "" && field.options)) continue;
      net = outcomeOf(field.edit(net, tidy(cells[i], field))).net;
    }
  };
  for (const [position, cells] of block.entries()) {
    if ((headed && position === first) || (byName && !cells.some(Boolean))) continue;
    try {
      pasteRow(cells, position);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`Nothing was pasted, because of line ${position + 1}: ${error.message}`);
    }
  }
  return net;
}
