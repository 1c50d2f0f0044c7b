import type { Flow } from "../flow/flow.ts";
import type { Sliding } from "../sliding/sliding.ts";
import type { RunState } from "../state/state.ts";
import type { Switches } from "../state/switches.ts";

/** Asks about the last step, and about states near it, without changing the course of the run. */
export class Probe {
  private readonly y: Float64Array;
  private readonly slopes: Float64Array;

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
    private readonly switches: Switches,
    private readonly sliding: Sliding,
  ) {
    this.y = new Float64Array(flow.odes.size);
    this.slopes = new Float64Array(flow.odes.size);
  }

  /** In an array that is used again. */
  stateAt(time: number): Float64Array {
    const { y } = this;
    for (let i = 0; i < y.length; i++) y[i] = this.flow.curve.at(i, time);
    return y;
  }

  /** It puts the marking array out of date, until the next `Flow.sync`. */
  gapAt(surface: number, time: number): number {
    this.flow.syncSome(this.state.program.surfaceReads, surface, time);
    return this.switches.measure(surface);
  }

  /** How fast a component would change at a time, if it had this value. */
  pushAt(time: number, component: number, value: number): number {
    const y = this.stateAt(time);
    y[component] = value;
    return this.slopesAt(time, y)[component];
  }

  /** In an array that is used again. */
  slopesAt(time: number, y: Float64Array): Float64Array {
    this.sliding.peek(time, y, this.slopes);
    return this.slopes;
  }
}
