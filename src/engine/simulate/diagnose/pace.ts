/** Events between checks on a run's pace. */
export const PACE_WINDOW = 2 ** 20;
export const MOST_EVENTS_AHEAD = 1e11;
/** Doublings of the pace in a row that are taken for an explosion. */
const EXPLOSIVE_DOUBLINGS = 4;

/** Foresees how many events a run still needs. */
export class Pace {
  /** Events per unit of time in the last window. */
  latest = 0;
  private windows = 0;
  private windowStart = 0;
  private earlier = Infinity;
  private doublings = 0;

  /** Call at the end of each window. */
  isHopeless(time: number, end: number): boolean {
    const duration = time - this.windowStart;
    this.windowStart = time;
    this.latest = PACE_WINDOW / duration;
    this.windows++;
    let ahead = this.latest * (end - time);
    // If the pace doubles whenever the number of events so far does, it grows at least exponentially.
    if ((this.windows & (this.windows - 1)) === 0) {
      this.doublings = this.latest > 1.95 * this.earlier ? this.doublings + 1 : 0;
      this.earlier = this.latest;
      if (this.doublings >= EXPLOSIVE_DOUBLINGS)
        ahead = this.windows * PACE_WINDOW * Math.exp((end - time) / (duration * this.windows));
    }
    return this.windows > 1 && ahead > MOST_EVENTS_AHEAD;
  }
}
