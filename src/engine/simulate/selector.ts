import { fixedVector } from "../ode/stepper.ts";
import type { Random } from "./random.ts";

/** Draws an index with a probability in proportion to its weight. */
export interface Selector {
  clear(): void;
  /** The weight is finite, and not negative. */
  set(index: number, weight: number): void;
  total(): number;
  /** The total must be above 0. */
  pick(random: Random): number;
}

const MOST_SEARCHED_IN_ORDER = 32;

class ListSelector implements Selector {
  private readonly weights: Float64Array;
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

/** A binary tree of partial sums. Each is recomputed from its children, so round-off never builds up. */
class TreeSelector implements Selector {
  private readonly size: number;
  private readonly sums: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.sums = new Float64Array(2 * size);
  }

  clear(): void {
    this.sums.fill(0);
  }

  set(index: number, weight: number): void {
    const { sums } = this;
    let node = this.size + index;
    if (sums[node] === weight) return;
    sums[node] = weight;
    for (node >>= 1; node > 0; node >>= 1) sums[node] = sums[2 * node] + sums[2 * node + 1];
  }

  total(): number {
    return this.sums[1];
  }

  pick(random: Random): number {
    const { sums, size } = this;
    let target = random.uniform() * sums[1];
    let node = 1;
    while (node < size) {
      node *= 2;
      if (target >= sums[node] && sums[node + 1] > 0) target -= sums[node++];
    }
    return node - size;
  }
}

export function createSelector(size: number): Selector {
  return size <= MOST_SEARCHED_IN_ORDER ? new ListSelector(size) : new TreeSelector(size);
}
