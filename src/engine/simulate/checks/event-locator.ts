import type { SurfaceCode } from "../../compile/surface-code.ts";
import { endOfInstant } from "../../spec/instant.ts";
import { firstTime, searchStep } from "../flow/bisection.ts";
import type { Flow } from "../flow/flow.ts";
import type { Sliding } from "../sliding/sliding.ts";
import type { RunState } from "../state/state.ts";
import { type Crossing, GENERAL, type Switches } from "../state/switches.ts";
import {
  FINE_DEPTH,
  FORMULA_LAG,
  GREATEST_DEPTH,
  MOST_ENCLOSURES,
  ROUND_OFF,
  SAMPLED_DEPTH,
  SLIDE_SAMPLES,
} from "../tolerances.ts";
import { ACCEPT, type StepCheck, type StepVerdict } from "./check.ts";
import { Dates } from "./dates.ts";
import type { Probe } from "./probe.ts";
import { SpuriousCrossings } from "./spurious-crossings.ts";

const NONE: readonly Crossing[] = [];
/** Up to this many, looking at every date is faster than finding the next. */
const FEW_DATES = 32;

/** Finds the first crossings within a step, including those that return before it ends. */
export class EventLocator implements StepCheck {
  private readonly gapBounds: SurfaceCode["gapBounds"];
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly spurious: SpuriousCrossings;
  private readonly dates: Dates;
  /** Priorities order all that an instant brings, so a test that turns at the very end of it counts in it. */
  private readonly hasEvents: boolean;
  /** The watched surfaces, and those of them that are no dates. */
  private watched?: Int32Array;
  private undated: Int32Array = new Int32Array(0);

  constructor(
    private readonly state: RunState,
    private readonly flow: Flow,
    private readonly switches: Switches,
    private readonly sliding: Sliding,
    private readonly probe: Probe,
  ) {
    this.gapBounds = state.machine.code("gapBounds");
    this.low = new Float64Array(state.marking.length);
    this.high = new Float64Array(state.marking.length);
    this.spurious = new SpuriousCrossings(state, flow, switches, probe);
    this.hasEvents = state.program.features.includes("events");
    this.dates = new Dates(state.program, switches);
  }

  /** The watched surfaces, less any dates that are long past or come after the next. */
  private candidates(): Int32Array {
    const { dates } = this;
    const { watched } = this.flow.coupling;
    if (dates.times.length <= FEW_DATES) return watched;
    if (watched !== this.watched) this.undated = watched.filter((surface) => !dates.has(surface));
    this.watched = watched;
    const { time } = this.state;
    const next = dates.times[dates.after(endOfInstant(time))] ?? Infinity;
    let first = dates.after(time - 2 * (endOfInstant(time) - time));
    while (first > 0 && this.switches.side[dates.surfaces[first - 1]] <= 0) first--;
    const near = dates.surfaces.subarray(first, dates.after(endOfInstant(next)));
    const candidates = new Int32Array(this.undated.length + near.length);
    candidates.set(this.undated);
    candidates.set(near, this.undated.length);
    return candidates.sort();
  }

  /** The next time that some surface names outright, so that no step need look past it. */
  nextKnownTime(limit: number): number {
    const { subject, threshold } = this.switches;
    const watched = this.candidates();
    let next = limit;
    for (let i = 0; i < watched.length; i++) {
      const k = watched[i];
      if (
        subject[k] === this.state.program.placeCount &&
        threshold[k] > endOfInstant(this.state.time) &&
        threshold[k] < next
      )
        next = threshold[k];
    }
    return next;
  }

  /** Gives the crossings of the earliest instant. */
  check(): StepVerdict {
    if (this.flow.coupling.watched.length === 0) return ACCEPT;
    const watched = this.candidates();
    let found = this.sliding.slides.length > 0 ? this.slideExits() : NONE;
    let until = found.length > 0 ? found[0].time : this.flow.curve.end;
    for (let i = 0; i < watched.length; i++) {
      const crossing = this.crossingOf(watched[i], until);
      if (!crossing) continue;
      until = Math.min(until, endOfInstant(crossing.time));
      found = [...found.filter(({ time }) => time <= endOfInstant(crossing.time)), crossing];
    }
    if (found.length === 0) return ACCEPT;
    return {
      kind: "event",
      time: found.reduce((first, { time }) => Math.min(first, time), Infinity),
      crossings: found,
    };
  }

  private crossingOf(surface: number, until: number): Crossing | undefined {
    const { curve } = this.flow;
    const { subject, side, threshold, most } = this.switches;
    const { placeCount } = this.state.program;
    if (subject[surface] === placeCount) {
      const isDue = side[surface] <= 0 && threshold[surface] <= (this.hasEvents ? endOfInstant(until) : until);
      const time = Math.min(until, Math.max(threshold[surface], curve.start));
      return isDue ? { surface, time, heading: 1 } : undefined;
    }
    if (this.sliding.holds(surface)) return undefined;
    if (this.staysInside(surface, curve.start, until)) {
      if (subject[surface] === GENERAL) return this.crossingInInstant(surface, until);
      const arrives = side[surface] !== 0 && this.arrivesAt(surface, until);
      const arrival = arrives ? { surface, time: until, heading: -side[surface] } : undefined;
      return arrival && !this.spurious.isOnlyApproached(arrival) ? arrival : undefined;
    }

    const outside = this.timeOutside(surface, until);
    // At time 0 a formula leaves its level after the places that it reads, which their own thresholds would put back.
    const isFormula = subject[surface] === GENERAL && !this.switches.onlyTime[surface];
    const time = isFormula ? Math.max(outside, curve.start + FORMULA_LAG * (curve.end - curve.start)) : outside;
    if (time > until) return outside > until ? this.crossingInInstant(surface, until) : undefined;
    const crossing = { surface, time, heading: this.probe.gapAt(surface, outside) > most[surface] ? 1 : -1 };
    return this.spurious.allowFor(crossing) ? this.crossingOf(surface, until) : crossing;
  }

