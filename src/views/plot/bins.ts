import { tickStep } from "d3-array";
import type { Range } from "./chart.ts";

export const MOST_BINS = 1000;

/** Bin i holds the values from `edge(first + i)` up to, but without, the next edge. */
export interface Bins {
  readonly width: number;
  readonly first: number;
  readonly count: number;
}

/** A value that round-off has left just short of an edge, as 0.3 / 0.1 is, counts as on it. */
const binNumber = (value: number, width: number) => Math.floor(value / width + 1e-9);

export const edgeOf = ({ first, width }: Bins, bin: number) => Number(((first + bin) * width).toPrecision(15));

function automaticWidth([low, high]: Range, size: number, whole: boolean): number {
  const span = high - low > 1e-9 * Math.abs(high) ? high - low : Math.abs(high) || 1;
  if (whole && high - low <= 60) return 1;
  // The Rice rule.
  const width = tickStep(0, span, Math.min(60, Math.max(6, 2 * Math.cbrt(size) + 4)));
  return whole ? Math.max(1, width) : width;
}

/** Bins on multiples of their width. A width that would give more than `MOST_BINS` is not taken. */
export function chooseBins(range: Range, size: number, whole: boolean, wanted?: number): Bins {
  const binsOf = (width: number) => {
    const first = binNumber(range[0], width);
    return { width, first, count: binNumber(range[1], width) - first + 1 };
  };
  const asked = wanted !== undefined && wanted > 0 ? binsOf(wanted) : undefined;
  return asked && asked.count <= MOST_BINS ? asked : binsOf(automaticWidth(range, size, whole));
}

/** Each value counts as 1, or as its weight. */
export function countInBins(values: Float64Array, { width, first, count }: Bins, weights?: Float64Array): Float64Array {
  const counts = new Float64Array(count);
  for (let i = 0; i < values.length; i++) {
    const bin = binNumber(values[i], width) - first;
    if (bin >= 0 && bin < count) counts[bin] += weights ? weights[i] : 1;
  }
  return counts;
}
