import type { DenseOutput, Integrator } from "../../ode/integrator.ts";

const MOST_COEFFICIENTS = 16;

/** The solution over the integrator's last step. */
export class StepCurve {
  start = 0;
  end = 0;
  /** Left by `enclose`. */
  low = 0;
  high = 0;
  monotone = false;
  perTime = 0;
  output: DenseOutput = { degree: 0, coefficients: new Float64Array(0) };
  private readonly size: number;
  private readonly shifted = new Float64Array(MOST_COEFFICIENTS);

  constructor(private readonly integrator: Integrator) {
    this.size = integrator.y.length;
  }

  /** Call after each step. */
  update(): void {
    const { integrator } = this;
    this.start = integrator.start;
    this.end = integrator.time;
    this.perTime = 1 / (this.end - this.start);
    this.output = integrator.dense();
  }

  at(component: number, time: number): number {
    if (time >= this.end) return this.integrator.y[component];
    const { degree, coefficients } = this.output;
    const theta = time > this.start ? (time - this.start) * this.perTime : 0;
    let value = 0;
    for (let at = degree * this.size + component; at >= 0; at -= this.size) value = value * theta + coefficients[at];
    return value;
  }

  slopeAt(component: number, time: number): number {
    const { degree, coefficients } = this.output;
    const theta = (time - this.start) * this.perTime;
    let slope = 0;
    for (let k = degree; k > 0; k--) slope = slope * theta + k * coefficients[k * this.size + component];
    return slope * this.perTime;
  }

  /** Finds bounds on a component between two times. They are exact if it is seen to be monotone there. */
  enclose(component: number, from: number, to: number): void {
    const { shifted } = this;
    const { degree, coefficients } = this.output;
    for (let k = 0; k <= degree; k++) shifted[k] = coefficients[k * this.size + component];
    if (from > this.start) {
      const theta = (from - this.start) * this.perTime;
      for (let i = 0; i < degree; i++) for (let k = degree - 1; k >= i; k--) shifted[k] += theta * shifted[k + 1];
    }
    const width = (to - from) * this.perTime;
    const linear = shifted[1] * width;
    let power = width;
    let bend = 0;
    let turning = 0;
    let rest = 0;
    for (let k = 2; k <= degree; k++) {
      power *= width;
      const term = shifted[k] * power;
      rest += term;
      bend += Math.abs(term);
      turning += k * Math.abs(term);
    }
    this.monotone = Math.abs(linear) >= turning;
    const change = this.monotone ? linear + rest : linear;
    this.low = shifted[0] + Math.min(change, 0) - (this.monotone ? 0 : (bend - rest) / 2);
    this.high = shifted[0] + Math.max(change, 0) + (this.monotone ? 0 : (bend + rest) / 2);
  }
}
