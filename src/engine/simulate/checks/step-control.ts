import type { Flow } from "../flow/flow.ts";
import type { Crossing } from "../state/switches.ts";
import type { StepCheck } from "./check.ts";

const NONE: readonly Crossing[] = [];

/** Puts each step to the checks, in order, and acts on their verdicts. Those that may reject it must come first. */
export class StepControl {
  /** Those that were located in the step. */
  crossings = NONE;

  constructor(
    private readonly flow: Flow,
    readonly checks: readonly StepCheck[],
  ) {}

  /** Leaves the flow with a step that all checks accept up to its `reach`. */
  review(): void {
    const { flow, checks } = this;
    this.crossings = NONE;
    if (flow.coupling.idle) return;
    for (let i = 0, rejections = 0; i < checks.length; i++) {
      const verdict = checks[i].check(rejections);
      if (verdict.kind === "accept") continue;
      if (verdict.kind === "event") {
        flow.reach = Math.min(flow.reach, verdict.time);
        this.crossings = verdict.crossings ?? this.crossings;
        continue;
      }
      flow.interrupt();
      if (verdict.kind === "fail") throw verdict.failure;
      verdict.repair?.();
      flow.step(verdict.until);
      rejections++;
      i = -1;
    }
  }
}
