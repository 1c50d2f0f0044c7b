/** Solves M·x = b for matrices M of one sparsity pattern. */
export interface LinearSolver {
  /** Rough counts of multiplications, for choosing between methods. */
  readonly factorCost: number;
  readonly solveCost: number;
  /** Takes the pattern's entries, which must then stay as they are. False if M is, or seems, singular. `weights` tell the units. */
  factor(matrix: Float64Array, weights?: Float64Array): boolean;
  /** Replaces b by x. An iteration goes on until each residual times its weight is well below 1; false if it cannot. */
  solve(b: Float64Array, weights: Float64Array): boolean;
}
