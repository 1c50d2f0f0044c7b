import { TIME_NAMES } from "../expr/builtins.ts";
import type { Net } from "../net/net.ts";
import { RunFailure, shortNumber } from "../simulate/state/incidents.ts";
import { constantsAt, joinSaved, type SavedLayout, type SavedRuns, TIMER_WIDTH, timersAt } from "../spec/saved.ts";
import { eventsIn, type Incident, type RunHooks, type Simulation, type Trace } from "../spec/trace.ts";
import type { Origin } from "./continuation.ts";
import { startOfCourse } from "./course.ts";
import { isProbe } from "./probe-names.ts";
import { rewindEvents, waitingEvent } from "./saved-events.ts";
import { isCourse, type SimulationSpec } from "./spec.ts";

/** A place is quiet while it changes by less than this share of its marking, */
const QUIET = 1e-6;
/** ... which counts as no less than this share of the most that it has held. */
const EMPTIED = 1e-3;
const NOISE = QUIET * EMPTIED;
/** A net rests once it has been quiet while the time grew tenfold this often. So a slow drift is not taken for rest. */
const QUIET_DECADES = 4;
const MOST_DECADES = 30;
/** Steps and events. What oscillates would go on for ever. */
const MOST_STRETCHES = 200_000;
const ROWS_PER_DECADE = 48;
/** A warm-up lasts until the continuous reading has less than this share of its way to go. */
const WARM = 1e-4;

type Prepare = (spec: SimulationSpec) => Simulation;
type Reached = ReturnType<Origin["reach"]>;

const held = new WeakMap<Net, Net>();

/** The net before its clock starts: the time is 0, nothing scheduled fires, and no measure is taken. */
function beforeTheClock(net: Net): Net {
  const make = (): Net => {
    const transitions = net.transitions.filter(({ name, kind }) => kind !== "scheduled" && !isProbe(name));
    const kept = new Set(transitions.map(({ name }) => name));
    const lists = [net.places, transitions, net.constants, net.observers, net.functions];
    const clocks = TIME_NAMES.filter((clock) => !lists.some((list) => list.some(({ name }) => name === clock)));
    // An observer may still read the rate of a scheduled transition, which is 0.
    const stills = [...clocks, ...net.transitions.flatMap(({ name }) => (kept.has(name) ? [] : name))];
    return {
      ...net,
      places: net.places.filter(({ name }) => !isProbe(name)),
      transitions,
      arcs: net.arcs.filter(({ transition }) => kept.has(transition)),
      observers: net.observers.filter(({ name }) => !isProbe(name)),
      constants: [
        ...net.constants,
        ...stills.map((name) => ({ name, type: "double", group: "", values: ["0"] }) as const),
      ],
      defaultColumns: undefined,
    };
  };
  if (!held.has(net)) held.set(net, make());
  return held.get(net) as Net;
}

const restless = (cause: string) =>
  new RunFailure({
    kind: "no-rest",
    time: 0,
    message: `The net does not come to rest: ${cause}. Give it a warm-up time instead`,
  });

function runOnce(simulation: Simulation, seed: number, run: number, hooks: RunHooks): Trace {
  let trace!: Trace;
  simulation.run(seed, run, 1, (made) => (trace = made), { ...hooks, savesEnd: true });
  // The run that follows does not count this work.
  hooks.onProgress?.(trace.values, 0, 0, eventsIn(trace.work));
  return trace;
}

interface Decade {
  readonly times: Float64Array;
  readonly values: Float64Array;
}

/** The name of the place that moves most in a decade, if any is not quiet. It raises `peaks`. */
function moverIn({ values }: Decade, names: readonly string[], peaks: number[]): string | undefined {
  let mover: string | undefined;
  let most = QUIET;
  for (const [column, name] of names.entries()) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = column; at < values.length; at += names.length)
      [low, high] = [Math.min(low, values[at]), Math.max(high, values[at])];
    const size = Math.max(Math.abs(low), Math.abs(high));
    peaks[column] = Math.max(peaks[column] ?? 0, size);
    const change = (high - low) / (size + EMPTIED * peaks[column]);
    if (change > most) [mover, most] = [name, change];
  }
  return mover;
}

