import type { Random } from "./random.ts";
import type { Selector } from "./selector.ts";

/** The items whose weights have one binary exponent. */
class Group {
  count = 0;
  sum = 0;
  /** Each item's weight and index side by side, so that a try costs one cache line. */
  entries = new Float64Array(16);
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

const ABSENT = -1;
/** A smaller weight has no exponent of its own, and would take some 10^308 units of time to matter. */
const LEAST_NORMAL = 2 ** -1022;

/** Composition-rejection (Slepoy, Thompson and Plimpton, 2008): the cost of a draw does not grow with the size. */
export class GroupSelector implements Selector {
  /** Per item: its group's exponent, and its position there. */
  private readonly homes: Int32Array;
  private readonly byExponent: Group[] = new Array(2048);
  /** Those that are not empty, the heaviest items first. */
  private groups: Group[] = [];

  constructor(size: number) {
    this.homes = new Int32Array(2 * size).fill(ABSENT);
  }

  clear(): void {
    for (const group of this.groups) {
      group.count = 0;
      group.sum = 0;
    }
    this.groups = [];
    this.homes.fill(ABSENT);
  }

  set(index: number, weight: number): void {
    const { homes } = this;
    const from = homes[2 * index];
    const to = weight >= LEAST_NORMAL ? exponentOf(weight) : ABSENT;
    const position = homes[2 * index + 1];
    if (from === to) {
      if (from === ABSENT) return;
      const group = this.byExponent[from];
      group.sum += weight - group.entries[2 * position];
      group.entries[2 * position] = weight;
      return;
    }
    if (from !== ABSENT) this.remove(this.byExponent[from], position);
    homes[2 * index] = to;
    if (to !== ABSENT) this.insert(to, index, weight);
  }

  total(): number {
    const { groups } = this;
    let total = 0;
    for (let g = 0; g < groups.length; g++) total += groups[g].sum;
    return total;
  }

  pick(random: Random): number {
    const { groups } = this;
    let target = random.uniform() * this.total();
    let g = 0;
    while (g + 1 < groups.length && target >= groups[g].sum) target -= groups[g++].sum;
    const { count, entries, ceiling } = groups[g];
    for (;;) {
      const position = Math.floor(random.uniform() * count);
      if (count === 1 || random.uniform() * ceiling < entries[2 * position]) return entries[2 * position + 1];
    }
  }

  private remove(group: Group, position: number): void {
    const { entries } = group;
    const last = --group.count;
    group.sum -= entries[2 * position];
    entries[2 * position] = entries[2 * last];
    entries[2 * position + 1] = entries[2 * last + 1];
    this.homes[2 * entries[2 * position + 1] + 1] = position;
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
    } else if (2 * position === group.entries.length) {
      const entries = new Float64Array(4 * position);
      entries.set(group.entries);
      group.entries = entries;
    }
    group.entries[2 * position] = weight;
    group.entries[2 * position + 1] = index;
    group.sum += weight;
    this.homes[2 * index + 1] = position;
  }
}