  private crossingInInstant(surface: number, time: number): Crossing | undefined {
    const { least, most, side } = this.switches;
    if (!this.hasEvents || side[surface] === 0) return undefined;
    // The curve may end here, so the gap is carried on as it came.
    const gap = 2 * this.probe.gapAt(surface, time) - this.probe.gapAt(surface, 2 * time - endOfInstant(time));
    if (!(gap < least[surface] || gap > most[surface])) return undefined;
    const crossing = { surface, time, heading: gap > most[surface] ? 1 : -1 };
    return this.spurious.isOnlyApproached(crossing) ? undefined : crossing;
  }

  /** Whether the place reaches its threshold in this instant, though round-off may leave it just short. */
  private arrivesAt(surface: number, time: number): boolean {
    const { curve } = this.flow;
    const threshold = this.switches.threshold[surface];
    const component = this.state.program.componentOf[this.switches.subject[surface]];
    const short = threshold - curve.at(component, time);
    const distance = threshold - curve.at(component, curve.start);
    if (!(Math.abs(short) < ROUND_OFF * Math.abs(distance))) return false;
    const wait = short && short / curve.slopeAt(component, time);
    return wait >= 0 && time + wait <= endOfInstant(time);
  }

  private timeOutside(surface: number, until: number): number {
    const { curve } = this.flow;
    const isOutside = (time: number): boolean => {
      const gap = this.probe.gapAt(surface, time);
      return gap < this.switches.least[surface] || gap > this.switches.most[surface];
    };
    return searchStep(curve.start, until, MOST_ENCLOSURES.crossing, (from, to, depth, mayEnclose) => {
      if (mayEnclose && this.staysInside(surface, from, to)) return Infinity;
      const isMonotone = mayEnclose && this.switches.subject[surface] !== GENERAL && curve.monotone;
      const isLast = isMonotone || depth >= (mayEnclose ? GREATEST_DEPTH : SAMPLED_DEPTH);
      if ((isLast || depth >= FINE_DEPTH) && isOutside(to))
        return isOutside(from) ? from : firstTime(from, to, isOutside);
      return isLast ? Infinity : undefined;
    });
  }

  private staysInside(surface: number, from: number, to: number): boolean {
    const { curve } = this.flow;
    const { subject, threshold, least, most } = this.switches;
    if (subject[surface] !== GENERAL) {
      curve.enclose(this.state.program.componentOf[subject[surface]], from, to);
      return !(curve.low - threshold[surface] < least[surface] || curve.high - threshold[surface] > most[surface]);
    }
    const { result } = this.state.machine.memory;
    this.encloseSignals(surface, from, to);
    this.gapBounds(surface, this.low, this.high);
    return result[0] >= least[surface] && result[1] <= most[surface];
  }

  private encloseSignals(surface: number, from: number, to: number): void {
    const { low, high } = this;
    const { curve, coupling } = this.flow;
    const { placeCount, componentOf, surfaceReads } = this.state.program;
    low[placeCount] = from;
    high[placeCount] = to;
    for (let i = surfaceReads.starts[surface]; i < surfaceReads.starts[surface + 1]; i++) {
      const place = surfaceReads.targets[i];
      if (place >= placeCount) break;
      const moves = coupling.moving[place] === 1;
      if (moves) curve.enclose(componentOf[place], from, to);
      low[place] = moves ? curve.low : this.state.marking[place];
      high[place] = moves ? curve.high : this.state.marking[place];
    }
  }

  private slideExits(): readonly Crossing[] {
    const { sliding, probe } = this;
    const { curve } = this.flow;
    const leavesAt = (time: number): boolean => {
      sliding.solve(time, probe.stateAt(time));
      return sliding.slides.some(({ leaving }) => leaving);
    };
    const times = Array.from(
      { length: SLIDE_SAMPLES + 1 },
      (_, i) => curve.start + ((curve.end - curve.start) * i) / SLIDE_SAMPLES,
    );
    if (sliding.suspectTime > curve.start && sliding.suspectTime < curve.end) times.push(sliding.suspectTime);
    const first = times.sort((a, b) => a - b).findIndex(leavesAt);
    sliding.suspectTime = Infinity;
    if (first < 0) return NONE;
    const time = Math.min(curve.end, first > 0 ? firstTime(times[first - 1], times[first], leavesAt) : curve.start);
    leavesAt(time);
    sliding.suspectTime = Infinity;
    return sliding.slides.flatMap(({ surfaces, leaving }) =>
      leaving ? surfaces.map((surface) => ({ surface, time, heading: leaving })) : [],
    );
  }
}
