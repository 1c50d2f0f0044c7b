import type { SparsePattern } from "./matrix.ts";
import { multiply, weightedNorm } from "./matrix.ts";
import type { LinearSolver } from "./solver.ts";

const RESIDUAL_TOLERANCE = 0.003;
const USUAL_PRODUCTS = 10;

/** What the iterations share: the test on the true residual, and a direct solver for the matrices that defeat them. */
export abstract class IterativeSolver implements LinearSolver {
  readonly factorCost: number;
  readonly solveCost: number;
  protected readonly x: Float64Array;
  protected readonly residual: Float64Array;
  /** Of the weighted residual, in this solve. */
  protected tolerance = RESIDUAL_TOLERANCE;
  private matrix: Float64Array = new Float64Array(0);
  private direct: LinearSolver | undefined;

  constructor(
    private readonly pattern: SparsePattern,
    protected readonly preconditioner: LinearSolver,
    private readonly rescuer: () => LinearSolver | undefined,
  ) {
    this.x = this.vector();
    this.residual = this.vector();
    this.factorCost = preconditioner.factorCost;
    this.solveCost = USUAL_PRODUCTS * (preconditioner.solveCost + pattern.rows.length);
  }

  /** Improves `x`, which starts at 0, until its residual seems to be within `tolerance`, or gives up. */
  protected abstract iterate(b: Float64Array, weights: Float64Array): void;

  factor(matrix: Float64Array): boolean {
    this.matrix = matrix;
    this.direct = undefined;
    return this.preconditioner.factor(matrix) || this.rescue();
  }

  solve(b: Float64Array, weights: Float64Array): boolean {
    if (this.direct) return this.direct.solve(b, weights);
    const { x, residual } = this;
    const size = weightedNorm(b, weights);
    if (size === 0) return true;
    if (size === Infinity) return false;
    this.tolerance = Math.min(RESIDUAL_TOLERANCE, 0.1 * size);
    x.fill(0);
    residual.set(b);
    this.iterate(b, weights);
    if (this.updateResidual(b, weights) > 2 * this.tolerance) return this.rescue() && this.solve(b, weights);
    // If wᵀM = wᵀ, then wᵀ(x + residual) = wᵀb: this keeps conservation laws exactly, however rough x is.
    for (let i = 0; i < b.length; i++) b[i] = x[i] + residual[i];
    return true;
  }

  /** Returns its weighted norm. */
  protected updateResidual(b: Float64Array, weights: Float64Array): number {
    const { residual } = this;
    multiply(this.pattern, this.matrix, this.x, residual);
    for (let i = 0; i < b.length; i++) residual[i] = b[i] - residual[i];
    return weightedNorm(residual, weights);
  }

  /** Preconditions `v` into `direction`, and multiplies that by the matrix into `product`. */
  protected apply(v: Float64Array, weights: Float64Array, direction: Float64Array, product: Float64Array): void {
    direction.set(v);
    this.preconditioner.solve(direction, weights);
    multiply(this.pattern, this.matrix, direction, product);
  }

  protected vector(): Float64Array {
    return new Float64Array(this.pattern.starts.length - 1);
  }

  private rescue(): boolean {
    const direct = this.rescuer();
    if (direct?.factor(this.matrix)) this.direct = direct;
    return this.direct !== undefined;
  }
}
