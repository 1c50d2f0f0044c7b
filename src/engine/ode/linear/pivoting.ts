import type { SparsePattern } from "./matrix.ts";

/** The diagonal is kept, and with it the sparse shape, unless another entry is this many times larger. */
const PIVOT_SLACK = 50;
/** An entry that is less than this share of what cancelled in it is round-off, and no pivot. */
const CANCELLED = 1e-14;

/**
 * Sparse LU, a column at a time, with a search for pivots. The integrators' solvers do without one, since their
 * matrices are near the identity. A Jacobian at rest may have any diagonal.
 */
export class PivotingLu {
  /** Of the determinant. */
  sign = 1;
  logSize = 0;
  /** Step k has its entries of U from `starts[2k]`, and those of L from `starts[2k + 1]`. Both are listed by row. */
  private readonly starts: Int32Array;
  private readonly rows: number[] = [];
  private readonly values: number[] = [];
  private readonly pivotRows: Int32Array;
  private readonly pivots: Float64Array;
  private readonly stepOf: Int32Array;
  private readonly column: Float64Array;
  private readonly gross: Float64Array;
  private readonly touched: Int32Array;
  private readonly rowSizes: Float64Array;

  /** Columns are eliminated in `order`. */
  constructor(
    private readonly pattern: SparsePattern,
    private readonly order: Int32Array,
  ) {
    const size = order.length;
    this.starts = new Int32Array(2 * size + 1);
    [this.pivotRows, this.stepOf, this.touched] = [0, 0, 0].map(() => new Int32Array(size));
    [this.pivots, this.column, this.gross, this.rowSizes] = [0, 0, 0, 0].map(() => new Float64Array(size));
  }

  /** `units` are the sizes of the unknowns, so that the pivots do not depend on them. False if it is singular. */
  factor(matrix: Float64Array, units: Float64Array): boolean {
    const { starts, rows } = this.pattern;
    const { rowSizes, order } = this;
    rowSizes.fill(0);
    for (let j = 0; j < order.length; j++)
      for (let p = starts[j]; p < starts[j + 1]; p++)
        rowSizes[rows[p]] = Math.max(rowSizes[rows[p]], Math.abs(matrix[p]) * units[j]);
    this.stepOf.fill(-1);
    this.column.fill(0);
    this.gross.fill(0);
    this.logSize = 0;
    this.sign = 1;
    for (let step = 0; step < order.length; step++) if (!this.eliminate(step, matrix)) return false;
    // Each cycle of the rows' permutation counts by its length.
    const seen = this.touched.fill(0);
    for (let first = 0; first < order.length; first++) {
      if (!seen[first]) this.sign = -this.sign;
      for (let row = first; !seen[row]; row = order[this.stepOf[row]]) {
        seen[row] = 1;
        this.sign = -this.sign;
      }
    }
    return true;
  }

  /** Replaces b by x. */
  solve(b: Float64Array): void {
    const { starts, rows, values, pivotRows, pivots, order, column } = this;
    column.set(b);
    for (let k = 0; k < order.length; k++) {
      const value = column[pivotRows[k]];
      if (value !== 0) for (let p = starts[2 * k + 1]; p < starts[2 * k + 2]; p++) column[rows[p]] -= value * values[p];
    }
    for (let k = order.length - 1; k >= 0; k--) {
      const value = column[pivotRows[k]] / pivots[k];
      b[order[k]] = value;
      if (value !== 0) for (let p = starts[2 * k]; p < starts[2 * k + 1]; p++) column[rows[p]] -= value * values[p];
    }
  }

  private eliminate(step: number, matrix: Float64Array): boolean {
    const { pattern, starts, rows, values, pivotRows, stepOf, column, gross, touched, rowSizes } = this;
    const own = this.order[step];
    let count = 0;
    for (let p = pattern.starts[own]; p < pattern.starts[own + 1]; p++) {
      if (matrix[p] === 0) continue;
      const row = pattern.rows[p];
      touched[count++] = row;
      column[row] = matrix[p];
      gross[row] = Math.abs(matrix[p]);
    }
    let end = starts[2 * step];
    for (let k = 0; k < step; k++) {
      const above = column[pivotRows[k]];
      if (above === 0) continue;
      rows[end] = pivotRows[k];
      values[end++] = above;
      for (let p = starts[2 * k + 1]; p < starts[2 * k + 2]; p++) {
        const row = rows[p];
        const taken = above * values[p];
        if (taken === 0) continue;
        if (gross[row] === 0) touched[count++] = row;
        column[row] -= taken;
        gross[row] += Math.abs(taken);
      }
    }
    starts[2 * step + 1] = end;
    let best = -1;
    let most = 0;
    for (let i = 0; i < count; i++) {
      const row = touched[i];
      const size = Math.abs(column[row]);
      if (stepOf[row] >= 0 || !(size > CANCELLED * gross[row])) continue;
      const merit = (size / rowSizes[row]) * (row === own ? PIVOT_SLACK : 1);
      if (merit >= most) {
        best = row;
        most = merit;
      }
    }
    if (best < 0) return false;
    const pivot = column[best];
    pivotRows[step] = best;
    stepOf[best] = step;
    this.pivots[step] = pivot;
    this.logSize += Math.log(Math.abs(pivot));
    if (pivot < 0) this.sign = -this.sign;
    for (let i = 0; i < count; i++) {
      const row = touched[i];
      if (stepOf[row] < 0 && column[row] !== 0) {
        rows[end] = row;
        values[end++] = column[row] / pivot;
      }
      column[row] = gross[row] = 0;
    }
    starts[2 * step + 2] = end;
    return true;
  }
}
