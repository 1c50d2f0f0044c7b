import { InputError } from "../problem.ts";

/** A directed graph: `from` links to `targets[starts[from]]` up to `targets[starts[from + 1] - 1]`, ascending. */
export interface Links {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
}

export type Link = (from: number, to: number) => void;

const MAX_LINKS = 300_000_000;

/** `list` is called twice, and must name the same links each time. Repeats are dropped. */
export function buildLinks(size: number, list: (link: Link) => void): Links {
  const ends = new Int32Array(size + 1);
  let count = 0;
  list((from) => {
    ends[from + 1]++;
    if (++count > MAX_LINKS) {
      throw new InputError(
        `The net's formulas read places over ${MAX_LINKS} times. Keep a large total in a place of its own.`,
      );
    }
  });
  for (let i = 0; i < size; i++) ends[i + 1] += ends[i];
  const all = new Int32Array(count);
  list((from, to) => {
    all[ends[from]++] = to;
  });
  const starts = new Int32Array(size + 1);
  let kept = 0;
  for (let from = 0, start = 0; from < size; start = ends[from++]) {
    let sorted = true;
    for (let i = start + 1; i < ends[from] && sorted; i++) sorted = all[i - 1] <= all[i];
    if (!sorted) all.subarray(start, ends[from]).sort();
    for (let i = start; i < ends[from]; i++)
      if (kept === starts[from] || all[kept - 1] !== all[i]) all[kept++] = all[i];
    starts[from + 1] = kept;
  }
  return { starts, targets: all.subarray(0, kept) };
}

/** Not for inner loops: it allocates a view. */
export const linksFrom = ({ starts, targets }: Links, from: number): Int32Array =>
  targets.subarray(starts[from], starts[from + 1]);

export function reversed({ starts, targets }: Links, size: number): Links {
  return buildLinks(size, (link) => {
    for (let from = 0; from + 1 < starts.length; from++) {
      for (let i = starts[from]; i < starts[from + 1]; i++) link(targets[i], from);
    }
  });
}

/** Where in `targets` a link is. It must exist. */
export function positionOf({ starts, targets }: Links, from: number, to: number): number {
  let low = starts[from];
  for (let high = starts[from + 1] - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (targets[middle] < to) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function anyMarked({ starts, targets }: Links, from: number, marks: Uint8Array): boolean {
  for (let i = starts[from]; i < starts[from + 1]; i++) if (marks[targets[i]]) return true;
  return false;
}

export function markAll({ starts, targets }: Links, from: number, marks: Uint8Array): void {
  for (let i = starts[from]; i < starts[from + 1]; i++) marks[targets[i]] = 1;
}

export function indicesWhere(size: number, holds: (index: number) => unknown): Int32Array {
  const found: number[] = [];
  for (let i = 0; i < size; i++) if (holds(i)) found.push(i);
  return Int32Array.from(found);
}
