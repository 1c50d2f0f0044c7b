/** One column of one run, read in place. */
export interface Curve {
  readonly times: Float64Array;
  at(row: number): number;
}

/** Between rows, a stepwise curve keeps its last value and any other is a straight line. */
export function valueAt({ times, at }: Curve, time: number, stepwise: boolean): number {
  const last = times.length - 1;
  const position = ((time - times[0]) / (times[last] - times[0])) * last;
  const nearest = Math.round(position);
  if (Math.abs(position - nearest) < 1e-7) return at(nearest);
  const row = Math.floor(position);
  return stepwise ? at(row) : at(row) + (position - row) * (at(row + 1) - at(row));
}

export function extentOf({ times, at }: Curve, firstRow = 0): [min: number, max: number] {
  let min = at(firstRow);
  let max = min;
  for (let row = firstRow + 1; row < times.length; row++) {
    min = Math.min(min, at(row));
    max = Math.max(max, at(row));
  }
  return [min, max];
}

/** By the trapezoid rule. */
export function timeAverage({ times, at }: Curve): number {
  const last = times.length - 1;
  let sum = (at(0) + at(last)) / 2;
  for (let row = 1; row < last; row++) sum += at(row);
  return sum / last;
}

/** A swing that is smaller than this part of the level is the integrator's noise. */
const LEAST_SWING = 1e-3;
const LEAST_LEVEL = 1e-5;

/**
 * The mean time between rises through the middle of the range that the second half covers, or NaN with fewer
 * than two. A rise counts only after a visit to the lowest quarter, so that noise on a flank adds none.
 */
export function periodOf(curve: Curve): number {
  const { times, at } = curve;
  const [min, max] = extentOf(curve, times.length >> 1);
  if (!(max - min > LEAST_SWING * Math.max(Math.abs(min), Math.abs(max), LEAST_LEVEL))) return Number.NaN;
  const middle = (min + max) / 2;
  const low = (min + middle) / 2;
  const rises: number[] = [];
  let armed = false;
  for (let row = 0; row < times.length; row++) {
    if (armed && at(row) >= middle) {
      const fraction = (middle - at(row - 1)) / (at(row) - at(row - 1));
      rises.push(times[row - 1] + fraction * (times[row] - times[row - 1]));
      armed = false;
    }
    armed ||= at(row) <= low;
  }
  // The first cycle starts from the initial marking and not from the orbit, so it is left out if it can be spared.
  if (rises.length > 2) rises.shift();
  return rises.length < 2 ? Number.NaN : (rises[rises.length - 1] - rises[0]) / (rises.length - 1);
}
