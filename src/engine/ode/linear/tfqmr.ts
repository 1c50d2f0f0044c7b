import { IterativeSolver } from "./iterative.ts";
import { addScaled, weightedDot } from "./matrix.ts";

const MOST_HALF_STEPS = 120;

/** Freund's transpose-free quasi-minimal residual method (1993), preconditioned on the right. */
export class Tfqmr extends IterativeSolver {
  private readonly u = this.vector();
  private readonly v = this.vector();
  private readonly w = this.vector();
  private readonly update = this.vector();
  private readonly direction = this.vector();
  private readonly product = this.vector();

  protected iterate(b: Float64Array, weights: Float64Array): void {
    const { x, u, v, w, update, direction, product } = this;
    u.set(b);
    w.set(b);
    update.fill(0);
    this.apply(u, weights, direction, product);
    v.set(product);
    let rho = weightedDot(b, b, weights);
    let quasiResidual = Math.sqrt(rho);
    let alpha = 0;
    let carried = 0;
    for (let half = 0; half < MOST_HALF_STEPS; half++) {
      if (half % 2 === 0) alpha = rho / weightedDot(b, v, weights);
      if (!Number.isFinite(alpha)) return;
      addScaled(w, -alpha, product);
      const theta = Math.sqrt(weightedDot(w, w, weights)) / quasiResidual;
      const cosineSquared = 1 / (1 + theta * theta);
      const kept = carried / alpha;
      for (let i = 0; i < x.length; i++) update[i] = direction[i] + kept * update[i];
      addScaled(x, cosineSquared * alpha, update);
      carried = theta * theta * cosineSquared * alpha;
      quasiResidual *= theta * Math.sqrt(cosineSquared);
      if (quasiResidual <= this.tolerance && this.updateResidual(b, weights) <= this.tolerance) return;

      if (half % 2 === 0) {
        addScaled(u, -alpha, v);
        this.apply(u, weights, direction, product);
        continue;
      }
      const nextRho = weightedDot(b, w, weights);
      const beta = nextRho / rho;
      rho = nextRho;
      for (let i = 0; i < x.length; i++) {
        u[i] = w[i] + beta * u[i];
        v[i] = beta * (product[i] + beta * v[i]);
      }
      this.apply(u, weights, direction, product);
      addScaled(v, 1, product);
    }
  }
}
