import type { FastPath } from "../admission.ts";
import type { BurstScope } from "./scope.ts";

/** What a burst's function leaves for its caller to do. */
export const Handover = {
  /** Nothing. */
  DONE: 0,
  /** All of it: it has changed nothing that matters. */
  DECLINED: 1,
  /** To put the step to the checks. */
  EXAMINE: 2,
  /** To fire the chosen transition. */
  FIRE: 3,
  /** To tell of the places that the chosen transition has changed. */
  SPREAD: 4,
  /** To review the partition. */
  REVIEW: 5,
} as const;
export type Handover = (typeof Handover)[keyof typeof Handover];

// In these texts, a plus sign before a call tells V8 that it gives a number, so that no branch has to allocate one.

/** Texts that read the last step's curve. Its values and slopes are good only if `isExplicit` holds. */
export interface CurveText {
  readonly isExplicit: string;
  /** `theta` is the fraction of the step, and the slope is in terms of it. */
  valueAt(component: number, theta: string): string;
  slopeAt(component: number, theta: string): string;
  /** `Flow.sync` at `t`, which is within the step. */
  sync(): string;
}

/** The text that an algorithm contributes to a burst, in which `t` is the time and `limit` the latest that it may reach. */
export interface BurstSampler {
  /** What the text may name, besides the burst's own scope. */
  readonly scope: BurstScope;
  /** By the number that `choice` leaves in `index`. */
  readonly transitions: readonly number[];
  /** Whether the two texts for a step can stand in for the algorithm's own methods. */
  readonly stepsPlainly: boolean;
  /** It may be done twice. */
  readonly beforeRestart: string;
  /** `within` gives a test that a moving place stays between two bounds over the whole step. */
  afterStep(within: (place: number, low: string, high: string) => string): string;
  /** Moves `t` and `state.time` to the next firing. It may return `DONE`, or `DECLINED` before any draw. */
  choice(curve: CurveText): string;
  /** Every firing puts the step out of date. */
  readonly alwaysInterrupts: boolean;
  changed(place: number): string;
}

export const lines = <Item>(items: Iterable<Item>, line: (item: Item, index: number) => string): string =>
  Array.from(items, line).join("\n");

export const allOf = (tests: readonly string[]): string => (tests.length > 0 ? tests.join(" && ") : "true");

/** Partial sums in the order of `ListSelector`: their declarations, the total, and the number of those that a point has passed. */
export function partialSums(
  name: string,
  terms: readonly string[],
): { declare: string; total: string; passed(point: string): string } {
  return {
    declare: lines(terms, (term, i) => `const ${name}${i} = ${i > 0 ? `${name}${i - 1} + ` : ""}${term};`),
    total: terms.length > 0 ? `${name}${terms.length - 1}` : "0",
    passed: (point) => ["0", ...terms.slice(1).map((_, i) => `+(${name}${i} <= ${point})`)].join(" + "),
  };
}

/** In one call of `take`. */
export const MOST_EVENTS = 1024;

export interface Bursts {
  readonly path: FastPath;
  /** Does what some calls of `run.step` would, to the bit, and gives their number. */
  take(): number;
}
