import type { Flow } from "../flow/flow.ts";
import type { RunState } from "../state/state.ts";
import { Direct } from "./direct.ts";
import { HazardIntegral } from "./hazard-integral.ts";
import type { Jumps } from "./jumps.ts";

/**
 * After Herajy and Heiner (2016): steady hazards have a clock of their own, so firings that cannot affect the ODEs
 * never touch the integrator. Varying hazards keep their integral, which keeps the method exact.
 */
export class Accelerated implements Jumps {
  private readonly steady: Direct;
  private readonly integral: HazardIntegral;

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
  ) {
    this.steady = new Direct(state, flow);
    this.integral = new HazardIntegral(state, flow, this.steady);
  }

  begin(): void {
    this.flow.odes.baseHazard[0] = 0;
    this.steady.begin();
    this.integral.begin();
  }

  changed(signal: number): void {
    this.steady.changed(signal);
  }

  beforeStep(): void {
    this.integral.beforeStep();
  }

  afterStep(): void {}

  next(horizon: number): number {
    const { steady, integral } = this;
    if (integral.isTooFastToTime()) return integral.race(steady, horizon);
    const due = integral.dueTime(Math.min(horizon, steady.dueTime()));
    const transition = steady.next(Math.min(due, horizon));
    if (transition >= 0 || due > horizon) return transition;
    integral.drawTarget();
    const total = integral.total();
    return total > 0 ? integral.transitionAt(this.state.random.uniform() * total) : -1;
  }
}
