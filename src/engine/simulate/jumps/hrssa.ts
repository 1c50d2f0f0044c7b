import type { Behaviour } from "../../compile/behaviour.ts";
import type { Links } from "../../compile/links.ts";
import { hazardVaries } from "../../compile/ode-code.ts";
import { mayJump } from "../../compile/roles.ts";
import type { TransitionCode } from "../../compile/transition-code.ts";
import { hasLimitedDomain } from "../../expr/algebra.ts";
import { fixedVector } from "../../ode/stepper.ts";
import { firstTime } from "../flow/bisection.ts";
import type { Flow } from "../flow/flow.ts";
import { type Members, membersOf, readersAmong } from "../state/members.ts";
import type { RunState } from "../state/state.ts";
import { createSelector } from "./group-selector.ts";
import type { Jumps } from "./jumps.ts";
import type { Selector } from "./selector.ts";

/** How far, relatively, a place may stray before the bounds that depend on it are renewed. */
const SLACK = 0.1;
/** Below this a count's box is a point: any wider, and its bounds would be too loose to pay. */
const FEW_TOKENS = 25;
const MOST_REJECTIONS = 12;
const MOST_BLIND_WINDOWS = 10_000;

/**
 * Rejection sampling (Marchetti, Priami and Thanh, 2016). Each place has a box, and each hazard has bounds that hold
 * on the boxes, by interval arithmetic. A moving place's box encloses its curve over a window of the current step.
 */
