import { indicesWhere } from "../../compile/links.ts";
import type { Program } from "../../compile/program.ts";

/** The surfaces that compare time with a written number, in order of time. A step need look only at the next few. */
export class Dates {
  readonly surfaces: Int32Array;
  readonly times: Float64Array;
  private readonly timeOf: Float64Array;

  constructor({ surfaces, surfaceCount }: Program) {
    const timeOf = new Float64Array(surfaceCount).fill(Number.NaN);
    for (const { rows, left, right, isFloor } of surfaces) {
      if (isFloor || left.kind !== "ref" || left.space !== "time" || right.kind !== "number") continue;
      for (const surface of rows.ids) timeOf[surface] = right.value;
    }
    this.timeOf = timeOf;
    this.surfaces = indicesWhere(surfaceCount, (k) => this.has(k)).sort((a, b) => timeOf[a] - timeOf[b]);
    this.times = Float64Array.from(this.surfaces, (surface) => timeOf[surface]);
  }

  has(surface: number): boolean {
    return Number.isFinite(this.timeOf[surface]);
  }

  /** The position of the first that is later than `time`. */
  after(time: number): number {
    const { times } = this;
    let low = 0;
    for (let high = times.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (times[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
