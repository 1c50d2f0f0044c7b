import type { SparsePattern } from "./matrix.ts";
import type { LinearSolver } from "./solver.ts";

/** Beside a diagonal this large, which has no unit, a row is no pivot if it only looks large for its unit. */
const SOUND_PIVOT = 0.1;
const WIDEST_SCALES = 1e8;

/** LU with partial pivoting, stored by columns. */
export class DenseLu implements LinearSolver {
  readonly factorCost: number;
  readonly solveCost: number;
  private readonly lu: Float64Array;
  private readonly swaps: Int32Array;

  constructor(private readonly pattern: SparsePattern) {
    const n = pattern.starts.length - 1;
    this.lu = new Float64Array(n * n);
    this.swaps = new Int32Array(n);
    this.factorCost = n ** 3 / 3;
    this.solveCost = n * n;
  }

  factor(matrix: Float64Array, weights?: Float64Array): boolean {
    const { lu, swaps } = this;
    const { starts, rows } = this.pattern;
    const n = swaps.length;
    const keepsDiagonal = weights !== undefined && spreadOf(weights) > WIDEST_SCALES;
    lu.fill(0);
    for (let j = 0; j < n; j++) for (let p = starts[j]; p < starts[j + 1]; p++) lu[j * n + rows[p]] = matrix[p];
    for (let k = 0; k < n; k++) {
      const column = k * n;
      let best = k;
      for (let i = k + 1; i < n; i++) if (Math.abs(lu[column + i]) > Math.abs(lu[column + best])) best = i;
      if (keepsDiagonal && Math.abs(lu[column + k]) >= SOUND_PIVOT) best = k;
      swaps[k] = best;
      const inverse = 1 / lu[column + best];
      if (!Number.isFinite(inverse)) return false;
      lu[column + best] = lu[column + k];
      lu[column + k] = inverse;
      for (let i = k + 1; i < n; i++) lu[column + i] *= inverse;
      for (let other = column + n; other < lu.length; other += n) {
        const above = lu[other + best];
        lu[other + best] = lu[other + k];
        lu[other + k] = above;
        if (above !== 0) for (let i = k + 1; i < n; i++) lu[other + i] -= above * lu[column + i];
      }
    }
    return true;
  }

  solve(b: Float64Array): boolean {
    const { lu, swaps } = this;
    const n = swaps.length;
    for (let k = 0; k < n; k++) {
      const value = b[swaps[k]];
      b[swaps[k]] = b[k];
      b[k] = value;
      for (let i = k + 1; i < n; i++) b[i] -= value * lu[k * n + i];
    }
    for (let k = n - 1; k >= 0; k--) {
      const value = b[k] * lu[k * n + k];
      b[k] = value;
      for (let i = 0; i < k; i++) b[i] -= value * lu[k * n + i];
    }
    return true;
  }
}

function spreadOf(weights: Float64Array): number {
  let least = Infinity;
  let most = 0;
  for (let i = 0; i < weights.length; i++) {
    least = Math.min(least, weights[i]);
    most = Math.max(most, weights[i]);
  }
  return most / least;
}