/** Simulates ever longer, until nothing changes. It throws `RunFailure` if that does not happen. */
function comeToRest(spec: SimulationSpec, prepare: Prepare, seed: number, run: number, { onProgress }: RunHooks) {
  const decades: Decade[] = [];
  const warnings: Incident[] = [];
  const peaks: number[] = [];
  let from: SavedRuns | undefined;
  let rest: SavedRuns | undefined;
  let mover: string | undefined;
  let isCertain = true;
  let stretches = 0;
  const onStretch = (time: number) => {
    if (++stretches > MOST_STRETCHES) throw restless(`${mover ?? "it"} is still changing at time ${shortNumber(time)}`);
  };
  const rtol = Math.min(spec.settings.rtol, QUIET / 100);
  for (let end = spec.settings.end, quiet = 0; quiet < QUIET_DECADES; end *= 10) {
    if (decades.length > MOST_DECADES) throw restless(`${mover} is still changing at time ${shortNumber(end / 10)}`);
    const start = from?.time ?? 0;
    const settings = { ...spec.settings, solver: "auto", linearSolver: "auto", rtol, start, end } as const;
    // Markings that are set hold at the beginning only.
    const overrides = spec.values.overrides?.filter(
      ({ name }) => !from || spec.net.constants.some((each) => each.name === name),
    );
    const simulation = prepare({ ...spec, values: { ...spec.values, overrides }, settings, from });
    const trace = runOnce(simulation, seed, run, { onProgress, onStretch });
    const { failure } = trace;
    if (failure) throw failure.kind === "no-rest" ? new RunFailure(failure) : restless(failure.message);
    isCertain &&= !simulation.random || trace.isCertain === true;
    warnings.push(...trace.warnings);
    decades.push({ times: simulation.times, values: trace.values.slice() });
    const names = simulation.columns.map(({ name }) => name);
    const moved = moverIn(decades[decades.length - 1], names, peaks);
    // Integration error about 0 would be a marking of its own size from here on.
    const state = (trace.end as Float64Array).map((value, i) => (value < 0 && value > -NOISE * peaks[i] ? 0 : value));
    from = joinSaved(simulation.savedLayout(), false, [state]);
    const { timers, states } = from;
    const ticking = timers.find((_, i) => states[timersAt(from as SavedRuns) + TIMER_WIDTH * (i + 1) - 1] > 0);
    const waiting = ticking ?? waitingEvent(states, from);
    const moving = moved ?? (waiting && `the timer of ${waiting}`);
    mover = moving ?? mover;
    quiet = moving ? 0 : quiet + 1;
    // Over still longer steps, round-off would move the conserved totals.
    if (quiet === 1) rest = from;
  }
  return { rest: rest as SavedRuns, decades, warnings, isCertain };
}

/** When the continuous reading is as good as at rest. */
function warmUpTime(decades: readonly Decade[]): number {
  const last = decades[decades.length - 1];
  const width = last.values.length / last.times.length;
  const distance = ({ values }: Decade, at: number) => Math.abs(values[at] - last.values[at % width]);
  const ways = new Float64Array(width);
  for (const decade of decades)
    for (const at of decade.values.keys()) ways[at % width] = Math.max(ways[at % width], distance(decade, at));
  let time = decades[0].times[ROWS_PER_DECADE];
  for (const decade of decades) {
    const isFar = (_: number, at: number) =>
      distance(decade, at) > WARM * ways[at % width] + QUIET * Math.abs(last.values[at % width]);
    const row = Math.floor(decade.values.findLastIndex(isFar) / width);
    if (row >= 0) time = Math.max(time, decade.times[Math.min(row + 1, ROWS_PER_DECADE)]);
  }
  return time;
}

/** The state with its clock put back to 0. Timers and events keep the time that they have left. */
function rewound(state: Float64Array, layout: SavedLayout): Float64Array {
  const copy = state.slice();
  const time = copy[layout.places.length];
  copy[layout.places.length] = 0;
  for (let at = timersAt(layout); at < constantsAt(layout); at += TIMER_WIDTH) copy[at] -= time;
  rewindEvents(copy, layout, time);
  return copy;
}

