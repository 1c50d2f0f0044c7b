import { fixedVector } from "../../ode/stepper.ts";
import type { Random } from "../state/random.ts";
import { ListSelector, MOST_SEARCHED_IN_ORDER, type Selector } from "./selector.ts";

/** The items whose weights have one binary exponent. */
class Group {
  count = 0;
  sum = 0;
  items = new Int32Array(16);
  readonly ceiling: number;

  constructor(exponent: number) {
    this.ceiling = Math.min(Number.MAX_VALUE, 2 ** (exponent - 1022));
  }
}

const weightBits = new DataView(new ArrayBuffer(8));

function exponentOf(weight: number): number {
  weightBits.setFloat64(0, weight, true);
  return (weightBits.getUint16(6, true) >> 4) & 0x7ff;
}

/** The exponent of 0, and of weights so small that they would take 10^308 units of time to matter. */
const ABSENT = 0;

/** Composition-rejection (Slepoy, Thompson and Plimpton, 2008): the cost of a draw does not grow with the size. */
export class GroupSelector implements Selector {
  /** Two views of one 16-byte record per item, so that a change costs one cache line: weight, exponent, position. */
  readonly weights: Float64Array;
  readonly homes: Int32Array;
  readonly byExponent: Group[] = new Array(2048);
  /** Those that are not empty, the heaviest items first. */
  readonly groups: Group[] = [];

  constructor(size: number) {
    this.weights = fixedVector(2 * size);
    this.homes = new Int32Array(this.weights.buffer);
  }

  clear(): void {
    for (const group of this.groups) {
      group.count = 0;
      group.sum = 0;
    }
    this.groups.length = 0;
    this.homes.fill(0);
  }

  set(index: number, weight: number): void {
    const { homes, weights } = this;
    const before = weights[2 * index];
    const from = homes[4 * index + 2];
    const to = exponentOf(weight);
    weights[2 * index] = weight;
    if (from === to) {
      if (to !== ABSENT) this.byExponent[to].sum += weight - before;
      return;
    }
    if (from !== ABSENT) this.remove(this.byExponent[from], homes[4 * index + 3], before);
    homes[4 * index + 2] = to;
    if (to !== ABSENT) this.insert(to, index, weight);
  }

  total(): number {
    const { groups } = this;
    let total = 0;
    for (let g = 0; g < groups.length; g++) total += groups[g].sum;
    return total;
  }

  pick(random: Random): number {
    const { groups, weights } = this;
    let target = random.uniform() * this.total();
    let g = 0;
    while (g + 1 < groups.length && target >= groups[g].sum) target -= groups[g++].sum;
    const { count, items, ceiling } = groups[g];
    for (;;) {
      // The whole part chooses an item, and the bits that are left over give the height.
      const point = random.uniform() * count;
      const position = Math.floor(point);
      if ((point - position) * ceiling < weights[2 * items[position]]) return items[position];
    }
  }

  private remove(group: Group, position: number, weight: number): void {
    const { items } = group;
    const last = --group.count;
    group.sum -= weight;
    items[position] = items[last];
    this.homes[4 * items[last] + 3] = position;
    if (last > 0) return;
    group.sum = 0;
    const { groups } = this;
    for (let g = groups.indexOf(group); g + 1 < groups.length; g++) groups[g] = groups[g + 1];
    groups.pop();
  }

  private insert(exponent: number, index: number, weight: number): void {
    this.byExponent[exponent] ??= new Group(exponent);
    const group = this.byExponent[exponent];
    const position = group.count++;
    if (position === 0) {
      const { groups } = this;
      let g = groups.push(group) - 1;
      for (; g > 0 && groups[g - 1].ceiling < group.ceiling; g--) groups[g] = groups[g - 1];
      groups[g] = group;
    } else if (position === group.items.length) {
      const items = new Int32Array(2 * position);
      items.set(group.items);
      group.items = items;
    }
    group.items[position] = index;
    group.sum += weight;
    this.homes[4 * index + 3] = position;
  }
}

export function createSelector(size: number): Selector {
  return size <= MOST_SEARCHED_IN_ORDER ? new ListSelector(size) : new GroupSelector(size);
}
