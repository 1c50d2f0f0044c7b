import { linksFrom } from "../../compile/links.ts";
import type { Combination } from "../flow/conserved.ts";
import type { RunState } from "../state/state.ts";

/** So fast that the part of time in a slope cannot drown that of a place. A power of 2 adds no round-off. */
const SPEED = 2 ** 200;

/** How the gaps of surfaces change with the flowing places and with time. */
export class Gradients {
  private readonly direction: Float64Array;

  constructor(private readonly state: RunState) {
    this.direction = new Float64Array(state.program.flowing.length);
  }

  /** The flowing places that a surface reads. */
  placesOf(surface: number): number[] {
    const { surfaceReads, placeCount, componentOf } = this.state.program;
    return [...linksFrom(surfaceReads, surface)].filter((signal) => signal < placeCount && componentOf[signal] >= 0);
  }

  /** By signal. */
  of(surface: number, time: number, y: Float64Array): Combination {
    const { direction } = this;
    const { machine, program } = this.state;
    const slope = machine.code("slope");
    const inTime = slope(surface, time, y, direction);
    const gradient: Combination = new Map(inTime ? [[program.placeCount, inTime]] : []);
    for (const place of this.placesOf(surface)) {
      direction[program.componentOf[place]] = SPEED;
      const partial = (slope(surface, time, y, direction) - inTime) / SPEED;
      direction[program.componentOf[place]] = 0;
      if (partial) gradient.set(place, partial);
    }
    return gradient;
  }
}
