/** Compressed columns: column j holds `rows[starts[j]]` to `rows[starts[j + 1] - 1]`, ascending, diagonal included. */
export interface SparsePattern {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
}

export function multiply(
  { starts, rows }: SparsePattern,
  matrix: Float64Array,
  x: Float64Array,
  out: Float64Array,
): void {
  out.fill(0);
  for (let j = 0; j < x.length; j++) {
    const value = x[j];
    for (let p = starts[j], end = starts[j + 1]; p < end; p++) out[rows[p]] += matrix[p] * value;
  }
}

/** Where each diagonal entry is among the pattern's entries. */
export function diagonalOf({ starts, rows }: SparsePattern): Int32Array {
  return starts.subarray(1).map((_, j) => rows.indexOf(j, starts[j]));
}

/** max |x_i|·weights_i; infinite if any of them is not a number. */
export function weightedNorm(x: Float64Array, weights: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    const size = Math.abs(x[i]) * weights[i];
    if (!(size <= largest)) largest = Number.isNaN(size) ? Infinity : size;
  }
  return largest;
}

export function weightedDot(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * weights[i] * (b[i] * weights[i]);
  return sum;
}

/** target += factor·v */
export function addScaled(target: Float64Array, factor: number, v: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * v[i];
}

/** Roughly the size of the largest eigenvalue, by power iteration. Overwrites `v` and `w`. */
export function spectralRadius(pattern: SparsePattern, matrix: Float64Array, v: Float64Array, w: Float64Array): number {
  // Any irregular start will do.
  for (let i = 0; i < v.length; i++) v[i] = ((i * 0.618034 + 0.9) % 1) - 0.5;
  let radius = 0;
  for (let round = 0; round < 3; round++) {
    // Two products at a time, since an oscillation swaps large and small components.
    multiply(pattern, matrix, v, w);
    multiply(pattern, matrix, w, v);
    let largest = 0;
    for (let i = 0; i < v.length; i++) largest = Math.max(largest, Math.abs(v[i]));
    if (largest === 0) return 0;
    for (let i = 0; i < v.length; i++) v[i] /= largest;
    radius = Math.sqrt(largest);
  }
  return radius;
}
