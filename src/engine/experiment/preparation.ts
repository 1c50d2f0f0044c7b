import type { shapingConstants } from "../colour/check.ts";
import { refusal } from "../compile/constraints.ts";
import type { FlattenOptions, flatten } from "../compile/flatten.ts";
import { flattenBy } from "../compile/flatten-by.ts";
import { Machine } from "../compile/machine.ts";
import { compile } from "../compile/program.ts";
import { constantsOf, overriddenPlaces, startOf } from "../compile/start.ts";
import { type Chance, drawnConstants, evaluateConstants, NO_CHANCE } from "../net/constants.ts";
import type { FlatNet } from "../net/flat.ts";
import { meaningOf } from "../net/meaning.ts";
import { type Net, namesOf } from "../net/net.ts";
import { flattenPlain } from "../net/plain.ts";
import type { Values } from "../net/values.ts";
import { InputError, isStackOverflow } from "../problem.ts";
import { sourcesOf } from "../simulate/columns.ts";
import { methodFor, partitionFor } from "../simulate/method.ts";
import type { Plan } from "../simulate/run.ts";
import { chanceOf } from "../simulate/state/random.ts";
import { type SavedRuns, savedState } from "../spec/saved.ts";
import type { Simulation } from "../spec/trace.ts";
import { Continuation, type Handed, type Origin } from "./continuation.ts";
import { checkCourse, startOfCourse, valueAlong, withLinearCourses } from "./course.ts";
import { moleculesPerUnit, toMolecules, unitWarnings } from "./molecules.ts";
import { type Context, constantSetter, protocolOf } from "./protocol.ts";
import { settledOrigin } from "./settle.ts";
import { type Experiment, type FastPathOptions, simulationOf } from "./simulation.ts";
import { isCourse, type SimulationSpec } from "./spec.ts";

/** The first plot does not wait for these. prepare.ts fills them in. */
export const COLOURS = {} as { flatten: typeof flatten; shapingConstants: typeof shapingConstants };

export const flattenLoaded: typeof flatten = (net, values = {}, options = {}) =>
  net.colours ? COLOURS.flatten(net, values, options) : flattenBy(net, (whole) => flattenPlain(whole, values));

export interface PrepareOptions extends FastPathOptions {
  readonly onUnfoldProgress?: FlattenOptions["onProgress"];
}

/** A net with its sets chosen. */
interface Reading {
  readonly net: Net;
  /** Equal for nets that differ only in the values of constants. */
  readonly structure: string;
  readonly shaping: readonly string[];
}

interface Compiled {
  readonly structure: string;
  readonly shape: string;
  readonly flat: FlatNet;
  readonly machines: Map<string, Machine>;
}

const MOST_KEPT = 6;
/** Fewer are kept of large nets, counted in transitions. */
const MOST_KEPT_SIZE = 2_000_000;

const readings = new WeakMap<Net, { sets: string; reading: Reading }>();
/** The latest first. */
let kept: Compiled[] = [];

function readingOf({ net: given, values, interventions = [] }: SimulationSpec): Reading {
  const linear = namesOf(interventions.filter((each) => isCourse(each) && each.linear));
  const [fixed, set] = [values.overrides, interventions.filter((each) => !isCourse(each) || !each.linear)].map(
    (items) => (linear.length > 0 ? namesOf(items) : []),
  );
  const sets = JSON.stringify([values.valueSets, values.rateSet, values.rates, linear, fixed, set]);
  const known = readings.get(given);
  if (known?.sets === sets) return known.reading;
  const net = withLinearCourses(meaningOf(given, values), linear, fixed, set);
  const structure = JSON.stringify({ ...net, constants: net.constants.map(({ name, type }) => [name, type]) });
  const reading = { net, structure, shaping: net.colours ? [...COLOURS.shapingConstants(net)] : [] };
  readings.set(given, { sets, reading });
  return reading;
}

