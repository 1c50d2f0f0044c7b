import { IterativeSolver } from "./iterative.ts";
import type { SparsePattern } from "./matrix.ts";
import { addScaled, diagonalOf } from "./matrix.ts";
import type { LinearSolver } from "./solver.ts";

const MOST_SWEEPS = 30;

/** Jacobi's iteration. Dividing by the diagonal just once would lose mass wherever places are coupled. */
export class Diagonal extends IterativeSolver {
  constructor(pattern: SparsePattern, rescuer: () => LinearSolver | undefined) {
    super(pattern, diagonalPart(pattern), rescuer);
  }

  protected iterate(b: Float64Array, weights: Float64Array): void {
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      this.preconditioner.solve(this.residual, weights);
      addScaled(this.x, 1, this.residual);
      if (this.updateResidual(b, weights) <= this.tolerance) return;
    }
  }
}

function diagonalPart(pattern: SparsePattern): LinearSolver {
  const diagonal = diagonalOf(pattern);
  const inverses = new Float64Array(diagonal.length);
  return {
    factorCost: diagonal.length,
    solveCost: diagonal.length,
    factor(matrix) {
      for (let i = 0; i < diagonal.length; i++) inverses[i] = 1 / matrix[diagonal[i]];
      return inverses.every(Number.isFinite);
    },
    solve(b) {
      for (let i = 0; i < b.length; i++) b[i] *= inverses[i];
      return true;
    },
  };
}
