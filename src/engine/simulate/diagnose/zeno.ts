import { linksFrom } from "../../compile/links.ts";
import { Trait } from "../../compile/roles.ts";
import { endOfInstant } from "../../spec/instant.ts";
import { type Culprit, type RunFailure, shortNumber } from "../state/incidents.ts";
import type { RunState } from "../state/state.ts";
import { ZENO } from "../tolerances.ts";
import { EventForecast, FORECAST_WINDOW, MOST_EVENTS_AHEAD } from "./forecast.ts";

/** Events in one instant between checks. A crossing costs about as much as `CROSSING_COST` firings. */
const INSTANT_WINDOW = 2 ** 21;
const CROSSING_COST = 32;

/** A marking and firing counts to compare the present ones with. */
class Snapshot {
  private marking: Float64Array = new Float64Array(0);
  private counts: Float64Array = new Float64Array(0);

  constructor(private readonly state: RunState) {}

  take(): void {
    this.marking = this.state.marking.slice();
    this.counts = this.state.counts.slice();
  }

  /** The transitions that have fired since, the busiest first. */
  fired(): number[] {
    const since = this.state.counts.map((count, j) => count - (this.counts[j] ?? 0));
    return [...since.keys()].filter((j) => since[j] > 0).sort((a, b) => since[b] - since[a]);
  }

  /** Some place is steadily being used up, so the burst may well end by itself. */
  isDraining(events: number): boolean {
    const { marking, program } = this.state;
    return program.traits.some((traits, place) => {
      const used = this.marking[place] - marking[place];
      return (
        !(traits & Trait.SIGNED) &&
        marking[place] >= 0 &&
        used > events / 100 &&
        (marking[place] / used) * events < MOST_EVENTS_AHEAD / 10
      );
    });
  }
}

/** Stops a run whose events accumulate, or are too many ever to reach the end, and says why. */
export class ZenoDetector {
  private readonly inInstant: Snapshot;
  private readonly inWindow: Snapshot;
  /** Per transition, then per surface: its last time, its last two gaps, and how long the gaps have been shrinking. */
  private readonly history: Float64Array;
  private instant = 0;
  private instantEvents = 0;
  private instantChecks = 0;
  private eventsLeft = 0;
  private forecast = new EventForecast();
  private lastJumpTime = -1;
  /** The instant that was taken for the limit of a surface's crossings, and that surface. */
  private limitTime = -Infinity;
  private limitSurface = -1;

  /** `nextSetTime` tells when a timer, an intervention or a test on time may next change the rates. */
  constructor(
    private readonly state: RunState,
    private readonly nextSetTime: () => number,
  ) {
    const { transitionCount, surfaceCount } = state.program;
    this.inInstant = new Snapshot(state);
    this.inWindow = new Snapshot(state);
    this.history = new Float64Array(4 * (transitionCount + surfaceCount));
  }

  begin(): void {
    this.history.fill(0);
    this.instant = -1;
    this.eventsLeft = FORECAST_WINDOW;
    this.forecast = new EventForecast();
    this.lastJumpTime = -1;
    this.limitTime = -Infinity;
  }

  jumped(transition: number): void {
    this.lastJumpTime = this.state.time;
    if (--this.eventsLeft <= 0) this.checkForecast({ transition }, "blow-up");
  }

  /** An immediate or timed transition fired, or made an attempt. */
  triggered(transition: number): void {
    this.note(transition, 1);
  }

  /** While hysteresis `isWidening`, it may yet part the crossings, so their gaps prove nothing. */
  crossed(surface: number, isWidening: boolean): void {
    const source = this.state.program.transitionCount + surface;
    if (isWidening) this.history[4 * source + 3] = 0;
    this.note(source, CROSSING_COST);
  }

  /**
   * Crossings may pile up only because each sets off a firing that takes the marking back, by less every time. In the
   * limit it is not taken back at all, and the run can go on. This tells whether the surface is at such a limit now.
   */
  isAtLimit(surface: number): boolean {
    return surface === this.limitSurface && this.state.time <= endOfInstant(this.limitTime);
  }

  /** A firing has left the marking within tolerance of the surface at its limit, and counts as not taking it back. */
  passedLimit(): void {
    const { incidents, program, time } = this.state;
    const source = program.transitionCount + this.limitSurface;
    this.history[4 * source + 3] = 0;
    const culprit = this.culpritOf(source);
    const cause = "its events pile up, ever smaller and closer together; the run goes on from their limit";
    if (culprit) incidents.warn("events-pile-up", culprit, time, cause);
  }

