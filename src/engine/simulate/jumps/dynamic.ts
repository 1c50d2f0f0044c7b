import { anyMarked, indicesWhere, linksFrom, markAll, positionOf } from "../../compile/links.ts";
import { transitionsWith } from "../../compile/program.ts";
import { Role } from "../../compile/roles.ts";
import { transitionName } from "../../net/flat.ts";
import { FIRINGS_WORTH_FLOWING } from "../../spec/settings.ts";
import type { RegimeChange } from "../../spec/trace.ts";
import type { Flow } from "../flow/flow.ts";
import type { RunState } from "../state/state.ts";
import type { Switches } from "../state/switches.ts";
import { Amounts } from "./amounts.ts";
import type { Hrssa } from "./hrssa.ts";

/** A flowing transition keeps flowing down to this fraction of the thresholds. */
const HYSTERESIS = 0.5;
const FEWEST_FIRINGS_BETWEEN_REVIEWS = 64;
const MOST_RECORDED_CHANGES = 100_000;

interface Parts {
  readonly state: RunState;
  readonly flow: Flow;
  readonly jumps: Hrssa;
  readonly switches: Switches;
  /** Tells the rest of the run of places that rounding has changed. */
  readonly signals: { changed(place: number): void; spread(): void };
}

/**
 * Moves transitions between jumping and flowing (after Herajy and Heiner, 2012). When one stops flowing, its total flow
 * is rounded at random to a whole number of firings. That gives whole tokens, and keeps means and conservation laws.
 */
export class Dynamic {
  record: RegimeChange[] = [];
  private readonly candidates: Int32Array;
  /** The candidates whose rate may be negative, of which a jump that is not enabled would not tell. */
  private readonly turning: readonly number[];
  private readonly rateThreshold: number;
  private readonly rateOf: (transition: number) => number;
  /** Beside `program.changes.targets`: the tokens that the place must hold for the transition to start flowing. */
  private readonly needed: Float64Array;
  private readonly amounts: Amounts;
  /** Per transition: it keeps jumping until the run has had this many firings. */
  private readonly heldUntil: Float64Array;
  /** Per place: below this, some transition must stop flowing. */
  readonly floors: Float64Array;
  firingsLeft = 0;

  constructor(private readonly parts: Parts) {
    const { program, settings } = parts.state;
    this.rateOf = parts.state.machine.code("flow");
    this.candidates = transitionsWith(program, (role) => role === Role.EITHER);
    this.turning = program.behaviours.flatMap(({ role, mayTurn, rows }) =>
      role === Role.EITHER && mayTurn ? [...rows.ids] : [],
    );
    this.rateThreshold = settings.rateThreshold ?? FIRINGS_WORTH_FLOWING / settings.end;
    this.needed = new Float64Array(program.changes.targets.length);
    this.amounts = new Amounts(parts.state, parts.switches);
    this.heldUntil = new Float64Array(program.transitionCount);
    this.floors = new Float64Array(program.placeCount);
  }

  /** Call once the switches are set. */
  begin(): void {
    const { program } = this.parts.state;
    this.amounts.begin();
    this.record = [];
    this.heldUntil.fill(0);
    this.reassess();
    const changed = new Set(this.record.map(({ transition }) => transition));
    for (const [j, role] of program.roles.entries()) {
      if (role <= Role.FLOW && !changed.has(transitionName(program.flat, j))) this.note(j);
    }
  }

  /** Call when constants or markings have been set, after `makeWhole`. */
  reassess(): void {
    const { program, machine, settings } = this.parts.state;
    for (const j of this.candidates) {
      machine.code("eachChange")(j, (place, change) => {
        this.needed[positionOf(program.changes, j, place)] = Math.max(settings.markingThreshold, 4) * Math.abs(change);
      });
    }
    this.amounts.survey(this.candidates);
    this.setFloors();
    this.holdCounted();
    this.review();
  }

  /** Rounds what has flowed, so that the places that hold tokens hold whole ones. */
  makeWhole(): void {
    const { state, flow, signals } = this.parts;
    flow.interrupt();
    for (const j of this.candidates) if (state.machine.memory.active[j] && !this.amounts.pinned[j]) this.roundFlow(j);
    signals.spread();
  }

