import type { ColourTable } from "../net/flat.ts";
import type { BasicSet } from "./basic-set.ts";

/** A typed array that grows at its end. */
export class Growing<Numbers extends Int32Array | Float64Array> {
  private data: Numbers;
  length = 0;

  constructor(private readonly Storage: new (length: number) => Numbers) {
    this.data = new Storage(8);
  }

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new this.Storage(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  finish(): Numbers {
    return this.data.slice(0, this.length) as Numbers;
  }
}

export interface TableColumn {
  readonly name: string;
  readonly set: BasicSet;
}

/** Columns of a set up to this size share one list of labels; a larger one lists only the colours that occur. */
const MAX_SHARED_LABELS = 2 ** 16;
const sharedLabels = new WeakMap<BasicSet, readonly string[]>();

/** Collects the colours of a node's instances, row by row. */
export class TableBuilder {
  private readonly cells = new Growing(Int32Array);
  private readonly occurring: readonly (Map<number, number> | undefined)[];

  constructor(private readonly columns: readonly TableColumn[]) {
    this.occurring = columns.map(({ set }) => (set.size > MAX_SHARED_LABELS ? new Map() : undefined));
  }

  push(column: number, value: number): void {
    const position = this.columns[column].set.positionOf(value);
    const occurring = this.occurring[column];
    if (occurring && !occurring.has(position)) occurring.set(position, occurring.size);
    this.cells.push(occurring?.get(position) ?? position);
  }

  finish(): ColourTable {
    const columns = this.columns.map(({ name, set }, column) => {
      const occurring = this.occurring[column];
      if (occurring) return { name, labels: Array.from(occurring.keys(), (position) => set.labelAt(position)) };
      const labels = sharedLabels.get(set) ?? Array.from({ length: set.size }, (_, position) => set.labelAt(position));
      sharedLabels.set(set, labels);
      return { name, labels };
    });
    return { columns, cells: this.cells.finish() };
  }
}