  private culpritOf(source: number): Culprit | undefined {
    const { transitionCount, placeCount, surfaceReads, readers } = this.state.program;
    if (source < transitionCount) return { transition: source };
    const [signal] = linksFrom(surfaceReads, source - transitionCount);
    if (signal < placeCount) return { place: signal };
    const [transition] = linksFrom(readers, placeCount + 1 + source - transitionCount);
    return transition === undefined ? undefined : { transition };
  }

  private note(source: number, cost: number): void {
    const { time } = this.state;
    if (time > endOfInstant(this.instant)) {
      this.instant = time;
      this.instantEvents = 0;
      this.instantChecks = 0;
    }
    const isLater = time > endOfInstant(this.history[4 * source]);
    if (isLater) this.checkGaps(source);
    // Crossings can creep on by round-off, a few thousand to an instant.
    if (isLater || (cost === CROSSING_COST && time > this.history[4 * source])) {
      this.eventsLeft -= cost;
      if (this.eventsLeft <= 0) this.checkForecast(this.culpritOf(source), "events-pile-up");
    }
    this.instantEvents += cost;
    if (this.instantEvents >= INSTANT_WINDOW) this.checkInstant(source);
  }

  private checkInstant(source: number): void {
    const { incidents, time } = this.state;
    if (this.instantChecks++ > 0 && !this.inInstant.isDraining(INSTANT_WINDOW)) {
      if (time <= endOfInstant(this.limitTime)) throw this.pileUp(source);
      const fired = this.inInstant.fired();
      if (fired.length === 0)
        throw incidents.failure(
          "events-pile-up",
          this.culpritOf(source),
          time,
          "a threshold is crossed endlessly in no time",
        );
      const names = fired.slice(0, 8).map((transition) => incidents.nameOf({ transition }));
      const cause = `an endless chain of firings takes no time: ${names.join(", ")}${fired.length > names.length ? ", …" : ""}`;
      throw incidents.failure("endless-firing", { transition: fired[0] }, time, cause);
    }
    this.inInstant.take();
    this.instantEvents = 0;
  }

  /** Gaps are compared with the one before last, since crossings alternate between up and down. */
  private checkGaps(source: number): void {
    const { history } = this;
    const { time, program } = this.state;
    const at = 4 * source;
    const gap = time - history[at];
    history[at + 3] =
      gap < ZENO.shrinking * history[at + 2] && this.lastJumpTime < history[at] ? history[at + 3] + 1 : 0;
    history[at + 2] = history[at + 1];
    history[at + 1] = gap;
    history[at] = time;
    if (history[at + 3] < ZENO.streak || gap >= ZENO.gap * time || time <= endOfInstant(this.limitTime)) return;
    // A crossing gets one chance to be the last.
    const hadChance = time - this.limitTime < ZENO.streak * ZENO.gap * time;
    if (source < program.transitionCount || hadChance) throw this.pileUp(source);
    this.limitTime = time;
    this.limitSurface = source - program.transitionCount;
  }

  private pileUp(source: number): RunFailure {
    const cause = "its events pile up: ever closer together, they never get past this time";
    return this.state.incidents.failure("events-pile-up", this.culpritOf(source), this.state.time, cause);
  }

  private checkForecast(culprit: Culprit | undefined, kind: "blow-up" | "events-pile-up"): void {
    const { time, settings, incidents } = this.state;
    const setTime = kind === "blow-up" ? this.nextSetTime() : settings.end;
    if (this.forecast.isHopeless(time, settings.end, setTime) && !this.inWindow.isDraining(FORECAST_WINDOW)) {
      const { rate } = this.forecast;
      const [busiest] = kind === "blow-up" ? this.inWindow.fired() : [];
      const speed = rate < Infinity ? `${shortNumber(rate)} events per unit of time` : "events in no time";
      const toCome = rate * (settings.end - time);
      const need =
        toCome > MOST_EVENTS_AHEAD && toCome < Infinity ? ` it needs ${toCome.toExponential(0)} more, so` : "";
      const advice =
        kind === "blow-up" ? ". If the growth is meant, make it continuous or choose the algorithm dynamic" : "";
      throw incidents.failure(
        kind,
        busiest === undefined ? culprit : { transition: busiest },
        time,
        `events pile up: at ${speed},${need} the run would never end${advice}`,
      );
    }
    this.inWindow.take();
    this.eventsLeft = FORECAST_WINDOW;
  }
}