function compiledOf({ net, structure, shaping }: Reading, numbers: Values, options: FlattenOptions): Compiled {
  const constants = shaping.length > 0 ? evaluateConstants(net, numbers) : undefined;
  const isMarking = (name: string) => !net.constants.some((constant) => constant.name === name);
  const marked = net.colours ? (numbers.overrides ?? []).map(({ name }) => name).filter(isMarking) : [];
  const shape = [options.limit, ...shaping.map((name) => constants?.get(name)), ...new Set(marked.sort())].join();
  const found = kept.find((entry) => entry.shape === shape && entry.structure === structure);
  const compiled = found ?? { structure, shape, flat: flattenLoaded(net, numbers, options), machines: new Map() };
  let size = 0;
  kept = [compiled, ...kept.filter((entry) => entry !== found)].filter(({ flat }, age) => {
    const last = flat.transitions.at(-1);
    size += last ? last.first + last.count : 0;
    return age === 0 || (age < MOST_KEPT && size <= MOST_KEPT_SIZE);
  });
  return compiled;
}

/**
 * Unfolding leaves out what the initial marking of a look-up table rules out, but for the markings that are overridden.
 * These count as such: what an intervention sets, and all places where tokens come from elsewhere or enable nothing.
 */
function unfoldingValues({ net, values, settings, from, interventions = [] }: SimulationSpec): Values {
  const isFree = from !== undefined || settings.settle || settings.algorithm === "continuous";
  const set = net.colours
    ? isFree
      ? net.places
      : interventions.filter(({ name }) => !net.constants.some((each) => each.name === name))
    : [];
  return { overrides: [...(values.overrides ?? []), ...set.map(({ name }) => ({ name, value: 0 }))] };
}

const withOverrides = (values: Values, more: Values["overrides"] = []): Values =>
  more.length > 0 ? { ...values, overrides: [...(values.overrides ?? []), ...more] } : values;

const savedOrigin = (from: SavedRuns): Origin => ({
  layout: from,
  random: from.random,
  reach: (_, run) => ({ end: savedState(from, run), warnings: [], isCertain: !from.random }),
});

function originOf(spec: SimulationSpec, { machine }: Plan, options: PrepareOptions): Origin | undefined {
  const { from, settings } = spec;
  const delayed = (from || settings.settle) && machine.program.implied?.past.sources[0];
  if (delayed) {
    const what = from ? "go on from the end of another simulation" : "first come to rest or warm up";
    throw refusal(delayed.owner, `it uses delay(), and no past is saved, so the net cannot ${what}`);
  }
  if (!settings.settle) return from && savedOrigin(from);
  if (from) throw new InputError("A simulation that goes on from the end of another cannot first come to rest");
  const hasJumps = machine.program.features.some((each) => each === "jumps" || each === "changes of regime");
  return settledOrigin(spec, hasJumps, (leg) => prepare(leg, options));
}

/** The constants that a later simulation goes on with: those that are drawn, that this protocol changes, or are `carried` here. */
function handedOn(
  { interventions = [] }: SimulationSpec,
  carried: readonly string[],
  { program, span, drawn }: Context,
): Handed[] {
  return [...new Set([...carried, ...drawn, ...namesOf(interventions)])].flatMap((name): Handed | [] => {
    const course = interventions.filter(isCourse).find((each) => each.name === name);
    if (course) return { name, valueIn: () => valueAlong(course, span[1] - span[0]) };
    const index = namesOf(program.net.constants).indexOf(name);
    return index < 0 ? [] : { name, valueIn: (constants) => constants[index] };
  });
}

