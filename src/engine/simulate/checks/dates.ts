import { indicesWhere, linksFrom } from "../../compile/links.ts";
import type { Program } from "../../compile/program.ts";
import type { Switches } from "../state/switches.ts";

/** The surfaces that compare time with a constant, in order of time. A step need look only at the next few. */
export class Dates {
  readonly surfaces: Int32Array;
  readonly times: Float64Array;
  private readonly isDate: Uint8Array;
  private sortedAt = -1;

  constructor(
    { surfaceCount, surfaceReads, placeCount }: Program,
    private readonly switches: Switches,
  ) {
    this.isDate = switches.onlyTime.map(
      (_, k) => +(switches.subject[k] === placeCount && linksFrom(surfaceReads, k).length === 1),
    );
    this.surfaces = indicesWhere(surfaceCount, (k) => this.has(k));
    this.times = new Float64Array(this.surfaces.length);
  }

  has(surface: number): boolean {
    return this.isDate[surface] === 1;
  }

  /** The position of the first that is later than `time`. */
  after(time: number): number {
    const { times } = this;
    if (this.sortedAt !== this.switches.surveys) this.sort();
    let low = 0;
    for (let high = times.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (times[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private sort(): void {
    const { surfaces, times, switches } = this;
    const timeOf = (k: number): number => (Number.isNaN(switches.threshold[k]) ? Infinity : switches.threshold[k]);
    this.sortedAt = switches.surveys;
    if (surfaces.every((k, i) => timeOf(k) === times[i])) return;
    surfaces.sort((a, b) => timeOf(a) - timeOf(b) || a - b);
    for (const [i, k] of surfaces.entries()) times[i] = timeOf(k);
  }
}