  /**
   * Makes the places whole before a firing that might empty or copy them. Tells whether the transition is still enabled,
   * unless it `isSettled` that it fires.
   */
  prepareFor(transition: number, isSettled = false): boolean {
    const { state, flow } = this.parts;
    const { roles, changes } = state.program;
    const { moving } = flow.coupling;
    if (roles[transition] === Role.EITHER) return true;
    if (!anyMarked(changes, transition, moving) && !anyMarked(state.program.firingReads, transition, moving))
      return true;
    this.makeWhole();
    if (isSettled || state.machine.code("enabled")(transition)) return true;
    this.holdBack(transition);
    return false;
  }

  fired(transition: number): void {
    const { marking, program } = this.parts.state;
    const { starts, targets } = program.changes;
    let isDue = --this.firingsLeft <= 0;
    if (program.roles[transition] !== Role.EITHER && this.amounts.noteFiring(transition)) {
      this.setFloors();
      isDue = true;
    }
    for (let i = starts[transition]; i < starts[transition + 1]; i++)
      isDue ||= marking[targets[i]] < this.floors[targets[i]];
    if (isDue) this.review();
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
    for (const j of this.turning) if (!active[j] && this.rateOf(j) < 0) state.usable(j, this.rateOf(j));
  }

  /** A formula such as A % 2 changes every few tokens, so its place must stay whole. */
  private holdCounted(): void {
    const { state, switches } = this.parts;
    const { program, marking, settings } = state;
    if (!switches.isFloor.includes(1)) return;
    const counted = new Uint8Array(program.placeCount);
    for (const surface of indicesWhere(program.surfaceCount, (k) => switches.isFloor[k])) {
      for (const place of linksFrom(program.surfaceReads, surface).filter((signal) => signal < counted.length)) {
        const held = marking[place];
        marking[place]++;
        const moved = switches.measure(surface);
        marking[place] = held;
        if (Math.abs(moved - switches.measure(surface)) * settings.markingThreshold > 1) counted[place] = 1;
      }
    }
    for (const j of this.candidates) if (anyMarked(program.changes, j, counted)) this.heldUntil[j] = Infinity;
  }

  /** A test such as m < w holds as soon as a flow passes w, but only a whole firing can make it hold for tokens. */
  private holdBack(transition: number): void {
    const { program, work } = this.parts.state;
    const tested = new Uint8Array(program.readers.starts.length);
    markAll(program.reads, transition, tested);
    for (let k = program.surfaceCount - 1; k >= 0; k--)
      if (tested[program.placeCount + 1 + k]) markAll(program.surfaceReads, k, tested);
    for (const j of this.candidates)
      if (anyMarked(program.changes, j, tested))
        this.heldUntil[j] = Math.max(this.heldUntil[j], work.firings + FEWEST_FIRINGS_BETWEEN_REVIEWS);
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
        if (!flow.coupling.moving[place] && !this.amounts.isAmount[place])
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
    if (this.amounts.pinned[transition]) return true;
    if (this.parts.state.work.firings < this.heldUntil[transition]) return false;
    const share = machine.memory.active[transition] ? HYSTERESIS : 1;
    for (let i = starts[transition]; i < starts[transition + 1]; i++)
      if (marking[targets[i]] < share * this.needed[i]) return false;
    return this.fullRate(transition) >= share * this.rateThreshold;
  }

  /** On a threshold that switches it, a transition is as fast as on its faster side, so that it can slide there. */
  private fullRate(transition: number): number {
    const { state, switches } = this.parts;
    const { flowReads, placeCount } = state.program;
    const { u } = state.machine.memory;
    let rate = Math.abs(this.rateOf(transition));
    for (let i = flowReads.starts[transition]; i < flowReads.starts[transition + 1]; i++) {
      const surface = flowReads.targets[i] - placeCount - 1;
      if (surface < 0 || switches.side[surface] !== 0 || switches.onlyTime[surface]) continue;
      const before = u.slice(2 * surface, 2 * surface + 2);
      for (const share of [0, 1]) {
        switches.setShare(surface, share);
        rate = Math.max(rate, Math.abs(this.rateOf(transition)));
      }
      u.set(before, 2 * surface);
    }
    return rate;
  }

  private setFloors(): void {
    const { program, machine } = this.parts.state;
    const { starts, targets } = program.changes;
    this.floors.fill(-Infinity);
    for (const j of this.candidates) {
      if (!machine.memory.active[j] || this.amounts.pinned[j]) continue;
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
      const value = state.marking[place] + correction * change;
      state.marking[place] = this.amounts.isAmount[place] ? value : withoutDrift(value);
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

/** Integration keeps places and total flows in step only up to the round-off that builds up over its steps. */
function withoutDrift(value: number): number {
  const whole = Math.round(value);
  return Math.abs(value - whole) < 1e-4 ? whole + 0 : value;
}
