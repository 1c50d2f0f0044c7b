import type { Owner } from "../../compile/constraints.ts";
import { endOfInstant } from "../../spec/instant.ts";
import { firstTime } from "../flow/bisection.ts";
import { shortNumber } from "../state/incidents.ts";
import type { History } from "./history.ts";
import type { Fault, Stage } from "./stage.ts";

/** Samples of a step, in which a lag that varies is looked at for a break. */
const SAMPLES = 16;
/** A step covers at most so many earlier ones, or a pulse among them could fall between its samples. */
const MOST_PIECES = 8;
/** A lag that varies is known to about this part of itself. */
const LAG_PRECISION = 1e-8;
/** For the slope of the past, as a part of the time. */
const DIFFERENCE = 1e-7;

const instantAt = (time: number): number => endOfInstant(time) - time;

/** What the delays of a run share. */
export interface Frontier {
  /** Histories are final up to here. */
  known: number;
  /** Something has looked beyond it, into the step that is being taken. */
  isOverrun: boolean;
}

/**
 * Reads a history, some lag ago. Like a switch, it keeps to the stretch between two breaks until the run takes it over
 * one, so that the ODEs stay smooth.
 */
export class Delay implements Stage {
  /** The break at which its stretch begins. */
  private from = -Infinity;
  /** The present value of the formula, if the last solution used it; otherwise NaN. */
  used = Number.NaN;

  constructor(
    readonly owner: Owner,
    readonly history: History,
    /** Entries of a point. */
    readonly entry: number,
    readonly lag: number,
    /** The lag changes at events only. */
    readonly isSteady: boolean,
    private readonly frontier: Frontier,
  ) {}

  private get to(): number {
    return this.history.breakAfter(this.from);
  }

  begin(): void {
    this.from = -Infinity;
  }

  solve(point: Float64Array, hasJumped: boolean): Fault | undefined {
    const { history, frontier, owner } = this;
    const [time, lag] = [point[point.length - 1], point[this.lag]];
    this.used = Number.NaN;
    if (lag < -LAG_PRECISION * time) return { owner, cause: `its delay() looks ${shortNumber(-lag)} into the future` };
    if (hasJumped) this.select(time, lag);
    const [then, { from, to }] = [time - lag, this];
    if (lag <= instantAt(time) && to === Infinity) point[this.entry] = this.used = point[history.entry];
    else if (from === -Infinity) point[this.entry] = history.before(then);
    else if (history.keptFrom > Math.max(0, then))
      return { owner, cause: `its delay() has grown to ${shortNumber(lag)}, which is more than was kept of the past` };
    else {
      point[this.entry] = history.at(then, from, to);
      const overrun = to < Infinity ? 0 : then - frontier.known;
      frontier.isOverrun ||= overrun > instantAt(time);
      // Close to the present, only the change over the lag is taken from the curve that was foreseen.
      if (overrun > Math.max(lag, 0)) {
        this.used = point[history.entry];
        point[this.entry] += this.used - history.at(time, from, to);
      }
    }
    return Number.isFinite(point[this.entry]) ? undefined : { owner, cause: "its delay() has no value before time 0" };
  }

  differentiate(point: Float64Array, slopes: Float64Array): void {
    const isPresent = point[this.lag] <= instantAt(point[point.length - 1]);
    const pace = slopes[point.length - 1] - slopes[this.lag];
    slopes[this.entry] = isPresent ? slopes[this.history.entry] : pace * this.slopeAt(point);
  }

  estimateNoise(point: Float64Array, noise: Float64Array): void {
    const blur = Number.EPSILON * (point[point.length - 1] + point[this.lag]) + noise[this.lag];
    const { history } = this;
    history.noise = Math.max(history.noise, noise[history.entry]);
    noise[this.entry] = 4 * history.noise + (blur * Math.abs(this.slopeAt(point)) || 0);
  }

  /** How far a step may go: to the next break, if that is known outright, and over no more than it can see of the past. */
  nextStop(time: number, lag: number): number {
    const seen = this.history.startAfter(time - lag, MOST_PIECES) + lag;
    return Math.min(this.isSteady ? this.to + lag : Infinity, seen > endOfInstant(time) ? seen : Infinity);
  }

  /** When it leaves its stretch in a step; infinite if it does not. */
  exitWithin(start: number, end: number, lagAt: (time: number) => number): number {
    this.select(start, lagAt(start));
    const { from, to, history } = this;
    const isOutside = (time: number): boolean => {
      const lag = lagAt(time);
      history.longestLag = Math.max(history.longestLag, lag);
      return time - lag >= to || time - lag < from - 2 * this.slack(time, lag);
    };
    const samples = this.isSteady ? 1 : SAMPLES;
    for (let i = 1, before = start; i <= samples; i++) {
      const time = i < samples ? start + ((end - start) * i) / samples : end;
      if (isOutside(time)) return this.isSteady ? Math.min(end, to + lagAt(end)) : firstTime(before, time, isOutside);
      before = time;
    }
    return end - lagAt(end) + instantAt(end) >= to ? end : Infinity;
  }

  /** Takes it over the break that it has reached, and gives the order of that. */
  pass(time: number, lag: number): number {
    const { from, to, history } = this;
    const isOnward = to - (time - lag) <= time - lag - from || from === -Infinity;
    this.from = isOnward ? to : history.breakUpTo(time - lag);
    return history.orderAt(isOnward ? to : from);
  }

  /** Moves to the stretch that it looks at, unless it is only just outside its own. */
  select(time: number, lag: number): void {
    const then = time - lag + instantAt(time);
    if (then >= this.to || then < this.from - this.slack(time, lag)) this.from = this.history.breakUpTo(then);
  }

  private slack(time: number, lag: number): number {
    return instantAt(time) + (this.isSteady ? 0 : LAG_PRECISION * Math.abs(lag));
  }

  private slopeAt(point: Float64Array): number {
    const { history, from, to } = this;
    const lag = point[this.lag];
    const then = point[point.length - 1] - lag;
    if (from > -Infinity) return history.at(then, from, to, 1);
    return (history.before(then) - history.before(then - DIFFERENCE * lag)) / (DIFFERENCE * lag);
  }
}
