import { linksFrom, markAll, reversed } from "../../compile/links.ts";
import { Role } from "../../compile/roles.ts";
import { snapToWhole } from "../../expr/maths.ts";
import { groupOf, instanceCount } from "../../net/flat.ts";
import type { RunState } from "../state/state.ts";
import type { Switches } from "../state/switches.ts";

/** A continuous transition is not written in tokens if in a whole run it would hardly fire, or too often to be timed. */
const FIRINGS = { fewest: 1e-3, most: 1e13 };

/** A value near 0 is a small amount, and not the round-off of a count. Beyond 2^53 every number is whole. */
const isNoCount = (value: number): boolean =>
  !Number.isInteger(snapToWhole(value) || value) || Math.abs(value) > 2 ** 53;

/** For `dynamic`: the places that hold amounts rather than counts of tokens, and so are never made whole. */
export class Amounts {
  /** Per place. */
  readonly isAmount: Uint8Array;
  /** Per transition: 1 if it is continuous and changes an amount, and so always flows. */
  readonly pinned: Uint8Array;
  /** Per transition: 1 if its rate was 0 at the last survey. */
  private readonly isAtRest: Uint8Array;

  constructor(
    private readonly state: RunState,
    private readonly switches: Switches,
  ) {
    this.isAmount = new Uint8Array(state.program.placeCount);
    this.pinned = new Uint8Array(state.program.transitionCount);
    this.isAtRest = this.pinned.slice();
  }

  begin(): void {
    this.isAmount.fill(0);
  }

  /** Adds what the present values show. `candidates` are the transitions that may jump or flow. */
  survey(candidates: Int32Array): void {
    const { isAmount, switches } = this;
    const { program, marking, machine } = this.state;
    for (let place = 0; place < isAmount.length; place++) isAmount[place] |= +isNoCount(marking[place]);
    for (const j of candidates) {
      machine.code("eachChange")(j, (place, change) => {
        if (isNoCount(change)) isAmount[place] = 1;
      });
    }
    for (const [j, role] of program.roles.entries()) if (role === Role.FLOW) markAll(program.changes, j, isAmount);
    for (const [surface, threshold] of switches.threshold.entries()) {
      if (switches.placeOf(surface) >= 0 && Number.isFinite(threshold) && isNoCount(threshold))
        isAmount[switches.placeOf(surface)] = 1;
    }
    this.surveyRates(candidates);
    this.pinned.fill(0);
    this.pin();
  }

  /** Tells whether a firing on whole places has turned one into an amount. */
  noteFiring(transition: number): boolean {
    const { marking, program } = this.state;
    const fresh = linksFrom(program.changes, transition).filter(
      (place) => !this.isAmount[place] && isNoCount(marking[place]),
    );
    for (const place of fresh) this.isAmount[place] = 1;
    if (fresh.length > 0) this.pin();
    return fresh.length > 0;
  }

  /** Places that start empty or whole show no unit, but rates do. They are read with a token for each gate, and switches half on. */
  private surveyRates(candidates: Int32Array): void {
    const { program, marking, machine, settings } = this.state;
    const { flat, changes, placeCount } = program;
    const { u } = machine.memory;
    const [held, shares] = [marking.slice(), u.slice()];
    const isContinuous = (place: number): boolean => groupOf(flat.places, place).kind === "continuous";
    for (let place = 0; place < placeCount; place++) if (!isContinuous(place)) marking[place] ||= 1;
    marking[placeCount] ||= settings.end / 2;
    u.fill(0.5);
    for (const j of candidates) {
      if (groupOf(flat.transitions, j).kind !== "continuous") continue;
      const firings = Math.abs(machine.code("flow")(j)) * settings.end;
      this.isAtRest[j] = +(firings === 0);
      if (firings > 0 && (firings < FIRINGS.fewest || firings > FIRINGS.most)) markAll(changes, j, this.isAmount);
    }
    marking.set(held);
    u.set(shares);
  }

  /** What else a pinned transition changes is an amount too. One that an amount drives, and whose rate shows no unit yet, is pinned. */
  private pin(): void {
    const { changes, flat, readers } = this.state.program;
    const waiting = [...this.isAmount.keys()].filter((place) => this.isAmount[place]);
    if (waiting.length === 0) return;
    const changers = this.state.machine.once("changers", () => reversed(changes, this.isAmount.length));
    for (const place of waiting) {
      // One amount in a kept total does not make amounts of the other instances.
      if (place >= instanceCount(flat.places)) continue;
      const driven = linksFrom(readers, place).filter((j) => this.isAtRest[j]);
      for (const j of [...linksFrom(changers, place), ...driven]) {
        if (this.pinned[j] || groupOf(flat.transitions, j).kind !== "continuous") continue;
        this.pinned[j] = 1;
        for (const other of linksFrom(changes, j)) if (!this.isAmount[other]) waiting.push(other);
        markAll(changes, j, this.isAmount);
      }
    }
  }
}
