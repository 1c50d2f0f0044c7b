import type { RunFailure } from "../state/incidents.ts";
import type { Crossing } from "../state/switches.ts";

export type StepVerdict =
  | { readonly kind: "accept" }
  /** The step is taken again, no further than `until`. `repair` may first change the marking that it starts from. */
  | { readonly kind: "reject"; readonly until: number; repair?(): void }
  /** The step holds up to `time` only. */
  | { readonly kind: "event"; readonly time: number; readonly crossings?: readonly Crossing[] }
  | { readonly kind: "fail"; readonly failure: RunFailure };

export const ACCEPT: StepVerdict = { kind: "accept" };

export const rejectUntil = (until: number): StepVerdict => (until < Infinity ? { kind: "reject", until } : ACCEPT);

/** Looks at the integrator's last step for something that error control cannot see. */
export interface StepCheck {
  /** `rejections` counts the earlier tries at this step. */
  check(rejections: number): StepVerdict;
}
