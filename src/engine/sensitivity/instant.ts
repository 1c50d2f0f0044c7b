import type { Expr } from "../expr/expr.ts";
import type { Run } from "../simulate/run.ts";
import type { TangentIntegrator } from "./tangent-integrator.ts";
import { addShift, type Instance, type Tangents } from "./tangents.ts";

/** Per direction, the derivative of the time at which something happens. Absent if that time stands still. */
export type Shift = Float64Array | undefined;

/** Shifts are those of one event if they differ by less than this part of themselves, or this part of the time so far. */
const SAME_SHIFT = { relative: 1e-6, ofTime: 1e-10 };

export const asShift = (slope: Float64Array): Shift => (slope.some((each) => each !== 0) ? slope : undefined);

/**
 * The events of one instant, which moves by a shift τ. During them, the derivative of a marking *at the moving time* is
 * its tangent plus f·τ, with f as it was before. Afterwards the tangent has gained (f before − f after)·τ, for the time
 * that the old flow has run in place of the new.
 */
export class Instant {
  shift: Shift;
  /** That of the instant under way; not a number if there is none. */
  private time = Number.NaN;
  private readonly tangents: Tangents;
  private readonly y: Float64Array;
  private readonly before: Float64Array;

  constructor(
    private readonly run: Run,
    private readonly integrator: TangentIntegrator,
  ) {
    this.tangents = integrator.tangents;
    this.y = new Float64Array(integrator.y.length);
    this.before = this.y.slice();
  }

  forget(): void {
    this.shift = undefined;
    this.time = Number.NaN;
  }

  /** Call before reading or changing tangents for what follows from an event. */
  hold(): void {
    const { time } = this.run.state;
    this.integrator.hold(time);
    // Where nothing flows, no step has ended the last instant.
    if (time !== this.time) this.forget();
  }

  /** Call before each event that has a time of its own. Where two would part, their order may matter, and make a kink. */
  moveWith(shift: Shift): void {
    const { tangents } = this;
    const { time } = this.run.state;
    this.hold();
    if (shift && time === 0) tangents.loseWhere("it moves an event at the very start", (d) => shift[d] !== 0);
    if (time !== this.time) {
      this.time = time;
      this.shift = shift;
      if (shift) this.measureVelocity();
    } else if (shift !== this.shift) {
      tangents.loseWhere("it parts events that happen together", (d) => {
        const [a, b] = [shift?.[d] ?? 0, this.shift?.[d] ?? 0];
        return Math.abs(a - b) > SAME_SHIFT.relative * Math.abs(a) + (SAME_SHIFT.ofTime * time) / tangents.scales[d];
      });
    }
  }

  /** Gives the tangents what they have gained from the events so far. */
  settle(): void {
    const { tangents, before, shift } = this;
    if (!shift) return;
    before.set(tangents.velocity);
    this.measureVelocity();
    for (let component = 0; component < before.length; component++) {
      const gain = before[component] - tangents.velocity[component];
      if (gain === 0) continue;
      const line = tangents.line(tangents.lineOf[component]);
      addShift(line, shift, gain);
      tangents.requireFinite(line);
    }
  }

  measureVelocity(): void {
    const { state, sliding } = this.run;
    const { flowing } = state.program;
    for (let component = 0; component < flowing.length; component++)
      this.y[component] = state.marking[flowing[component]];
    sliding.system.derivative(state.time, this.y, this.tangents.velocity);
  }

  /** The derivative of a formula at the moving time. If it is to become a line's value, that line's new tangent. */
  slopeOf(formula: Expr, instance?: Instance, line = -1): Float64Array {
    const { tangents } = this;
    const slope = new Float64Array(tangents.count);
    addShift(slope, this.shift, tangents.addSlope(slope, formula, instance) - tangents.speedOf(line));
    tangents.requireFinite(slope);
    return slope;
  }
}
