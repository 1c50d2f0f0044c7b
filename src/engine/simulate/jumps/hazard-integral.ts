import { Role } from "../../compile/roles.ts";
import type { Flow } from "../flow/flow.ts";
import { membersOf } from "../state/members.ts";
import type { RunState } from "../state/state.ts";
import type { Direct } from "./direct.ts";

/** The integrator's tolerance is relative, so the integral starts again from 0 when it gets this large. */
const LARGEST_INTEGRAL = 100;
/** An error in probability, far below the integrator's own. */
export const ROOT_TOLERANCE = 1e-9;

/** A hazard times the time, at which a wait is one instant. */
export const TOO_FAST = 1e11;

/** The hazards that vary between events: their integral, a component of the ODEs, and the draw among them. */
export class HazardIntegral {
  /** The unit exponential that is being used up. */
  drawn = 0;
  readonly varying: Int32Array;
  private readonly sums: Float64Array;
  private readonly value: (transition: number) => number;

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
    steady: Direct,
  ) {
    this.varying = membersOf(
      state.machine,
      "varying",
      (j) => state.program.roles[j] === Role.JUMP && steady.members.indexOf[j] < 0,
    ).transitions;
    this.sums = new Float64Array(this.varying.length + 1);
    this.value = state.machine.code("value");
  }

  begin(): void {
    this.flow.hazardTarget = this.flow.y[this.flow.odes.hazard];
    this.drawTarget();
  }

  beforeStep(): void {
    const { flow } = this;
    if (flow.interrupted) return;
    // Between firings this is what notices a hazard that has gone negative.
    this.total();
    if (flow.y[flow.odes.hazard] > LARGEST_INTEGRAL) flow.interrupt();
  }

  /** Whether the hazards are so high that the wait is lost in the clock's last digits. */
  isTooFastToTime(): boolean {
    const { curve, odes, integrator } = this.flow;
    const mean = (integrator.y[odes.hazard] - curve.output.coefficients[odes.hazard]) * curve.perTime;
    const { time } = this.state;
    return mean * time > TOO_FAST && (this.total() + odes.baseHazard[0]) * time > TOO_FAST;
  }

  /** Draws the next firing from the hazards as they are now, and a new target, which the lack of memory allows. */
  race(steady: Direct, horizon: number): number {
    const { state, flow } = this;
    const varying = this.total();
    const total = varying + steady.selector.total();
    const due = state.time + state.random.exponential() / total;
    state.time = Math.min(due, horizon);
    flow.hazardTarget = flow.curve.at(flow.odes.hazard, state.time);
    this.drawTarget();
    if (due > horizon) return -1;
    const point = state.random.uniform() * total;
    return point < varying ? this.transitionAt(point) : steady.pick();
  }

  /** When the integral reaches its target, by Newton's method kept within a bracket; infinite if not by `until`. */
  dueTime(until: number): number {
    const { curve, hazardTarget } = this.flow;
    const component = this.flow.odes.hazard;
    if (curve.at(component, until) < hazardTarget) return Infinity;
    let early = this.state.time;
    let late = until;
    let time = early;
    for (let tries = 0; tries < 100; tries++) {
      const excess = curve.at(component, time) - hazardTarget;
      if (Math.abs(excess) < ROOT_TOLERANCE) return time;
      if (excess < 0) early = time;
      else late = time;
      time -= excess / curve.slopeAt(component, time);
      if (!(time > early && time < late)) time = (early + late) / 2;
      if (time <= early || time >= late) break;
    }
    return late;
  }

  drawTarget(): void {
    this.drawn = this.state.random.exponential();
    this.flow.hazardTarget += this.drawn;
  }

  /** How much the integral must still grow. */
  remaining(): number {
    this.flow.sync(this.state.time);
    return this.flow.hazardTarget - this.flow.y[this.flow.odes.hazard];
  }

  /** The sum of the hazards now. */
  total(): number {
    const { varying, sums, state } = this;
    this.flow.sync(state.time);
    for (let i = 0; i < varying.length; i++) sums[i + 1] = sums[i] + state.usable(varying[i], this.value(varying[i]));
    return sums[varying.length];
  }

  /** The transition at a point below the last `total`. */
  transitionAt(point: number): number {
    let index = 0;
    while (index + 1 < this.varying.length && this.sums[index + 1] <= point) index++;
    return this.varying[index];
  }
}
