import { type Program, transitionsWith } from "../compile/program.ts";
import { Role, Trait } from "../compile/roles.ts";
import type { Start } from "../compile/start.ts";
import { number } from "../expr/expr.ts";
import { snapToWhole } from "../expr/maths.ts";
import { instanceCount, placeName, transitionName } from "../net/flat.ts";
import type { Override } from "../net/values.ts";
import { InputError } from "../problem.ts";
import { SIDE_WIDTH } from "../simulate/events/crossings.ts";
import type { Assignment } from "../simulate/events/interventions.ts";
import type { Plan, Run } from "../simulate/run.ts";
import { shortNumber } from "../simulate/state/incidents.ts";
import type { Resumption } from "../simulate/state/state.ts";
import { constantsAt, type EventLayout, type SavedLayout, TIMER_WIDTH, timersAt } from "../spec/saved.ts";
import type { Incident, RunHooks, Trace } from "../spec/trace.ts";
import { toMolecules } from "./molecules.ts";
import { eventLayoutOf, eventReader, eventWidth, saveEvents } from "./saved-events.ts";

// A state is the marking, the time, the deterministic timers, the constants that were drawn or that steps have changed, the
// events, and the sides of the surfaces. Hazards have no memory, and schedules follow from the time.

const MOST_NAMED = 5;

/** Where runs begin, if not at the initial marking. */
export interface Origin {
  readonly layout: SavedLayout;
  /** False if all runs begin alike. */
  readonly random: boolean;
  /** `end` is the state, unless there is a `failure`. */
  reach(seed: number, run: number, hooks: RunHooks): Pick<Trace, "end" | "failure" | "warnings" | "isCertain">;
}

/** A constant whose value a run hands on. */
export interface Handed {
  readonly name: string;
  valueIn(constants: Float64Array): number;
}

const timersOf = (program: Program): Int32Array => transitionsWith(program, (role) => role === Role.DETERMINISTIC);

function namesOf(program: Program): Pick<SavedLayout, "places" | "timers"> {
  return {
    places: Array.from({ length: instanceCount(program.flat.places) }, (_, place) => placeName(program.flat, place)),
    timers: Array.from(timersOf(program), (j) => transitionName(program.flat, j)),
  };
}

export function savedLayoutOf(plan: Plan, handed: readonly Handed[], from?: SavedLayout): SavedLayout {
  const {
    machine: { program },
    settings,
  } = plan;
  const events = eventLayoutOf(plan);
  const { places, timers } = namesOf(program);
  const { surfaceCount } = program;
  const constants = handed.map(({ name }) => name);
  const width =
    places.length + 1 + TIMER_WIDTH * timers.length + constants.length + eventWidth(events) + SIDE_WIDTH * surfaceCount;
  const simStart = from?.simStart ?? settings.start;
  return {
    time: settings.end,
    simStart,
    legs: (from?.legs ?? 0) + 1,
    places,
    timers,
    constants,
    ...(events && { events }),
    surfaceCount,
    width,
  };
}

/** Call once the run has ended, and its tokens are whole. */
export function saveEnd(run: Run, handed: readonly Handed[], layout?: EventLayout): Float64Array {
  const { machine, program, marking } = run.state;
  run.flow.interrupt();
  const timers = [...machine.once("timers", () => timersOf(program))].flatMap((j) => run.timers.save(j));
  const places = marking.subarray(0, instanceCount(program.flat.places));
  const constants = handed.map(({ valueIn }) => valueIn(machine.memory.c));
  const events = layout ? saveEvents(run, layout) : [];
  return Float64Array.from([
    ...places,
    marking[program.placeCount],
    ...timers,
    ...constants,
    ...events,
    ...run.crossings.save(),
  ]);
}

/** Saved states, matched by name to a net that may differ from theirs. */
export class Continuation {
  readonly warnings: Incident[] = [];
  /** Per place and per deterministic transition: where its numbers are in a state, or −1. */
  private readonly markingAt: Int32Array;
  private readonly timerAt = new Map<number, number>();
  private readonly sidesAt?: number;
  private readonly needsWhole: Uint8Array;
  private readonly eventsIn: ReturnType<typeof eventReader>;

