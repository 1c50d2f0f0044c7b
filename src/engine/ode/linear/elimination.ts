import type { SparsePattern } from "./matrix.ts";
import { diagonalOf } from "./matrix.ts";
import { fillReducingOrder } from "./ordering.ts";

/**
 * The shape of L and U for a fixed order of diagonal pivots. Column k belongs to the k-th pivot, and holds its entries
 * of U, the pivot, then its entries of L. Rows keep their original numbers, so vectors need no permuting.
 */
export interface Elimination extends SparsePattern {
  readonly pivots: Int32Array;
  /** The column in which each row is the pivot. */
  readonly rank: Int32Array;
  /** Where each of the matrix's entries goes. */
  readonly slots: Int32Array;
  /** Multiplications in one factorisation. */
  readonly cost: number;
}

/** With all fill. Undefined if a factorisation would take more than `budget` multiplications. */
export function completeElimination(pattern: SparsePattern, budget: number): Elimination | undefined {
  const order = fillReducingOrder(pattern, budget);
  if (!order) return undefined;
  const n = order.length;
  const rank = new Int32Array(n);
  for (let k = 0; k < n; k++) rank[order[k]] = k;
  const starts = new Int32Array(n + 1);
  const pivots = new Int32Array(n);
  const slots = new Int32Array(pattern.rows.length);
  const ranks: number[] = [];
  const seen = new Int32Array(n).fill(-1);
  const found = new Int32Array(n);
  const slotOf = new Int32Array(n);
  let cost = 0;
  for (let k = 0; k < n; k++) {
    const first = pattern.starts[order[k]];
    const last = pattern.starts[order[k] + 1];
    let count = 0;
    for (let p = first; p < last; p++) {
      found[count++] = rank[pattern.rows[p]];
      seen[rank[pattern.rows[p]]] = k;
    }
    for (let next = 0; next < count; next++) {
      const earlier = found[next];
      if (earlier >= k) continue;
      cost += starts[earlier + 1] - pivots[earlier];
      for (let p = pivots[earlier] + 1; p < starts[earlier + 1]; p++) {
        if (seen[ranks[p]] !== k) found[count++] = ranks[p];
        seen[ranks[p]] = k;
      }
    }
    if (cost > budget) return undefined;
    for (const row of found.subarray(0, count).sort()) slotOf[row] = ranks.push(row) - 1;
    for (let p = first; p < last; p++) slots[p] = slotOf[rank[pattern.rows[p]]];
    pivots[k] = slotOf[k];
    starts[k + 1] = ranks.length;
  }
  return { starts, rows: new Int32Array(ranks).map((k) => order[k]), pivots, rank, slots, cost };
}

/** With no fill, in the given order: ILU(0). */
export function incompleteElimination(pattern: SparsePattern): Elimination {
  const pivots = diagonalOf(pattern);
  const { starts, rows } = pattern;
  return { starts, rows, pivots, rank: pivots.map((_, k) => k), slots: rows.map((_, p) => p), cost: 3 * rows.length };
}
