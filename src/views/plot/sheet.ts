export interface TableColumn {
  readonly name: string;
  readonly cells: ArrayLike<number | string | undefined>;
  /** Output times, which are shown without the round-off of dividing up the interval. */
  readonly times?: boolean;
}

export type Table = readonly TableColumn[];

export const rowCount = (table: Table) => table.reduce((most, column) => Math.max(most, column.cells.length), 0);

export function cellOf({ cells, times }: TableColumn, row: number): number | string {
  const cell = cells[row] ?? "";
  return times && typeof cell === "number" ? Number(cell.toPrecision(15)) : cell;
}
