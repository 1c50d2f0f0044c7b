import { append, type Ranges } from "./ranges.ts";

/** Colours that are listed one by one, and looked up by any choice of their leaves. */
export class Listing {
  private readonly keys: ReadonlySet<string>;
  private readonly indexes = new Map<string, Map<string, Ranges>>();

  constructor(private readonly colours: readonly (readonly number[])[]) {
    this.keys = new Set(colours.map((colour) => colour.join()));
  }

  has(colour: readonly number[]): boolean {
    return this.keys.has(colour.join());
  }

  /** The values of leaf `sought`, by the values of the `known` leaves, joined with commas. */
  index(sought: number, known: readonly number[]): ReadonlyMap<string, Ranges> {
    const name = `${sought} ${known}`;
    const cached = this.indexes.get(name);
    if (cached) return cached;
    const index = new Map<string, number[]>();
    for (const colour of this.colours.toSorted((a, b) => a[sought] - b[sought])) {
      const key = known.map((leaf) => colour[leaf]).join();
      const ranges = index.get(key) ?? [];
      append(ranges, colour[sought], colour[sought]);
      index.set(key, ranges);
    }
    this.indexes.set(name, index);
    return index;
  }

  /** About how many values such a look-up gives. */
  breadth(sought: number, known: readonly number[]): number {
    return this.colours.length / Math.max(1, this.index(sought, known).size);
  }
}
