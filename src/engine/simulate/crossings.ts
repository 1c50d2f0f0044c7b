import type { Flow } from "./flow.ts";
import type { Guards } from "./guards.ts";
import type { Signals } from "./signals.ts";
import type { Sliding } from "./sliding.ts";
import { endOfInstant, type RunState } from "./state.ts";
import type { Switches } from "./switches.ts";
import type { Crossing } from "./watch.ts";

interface Parts {
  readonly state: RunState;
  readonly flow: Flow;
  readonly switches: Switches;
  readonly sliding: Sliding;
  readonly signals: Signals;
  readonly guards: Guards;
}

/** A surface crossed more often than this in quick succession, with no firing, is grazed: it gets a margin, up to the tolerance. */
const MOST_PLAIN_CROSSINGS = 4;
/** Quick succession, as a fraction of the run. */
const GRAZING_GAP = 1e-6;

/**
 * Takes the marking through surfaces in stages: onto them, past them, and perhaps back into a slide. The run fires
 * whatever is enabled between stages. A firing ends the passage, since the flow may now lead elsewhere.
 */
export class Crossings {
  /** Call `proceed` once nothing more can fire. */
  pending = false;
  private readonly parts: Parts;
  private readonly crossedAt: Float64Array;
  private readonly repeats: Int32Array;
  private readonly firingsAt: Float64Array;
  private passing: readonly Crossing[] = [];
  private isPast = false;
  private firingsBefore = 0;

  constructor(parts: Parts) {
    this.parts = parts;
    this.crossedAt = new Float64Array(parts.state.program.surfaceCount);
    this.firingsAt = new Float64Array(parts.state.program.surfaceCount);
    this.repeats = new Int32Array(parts.state.program.surfaceCount);
  }

  begin(): void {
    this.pending = false;
    this.crossedAt.fill(-Infinity);
  }

  /** They all leave a surface that they have rested on, as `time > 3` does at 3. That follows the row at this time. */
  areDepartures(crossings: readonly Crossing[]): boolean {
    const { switches, sliding } = this.parts;
    return crossings.every(
      ({ surface }) =>
        switches.side[surface] === 0 &&
        !sliding.slideOf(surface) &&
        (switches.onlyTime[surface] || !this.wasJustCrossed(surface)),
    );
  }

  start(crossings: readonly Crossing[]): void {
    const { state, flow, switches, sliding, signals, guards } = this.parts;
    flow.interrupt();
    const arrivals = crossings.filter(({ surface }) => switches.side[surface] !== 0);
    this.passing = arrivals.length > 0 ? arrivals.filter(({ surface }) => !switches.onlyTime[surface]) : crossings;
    for (const { surface, heading } of arrivals.length > 0 ? arrivals : crossings) {
      guards.crossed(surface);
      const isRepeat =
        state.time - this.crossedAt[surface] < GRAZING_GAP * state.settings.end &&
        this.firingsAt[surface] === state.work.firings;
      this.repeats[surface] = isRepeat ? this.repeats[surface] + 1 : 0;
      this.firingsAt[surface] = state.work.firings;
      this.crossedAt[surface] = state.time;
      sliding.stop(surface);
      const place = switches.placeOf(surface);
      if (place >= 0) state.marking[place] = switches.threshold[surface];
      if (switches.isFloor[surface] && switches.side[surface] === heading) switches.level[surface] += heading;
      this.put(surface, 0);
    }
    signals.spread();
    this.pending = this.passing.length > 0;
    this.isPast = false;
    this.firingsBefore = state.work.firings;
  }

  proceed(): void {
    const { state, signals } = this.parts;
    const undisturbed = state.work.firings === this.firingsBefore;
    this.pending = undisturbed && !this.isPast;
    if (!undisturbed) return;
    for (const { surface, heading } of this.passing) {
      if (this.isPast) this.considerSliding(surface);
      else this.put(surface, heading);
    }
    this.isPast = true;
    signals.spread();
  }

  private wasJustCrossed(surface: number): boolean {
    return this.parts.state.time <= endOfInstant(this.crossedAt[surface]) + 1e-20 * this.parts.state.settings.end;
  }

  private put(surface: number, side: number): void {
    const { state, switches, signals } = this.parts;

    const gap = switches.measure(surface);
    const excess = this.repeats[surface] - MOST_PLAIN_CROSSINGS;
    const grazes = excess > 0 && side !== 0 && !switches.onlyTime[surface];
    const margin = grazes
      ? (state.atol + state.settings.rtol * switches.scale[surface]) * Math.min(1, 1e-6 * 4 ** excess)
      : 0;
    if (switches.put(surface, side, gap, margin)) signals.switched(surface);
  }

  private considerSliding(surface: number): void {
    const { state, flow, switches, sliding } = this.parts;
    if (
      switches.onlyTime[surface] ||
      !flow.coupling.steersFlow[state.program.placeCount + 1 + surface] ||
      sliding.slideOf(surface)
    )
      return;
    flow.load();
    for (const twin of sliding.tryToStart(surface, state.time, flow.y)?.surfaces ?? []) this.put(twin, 0);
  }
}
