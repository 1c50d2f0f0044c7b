import { polynomialAt, WIDTH } from "./polynomial.ts";

/** A piece is its start, its length and its coefficients. A break is its time and its order. */
const PIECE = 2 + WIDTH;
const BREAK = 2;
/** A piece is continued by its polynomial for its own length, and then by its tangent. */
const REACH = 1;
/** A bend is a break if it takes the curve this many tolerances off within a step. */
const NOTICEABLE = 10;

/** The position of the last record that starts at `time` or earlier; negative if there is none. */
function lastUpTo(records: readonly number[], width: number, time: number): number {
  let low = -1;
  for (let high = records.length / width - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (records[middle * width] <= time) low = middle;
    else high = middle - 1;
  }
  return low * width;
}

/**
 * What a formula has been since time 0, as the polynomials of the steps. It is smooth between its *breaks*. The order of
 * a break is that of the first derivative which jumps there.
 */
export class History {
  /** The longest that anything has looked back. */
  longestLag = 0;
  /** What came before has been forgotten. */
  keptFrom = 0;
  /** The most round-off that has been seen in it. */
  noise = 0;
  private pieces: number[] = [];
  private breaks: number[] = [];

  constructor(
    /** Its entry in a point. */
    readonly entry: number,
    /** Its value before time 0. */
    readonly before: (time: number) => number,
    /** So many pieces are kept in any case, since a delay may grow. */
    private readonly leastKept: number,
  ) {}

  get size(): number {
    return this.pieces.length / PIECE;
  }

  begin(): void {
    this.longestLag = this.keptFrom = this.noise = 0;
    this.pieces = [];
    this.breaks = [0, 0];
  }

  /** The last break at or before a time; −∞ if there is none. */
  breakUpTo(time: number): number {
    return this.breaks[lastUpTo(this.breaks, BREAK, time)] ?? -Infinity;
  }

  breakAfter(time: number): number {
    return this.breaks[lastUpTo(this.breaks, BREAK, time) + BREAK] ?? Infinity;
  }

  /** The start of the piece that comes so many after the one at a time. */
  startAfter(time: number, count: number): number {
    return this.pieces[lastUpTo(this.pieces, PIECE, time) + count * PIECE] ?? Infinity;
  }

  orderAt(time: number): number {
    return this.breaks[lastUpTo(this.breaks, BREAK, time) + 1];
  }

  /** The value, or a derivative, of the stretch between two neighbouring breaks. It goes on smoothly beyond them. */
  at(time: number, from: number, to: number, order = 0): number {
    const { pieces } = this;
    let at = lastUpTo(pieces, PIECE, Math.min(Math.max(time, from), to));
    if (pieces[at] >= to) at -= PIECE;
    const length = pieces[at + 1];
    const theta = (time - pieces[at]) / length;
    const near = Math.min(Math.max(theta, -REACH), 1 + REACH);
    const value = polynomialAt(pieces, at + 2, near, order);
    if (order > 0) return value / length ** order;
    return near === theta ? value : value + (theta - near) * polynomialAt(pieces, at + 2, near, 1);
  }

  /** The run goes on from here with this value. If that is a jump, it is a break. */
  resume(time: number, value: number, tolerance: number): void {
    if (this.size > 0 && Math.abs(value - this.at(time, 0, Infinity)) <= tolerance) return;
    this.add(time, 1, [value]);
    this.addBreak(time, 0);
  }

  /** Replaces whatever was known from `start` on. */
  add(start: number, length: number, coefficients: ArrayLike<number>): void {
    const { pieces } = this;
    while (pieces[pieces.length - PIECE] >= start) pieces.length -= PIECE;
    pieces.push(start, length);
    for (let k = 0; k < WIDTH; k++) pieces.push(coefficients[k] ?? 0);
    if (this.size > 2 * this.leastKept && this.size % this.leastKept === 1) this.forget(start);
  }

  /** Call after the first step from a restart. Notes a break of that order, if the curve does bend. */
  noteBend(start: number, length: number, order: number, tolerance: number): void {
    if (this.breakUpTo(start) === start) return;
    let bend = 0;
    for (let k = 1, scale = length; k <= order; k++, scale *= length / k)
      bend += scale * Math.abs(this.at(start, start, Infinity, k) - this.at(start, 0, start, k));
    if (bend > NOTICEABLE * tolerance) this.addBreak(start, order);
  }

  private addBreak(time: number, order: number): void {
    const { breaks } = this;
    while (breaks[breaks.length - BREAK] >= time) breaks.length -= BREAK;
    breaks.push(time, order);
  }

  private forget(now: number): void {
    const { pieces, breaks } = this;
    const spare = Math.min(lastUpTo(pieces, PIECE, now - 2 * this.longestLag), pieces.length - PIECE * this.leastKept);
    if (spare < pieces.length / 4) return;
    this.pieces = pieces.slice(spare);
    this.keptFrom = this.pieces[0];
    this.breaks = breaks.slice(lastUpTo(breaks, BREAK, this.keptFrom));
  }
}
