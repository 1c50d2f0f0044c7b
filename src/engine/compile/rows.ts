import { substitution } from "../expr/algebra.ts";
import { type Expr, number, type Ref, ref } from "../expr/expr.ts";

/** `width` numbers per instance. */
export interface RowTable<Cells> {
  readonly width: number;
  readonly cells: Cells;
}

/** Instances that share their formulas, and so their code. `slot`, `param` and `switch` refs are columns here. */
export interface Rows {
  /** Each instance's number among all transitions, or among all surfaces. */
  readonly ids: Int32Array;
  readonly places: RowTable<Int32Array>;
  readonly params: RowTable<Float64Array>;
  /** Surface k has the switches 2k (at or above it) and 2k + 1 (above it). */
  readonly switches: RowTable<Int32Array>;
}

export const NO_SWITCHES: RowTable<Int32Array> = { width: 0, cells: new Int32Array(0) };

export function cellAt({ width, cells }: RowTable<ArrayLike<number>>, row: number, column: number): number {
  return cells[row * width + column];
}

export const changesInRun = ({ space }: Ref): boolean => space !== "constant" && space !== "param";

export const isPlace = ({ space }: Ref): boolean => space === "place" || space === "slot";

/** The place that a `place` or `slot` ref means for one instance. */
export function placeAt(rows: Rows, row: number, { space, index }: Ref): number {
  return space === "slot" ? cellAt(rows.places, row, index) : index;
}

/** A family's formula for one of its instances, free of slots and params. */
export function instantiate(expr: Expr, rows: Rows, row: number): Expr {
  return substitution((leaf) => {
    if (leaf.space === "slot") return ref("place", placeAt(rows, row, leaf));
    return leaf.space === "param" ? number(cellAt(rows.params, row, leaf.index)) : undefined;
  })(expr);
}