export class Hrssa implements Jumps {
  readonly members: Members;
  private readonly readers: Links;
  readonly selector: Selector;
  private readonly value: TransitionCode["value"];
  private readonly valueBounds: TransitionCode["valueBounds"];
  /** Per signal up to time. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  private readonly slack: Float64Array;
  /** Per member. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** Transitions whose hazards vary, and are not defined everywhere. */
  readonly partial: Int32Array;
  /** Transitions whose upper bound is not finite on the present boxes. */
  unbounded: number[] = [];
  left = 0;
  windowEnd = 0;
  windowLength = Infinity;
  rejections = 0;
  private blindWindows = 0;

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
  ) {
    const { machine, program, marking } = state;
    this.members = membersOf(machine, "jumps", (j) => mayJump(program.roles[j]));
    this.readers = readersAmong(machine, "jumps", (j) => mayJump(program.roles[j]));
    const { length } = this.members.transitions;
    this.selector = createSelector(length);
    this.value = machine.code("value");
    this.valueBounds = machine.code("valueBounds");
    this.partial = machine.once("partial hazards", () => {
      const isPartial = (behaviour: Behaviour): boolean =>
        mayJump(behaviour.role) && hazardVaries(behaviour, program.traits) && hasLimitedDomain(behaviour.values);
      return Int32Array.from(program.behaviours.filter(isPartial).flatMap(({ rows }) => [...rows.ids]));
    });
    this.low = fixedVector(marking.length);
    this.high = fixedVector(marking.length);
    this.slack = fixedVector(marking.length);
    this.least = fixedVector(length);
    this.most = fixedVector(length);
  }

  begin(): void {
    this.low.set(this.state.marking);
    this.high.set(this.state.marking);
    this.slack.fill(SLACK);
    this.selector.clear();
    this.unbounded.length = 0;
    this.windowLength = Infinity;
    this.rejections = 0;
    this.blindWindows = 0;
    for (const transition of this.members.transitions) this.renew(transition);
    this.left = this.state.random.exponential();
  }

  changed(signal: number): void {
    const { marking } = this.state;
    if (signal < marking.length) {
      const value = marking[signal];
      // A moving place gets its box from the step that follows.
      if ((value >= this.low[signal] && value <= this.high[signal]) || this.flow.coupling.moving[signal]) return;
      this.setBox(signal, value, value, value < FEW_TOKENS ? 0 : this.nextSlack(signal));
    }
    this.renewReaders(signal);
  }

  beforeStep(): void {}

  afterStep(): void {
    this.openWindow();
  }

  next(horizon: number): number {
    const { state, selector } = this;
    for (;;) {
      if (this.unbounded.length > 0) this.makeBounded();
      const stop = Math.min(horizon, this.windowEnd);
      const total = selector.total();
      const time = state.time + this.left / total;
      if (time <= stop) {
        state.time = time;
        this.left = state.random.exponential();
        const index = selector.pick(state.random);
        if (this.accepts(index)) return this.members.transitions[index];
      } else {
        this.left = Math.max(0, this.left - total * (stop - state.time));
        state.time = stop;
        if (stop === this.windowEnd) this.windowLength *= 2;
        if (stop === horizon) return -1;
        this.openWindow();
      }
    }
  }

  /** Renews a transition's bounds. One that is flowing has no hazard. */
  renew(transition: number): void {
    const { result, active } = this.state.machine.memory;
    if (active[transition]) result[0] = result[1] = 0;
    else this.valueBounds(transition, this.low, this.high);
    const index = this.members.indexOf[transition];
    const isBounded = result[1] < Infinity;
    this.least[index] = result[0];
    this.most[index] = isBounded && result[1] > 0 ? result[1] : 0;
    this.selector.set(index, this.most[index]);
    if (!isBounded) this.unbounded.push(transition);
    else if (result[0] < 0) this.hazardNow(transition);
  }

  private accepts(index: number): boolean {
    const least = this.least[index];
    const most = this.most[index];
    const height = least === most ? 0 : this.state.random.uniform() * most;
    if (!(height < least) && this.rejects(index, height)) return false;
    this.rejections = 0;
    return true;
  }

  /** For a candidate whose height the lower bound does not settle. */
  rejects(index: number, height: number): boolean {
    const transition = this.members.transitions[index];
    if (height < this.hazardNow(transition)) return false;
    if (++this.rejections >= MOST_REJECTIONS) this.tighten(transition);
    return true;
  }

  private hazardNow(transition: number): number {
    const { state } = this;
    this.flow.syncSome(state.program.reads, transition, state.time);
    return state.usable(transition, this.value(transition));
  }

  private openWindow(): void {
    const { monitored } = this.flow.coupling;
    const { time } = this.state;
    this.windowEnd = Math.min(this.flow.reach, time + Math.max(this.windowLength, this.shortestWindow()));
    if (this.windowEnd < Infinity)
      for (let i = 0; i < this.partial.length; i++) this.endWindowWhereUndefined(this.partial[i]);
    for (let i = 0; i < monitored.length; i++) if (this.cover(monitored[i], false)) this.renewReaders(monitored[i]);
  }

  /** Bounds say nothing of where a hazard stops being a number, so that is looked for, and met by the next window. */
  private endWindowWhereUndefined(transition: number): void {
    const { state } = this;
    const isUndefined = (time: number): boolean => {
      this.flow.syncSome(state.program.reads, transition, time);
      return Number.isNaN(this.value(transition)) && Number.isNaN(state.valueWithoutNoise(transition));
    };
    if (state.machine.memory.active[transition] || !isUndefined(this.windowEnd)) return;
    this.hazardNow(transition);
    this.windowEnd = firstTime(state.time, this.windowEnd, isUndefined);
  }

  /** Makes a signal's box hold its values over the window. Tells whether the box changed. */
  private cover(signal: number, anew: boolean): boolean {
    const { time, program, marking } = this.state;
    const { curve, coupling } = this.flow;
    if (signal === program.placeCount) this.setBox(signal, time, this.windowEnd, 0);
    else if (coupling.moving[signal]) {
      curve.enclose(program.componentOf[signal], time, this.windowEnd);
      if (!anew && curve.low >= this.low[signal] && curve.high <= this.high[signal]) return false;
      this.setBox(signal, curve.low, curve.high, anew ? this.slack[signal] : this.nextSlack(signal));
    } else this.setBox(signal, marking[signal], marking[signal], 0);
    return true;
  }

  private setBox(signal: number, low: number, high: number, slack: number): void {
    this.low[signal] = low - slack * Math.abs(low);
    this.high[signal] = high + slack * Math.abs(high);
  }

  /** A box that was outgrown comes back wider. */
  private nextSlack(signal: number): number {
    this.slack[signal] = Math.min(SLACK, 2 * this.slack[signal] + 1e-6);
    return this.slack[signal];
  }

  private renewReaders(signal: number): void {
    const { starts, targets } = this.readers;
    for (let i = starts[signal]; i < starts[signal + 1]; i++) this.renew(targets[i]);
  }

  shortestWindow(): number {
    return 8 * Number.EPSILON * this.state.time || Number.MIN_VALUE;
  }

  /** Shrinks the window and the boxes that a transition's bounds come from. */
  private tighten(transition: number): void {
    const { time, program } = this.state;
    const { starts, targets } = program.reads;
    this.rejections = 0;
    if (this.windowEnd < Infinity) {
      this.windowLength = Math.max((this.windowEnd - time) / 2, this.shortestWindow());
      this.windowEnd = Math.min(this.windowEnd, time + this.windowLength);
    }
    for (let i = starts[transition]; i < starts[transition + 1] && targets[i] <= program.placeCount; i++) {
      this.slack[targets[i]] /= 8;
      this.cover(targets[i], true);
      this.renewReaders(targets[i]);
    }
  }

  /** Tightens until each bound is finite. Over a window of no length, the hazard itself will do. */
  private makeBounded(): void {
    const { state } = this;
    const blind = new Set<number>();
    for (let tries = 0; this.unbounded.length > 0; tries++) {
      const waiting = [...new Set(this.unbounded)];
      this.unbounded = [];
      for (const transition of waiting) this.hazardNow(transition);
      if (this.windowEnd - state.time > 2 * this.shortestWindow() || tries < MOST_REJECTIONS) {
        for (const transition of waiting) this.tighten(transition);
        if (tries < 200) continue;
      }
      for (const transition of [...waiting, ...this.unbounded.splice(0)]) blind.add(transition);
    }
    this.blindWindows = blind.size > 0 ? this.blindWindows + 1 : 0;
    for (const transition of blind) {
      const index = this.members.indexOf[transition];
      this.least[index] = 0;
      this.most[index] = this.hazardNow(transition);
      this.selector.set(index, this.most[index]);
      if (this.blindWindows > MOST_BLIND_WINDOWS) {
        throw state.incidents.failure(
          "bad-value",
          { transition },
          state.time,
          "no bound on its rate can be found. Choose the algorithm exact",
        );
      }
    }
    // Boxes that hold nothing make the next window renew the bounds that were guessed.
    if (blind.size > 0)
      for (const signal of this.flow.coupling.monitored) this.setBox(signal, Number.NaN, Number.NaN, 0);
  }
}
