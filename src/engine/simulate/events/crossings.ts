import { linksFrom } from "../../compile/links.ts";
import { Role } from "../../compile/roles.ts";
import { endOfInstant } from "../../spec/instant.ts";
import type { Probe } from "../checks/probe.ts";
import type { ZenoDetector } from "../diagnose/zeno.ts";
import type { Flow } from "../flow/flow.ts";
import type { Sliding } from "../sliding/sliding.ts";
import { widenedBand } from "../state/hysteresis.ts";
import type { RunState } from "../state/state.ts";
import type { Crossing, Switches } from "../state/switches.ts";
import {
  CHATTERING_GAP,
  CIRCLING_DISTANCE,
  CIRCLING_GAP,
  CLOCK_RESOLUTION,
  LOCATION_RESOLUTION,
  MOST_PLAIN_CROSSINGS,
  MOST_STALLS,
  ROUND_OFF,
  WIDEST_BAND,
} from "../tolerances.ts";
import type { Signals } from "./signals.ts";

interface Parts {
  readonly state: RunState;
  readonly flow: Flow;
  readonly switches: Switches;
  readonly sliding: Sliding;
  readonly probe: Probe;
  readonly signals: Signals;
  readonly zeno: ZenoDetector;
}

/** How many numbers `Crossings.save` gives for each surface. */
export const SIDE_WIDTH = 4;

/**
 * Takes the marking through surfaces in stages: onto them, past them, and perhaps back into a slide. The run fires
 * whatever is enabled between stages. A firing ends the passage, since the flow may now lead elsewhere, but a slide
 * may still begin if it left the marking on the surface.
 */
export class Crossings {
  /** Call `proceed` once nothing more can fire. */
  pending = false;
  private readonly crossedAt: Float64Array;
  private readonly repeats: Int32Array;
  private readonly firingsAt: Float64Array;
  /** Of those repeats, the ones in the present instant. */
  private readonly stalls: Int32Array;
  /** In tolerances: the hysteresis of a surface that chatters. */
  private readonly bands: Float64Array;
  private passing: readonly Crossing[] = [];
  /** Of the surfaces in `passing`, on arrival. */
  private gaps: readonly number[] = [];
  private isPast = false;
  private passesTrigger = false;
  private firingsBefore = 0;

  constructor(private readonly parts: Parts) {
    this.crossedAt = new Float64Array(parts.state.program.surfaceCount);
    this.firingsAt = new Float64Array(parts.state.program.surfaceCount);
    this.bands = new Float64Array(parts.state.program.surfaceCount);
    this.stalls = new Int32Array(parts.state.program.surfaceCount);
    this.repeats = new Int32Array(parts.state.program.surfaceCount);
  }

  /** Sets the switches. A marking that is just past a surface, or slides on it, can be told only from `saved`. */
  begin(saved?: Float64Array): void {
    const { state, flow, switches, sliding } = this.parts;
    this.pending = false;
    this.crossedAt.fill(-Infinity);
    switches.surveys++;
    const slid: number[] = [];
    for (let surface = 0; surface < state.program.surfaceCount; surface++) {
      const at = SIDE_WIDTH * surface;
      if (!saved || switches.measure(surface) !== saved[at]) switches.classify(surface);
      else {
        switches.level[surface] = saved[at + 1];
        switches.put(surface, saved[at + 2], saved[at]);
        if (saved[at + 3]) slid.push(surface);
      }
    }
    if (slid.length === 0) return;
    flow.load();
    const corner = slid.filter((k) => !sliding.holds(k) && !sliding.tryToStart(k, state.time, flow.y));
    if (corner.length > 1) sliding.tryToStartAll(corner, state.time, flow.y);
  }

  /** Per surface: the gap on the marking array, the level, the side, and whether the marking slides along it. */
  save(): number[] {
    const { switches, sliding } = this.parts;
    return [...switches.side].flatMap((side, k) => [
      switches.measure(k),
      switches.level[k],
      side,
      +!!sliding.slideOf(k),
    ]);
  }

