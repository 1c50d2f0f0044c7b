import { shapingConstants } from "../colour/check.ts";
import { type FlattenOptions, flatten } from "../compile/flatten.ts";
import { Machine } from "../compile/machine.ts";
import { compile } from "../compile/program.ts";
import { constantsOf, overriddenPlaces, startOf } from "../compile/start.ts";
import { evaluateConstants } from "../net/constants.ts";
import type { FlatNet } from "../net/flat.ts";
import { meaningOf } from "../net/meaning.ts";
import type { Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import { InputError, isStackOverflow } from "../problem.ts";
import { sourcesOf } from "../simulate/columns.ts";
import { methodFor, partitionFor } from "../simulate/method.ts";
import type { Plan } from "../simulate/run.ts";
import type { Simulation } from "../spec/trace.ts";
import { Continuation } from "./continuation.ts";
import { moleculesPerUnit, toMolecules, unitWarnings } from "./molecules.ts";
import { assignmentsOf } from "./protocol.ts";
import { type FastPathOptions, simulationOf } from "./simulation.ts";
import type { SimulationSpec } from "./spec.ts";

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

function readingOf(given: Net, values: Values): Reading {
  const sets = JSON.stringify([values.valueSets, values.rateSet, values.rates]);
  const known = readings.get(given);
  if (known?.sets === sets) return known.reading;
  const net = meaningOf(given, values);
  const structure = JSON.stringify({ ...net, constants: net.constants.map(({ name, type }) => [name, type]) });
  const reading = { net, structure, shaping: net.colours ? [...shapingConstants(net)] : [] };
  readings.set(given, { sets, reading });
  return reading;
}

function compiledOf({ net, structure, shaping }: Reading, numbers: Values, options: FlattenOptions): Compiled {
  const constants = shaping.length > 0 ? evaluateConstants(net, numbers) : undefined;
  const isMarking = (name: string) => !net.constants.some((constant) => constant.name === name);
  const marked = net.colours ? (numbers.overrides ?? []).map(({ name }) => name).filter(isMarking) : [];
  const shape = [options.limit, ...shaping.map((name) => constants?.get(name)), ...new Set(marked.sort())].join();
  const found = kept.find((entry) => entry.shape === shape && entry.structure === structure);
  const compiled = found ?? { structure, shape, flat: flatten(net, numbers, options), machines: new Map() };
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
  const isFree = from !== undefined || settings.algorithm === "continuous";
  const set = net.colours
    ? isFree
      ? net.places
      : interventions.filter(({ name }) => !net.constants.some((each) => each.name === name))
    : [];
  return { overrides: [...(values.overrides ?? []), ...set.map(({ name }) => ({ name, value: 0 }))] };
}

/** Plans share their machine, so a caller that pauses a run must give it a `new Machine` of its own. */
export function planOf(spec: SimulationSpec, { onUnfoldProgress }: PrepareOptions = {}): Plan {
  const { net: given, values, settings, columns, from, interventions = [] } = spec;
  const reading = readingOf(given, values);
  const { net } = reading;
  const numbers = { overrides: values.overrides };
  const { flat, machines } = compiledOf(reading, unfoldingValues(spec), {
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
  const inUnits = startOf(program, net, numbers, interval);
  const start = { ...inUnits, marking: toMolecules(program, inUnits) };
  const sources = sourcesOf(net, flat, columns);
  const assignments = assignmentsOf(interventions, {
    program,
    shaping: reading.shaping,
    span: [from?.time ?? 0, settings.end],
    constantsWith: (set) => constantsOf(program, net, { overrides: [...(values.overrides ?? []), ...set] }, interval),
  });
  const method = methodFor(program, settings.algorithm, sources);
  // Conserved totals depend on weights, which may depend on a constant that changes.
  const reduce = settings.reduce && !net.constants.some(({ name }) => interventions.some((each) => each.name === name));
  return {
    machine,
    start,
    settings: { ...settings, reduce },
    sources,
    method,
    assignments,
    warnings: unitWarnings(program, inUnits, perUnit),
  };
}

/** Recent unfoldings and programs are kept, so a spec that differs only in numbers or settings is cheap. */
export function prepare(spec: SimulationSpec, options: PrepareOptions = {}): Simulation {
  try {
    const plan = planOf(spec, options);
    const { from, values } = spec;
    const continuation = from && new Continuation(from, plan, overriddenPlaces(plan.machine.program, values));
    return simulationOf(plan, continuation, options);
  } catch (error) {
    throw isStackOverflow(error)
      ? new InputError("The net's formulas, with their functions and observers written out, are nested too deeply.")
      : error;
  }
}
