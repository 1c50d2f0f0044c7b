import type { Flow } from "../flow/flow.ts";
import type { RunState } from "../state/state.ts";
import { Direct } from "./direct.ts";
import { HazardIntegral } from "./hazard-integral.ts";
import type { Jumps } from "./jumps.ts";

/** Haseltine and Rawlings (2002): one integral of all hazards among the ODEs, and a restart at every firing. */
export class Exact implements Jumps {
  readonly steady: Direct;
  readonly integral: HazardIntegral;

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
  ) {
    this.steady = new Direct(state, flow);
    this.integral = new HazardIntegral(state, flow, this.steady);
  }

  begin(): void {
    this.steady.begin();
    this.integral.begin();
  }

  changed(signal: number): void {
    this.flow.interrupt();
    this.steady.changed(signal);
  }

  beforeStep(): void {
    this.integral.beforeStep();
    this.flow.odes.baseHazard[0] = this.steady.selector.total();
  }

  afterStep(): void {}

  next(horizon: number): number {
    const { state, integral } = this;
    if (integral.isTooFastToTime()) return integral.race(this.steady, horizon);
    const due = integral.dueTime(horizon);
    state.time = Math.min(due, horizon);
    if (due > horizon) return -1;
    integral.drawTarget();
    const varying = integral.total();
    const steady = this.steady.selector.total();
    const point = state.random.uniform() * (varying + steady);
    if (point < varying) return integral.transitionAt(point);
    return steady > 0 ? this.steady.pick() : -1;
  }

  progress(): { integral: number; target: number } {
    return { integral: this.integral.drawn - this.integral.remaining(), target: this.integral.drawn };
  }
}
