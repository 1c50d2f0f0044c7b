import { bisectLeft, bisectRight } from "d3-array";
import type { Scale } from "./chart.ts";
import { drawable, project } from "./scale.ts";

/** Adds the ends of rows `from` to `to − 1`, and those where any of the series is least, greatest or first missing. */
function keepExtremes(kept: number[], series: readonly Float64Array[], from: number, to: number): void {
  const rows = [from, to - 1];
  for (const values of series) {
    let [least, greatest, missing] = [from, from, from];
    let [low, high] = [Infinity, -Infinity];
    for (let row = from; row < to; row++) {
      const value = values[row];
      if (value < low) {
        low = value;
        least = row;
      }
      if (value > high) {
        high = value;
        greatest = row;
      }
      if (Number.isNaN(value)) missing = row;
    }
    rows.push(least, greatest, missing);
  }
  for (const row of rows.sort((a, b) => a - b)) if (row !== kept.at(-1)) kept.push(row);
}

/**
 * The rows that draw the same picture as all of them, over an increasing `x`: per pixel the first, last, least and
 * greatest (M4; Jugel et al. 2014). One row beyond each end lets the line run out of the frame.
 */
export function thinRows(x: Float64Array, series: readonly Float64Array[], scale: Scale, pixels: number): number[] {
  const first = Math.max(0, bisectRight(x, scale.domain[0]) - 1);
  const end = Math.min(x.length, bisectLeft(x, scale.domain[1]) + 1);
  if (end - first <= 4 * pixels) return Array.from({ length: end - first }, (_, i) => first + i);
  const { invert } = project(scale, [0, pixels]);
  const kept: number[] = [];
  for (let pixel = 0, from = first; from < end; pixel++) {
    const to = pixel > pixels ? end : bisectLeft(x, invert(pixel), from, end);
    if (to > from) keepExtremes(kept, series, from, to);
    from = to;
  }
  return kept;
}

/** The same for a path that may turn back, such as a phase plot: stretches of rows take the place of pixels. */
export function thinPath(x: Float64Array, y: Float64Array, stretches: number): number[] {
  const length = Math.ceil(x.length / stretches);
  const kept: number[] = [];
  for (let from = 0; from < x.length; from += length)
    keepExtremes(kept, [x, y], from, Math.min(x.length, from + length));
  return kept;
}

/** The values at these rows, with NaN, which breaks a line, for any that the axis cannot show. */
export function pickRows(values: Float64Array, rows: readonly number[], log = false): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = drawable(values[rows[i]], log) ? values[rows[i]] : Number.NaN;
  return picked;
}
