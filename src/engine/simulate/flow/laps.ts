import type { RunState } from "../state/state.ts";
import { LONG_RUN } from "../tolerances.ts";

/** Steps that follow no jump are counted in laps of this many. */
export const LAP = 256;
/** With more firings than this in a lap, chance moves the run further than the errors of its steps. */
const FEW_FIRINGS = 8;
/** A lap that multiplies the time so far by this is in a transient, which leaves its errors behind. */
const TRANSIENT = 1.5;

/** How long a run has been integrating, and so how much its errors have added up. */
export class Laps {
  count = 0;
  /** Those whose errors add up. */
  private lasting = 0;
  private firings = 0;
  private time = 0;

  constructor(private readonly state: RunState) {}

  begin(): void {
    this.count = this.lasting = this.firings = 0;
    this.time = this.state.time;
  }

  finish(): void {
    const { time, work } = this.state;
    this.count++;
    if (work.firings - this.firings <= FEW_FIRINGS && time < TRANSIENT * this.time) this.lasting++;
    this.firings = work.firings;
    this.time = time;
  }

  /** The factor on `rtol`. */
  tightening(): number {
    const wanted = LONG_RUN.steps / (LAP * this.lasting);
    return Math.min(1, Math.max(wanted, LONG_RUN.tightening, LONG_RUN.rtol / this.state.settings.rtol));
  }
}
