import type { Flow } from "../flow/flow.ts";
import { Gradients } from "../sliding/gradients.ts";
import { widenedBand } from "../state/hysteresis.ts";
import type { RunState } from "../state/state.ts";
import type { Crossing, Switches } from "../state/switches.ts";
import { APPROACH, NEGLIGIBLE_MOVE, NEGLIGIBLE_PUSH, WIDEST_BAND } from "../tolerances.ts";
import type { Probe } from "./probe.ts";

/** Tells the crossings that only integration error makes, by the push that the flows give a place on its threshold. */
export class SpuriousCrossings {
  private readonly gradients: Gradients;

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
    private readonly switches: Switches,
    private readonly probe: Probe,
  ) {
    this.gradients = new Gradients(state);
  }

  /** If the crossing is spurious, widens the band to hold it, and tells so. */
  allowFor(crossing: Crossing): boolean {
    const { surface, heading, time } = crossing;
    const { switches } = this;
    if (switches.onlyTime[surface] || switches.isFloor[surface]) return false;
    const band = heading > 0 ? switches.most : switches.least;
    const tolerance = this.toleranceAt(surface, time);
    const width = Math.abs(band[surface]) / tolerance;
    const wider = widenedBand(width, WIDEST_BAND.spurious);
    if (!(wider > width && (this.isFalseStart(crossing) || this.isOnlyApproached(crossing)))) return false;
    band[surface] = heading * wider * tolerance;
    return true;
  }

  /** The push dies away at least in step with the distance, as for x′ = 1 − x at 1, and unlike x′ = −√x at 0. */
  isOnlyApproached(crossing: Crossing): boolean {
    const { surface, heading, time } = crossing;
    const { switches } = this;
    const { curve } = this.flow;
    const { semantics } = this.state.settings;
    // Adaptive semantics promises that no place goes below 0, even by noise.
    const isEmptying = semantics === "adaptive" && switches.placeOf(surface) >= 0 && switches.threshold[surface] === 0;
    if (switches.side[surface] !== -heading || isEmptying) return false;
    const tolerance = this.toleranceAt(surface, time);
    const slowest = (NEGLIGIBLE_MOVE * switches.scale[surface]) / curve.end;
    const [on, far] = [0, tolerance].map((short) => this.push(crossing, time, short));
    const slight = Math.max(NEGLIGIBLE_PUSH * far, slowest);
    if (!(on <= slight)) return false;
    const endsPast = heading * this.probe.gapAt(surface, curve.end) > 0;
    if (endsPast && !(this.push(crossing, curve.end, 0) <= slight)) return false;
    return this.push(crossing, time, APPROACH.distance * tolerance) - on <= APPROACH.push * Math.max(0, far - on);
  }

  /** Where a flow sets in within a step, the curve of a place that rests on a threshold may first dip the wrong way. */
  private isFalseStart(crossing: Crossing): boolean {
    const { curve } = this.flow;
    const { surface, time } = crossing;
    if (this.switches.placeOf(surface) < 0 || this.probe.gapAt(surface, curve.start) !== 0) return false;
    return this.push(crossing, time, 0) <= 0 && this.push(crossing, curve.end, 0) < 0;
  }

  /** How fast the gap would head for the crossing, with one place moved so that it falls `short` of the surface. */
  private push({ surface, heading }: Crossing, time: number, short: number): number {
    const { state, switches, probe } = this;
    const { componentOf } = state.program;
    const gap = this.probe.gapAt(surface, time);
    const y = probe.stateAt(time);
    const subject = switches.placeOf(surface);
    if (subject >= 0) y[componentOf[subject]] = switches.threshold[surface] - heading * short;
    else {
      const movable = [...this.gradients.of(surface, time, y)].filter(
        ([signal]) => signal < componentOf.length && this.flow.coupling.moving[signal],
      );
      if (movable.length === 0) return Infinity;
      const play = ([place, partial]: [number, number]): number =>
        Math.abs(partial) * (state.toleranceOf(place) + state.settings.rtol * Math.abs(y[componentOf[place]]));
      const [place, partial] = movable.reduce((most, other) => (play(other) > play(most) ? other : most));
      y[componentOf[place]] -= (gap + heading * short) / partial;
    }
    return heading * state.machine.code("slope")(surface, time, y, probe.slopesAt(time, y));
  }

  private toleranceAt(surface: number, time: number): number {
    this.probe.gapAt(surface, time);
    return this.switches.toleranceOf(surface);
  }
}