  /** Makes a change that any surface may read. One whose gap stays as it was keeps its side and its slide. */
  across(change: () => void): void {
    const { switches, sliding } = this.parts;
    const gaps = Array.from(switches.side, (_, surface) => switches.measure(surface));
    change();
    switches.surveys++;
    for (const [surface, gap] of gaps.entries()) {
      if (Object.is(switches.measure(surface), gap)) continue;
      sliding.stop(surface);
      switches.classify(surface);
    }
  }

  /** They all leave a surface that they have rested on, as `time > 3` does at 3. That follows the row at this time. */
  areDepartures(crossings: readonly Crossing[]): boolean {
    const { switches, sliding } = this.parts;
    return crossings.every(
      ({ surface }) =>
        switches.side[surface] === 0 &&
        !sliding.holds(surface) &&
        (switches.onlyTime[surface] || this.isInTrigger(surface) || !this.wasJustCrossed(surface)),
    );
  }

  /** The next stage takes a flow past a trigger's threshold. That is a departure too, so `x > 3` acts like `time > 3`. */
  get willDepart(): boolean {
    return this.passesTrigger && !this.isPast && this.parts.state.work.firings === this.firingsBefore;
  }

  start(crossings: readonly Crossing[]): void {
    const { state, flow, switches, sliding, signals, zeno } = this.parts;
    const rested = crossings.filter(({ surface }) => this.hasRested(surface)).map(({ surface }) => surface);
    flow.interrupt();
    const arrivals = crossings.filter(({ surface }) => switches.side[surface] !== 0);
    const ofFlows = arrivals.filter(({ surface }) => !switches.onlyTime[surface]);
    this.passesTrigger = ofFlows.some(({ surface }) => this.isInTrigger(surface));
    this.passing = arrivals.length === 0 ? crossings : this.passesTrigger ? arrivals : ofFlows;
    for (const { surface, heading } of arrivals.length > 0 ? arrivals : crossings) {
      const isRepeat =
        (state.time - this.crossedAt[surface] <= CHATTERING_GAP * state.time || rested.includes(surface)) &&
        this.firingsAt[surface] === state.work.firings;
      this.repeats[surface] = isRepeat ? this.repeats[surface] + 1 : 0;
      const chatters = this.repeats[surface] > MOST_PLAIN_CROSSINGS && !switches.onlyTime[surface];
      if (chatters) this.allowForClock(surface);
      const band = chatters ? widenedBand(this.bands[surface], WIDEST_BAND.chattering) : 0;
      zeno.crossed(surface, band > this.bands[surface]);
      this.bands[surface] = band;
      this.stalls[surface] = isRepeat && this.wasJustCrossed(surface) ? this.stalls[surface] + 1 : 0;
      this.firingsAt[surface] = state.work.firings;
      this.crossedAt[surface] = state.time;
      sliding.stop(surface);
      const place = switches.placeOf(surface);
      if (place >= 0) state.marking[place] = switches.threshold[surface];
      if (switches.isFloor[surface] && switches.side[surface] === heading) switches.level[surface] += heading;
      this.put(surface, 0);
    }
    signals.emptyTotals();
    signals.spread();
    this.gaps = this.passing.map(({ surface }) => switches.measure(surface));
    this.pending = this.passing.length > 0;
    this.isPast = false;
    this.firingsBefore = state.work.firings;
  }

  proceed(): void {
    const { state, signals, switches } = this.parts;
    this.pending = state.work.firings === this.firingsBefore && !this.isPast;
    for (const [i, { surface, heading }] of this.passing.entries()) {
      if (!Object.is(switches.measure(surface), this.gaps[i])) continue;
      if (this.pending) this.put(surface, heading);
      else this.considerSliding(surface);
    }
    this.isPast = true;
    signals.spread();
  }

  /**
   * A flowing place that is just past a threshold still holds the threshold's value. A firing that sets it to that
   * value takes it back, though the number stays the same; one that adds 0 does not. To tell which, the firing is tried
   * again from `before`, the markings that its places had, with this place a little further on.
   */
  wasPulledBack(place: number, transition: number, before: Float64Array): boolean {
    const { state, flow } = this.parts;
    const { marking, machine, program } = state;
    if (!flow.coupling.moving[place]) return false;
    const held = marking[place];
    const heading = Math.sign(flow.curve.slopeAt(program.componentOf[place], state.time));
    const lead = heading * ROUND_OFF * (Math.abs(held) + state.toleranceOf(place));
    const places = linksFrom(program.changes, transition);
    const fired = Float64Array.from(places, (each) => marking[each]);
    let isBack = false;
    for (const [i, each] of places.entries()) marking[each] = before[i];
    marking[place] = held + lead;
    machine.code("eachAfter")(transition, (changed, after) => {
      if (changed === place) isBack = (after - held) / lead < 0.5;
    });
    for (const [i, each] of places.entries()) marking[each] = fired[i];
    return isBack;
  }

