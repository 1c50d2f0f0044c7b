import { endOfInstant } from "../../spec/instant.ts";
import type { Delay } from "./delay.ts";
import { polynomialAt } from "./polynomial.ts";
import type { Samples } from "./samples.ts";
import type { System } from "./system.ts";

/** Breaks of a higher order are left to error control. */
const HIGHEST_ORDER = 3;
/** Steps are kept within the shortest lag, unless they could be this many times as long. That is tried ever sooner. */
const WORTH_OVERRUNNING = 8;
const AMBITION = 1.2;
/** A smaller change at a restart, in tolerances, is no jump. */
const LEAST_JUMP = 0.1;

/** Keeps the histories of a run up to date, and takes its delays from break to break. */
export class Memory {
  /** When a delay next leaves its stretch, within the last step. */
  due = Infinity;
  /** From here on, the delays that this step may overrun follow the present state. A Jacobian must see that. */
  overrunAt = 0;
  private leaving: readonly Delay[] = [];
  /** The order of the break that a restart at this time makes; at any other it is 1. */
  private passed = { time: Number.NaN, order: 1 };
  private isFresh = false;
  /** The step that the ODEs are thought to allow. */
  private natural = 0;
  private lagLimit = Infinity;

  constructor(
    private readonly system: System,
    private readonly samples: Samples,
  ) {}

  begin(): void {
    for (const history of this.system.histories) history.begin();
    for (const delay of this.system.delays) delay.begin();
    this.due = Infinity;
    this.natural = 0;
    this.noteJump();
  }

  noteJump(): void {
    this.passed.time = Number.NaN;
  }

  /** The flow goes on from this complete point. */
  resume(time: number, point: Float64Array, toleranceOf: (entry: number) => number): void {
    for (const history of this.system.histories)
      history.resume(time, point[history.entry], LEAST_JUMP * toleranceOf(history.entry));
    for (const delay of this.system.delays) delay.select(time, point[delay.lag]);
    this.due = Infinity;
    this.isFresh = true;
  }

  /** How far a step from this complete point may go. */
  limitAt(time: number, point: Float64Array): number {
    let limit = Infinity;
    this.lagLimit = Infinity;
    this.overrunAt = time;
    for (const delay of this.system.delays) {
      const lag = point[delay.lag];
      if (time + lag <= endOfInstant(time)) continue;
      limit = Math.min(limit, delay.nextStop(time, lag));
      if (this.natural < WORTH_OVERRUNNING * lag) this.lagLimit = Math.min(this.lagLimit, time + lag);
      else this.overrunAt = Math.max(this.overrunAt, time + (WORTH_OVERRUNNING / 2) * lag);
    }
    return Math.min(limit, this.lagLimit);
  }

  /** Writes the sampled step into the histories. It may yet be replaced. */
  record(start: number, end: number): void {
    for (const history of this.system.histories) history.add(start, end - start, this.samples.curves[history.entry]);
  }

  /** The step stands. */
  accept(start: number, end: number): void {
    const { system, samples } = this;
    if (system.delays.length === 0) return;
    this.record(start, end);
    this.natural = end === this.lagLimit ? AMBITION * Math.max(this.natural, end - start) : end - start;
    const order = this.passed.time === start ? this.passed.order : 1;
    for (const history of this.isFresh && order <= HIGHEST_ORDER ? system.histories : [])
      history.noteBend(start, end - start, order, samples.toleranceOf(history.entry));
    this.isFresh = false;
    const exits = system.delays.map((delay) =>
      delay.exitWithin(start, end, (time) =>
        polynomialAt(samples.curves[delay.lag], 0, (time - start) / (end - start)),
      ),
    );
    this.due = exits.reduce((first, exit) => Math.min(first, exit));
    if (this.due < Infinity) this.leaving = system.delays.filter((_, i) => exits[i] <= endOfInstant(this.due));
  }

  /** Call at the time that is `due`. `settle` has the run take in the new values. */
  pass(time: number, lagOf: (delay: Delay) => number, settle: () => void): void {
    const order = this.leaving.reduce((least, delay) => Math.min(least, delay.pass(time, lagOf(delay))), Infinity);
    this.due = Infinity;
    settle();
    this.passed = { time, order: order + 1 };
  }
}
