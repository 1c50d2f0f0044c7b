import type { Elimination } from "./elimination.ts";
import type { LinearSolver } from "./solver.ts";

/**
 * LU in a shape worked out beforehand. It needs no search for pivots: I − γJ tends to I as the step shrinks, and the
 * Newton iteration around it notices a poor factorisation.
 */
export class SparseLu implements LinearSolver {
  readonly factorCost: number;
  readonly solveCost: number;
  /** Pivots are stored as their inverses. */
  private readonly lu: Float64Array;
  private readonly column: Float64Array;

  constructor(private readonly shape: Elimination) {
    this.lu = new Float64Array(shape.rows.length);
    this.column = new Float64Array(shape.pivots.length);
    this.factorCost = shape.cost + 3 * shape.rows.length;
    this.solveCost = shape.rows.length;
  }

  factor(matrix: Float64Array): boolean {
    const { lu, column } = this;
    const { starts, rows, pivots, rank, slots } = this.shape;
    lu.fill(0);
    for (let p = 0; p < slots.length; p++) lu[slots[p]] = matrix[p];
    for (let k = 0; k < pivots.length; k++) {
      const pivot = pivots[k];
      const end = starts[k + 1];
      for (let p = starts[k]; p < end; p++) column[rows[p]] = lu[p];
      for (let p = starts[k]; p < pivot; p++) {
        const above = column[rows[p]];
        const earlier = rank[rows[p]];
        lu[p] = above;
        if (above === 0) continue;
        for (let q = pivots[earlier] + 1, last = starts[earlier + 1]; q < last; q++) column[rows[q]] -= above * lu[q];
      }
      const inverse = 1 / column[rows[pivot]];
      if (!Number.isFinite(inverse)) return false;
      lu[pivot] = inverse;
      for (let p = pivot + 1; p < end; p++) lu[p] = column[rows[p]] * inverse;
    }
    return true;
  }

  solve(b: Float64Array): boolean {
    const { lu } = this;
    const { starts, rows, pivots } = this.shape;
    for (let k = 0; k < pivots.length; k++) {
      const value = b[rows[pivots[k]]];
      for (let p = pivots[k] + 1, end = starts[k + 1]; p < end; p++) b[rows[p]] -= value * lu[p];
    }
    for (let k = pivots.length - 1; k >= 0; k--) {
      const pivot = pivots[k];
      const value = b[rows[pivot]] * lu[pivot];
      b[rows[pivot]] = value;
      for (let p = starts[k]; p < pivot; p++) b[rows[p]] -= value * lu[p];
    }
    return true;
  }
}