  /** The marking has stayed within the tolerance of it since the last crossing, so this one is spurious. */
  private hasRested(surface: number): boolean {
    const { state, flow, switches, probe } = this.parts;
    const { start } = flow.curve;
    if (switches.onlyTime[surface] || start > endOfInstant(this.crossedAt[surface])) return false;
    return [0.25, 0.5, 0.75].every((part) => {
      const gap = probe.gapAt(surface, start + part * (state.time - start));
      return Math.abs(gap - switches.level[surface]) <= switches.toleranceOf(surface);
    });
  }

  /** A band of hysteresis must be wider than the way that its places go in the clock's last digits. */
  private allowForClock(surface: number): void {
    const { state, flow } = this.parts;
    const { program, scales, marking, time } = state;
    const { curve, coupling } = flow;
    for (const place of linksFrom(program.surfaceReads, surface)) {
      if (place >= program.placeCount || !coupling.moving[place]) continue;
      const c = program.componentOf[place];
      const speed = Math.abs(curve.at(c, curve.end) - curve.at(c, curve.start)) * curve.perTime;
      const way = speed * CLOCK_RESOLUTION * time;
      if (way > scales.tolerances[c] + state.settings.rtol * Math.abs(marking[place]))
        scales.allowRoundOff(c, marking[place], way);
    }
  }

  private isInTrigger(surface: number): boolean {
    const { roles, placeCount } = this.parts.state.program;
    return linksFrom(this.parts.signals.urgentReaders, placeCount + 1 + surface).some((j) => roles[j] === Role.EVENT);
  }

  private wasJustCrossed(surface: number): boolean {
    const { start, end } = this.parts.flow.curve;
    return this.parts.state.time <= endOfInstant(this.crossedAt[surface]) + LOCATION_RESOLUTION * (end - start);
  }

  private put(surface: number, side: number): void {
    const { switches, signals } = this.parts;
    const gap = switches.measure(surface);
    const margin = side !== 0 && this.bands[surface] > 0 ? this.bands[surface] * switches.toleranceOf(surface) : 0;
    if (switches.put(surface, side, gap, margin)) signals.switched(surface);
  }

  private considerSliding(surface: number): void {
    const { state, flow, switches, sliding } = this.parts;
    if (
      switches.onlyTime[surface] ||
      !flow.coupling.steersFlow[state.program.placeCount + 1 + surface] ||
      sliding.holds(surface) ||
      this.stalls[surface] > MOST_STALLS
    )
      return;
    flow.load();
    const alone = sliding.tryToStart(surface, state.time, flow.y);
    const circled = alone || this.repeats[surface] < 2 ? [] : this.circled();
    const slides = alone ? [alone] : circled.length > 1 ? sliding.tryToStartAll(circled, state.time, flow.y) : [];
    for (const { surfaces } of slides) for (const twin of surfaces) this.put(twin, 0);
    if (slides.length > 0) for (const follower of sliding.mixture.followers) this.put(follower.surface, 0);
  }

  /** The surfaces that steer flows, are being crossed again and again, and are all but reached. */
  private circled(): number[] {
    const { state, flow, switches, sliding } = this.parts;
    const { time, program } = state;
    return [...flow.coupling.watched].filter((k) => {
      const since = time - this.crossedAt[k];
      if (!(since <= CHATTERING_GAP * time) || this.repeats[k] === 0 || switches.onlyTime[k] || sliding.holds(k))
        return false;
      const distance = Math.abs(switches.measure(k) - switches.level[k]);
      const isClose = distance <= CIRCLING_DISTANCE * switches.toleranceOf(k) || since <= CIRCLING_GAP * time;
      return isClose && flow.coupling.steersFlow[program.placeCount + 1 + k];
    });
  }
}
