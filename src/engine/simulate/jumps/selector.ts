import { fixedVector } from "../../ode/stepper.ts";
import type { Random } from "../state/random.ts";

/** Draws an index with a probability in proportion to its weight. */
export interface Selector {
  clear(): void;
  /** The weight is finite, and not negative. */
  set(index: number, weight: number): void;
  total(): number;
  /** The total must be above 0. */
  pick(random: Random): number;
}

export const MOST_SEARCHED_IN_ORDER = 64;

export class ListSelector implements Selector {
  readonly weights: Float64Array;
  private readonly sums: Float64Array;
  private summed = false;

  constructor(size: number) {
    this.weights = fixedVector(size);
    this.sums = fixedVector(size + 1);
  }

  clear(): void {
    this.weights.fill(0);
    this.summed = false;
  }

  set(index: number, weight: number): void {
    this.weights[index] = weight;
    this.summed = false;
  }

  total(): number {
    const { weights, sums } = this;
    if (!this.summed) for (let i = 0; i < weights.length; i++) sums[i + 1] = sums[i] + weights[i];
    this.summed = true;
    return sums[weights.length];
  }

  pick(random: Random): number {
    const target = random.uniform() * this.total();
    const { sums } = this;
    let index = 0;
    for (let i = 1; i < sums.length - 1; i++) index += +(sums[i] <= target);
    return index;
  }
}
