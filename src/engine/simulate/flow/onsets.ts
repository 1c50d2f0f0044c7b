import type { Odes } from "../../compile/ode-code.ts";
import { endOfInstant } from "../../spec/instant.ts";
import type { RunState } from "../state/state.ts";
import { CLOCK_RESOLUTION, ROUND_OFF } from "../tolerances.ts";

/** What an instant brings is followed through so many places in a row. */
const LINKS = 4;

/**
 * Where a place leaves or reaches 0 as a root does, its tolerance can ask for steps below the clock's last digit.
 * So when the steps fail, the run tries once more to get through that instant, with what the clock allows.
 */
export class Onsets {
  isOpen = false;
  private end = 0;

  constructor(
    private readonly state: RunState,
    private readonly odes: Odes,
  ) {}

  begin(): void {
    this.isOpen = false;
    this.end = 0;
  }

  /** Call when a step from `y` has failed. Tells whether to try again, from a `y` that it may have rid of noise. */
  open(time: number, y: Float64Array): boolean {
    const { scales, settings, program } = this.state;
    if (time <= endOfInstant(this.end)) return false;
    this.end = endOfInstant(time);
    for (const [c, place] of program.flowing.entries()) {
      if (!this.state.isNoise(place, y[c])) continue;
      y[c] = 0;
      this.isOpen = true;
    }
    const slopes = this.slopesAfterInstant(time, y);
    for (let c = 0; c < scales.count; c++) {
      const before = scales.tolerances[c];
      const size = scales.sizeOf(c);
      if (scales.wasEmptyAt(c, time * (1 - ROUND_OFF)))
        scales.suspend(c, settings.atol + CLOCK_RESOLUTION * time * Math.abs(slopes[c]));
      else if (Math.abs(y[c]) < ROUND_OFF * size) scales.allowRoundOff(c, y[c], Number.EPSILON * size);
      this.isOpen ||= scales.tolerances[c] > before;
    }
    return this.isOpen;
  }

  /** How far the next step may go. */
  limitAt(time: number, y: Float64Array, limit: number): number {
    if (time < this.end) return Math.min(limit, this.end);
    const { scales, program } = this.state;
    for (const [c, place] of program.flowing.entries())
      if (this.state.isNoise(place, y[c])) scales.allowRoundOff(c, y[c], -y[c]);
    for (let c = 0; c < scales.count; c++) scales.rescale(c, y[c]);
    this.isOpen = false;
    return limit;
  }

  /** Roughly, with switches half on, since a slide may begin too. */
  private slopesAfterInstant(time: number, y: Float64Array): Float64Array {
    const slopes = new Float64Array(y.length);
    const { u } = this.state.machine.memory;
    const shares = u.slice();
    u.fill(0.5);
    for (let link = 0; link < LINKS; link++) {
      const reached = slopes.map((slope, c) => y[c] + slope * (this.end - time));
      this.odes.derivative(this.end, reached, slopes);
      slopes.set(slopes.map((slope) => (Number.isFinite(slope) ? slope : 0)));
    }
    u.set(shares);
    return slopes;
  }
}
