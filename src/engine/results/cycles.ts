/** Of each of so many slices of the span, the lowest and the highest point are kept. */
const SLICES = 2 ** 17;
/** With fewer slices to a cycle than this, cycles may have been lost. */
const LEAST_SLICES_PER_CYCLE = 3;
/** A swing that is smaller than this part of the level is the integrator's noise. */
const LEAST_SWING = 1e-3;
/** The level counts as at least this, or this part of the whole curve's peak if that is less, as tolerances do. */
const LEAST_LEVEL = 1e-5;

/** The outline of a curve, in bounded memory, and the period that it shows. */
export class Cycles {
  private readonly times: number[] = [];
  private readonly values: number[] = [];
  /** The number of the last slice, and where its points begin. */
  private slice = -1;
  private opened = 0;

  constructor(
    private readonly start: number,
    private readonly end: number,
  ) {}

  clear(): void {
    this.times.length = this.values.length = 0;
    this.slice = -1;
  }

  /** Points come in order of time. */
  pass(time: number, value: number): void {
    const { times, values } = this;
    const slice = Math.floor((SLICES * (time - this.start)) / (this.end - this.start));
    if (slice !== this.slice) {
      this.slice = slice;
      this.opened = times.length;
    }
    const first = this.opened;
    if (times.length < first + 2) {
      times.push(time);
      values.push(value);
      return;
    }
    // Of three points, the one whose value is between the others goes.
    if ((value - values[first]) * (value - values[first + 1]) <= 0) return;
    if ((values[first] - values[first + 1]) * (values[first] - value) < 0) {
      times[first] = times[first + 1];
      values[first] = values[first + 1];
    }
    times[first + 1] = time;
    values[first + 1] = value;
  }

  /**
   * The mean time between rises through the middle of the range that the second half covers, or NaN with fewer
   * than two. A rise counts only after a visit to the lowest quarter, so that noise on a flank adds none.
   */
  period(): number {
    const { times, values, start, end } = this;
    let [min, max] = [Infinity, -Infinity];
    for (let i = times.length - 1; i >= 0 && times[i] >= (start + end) / 2; i--) {
      min = Math.min(min, values[i]);
      max = Math.max(max, values[i]);
    }
    const peak = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (!(max - min > LEAST_SWING * Math.max(Math.abs(min), Math.abs(max), LEAST_LEVEL * Math.min(1, peak))))
      return Number.NaN;
    const middle = (min + max) / 2;
    const low = (min + middle) / 2;
    const rises: number[] = [];
    let armed = false;
    for (let i = 0; i < times.length; i++) {
      if (armed && values[i] >= middle) {
        const fraction = (middle - values[i - 1]) / (values[i] - values[i - 1]);
        rises.push(times[i - 1] + fraction * (times[i] - times[i - 1]));
        armed = false;
      }
      armed ||= values[i] <= low;
    }
    // The first cycle starts from the initial marking and not from the orbit, so it is left out if it can be spared.
    if (rises.length > 2) rises.shift();
    const period = rises.length < 2 ? Number.NaN : (rises[rises.length - 1] - rises[0]) / (rises.length - 1);
    return period * SLICES >= LEAST_SLICES_PER_CYCLE * (end - start) ? period : Number.NaN;
  }
}
