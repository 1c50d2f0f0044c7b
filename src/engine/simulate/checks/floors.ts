import { firstTime } from "../flow/bisection.ts";
import type { Flow } from "../flow/flow.ts";
import { ACCEPT, type StepCheck, type StepVerdict } from "./check.ts";

/** Under `dynamic`, ends a step where a place first gets too low for what flows through it. */
export class Floors implements StepCheck {
  /** `flowing` has the place of each component, and `floors` the floor of each place. */
  constructor(
    private readonly flow: Flow,
    private readonly flowing: Int32Array,
    private readonly floors: Float64Array,
  ) {}

  check(): StepVerdict {
    const { curve, coupling, reach } = this.flow;
    let time = reach;
    for (const component of coupling.components) {
      const floor = this.floors[this.flowing[component]];
      const isLow = (at: number): boolean => curve.at(component, at) < floor;
      if (isLow(time)) time = firstTime(curve.start, time, isLow);
    }
    return time < reach ? { kind: "event", time } : ACCEPT;
  }
}
