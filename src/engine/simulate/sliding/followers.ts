import { linksFrom } from "../../compile/links.ts";
import { type Combination, dependentRows } from "../flow/conserved.ts";
import type { RunState } from "../state/state.ts";
import { GENERAL, type Switches } from "../state/switches.ts";
import { Gradients } from "./gradients.ts";

/** A surface that slides hold the marking on: one threshold written another way, or b = c given a = b and a = c. */
export interface Follower {
  readonly surface: number;
  /** The sliding surfaces that hold it. It is crossed whenever the last of them is. */
  readonly holders: readonly number[];
  /** Whether it is crossed downwards when that one is crossed upwards. */
  readonly isMirrored: boolean;
}

/** In tolerances. */
const NEAR = 100;
/** Relative to the sides of a surface. */
const COINCIDENT = 1e-9;

/** Finds which surfaces are not independent, from their gradients at the marking array, which must equal `y`. */
export class Followers {
  private readonly gradients: Gradients;
  /** Thresholds of single places are independent, or else twins. */
  private readonly isPossible: boolean;

  constructor(
    private readonly state: RunState,
    private readonly switches: Switches,
  ) {
    this.gradients = new Gradients(state);
    this.isPossible = switches.subject.some((subject, k) => subject === GENERAL && !switches.onlyTime[k]);
  }

  /** `leaders` has one surface of each slide, the oldest first, and `taken` has all of their surfaces. */
  of(leaders: readonly number[], taken: ReadonlySet<number>, y: Float64Array): Follower[] {
    if (!this.isPossible) return [];
    const { switches } = this;
    const candidates = [...this.neighboursOf(leaders)].filter(
      (k) => !taken.has(k) && Math.abs(this.gapOf(k)) <= NEAR * switches.toleranceOf(k),
    );
    if (candidates.length === 0) return [];
    const dependent = this.dependent([...leaders, ...candidates], y);
    return candidates.flatMap((surface) => {
      const parts = dependent.get(surface) ?? new Map<number, number>();
      const holders = leaders.filter((k) => parts.has(k));
      if (holders.length === 0 || holders.length < parts.size) return [];
      const offset = holders.reduce((gap, k) => gap - (parts.get(k) ?? 0) * this.gapOf(k), this.gapOf(surface));
      if (!(Math.abs(offset) <= COINCIDENT * switches.scale[surface] + 1e-3 * switches.absoluteToleranceOf(surface)))
        return [];
      return [{ surface, holders, isMirrored: (parts.get(holders[holders.length - 1]) ?? 0) < 0 }];
    });
  }

  /** Without those that follow from earlier ones. */
  independent(surfaces: readonly number[], y: Float64Array): number[] {
    const dependent = this.isPossible ? this.dependent(surfaces, y) : undefined;
    return surfaces.filter((k) => !dependent?.has(k));
  }

  private neighboursOf(surfaces: readonly number[]): Set<number> {
    const { surfaceReaders } = this.state.program;
    const places = new Set(surfaces.flatMap((k) => this.gradients.placesOf(k)));
    return new Set([...places].flatMap((place) => [...linksFrom(surfaceReaders, place)]));
  }

  private gapOf(surface: number): number {
    return this.switches.measure(surface) - this.switches.level[surface];
  }

  private dependent(surfaces: readonly number[], y: Float64Array): Map<number, Combination> {
    return dependentRows(new Map(surfaces.map((k) => [k, this.gradients.of(k, this.state.time, y)])));
  }
}
