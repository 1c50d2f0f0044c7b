/** Events between forecasts. */
export const FORECAST_WINDOW = 2 ** 20;
export const MOST_EVENTS_AHEAD = 1e11;
/** Doublings of the event rate in a row that are taken for an explosion. */
const EXPLOSIVE_DOUBLINGS = 4;
/** A rate that has outlasted this many set times is taken to last to the end. */
const MOST_SET_TIMES = 32;

/** Foresees how many events a run still needs. */
export class EventForecast {
  /** Events per unit of time in the last window. */
  rate = 0;
  private windows = 0;
  private windowStart = 0;
  private earlier = Infinity;
  private doublings = 0;
  private setTime = 0;
  private setTimes = 0;

  /** Call at the end of each window. A burst may stop at `setTime`, so the forecast goes no further. */
  isHopeless(time: number, end: number, setTime = end): boolean {
    if (setTime !== this.setTime) this.setTimes++;
    this.setTime = setTime;
    const left = (this.setTimes > MOST_SET_TIMES ? end : Math.min(setTime, end)) - time;
    const duration = time - this.windowStart;
    this.windowStart = time;
    this.rate = FORECAST_WINDOW / duration;
    this.windows++;
    let ahead = this.rate * left;
    // If the rate doubles whenever the number of events so far does, it grows at least exponentially.
    if ((this.windows & (this.windows - 1)) === 0) {
      this.doublings = this.rate > 1.95 * this.earlier ? this.doublings + 1 : 0;
      this.earlier = this.rate;
      if (this.doublings >= EXPLOSIVE_DOUBLINGS)
        ahead = this.windows * FORECAST_WINDOW * Math.exp(left / (duration * this.windows));
    }
    return this.windows > 1 && ahead > MOST_EVENTS_AHEAD;
  }
}
