import { IterativeSolver } from "./iterative.ts";
import { addScaled, weightedDot, weightedNorm } from "./matrix.ts";

const MOST_ITERATIONS = 60;

/** Van der Vorst's stabilised biconjugate gradients (1992), preconditioned on the right. */
export class BiCgStab extends IterativeSolver {
  private readonly search = this.vector();
  private readonly searchProduct = this.vector();
  private readonly direction = this.vector();
  private readonly product = this.vector();

  protected iterate(b: Float64Array, weights: Float64Array): void {
    const { x, residual, search, searchProduct, direction, product } = this;
    search.set(b);
    let rho = weightedDot(b, b, weights);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.apply(search, weights, direction, searchProduct);
      const alpha = rho / weightedDot(b, searchProduct, weights);
      if (!Number.isFinite(alpha)) return;
      addScaled(x, alpha, direction);
      addScaled(residual, -alpha, searchProduct);
      if (weightedNorm(residual, weights) <= this.tolerance) return;

      this.apply(residual, weights, direction, product);
      const omega = weightedDot(product, residual, weights) / weightedDot(product, product, weights);
      addScaled(x, omega, direction);
      addScaled(residual, -omega, product);
      if (weightedNorm(residual, weights) <= this.tolerance) return;

      const nextRho = weightedDot(b, residual, weights);
      const beta = (nextRho / rho) * (alpha / omega);
      rho = nextRho;
      for (let i = 0; i < x.length; i++) search[i] = residual[i] + beta * (search[i] - omega * searchProduct[i]);
    }
  }
}
