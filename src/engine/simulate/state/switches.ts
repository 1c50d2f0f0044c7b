import { linksFrom } from "../../compile/links.ts";
import { cellAt } from "../../compile/rows.ts";
import { reading } from "../../expr/algebra.ts";
import { TINY } from "../../ode/stepper.ts";
import { DUST } from "../tolerances.ts";
import type { RunState } from "./state.ts";

/** For `Switches.subject`: neither side is a bare place or time set against something that stands still. */
export const GENERAL = -1;

export interface Crossing {
  readonly surface: number;
  readonly time: number;
  /** 1 upwards, −1 downwards. */
  readonly heading: number;
}

/** Which side of each surface the marking is on, and so what its switches say. */
export class Switches {
  /** −1 below the level, 0 on it, 1 above it. */
  readonly side: Int8Array;
  /** The gap that the side is relative to: 0, or a whole number for `floor`. */
  readonly level: Float64Array;
  /** While the gap stays within these, the side stands. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** The signal that is the whole left side, where the right side stands still; otherwise `GENERAL`. */
  readonly subject: Int32Array;
  /** The right side, at the last measurement. */
  readonly threshold: Float64Array;
  /** The size of the terms of the two sides, at the last measurement. */
  readonly scale: Float64Array;
  readonly isFloor: Uint8Array;
  readonly onlyTime: Uint8Array;
  /** How often all surfaces have been measured anew, as they are whenever constants may have changed. */
  surveys = 0;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly sides: (surface: number) => void;

  constructor(private readonly state: RunState) {
    const { surfaceCount, surfaces, surfaceReads, placeCount, componentOf } = state.program;
    this.sides = state.machine.code("sides");
    this.low = new Float64Array(surfaceCount > 0 ? placeCount + 1 : 0);
    this.high = this.low.slice();
    this.side = new Int8Array(surfaceCount);
    this.level = new Float64Array(surfaceCount);
    this.least = new Float64Array(surfaceCount);
    this.most = new Float64Array(surfaceCount);
    this.threshold = new Float64Array(surfaceCount);
    this.scale = new Float64Array(surfaceCount);
    this.subject = new Int32Array(surfaceCount).fill(GENERAL);
    this.isFloor = new Uint8Array(surfaceCount);
    this.onlyTime = this.isFloor.map(
      (_, k) => +linksFrom(surfaceReads, k).every((signal) => signal >= placeCount || componentOf[signal] < 0),
    );
    for (const { rows, left, right, isFloor } of surfaces) {
      const moves = reading(
        ({ space, index }) => space === "time" || (space === "slot" && componentOf[cellAt(rows.places, 0, index)] >= 0),
      );
      for (const [row, k] of rows.ids.entries()) {
        this.isFloor[k] = +isFloor;
        if (isFloor || left.kind !== "ref" || moves(right)) continue;
        this.subject[k] = left.space === "time" ? placeCount : cellAt(rows.places, row, left.index);
      }
    }
  }

  /** The gap on the marking array. */
  measure(surface: number): number {
    const { result } = this.state.machine.memory;
    this.sides(surface);
    this.threshold[surface] = result[1];
    this.scale[surface] = result[2];
    return result[0] - result[1];
  }

  /** Takes the side from the marking array, as after a jump. Tells whether a switch changed. */
  classify(surface: number): boolean {
    const gap = this.measure(surface);
    if (this.isFloor[surface]) {
      this.level[surface] = Math.floor(gap);
      return this.put(surface, +(gap > this.level[surface]), gap);
    }
    this.level[surface] = 0;
    const { result } = this.state.machine.memory;
    const roundOff = this.scale[surface] < Infinity ? 2 * Number.EPSILON * this.scale[surface] : 0;
    if (Math.abs(gap) <= roundOff || result[0] === result[1]) return this.put(surface, 0, gap);
    return this.put(surface, gap > 0 ? 1 : -1, gap);
  }

  /** Sets the side. `gap` may be a little beyond it, and counts as within. Tells whether a switch changed. */
  put(surface: number, side: number, gap: number, margin = 0): boolean {
    const { s } = this.state.machine.memory;
    const level = this.level[surface];
    const width = this.isFloor[surface] ? 1 : Infinity;
    this.side[surface] = side;
    const slack = margin + (this.subject[surface] === GENERAL ? DUST * this.absoluteToleranceOf(surface) : 0);
    this.least[surface] = side < 0 ? level - width : Math.min(level, gap) - slack;
    this.most[surface] = side > 0 ? level + width : Math.max(level, gap) + slack;
    const atOrAbove = this.base(surface) + +(side >= 0);
    const above = this.base(surface) + +(side > 0);
    const changed = s[2 * surface] !== atOrAbove || s[2 * surface + 1] !== above;
    s[2 * surface] = atOrAbove;
    s[2 * surface + 1] = above;
    this.restoreShares(surface);
    return changed;
  }

  /** Lets flows see the surface as partly crossed: 0 is below it and 1 above. */
  setShare(surface: number, share: number): void {
    const { u } = this.state.machine.memory;
    u[2 * surface] = this.base(surface) + share;
    u[2 * surface + 1] = this.base(surface) + share;
  }

  shareOf(surface: number): number {
    return this.state.machine.memory.u[2 * surface] - this.base(surface);
  }

  /** How well the integrator knows the gap, at the last measurement. */
  toleranceOf(surface: number): number {
    return this.absoluteToleranceOf(surface) + this.state.settings.rtol * this.scale[surface] + TINY;
  }

  /** How far the gap moves if each place that it reads moves by its absolute tolerance. */
  absoluteToleranceOf(surface: number): number {
    const { state, low, high } = this;
    if (this.onlyTime[surface]) return 0;
    if (this.placeOf(surface) >= 0) return state.toleranceOf(this.placeOf(surface));
    const { marking, machine, program } = state;
    const { starts, targets } = program.surfaceReads;
    low[program.placeCount] = high[program.placeCount] = marking[program.placeCount];
    for (let i = starts[surface]; i < starts[surface + 1] && targets[i] < program.placeCount; i++) {
      const place = targets[i];
      low[place] = marking[place] - state.toleranceOf(place);
      high[place] = marking[place] + state.toleranceOf(place);
    }
    machine.code("gapBounds")(surface, low, high);
    const { result } = machine.memory;
    const reach = (result[1] - result[0]) / 2;
    return reach < Infinity ? reach : 0;
  }

  restoreShares(surface: number): void {
    const { s, u } = this.state.machine.memory;
    u[2 * surface] = s[2 * surface];
    u[2 * surface + 1] = s[2 * surface + 1];
  }

  /** The place that the surface holds at its threshold, or −1. */
  placeOf(surface: number): number {
    return this.subject[surface] < this.state.program.placeCount ? this.subject[surface] : -1;
  }

  /** The surface, and those whose thresholds for the same place are written differently but are equal. */
  twinsOf(surface: number): number[] {
    const place = this.placeOf(surface);
    if (place < 0) return [surface];
    const readers = [...linksFrom(this.state.program.surfaceReaders, place)];
    return readers.filter((k) => this.subject[k] === place && this.threshold[k] === this.threshold[surface]);
  }

  private base(surface: number): number {
    return this.isFloor[surface] ? this.level[surface] - 1 : 0;
  }
}
