import { endOfInstant } from "../../spec/instant.ts";
import type { Flow } from "../flow/flow.ts";
import { firstTime } from "../flow/step-curve.ts";
import type { Probe } from "./probe.ts";

/** As fractions of the way from a divisor's zero back to the start of the step. */
const [CLOSE, CLOSER] = [1e-6, 1e-9];
/** Between those two a pole grows a thousandfold, and a limit like that of sin(x)/x not at all. */
const POLE_GROWTH = 30;

/** A rate can look smooth from both sides of a pole, as V·S/(K + S) does around S = −K. Its divisor changes sign. */
export class Poles {
  /** Set by `firstFound`: the transition whose pole is all but reached, or −1. */
  reached = -1;

  private readonly flow: Flow;
  private readonly probe: Probe;
  private readonly noise: number;
  private readonly before: Float64Array;
  private readonly after: Float64Array;
  private readonly between: Float64Array;

  constructor(flow: Flow, probe: Probe, noise: number) {
    this.noise = noise;
    const { length } = flow.odes.divisorOwners;

    this.flow = flow;
    this.probe = probe;
    this.before = new Float64Array(length);
    this.after = new Float64Array(length);
    this.between = new Float64Array(length);
  }

  /** A time just short of the first pole that the step passes over; infinite if there is none. */
  firstFound(): number {
    const { before, after } = this;
    const { curve, odes, integrator } = this.flow;
    this.reached = -1;
    if (before.length === 0) return Infinity;
    odes.divisors(curve.start, curve.output.coefficients, before);
    odes.divisors(curve.end, integrator.y, after);
    let first = Infinity;
    for (let i = 0; i < before.length; i++) if (before[i] * after[i] < 0) first = Math.min(first, this.poleOf(i));
    return first;
  }

  private poleOf(divisor: number): number {
    const { probe, before, between } = this;
    const { curve, odes } = this.flow;
    const owner = odes.divisorOwners[divisor];
    if (!(this.withoutNoise(divisor, curve.start) * this.withoutNoise(divisor, curve.end) < 0)) return Infinity;
    const zero = firstTime(curve.start, curve.end, (time) => {
      odes.divisors(time, probe.stateAt(time), between);
      return !(between[divisor] * before[divisor] > 0);
    });
    // Closer than this, the times could not be told apart.
    const span = Math.max(zero - curve.start, (endOfInstant(zero) - zero) * 1e5);
    const [close, closer] = [CLOSE, CLOSER].map((part) => this.sizeBefore(owner, zero, part * span));
    if (!(closer > POLE_GROWTH * close)) return Infinity;
    if (zero <= endOfInstant(curve.start)) this.reached = owner;
    return zero - Math.max(CLOSE * (zero - curve.start), (endOfInstant(zero) - zero) / 2);
  }

  /** In a ratio such as a/(a + b), noise around 0 makes poles that the true solution does not have. */
  private withoutNoise(divisor: number, time: number): number {
    const y = this.probe.stateAt(time);
    for (let i = 0; i < y.length; i++) if (y[i] < 0 && y[i] >= -this.noise) y[i] = 0;
    this.flow.odes.divisors(time, y, this.between);
    return this.between[divisor];
  }

  /** The size of a transition's part in the derivative. Before the step, the curve is continued by its tangent. */
  private sizeBefore(transition: number, zero: number, lead: number): number {
    const { curve, odes } = this.flow;
    const y = this.probe.stateAt(zero);
    for (let i = 0; i < y.length; i++) y[i] -= lead * curve.slopeAt(i, zero);
    const part = new Float64Array(y.length);
    odes.addFlow(transition, zero - lead, y, part, 1);
    return part.reduce((sum, value) => sum + Math.abs(value), 0);
  }
}