  /**
   * The places that are `overridden`, and those that the earlier net lacks, take their markings from the plan.
   * `setters` are for the saved constants that keep their values.
   */
  constructor(
    readonly origin: Origin,
    private readonly plan: Plan,
    overridden: readonly number[],
    private readonly setters: ReadonlyMap<string, Assignment["assign"]>,
  ) {
    const from = origin.layout;
    const { program } = plan.machine;
    const { places, timers } = plan.machine.once("names", () => namesOf(program));
    const positions = (names: readonly string[]) => new Map(names.map((name, position) => [name, position]));
    const [savedPlaces, savedTimers] = [positions(from.places), positions(from.timers)];
    this.markingAt = Int32Array.from(places, (name) => savedPlaces.get(name) ?? -1);
    for (const place of overridden) this.markingAt[place] = -1;
    for (const [i, transition] of timersOf(program).entries()) {
      const position = savedTimers.get(timers[i]);
      if (position !== undefined) this.timerAt.set(transition, timersAt(from) + TIMER_WIDTH * position);
    }
    for (const name of places) savedPlaces.delete(name);
    if (savedPlaces.size > 0) this.warnOfLost([...savedPlaces.keys()]);
    else if (from.surfaceCount <= program.surfaceCount) this.sidesAt = from.width - SIDE_WIDTH * from.surfaceCount;
    this.eventsIn = eventReader(from, plan);
    const isFluid = plan.settings.algorithm === "continuous";
    this.needsWhole = program.traits.map((traits) => +(traits & Trait.DISCRETE && !isFluid));
  }

  /** The constants that keep their saved values. */
  carried(state: Float64Array): Override[] {
    const from = this.origin.layout;
    return from.constants.flatMap((name, i) =>
      this.setters.has(name) ? { name, value: state[constantsAt(from) + i] } : [],
    );
  }

  /** What gives them those values, as the run begins. */
  assignments(state: Float64Array): Assignment[] {
    return this.carried(state).flatMap(({ name, value }) => {
      const assign = this.setters.get(name);
      return assign ? { time: 0, label: name, target: name, formula: number(value), assign } : [];
    });
  }

  /** It adds to `warnings` what is lost of this state. */
  resumption(state: Float64Array, start: Start = this.plan.start, warnings: Incident[] = []): Resumption {
    const { timerAt, sidesAt } = this;
    const from = this.origin.layout;
    const { machine } = this.plan;
    const carried = toMolecules(machine.program, {
      ...start,
      marking: start.marking.map((_, place) => state[this.markingAt[place]]),
    });
    return {
      leg: from.legs,
      time: state[from.places.length],
      marking: start.marking.map((own, place) => (this.markingAt[place] >= 0 ? this.held(place, carried[place]) : own)),
      timerOf: (transition) => (timerAt.has(transition) ? state.subarray(timerAt.get(transition)) : undefined),
      sides: sidesAt === undefined ? undefined : state.subarray(sidesAt),
      events: from.events && this.eventsIn(state, warnings),
    };
  }

  private held(place: number, value: number): number {
    const whole = this.needsWhole[place] ? snapToWhole(value) : value;
    if (!this.needsWhole[place] || (Number.isInteger(whole) && whole >= 0)) return whole;
    const name = placeName(this.plan.machine.program.flat, place);
    throw new InputError(
      `place ${name}: the earlier simulation left ${shortNumber(value)} in it, but here it holds whole tokens. ` +
        "Set its marking, or choose the algorithm continuous for both or for neither.",
    );
  }

  private warnOfLost(names: readonly string[]): void {
    const listed = `${names.slice(0, MOST_NAMED).join(", ")}${names.length > MOST_NAMED ? ", …" : ""}`;
    const message = `this net lacks places of the simulation that it continues, and what they held is left out: ${listed}`;
    this.warnings.push({ kind: "left-out", time: this.origin.layout.time, message });
  }
}
