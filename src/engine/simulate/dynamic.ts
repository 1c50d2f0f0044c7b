import { anyMarked, linksFrom, markAll, positionOf, reversed } from "../compile/links.ts";
import { transitionsWith } from "../compile/program.ts";
import { Role } from "../compile/roles.ts";
import { snapToWhole } from "../expr/maths.ts";
import { groupOf, transitionName } from "../net/flat.ts";
import type { Flow } from "./flow.ts";
import type { Hrssa } from "./hrssa.ts";
import type { Signals } from "./signals.ts";
import type { RunState } from "./state.ts";
import { firstTime } from "./step-curve.ts";
import type { Switches } from "./switches.ts";
import type { RegimeChange } from "./trace.ts";

/** By default a transition flows if, at its present rate, it would fire this often in the whole run. */
const FIRINGS_WORTH_FLOWING = 10_000;
/** A flowing transition keeps flowing down to this fraction of the thresholds. */
const HYSTERESIS = 0.5;
const FEWEST_FIRINGS_BETWEEN_REVIEWS = 64;
const MOST_RECORDED_CHANGES = 100_000;

interface Parts {
  readonly state: RunState;
  readonly flow: Flow;
  readonly jumps: Hrssa;
  readonly switches: Switches;
  readonly signals: Signals;
}

/**
 * Moves transitions between jumping and flowing (after Herajy and Heiner, 2012). When one stops flowing, its total flow
 * is rounded at random to a whole number of firings. That gives whole tokens, and keeps means and conservation laws.
 */
export class Dynamic {
  record: RegimeChange[] = [];
  private readonly parts: Parts;
  private readonly candidates: Int32Array;
  private readonly rateThreshold: number;
  private readonly rateOf: (transition: number) => number;
  /** Beside `program.changes.targets`: the tokens that the place must hold for the transition to start flowing. */
  private readonly needed: Float64Array;
  /** Per transition: 1 if it changes an amount that is not a count of tokens, and so always flows. */
  private readonly pinned: Uint8Array;
  /** Per place: 1 if it holds such an amount. */
  private readonly isAmount: Uint8Array;
  /** Per transition: it keeps jumping until the run has had this many firings. */
  private readonly heldUntil: Float64Array;
  /** Per place: below this, some transition must stop flowing. */
  readonly floors: Float64Array;
  private firingsLeft = 0;

  constructor(parts: Parts) {
    const { program, settings } = parts.state;
    this.parts = parts;
    this.rateOf = parts.state.machine.code("flow");
    this.candidates = transitionsWith(program, (role) => role === Role.EITHER);
    this.rateThreshold = settings.rateThreshold ?? FIRINGS_WORTH_FLOWING / settings.end;
    this.needed = new Float64Array(program.changes.targets.length);
    this.pinned = new Uint8Array(program.transitionCount);
    this.isAmount = new Uint8Array(program.placeCount);
    this.heldUntil = new Float64Array(program.transitionCount);
    this.floors = new Float64Array(program.placeCount);
  }

  /** Call once the switches are set. */
  begin(): void {
    const { state, switches } = this.parts;
    const { program, marking, machine, settings } = state;
    const { isAmount } = this;
    for (let place = 0; place < isAmount.length; place++) isAmount[place] = +isFractional(marking[place]);
    for (const j of this.candidates) {
      machine.code("eachChange")(j, (place, change) => {
        if (isFractional(change)) isAmount[place] = 1;
        this.needed[positionOf(program.changes, j, place)] = Math.max(settings.markingThreshold, 4) * Math.abs(change);
      });
    }
    for (const [j, role] of program.roles.entries()) if (role === Role.FLOW) markAll(program.changes, j, isAmount);
    for (const [surface, threshold] of switches.threshold.entries()) {
      if (switches.placeOf(surface) >= 0 && Number.isFinite(threshold) && isFractional(threshold))
        isAmount[switches.placeOf(surface)] = 1;
    }
    this.record = [];
    this.floors.fill(-Infinity);
    this.heldUntil.fill(0);
    this.pinned.fill(0);
    this.pin();
    this.review();
    const changed = new Set(this.record.map(({ transition }) => transition));
    for (const [j, role] of program.roles.entries()) {
      if (role <= Role.FLOW && !changed.has(transitionName(program.flat, j))) this.note(j);
    }
  }

  /** Ends the step where a place first gets too low for what flows through it. */
  cutStep(): void {
    const { flow, state } = this.parts;
    const { curve } = flow;
    for (const component of flow.coupling.components) {
      const floor = this.floors[state.program.flowing[component]];
      const isLow = (time: number): boolean => curve.at(component, time) < floor;
      if (isLow(flow.reach)) flow.reach = firstTime(curve.start, flow.reach, isLow);
    }
  }

  /** Makes the places whole before a firing that might empty or copy them. Tells whether the transition is still enabled. */
  prepareFor(transition: number): boolean {
    const { state, flow, signals } = this.parts;
    const { roles, changes } = state.program;
    const { moving } = flow.coupling;
    if (roles[transition] === Role.EITHER) return true;
    if (!anyMarked(changes, transition, moving) && !anyMarked(state.program.firingReads, transition, moving))
      return true;
    flow.interrupt();
    for (const j of this.candidates) if (state.machine.memory.active[j] && !this.pinned[j]) this.roundFlow(j);
    signals.spread();
    if (state.machine.code("enabled")(transition)) return true;
    this.holdBack(transition);
    return false;
  }

