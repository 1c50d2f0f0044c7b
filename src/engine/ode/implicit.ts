import type { IntegratorOptions, OdeSystem } from "./integrator.ts";
import type { Newton } from "./newton.ts";
import { Stepper } from "./stepper.ts";

/** Keeps squares of weighted values finite when `atol` is 0. */
const LEAST_TOLERANCE = 1e-100;

/** A method that solves equations in each step. */
export abstract class ImplicitStepper extends Stepper {
  readonly newton: Newton;
  /** By how much the method tightens the tolerances. */
  protected strictness = 1;

  constructor(system: OdeSystem, options: IntegratorOptions, newton: Newton, y?: Float64Array) {
    super(system, options, y);
    this.newton = newton;
  }

  override begin(t: number, y: Float64Array): void {
    super.begin(t, y);
    this.newton.forget();
  }

  override restart(t: number, y: Float64Array): void {
    super.restart(t, y);
    this.newton.doubt();
  }

  /** Sets the tolerances for a step from `y` to about `next`. */
  protected weigh(next: Float64Array): void {
    const { y, rtol, strictness } = this;
    const { atol } = this.options;
    const { weights } = this.newton;
    for (let i = 0; i < y.length; i++) {
      weights[i] = strictness / (atol[i] + LEAST_TOLERANCE + rtol * Math.max(Math.abs(y[i]), Math.abs(next[i])));
    }
  }

  /** Rejects a step of `h` for its error estimate. */
  protected rejectFor(errors: Float64Array, h: number, factor: number): void {
    const { blame, weights } = this.newton;
    for (let i = 0; i < errors.length; i++) blame[i] = errors[i] * weights[i];
    this.reject(h, factor, blame);
  }

  protected vector(): Float64Array {
    return new Float64Array(this.y.length);
  }
}