const earlier = (incident: Incident): Incident => ({
  ...incident,
  message: `before the clock starts, ${incident.message}`,
});

/** What is run while the net settles. A constant that follows data has its first value. */
export function specBeforeTheClock({
  net: given,
  values,
  settings,
  interventions = [],
}: SimulationSpec): SimulationSpec {
  const net = beforeTheClock(given);
  const atFirst = interventions.filter(isCourse).map((course) => startOfCourse({ ...course, linear: false }));
  return {
    net,
    values: {
      ...values,
      overrides: [...(values.overrides ?? []), ...atFirst],
      rates: values.rates?.filter(({ transition }) => net.transitions.some(({ name }) => name === transition)),
    },
    settings: { ...settings, settle: undefined, start: 0, times: undefined, intervals: ROWS_PER_DECADE, runs: 1 },
  };
}

/** A time by which a net without chance or protocol has long been at rest. It throws `RunFailure` if there is none. */
export function timeOfRest({ net, values, settings }: SimulationSpec, prepare: Prepare, hooks: RunHooks): number {
  const even = { ...settings, settle: undefined, times: undefined, intervals: ROWS_PER_DECADE };
  return comeToRest({ net: { ...net, defaultColumns: undefined }, values, settings: even }, prepare, 0, 0, hooks).rest
    .time;
}

/**
 * Where runs begin that first come to rest or warm up. A net that `hasJumps` never rests, so each of its runs warms up:
 * if no time is given, for as long as its continuous reading takes to come to rest.
 */
export function settledOrigin(given: SimulationSpec, hasJumps: boolean, prepare: Prepare): Origin {
  const { settle, ...settings } = given.settings;
  const spec = specBeforeTheClock(given);
  const lasting = (end: number) => prepare({ ...spec, columns: [], settings: { ...spec.settings, end, intervals: 1 } });
  const first = lasting(typeof settle === "number" ? settle : settings.end);
  const layout = { ...first.savedLayout(), time: 0, simStart: settings.start, legs: 1 };
  let warmUp = typeof settle === "number" ? { simulation: first, told: [] as Incident[] } : undefined;
  let known: Reached | undefined;

  function chooseWarmUp(hooks: RunHooks) {
    const fluid = { ...spec, settings: { ...spec.settings, algorithm: "continuous" } } as const;
    try {
      const time = Number(warmUpTime(comeToRest(fluid, prepare, 0, 0, hooks).decades).toPrecision(2));
      const message =
        `a net with chance does not come to rest, so each run first warms up for ${time}, in which its continuous ` +
        "reading does. Rare events may need longer: give a warm-up time";
      return { simulation: lasting(time), told: [{ kind: "warm-up", time: 0, message }] as Incident[] };
    } catch (error) {
      throw error instanceof RunFailure
        ? restless("it has chance, and its continuous reading does not rest either")
        : error;
    }
  }

  function reach(seed: number, run: number, hooks: RunHooks): Reached {
    if (!warmUp && !hasJumps) {
      const { rest, warnings, isCertain } = comeToRest(spec, prepare, seed, run, hooks);
      return { end: rewound(rest.states, layout), warnings: warnings.map(earlier), isCertain };
    }
    warmUp ??= chooseWarmUp(hooks);
    const { end, failure, warnings, isCertain = !first.random } = runOnce(warmUp.simulation, seed, run, hooks);
    const told = [...warmUp.told, ...warnings.map(earlier)];
    return { end: end && rewound(end, layout), failure: failure && earlier(failure), warnings: told, isCertain };
  }

  return {
    layout,
    random: first.random,
    reach(seed, run, { onProgress }) {
      try {
        // Reports are also how a run gets cancelled.
        const reached =
          known ??
          reach(seed, run, { onProgress: (values, _rows, _time, events) => onProgress?.(values, 0, 0, events) });
        if (reached.isCertain) known = reached;
        return reached;
      } catch (error) {
        if (error instanceof RunFailure) return { failure: error.incident, warnings: [] };
        throw error;
      }
    },
  };
}
