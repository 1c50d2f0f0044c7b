import { hypercubeSamples } from "../experiment/hypercube.ts";
import type { Parameter } from "./problem.ts";

/** A range on a linear scale counts as so many decades. */
const UNITS_PER_RANGE = 4;
/** Where there is no bound, a search goes this many decades from the present value, */
const FARTHEST = 30;
/** ... and begins within this many. */
const NEAR = 2;
/** Every other start spreads a linear range over this many decades, since rates mostly lie far below their bound. */
const HIDDEN_DECADES = 5;

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** The coordinates of a search, in which a step of 1 is a large change of any parameter. */
export class Space {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Of the region in which searches begin. */
  readonly middle: Float64Array;
  private readonly regions: readonly (readonly [from: number, to: number])[];
  private readonly units: readonly number[];

  constructor(readonly parameters: readonly Parameter[]) {
    this.units = parameters.map(({ min, max, value }) =>
      Number.isFinite(max - min) ? (max - min) / UNITS_PER_RANGE : Math.abs(value) || 1,
    );
    const end = (p: number, bound: number, side: number): number => {
      const { log, min, max, value } = parameters[p];
      if (Number.isFinite(this.coordinate(p, bound))) return this.coordinate(p, bound);
      const present = this.coordinate(p, clamp(value, min, max));
      return (Number.isFinite(present) ? present : 0) + side * (log ? FARTHEST : 10 ** (FARTHEST / 2));
    };
    this.lower = Float64Array.from(parameters, ({ min }, p) => end(p, min, -1));
    this.upper = Float64Array.from(parameters, ({ max }, p) => end(p, max, 1));
    this.regions = parameters.map(({ min, max, value }, p) => {
      const present = this.coordinate(p, clamp(value, min, max));
      const around = Number.isFinite(present) ? present : 0;
      const [low, high] = [min, max].map((bound) => this.coordinate(p, bound));
      return [
        Number.isFinite(low) ? low : Math.min(high, around) - NEAR,
        Number.isFinite(high) ? high : Math.max(low, around) + NEAR,
      ];
    });
    this.middle = Float64Array.from(this.regions, ([from, to]) => (from + to) / 2);
  }

  coordinate(p: number, value: number): number {
    return this.parameters[p].log ? Math.log10(Math.max(0, value)) : value / this.units[p];
  }

  /** On a bound it is that bound exactly. */
  value(p: number, x: number): number {
    const { log, min, max } = this.parameters[p];
    if (x === this.lower[p] && x === this.coordinate(p, min)) return min;
    if (x === this.upper[p] && x === this.coordinate(p, max)) return max;
    return log ? 10 ** x : x * this.units[p];
  }

  /** The derivative of a value by its coordinate. */
  slope(p: number, value: number): number {
    return this.parameters[p].log ? Math.LN10 * value : this.units[p];
  }

  valuesAt(x: Float64Array): number[] {
    return Array.from(x, (each, p) => this.value(p, each));
  }

  /** The nearest within the bounds. */
  pointOf(values: readonly number[]): Float64Array {
    return Float64Array.from(values, (value, p) => clamp(this.coordinate(p, value), this.lower[p], this.upper[p]));
  }

  /** The coordinate that lies this share of the way through the region in which searches begin. */
  within(p: number, share: number): number {
    const [from, to] = this.regions[p];
    return from + share * (to - from);
  }

  /** Values spread over the bounds as a Latin hypercube. */
  draws(count: number, seed: number): number[][] {
    return hypercubeSamples(count, this.parameters.length, seed).map((shares, start) =>
      this.parameters.map(({ min, max, log, value, automatic }, p) => {
        if (automatic) return value;
        if (!log && min >= 0 && max < Infinity && start % 2 === 1)
          return min + (max - min) * 10 ** (-HIDDEN_DECADES * shares[p]);
        return this.value(p, this.within(p, shares[p]));
      }),
    );
  }
}
