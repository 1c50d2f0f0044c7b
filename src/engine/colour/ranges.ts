/** Whole numbers as ascending, disjoint, inclusive ranges: `[low, high, low, high, ...]`. */
export type Ranges = readonly number[];

export const NOTHING: Ranges = [];

/** Adds a range that starts no earlier than the last one. */
export function append(ranges: number[], low: number, high: number): void {
  const last = ranges.length - 1;
  if (last > 0 && low <= ranges[last] + 1) ranges[last] = Math.max(ranges[last], high);
  else ranges.push(low, high);
}

/** The position of the first range that ends at `value` or later. */
export function seek(ranges: Ranges, value: number): number {
  let low = 0;
  for (let high = ranges.length >> 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (ranges[2 * middle + 1] < value) low = middle + 1;
    else high = middle;
  }
  return 2 * low;
}

/** The part between two bounds, which need not be whole. Nothing if either is not a number. */
export function clip(ranges: Ranges, from: number, to: number): Ranges {
  const low = Math.ceil(from);
  const high = Math.floor(to);
  if (!(low <= high)) return NOTHING;
  if (ranges.length === 2) {
    return low > ranges[1] || high < ranges[0] ? NOTHING : [Math.max(low, ranges[0]), Math.min(high, ranges[1])];
  }
  const part: number[] = [];
  for (let i = seek(ranges, low); i < ranges.length && ranges[i] <= high; i += 2) {
    part.push(Math.max(low, ranges[i]), Math.min(high, ranges[i + 1]));
  }
  return part;
}

export function countOf(ranges: Ranges): number {
  let count = 0;
  for (let i = 0; i < ranges.length; i += 2) count += ranges[i + 1] - ranges[i] + 1;
  return count;
}

export function intersect(a: Ranges, b: Ranges): Ranges {
  if (a.length > b.length) return intersect(b, a);
  const common: number[] = [];
  for (let i = 0; i < a.length; i += 2) for (const bound of clip(b, a[i], a[i + 1])) common.push(bound);
  return common;
}

export function unite(a: Ranges, b: Ranges): Ranges {
  if (a.length === 0 || a === b) return b;
  if (b.length === 0) return a;
  const both: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    if (j === b.length || (i < a.length && a[i] <= b[j])) append(both, a[i++], a[i++]);
    else append(both, b[j++], b[j++]);
  }
  return both;
}

export function uniteAll(parts: readonly Ranges[]): Ranges {
  if (parts.length <= 1) return parts[0] ?? NOTHING;
  const half = parts.length >> 1;
  return unite(uniteAll(parts.slice(0, half)), uniteAll(parts.slice(half)));
}

export function without(a: Ranges, b: Ranges): Ranges {
  const edges = [-Infinity, ...b.map((bound, i) => (i % 2 ? bound + 1 : bound - 1)), Infinity];
  return intersect(a, edges);
}