  /** Tells whether that led to a review. */
  fired(transition: number): boolean {
    const { marking, program } = this.parts.state;
    const { starts, targets } = program.changes;
    let isDue = --this.firingsLeft <= 0;
    if (program.roles[transition] !== Role.EITHER && this.leftFraction(transition)) isDue = true;
    for (let i = starts[transition]; i < starts[transition + 1]; i++)
      isDue ||= marking[targets[i]] < this.floors[targets[i]];
    if (isDue) this.review();
    return isDue;
  }

  review(): void {
    const { state, flow } = this.parts;
    const { active } = state.machine.memory;
    this.firingsLeft = Math.max(FEWEST_FIRINGS_BETWEEN_REVIEWS, this.candidates.length);
    flow.sync(state.time);
    const { candidates } = this;
    let first = 0;
    while (first < candidates.length && +this.shouldFlow(candidates[first]) === active[candidates[first]]) first++;
    if (first < candidates.length)
      this.repartition([...candidates.subarray(first)].filter((j) => +this.shouldFlow(j) !== active[j]));
  }

  /** Pins the continuous transitions that change an amount. What else they change is then an amount too. */
  private pin(): void {
    const { changes, flat } = this.parts.state.program;
    const waiting = [...this.isAmount.keys()].filter((place) => this.isAmount[place]);
    if (waiting.length === 0) return;
    const changers = this.parts.state.machine.once("changers", () => reversed(changes, this.isAmount.length));
    for (const place of waiting) {
      for (const j of linksFrom(changers, place)) {
        if (this.pinned[j] || groupOf(flat.transitions, j).kind !== "continuous") continue;
        this.pinned[j] = 1;
        for (const other of linksFrom(changes, j)) if (!this.isAmount[other]) waiting.push(other);
        markAll(changes, j, this.isAmount);
      }
    }
  }

  /** Tells whether a firing on whole places has turned one into an amount. */
  private leftFraction(transition: number): boolean {
    const { marking, program } = this.parts.state;
    const fresh = linksFrom(program.changes, transition).filter(
      (place) => !this.isAmount[place] && isFractional(marking[place]),
    );
    if (fresh.length === 0) return false;
    for (const place of fresh) this.isAmount[place] = 1;
    this.pin();
    this.setFloors();
    return true;
  }

  /** A test such as m < w holds as soon as a flow passes w, but only a whole firing can make it hold for tokens. */
  private holdBack(transition: number): void {
    const { program, work } = this.parts.state;
    const tested = new Uint8Array(program.readers.starts.length);
    markAll(program.reads, transition, tested);
    for (let k = program.surfaceCount - 1; k >= 0; k--)
      if (tested[program.placeCount + 1 + k]) markAll(program.surfaceReads, k, tested);
    for (const j of this.candidates)
      if (anyMarked(program.changes, j, tested)) this.heldUntil[j] = work.firings + FEWEST_FIRINGS_BETWEEN_REVIEWS;
    this.review();
  }

  private repartition(switching: readonly number[]): void {
    const { state, flow, jumps, signals } = this.parts;
    const { active } = state.machine.memory;
    flow.interrupt();
    for (const j of switching) {
      if (active[j]) this.roundFlow(j);
      active[j] ^= 1;
      this.note(j);
    }
    flow.recouple();
    this.setFloors();
    for (const j of switching) {
      for (const place of linksFrom(state.program.changes, j)) {
        if (!flow.coupling.moving[place] && !this.isAmount[place])
          state.marking[place] = Math.round(state.marking[place]) + 0;
        signals.changed(place);
      }
      for (const signal of linksFrom(state.program.reads, j))
        if (signal < state.program.placeCount) jumps.changed(signal);
    }
    signals.spread();
    for (const j of switching) jumps.renew(j);
  }

  private shouldFlow(transition: number): boolean {
    const { marking, program, machine } = this.parts.state;
    const { starts, targets } = program.changes;
    if (this.pinned[transition]) return true;
    if (this.parts.state.work.firings < this.heldUntil[transition]) return false;
    const share = machine.memory.active[transition] ? HYSTERESIS : 1;
    for (let i = starts[transition]; i < starts[transition + 1]; i++)
      if (marking[targets[i]] < share * this.needed[i]) return false;
    return Math.abs(this.rateOf(transition)) >= share * this.rateThreshold;
  }

  private setFloors(): void {
    const { program, machine } = this.parts.state;
    const { starts, targets } = program.changes;
    this.floors.fill(-Infinity);
    for (const j of this.candidates) {
      if (!machine.memory.active[j] || this.pinned[j]) continue;
      for (let i = starts[j]; i < starts[j + 1]; i++)
        this.floors[targets[i]] = Math.max(this.floors[targets[i]], HYSTERESIS * this.needed[i]);
    }
  }

  private roundFlow(transition: number): void {
    const { state, flow, signals } = this.parts;
    const component = flow.odes.totalOf[transition];
    const whole = Math.floor(flow.y[component] + state.random.uniform());
    const correction = whole - flow.y[component];
    flow.y[component] = whole;
    state.machine.code("eachChange")(transition, (place, change) => {
      state.marking[place] = withoutDrift(state.marking[place] + correction * change);
      signals.changed(place);
    });
  }

  private note(transition: number): void {
    const { time, program, machine } = this.parts.state;
    if (this.record.length >= MOST_RECORDED_CHANGES + program.transitionCount) return;
    const regime = machine.memory.active[transition] ? "continuous" : "stochastic";
    this.record.push({ time, transition: transitionName(program.flat, transition), regime });
  }
}

const isFractional = (value: number): boolean => !Number.isInteger(snapToWhole(value));

/** Integration keeps places and total flows in step only up to the round-off that builds up over its steps. */
function withoutDrift(value: number): number {
  const whole = Math.round(value);
  return Math.abs(value - whole) < 1e-4 ? whole + 0 : value;
}
