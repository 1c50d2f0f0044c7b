import { endOfInstant } from "../../spec/instant.ts";
import { firstTime } from "../flow/bisection.ts";
import type { Flow } from "../flow/flow.ts";
import type { RunState } from "../state/state.ts";
import { POLE_GROWTH, POLE_LEADS, SHORTEST_POLE_APPROACH } from "../tolerances.ts";
import { rejectUntil, type StepCheck, type StepVerdict } from "./check.ts";
import type { Probe } from "./probe.ts";

/** A rate can look smooth from both sides of a pole, as V·S/(K + S) does around S = −K. Its divisor changes sign. */
export class Poles implements StepCheck {
  private readonly before: Float64Array;
  private readonly after: Float64Array;
  private readonly between: Float64Array;

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
    private readonly probe: Probe,
  ) {
    this.before = new Float64Array(flow.odes.divisorOwners.length);
    this.after = this.before.slice();
    this.between = this.before.slice();
  }

  /** Rejects the step until just short of its first pole, and fails once that is all but reached. */
  check(): StepVerdict {
    const { before, after, state } = this;
    const { curve, odes, integrator } = this.flow;
    odes.divisors(curve.start, curve.output.coefficients, before);
    odes.divisors(curve.end, integrator.y, after);
    let until = Infinity;
    for (let i = 0; i < before.length; i++) {
      const pole = before[i] * after[i] < 0 ? this.poleOf(i) : Infinity;
      if (pole === Infinity) continue;
      if (pole <= endOfInstant(curve.start)) {
        const culprit = { transition: odes.divisorOwners[i] };
        return {
          kind: "fail",
          failure: state.incidents.failure("blow-up", culprit, state.time, "its rate is infinite"),
        };
      }
      until = Math.min(until, pole - Math.max(POLE_LEADS[0] * (pole - curve.start), (endOfInstant(pole) - pole) / 2));
    }
    return rejectUntil(until);
  }

  /** When the divisor is 0, if the rate has a pole there; otherwise infinite. */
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
    const span = Math.max(zero - curve.start, (endOfInstant(zero) - zero) * SHORTEST_POLE_APPROACH);
    const [close, closer] = POLE_LEADS.map((part) => this.sizeBefore(owner, zero, part * span));
    return closer > POLE_GROWTH * close ? zero : Infinity;
  }

  /** In a ratio such as a/(a + b), noise around 0 makes poles that the true solution does not have. */
  private withoutNoise(divisor: number, time: number): number {
    const y = this.probe.stateAt(time);
    for (let i = 0; i < y.length; i++) if (y[i] < 0 && y[i] >= -this.state.scales.noise[i]) y[i] = 0;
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