export function experimentOf(spec: SimulationSpec, options: PrepareOptions = {}): Experiment {
  const { settings, columns, from, interventions = [] } = spec;
  const { onUnfoldProgress } = options;
  const courses = interventions.filter(isCourse);
  for (const course of courses) {
    const others = interventions.filter((each) => each !== course);
    checkCourse(spec.net, course, [...namesOf(spec.values.overrides), ...namesOf(others)]);
  }
  const reading = readingOf(spec);
  const { net } = reading;
  const values = withOverrides(spec.values, courses.map(startOfCourse));
  const numbers = { overrides: values.overrides };
  const { flat, machines } = compiledOf(reading, unfoldingValues({ ...spec, values }), {
    limit: settings.unfoldLimit,
    onProgress: onUnfoldProgress,
  });
  const partition = partitionFor(settings.algorithm);
  const perUnit = moleculesPerUnit(spec);
  const counting = (perUnit ?? 1) !== 1 && partition !== "continuous";
  const key = `${partition} ${settings.semantics} ${counting}`;
  const machine =
    machines.get(key) ?? new Machine(compile(net, flat, partition, settings.semantics === "adaptive", counting));
  machines.set(key, machine);
  const { program } = machine;
  const interval = [from?.simStart ?? settings.start, settings.end, counting ? perUnit : 1] as const;
  const drawing = new Set<string>();
  const noting: Chance = (name) => {
    drawing.add(name);
    return NO_CHANCE(name);
  };
  const inUnits = startOf(program, net, numbers, interval, noting);
  const drawStart: Plan["drawStart"] = (seed, run, given) => {
    try {
      const drawn = startOf(program, net, withOverrides(numbers, given), interval, chanceOf(seed, run));
      return { ...drawn, marking: toMolecules(program, drawn) };
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${error.message} (in run ${run + 1})`, error.problem) : error;
    }
  };
  const start = { ...inUnits, marking: toMolecules(program, inUnits) };
  const sources = sourcesOf(net, flat, columns);
  const context: Context = {
    program,
    shaping: reading.shaping,
    span: [from?.time ?? 0, settings.end],
    constants: start.constants,
    drawn: namesOf(net.constants).filter((name) => drawing.has(name)),
    varying: drawing.size > 0 ? drawnConstants(net, numbers) : drawing,
    constantsWith: (set) => constantsOf(program, net, withOverrides(numbers, set), interval),
  };
  const { assignments, steps, warnings } = protocolOf(interventions, context);
  const isFree = (name: string) => namesOf(net.constants).includes(name) && !namesOf(values.overrides).includes(name);
  const carried = from?.constants.filter(isFree) ?? [];
  const handed = handedOn(spec, carried, context);
  const plan: Plan = {
    machine,
    start,
    ...(drawing.size > 0 && { drawStart }),
    // Conserved totals depend on weights, which may depend on a constant that changes.
    settings: { ...settings, reduce: settings.reduce && handed.length === 0 },
    sources,
    method: methodFor(program, settings.algorithm, sources),
    assignments,
    warnings: [...(flat.warnings ?? []), ...unitWarnings(program, inUnits, perUnit), ...warnings],
  };
  const origin = originOf(spec, plan, options);
  const setters = new Map(carried.map((name) => [name, constantSetter(name, context)]));
  const continuation = origin && new Continuation(origin, plan, from ? overriddenPlaces(program, values) : [], setters);
  return { plan, given: { net, values }, steps, handed, continuation };
}

/**
 * The plan of runs from the initial marking. Plans share their machine, so a caller that pauses a run must give it a
 * `new Machine` of its own.
 */
export const planOf = (spec: SimulationSpec, options: PrepareOptions = {}): Plan => experimentOf(spec, options).plan;

/** Recent unfoldings and programs are kept, so a spec that differs only in numbers or settings is cheap. */
export function prepare(spec: SimulationSpec, options: PrepareOptions = {}): Simulation {
  try {
    return simulationOf(experimentOf(spec, options), options);
  } catch (error) {
    throw isStackOverflow(error)
      ? new InputError("The net's formulas, with their functions and observers written out, are nested too deeply.")
      : error;
  }
}
