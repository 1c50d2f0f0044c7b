import { Role } from "../compile/roles.ts";
import type { Origin } from "../experiment/continuation.ts";
import { experimentOf, prepare } from "../experiment/prepare.ts";
import { specBeforeTheClock, timeOfRest } from "../experiment/settle.ts";
import type { Experiment } from "../experiment/simulation.ts";
import type { SimulationSpec } from "../experiment/spec.ts";
import { InputError } from "../problem.ts";
import type { Resumption } from "../simulate/state/state.ts";
import { refuseLargeOutput } from "../spec/limits.ts";
import { outputTimes, rowCountOf } from "../spec/settings.ts";
import type { Work } from "../spec/trace.ts";
import { type Direction, directionsOf } from "./directions.ts";
import { follow, type Hooks, plainRun, type Traced } from "./follow.ts";
import { restlessCells, untilLongAfter } from "./quiet.ts";
import type { LocalSensitivities } from "./result.ts";
import type { Seeds } from "./step-slopes.ts";

export interface Forward extends LocalSensitivities {
  readonly times: Float64Array;
  /** By a parameter's position: why its tangent could not be followed. Its slopes are NaN. */
  readonly lost: ReadonlyMap<number, string>;
  /** Of the last run, which gave the numbers. */
  readonly work: Work;
}

/** Filled by the first of several runs that settle alike and have the same directions, so that the others need not settle. */
export interface Settling {
  reached?: ReturnType<Origin["reach"]>;
  found?: Forward;
}

function beforeTheClock(spec: SimulationSpec, names: readonly string[], hooks: Hooks): Forward {
  const { settle } = spec.settings;
  const earlier = specBeforeTheClock(spec);
  const leg =
    typeof settle === "number"
      ? { ...earlier, settings: { ...earlier.settings, times: [settle], end: settle } }
      : untilLongAfter(earlier, timeOfRest(earlier, prepare, hooks));
  return forwardSensitivities(leg, names, hooks);
}

/** The directions, with the tangents that the markings have once the net has settled. */
function settled(spec: SimulationSpec, given: readonly Direction[], lost: Map<number, string>, found: Forward) {
  const isTimed = typeof spec.settings.settle === "number";
  if (found.failure) throw new InputError(`before the clock starts, ${found.failure.message}`);
  for (const [d, reason] of found.lost) lost.set(d, `${reason}, before the clock starts`);
  for (const at of isTimed ? [] : restlessCells(found))
    if (!lost.has(at % given.length)) lost.set(at % given.length, "its effect does not come to rest with the net");
  return given.map((direction, d) => {
    const marking = direction.seed.marking.map((_, place) => found.slopes[place * given.length + d] ?? 0);
    return { ...direction, seed: { ...direction.seed, marking } };
  });
}

function resumptionOf({ continuation }: Experiment, hooks: Hooks, settling: Settling): Resumption | undefined {
  settling.reached ??= continuation?.origin.reach(0, 0, hooks);
  const before = settling.reached;
  if (before?.failure) throw new InputError(before.failure.message);
  if (before && !before.isCertain) throw hasChance();
  return before?.end && continuation?.resumption(before.end);
}

const hasChance = () => new InputError("Chance has a part in this run, so it has no tangents");

/**
 * The derivatives of a run's columns at its rows, by constants and initial markings, from the tangents of one run.
 * Another call that differs only in numbers compiles nothing.
 */
export function forwardSensitivities(
  spec: SimulationSpec,
  names: readonly string[],
  hooks: Hooks = {},
  settling: Settling = {},
): Forward {
  if (spec.from) throw new InputError("Sensitivities cannot go on from the end of another simulation");
  const experiment = experimentOf(spec);
  const { plan, steps } = experiment;
  const { settings, sources, machine } = plan;
  if (
    machine.program.roles.some((role) => role < Role.FLOW) ||
    machine.program.variateCounts !== undefined ||
    plan.drawStart
  )
    throw hasChance();
  refuseLargeOutput(rowCountOf(settings), sources.length * names.length);
  const lost = new Map<number, string>();
  const definitions = directionsOf(experiment);
  const given = names.map((name) => definitions.along(name, experiment));
  const resumed = resumptionOf(experiment, hooks, settling);
  if (resumed && !machine.program.implied) settling.found ??= beforeTheClock(spec, names, hooks);
  const directions = settling.found ? settled(spec, given, lost, settling.found) : given;
  const warnings: string[] = [];
  for (const [d, { name, isWhole, stepped }] of directions.entries()) {
    if (typeof settings.settle === "number" && machine.program.features.includes("delays"))
      lost.set(d, "timers may run on from the warm-up");
    if (machine.program.implied) lost.set(d, "the net has constraints, fast transitions or delays");
    if (stepped.length > 0 && isWhole) lost.set(d, `${stepped[0]} follows it in whole steps`);
    else if (stepped.length > 0) warnings.push(`${stepped.join(", ")} follows ${name} in whole steps, and is held`);
  }

  const seeds = (): Seeds => ({
    starts: directions.map(({ seed }, d) => (lost.has(d) ? undefined : seed)),
    constants: directions.map(({ constant }) => constant),
    scales: directions.map(({ scale }) => scale),
    dependenceOn: (set) => definitions.dependenceOn(set).dependence,
  });
  let trace: Traced | undefined;
  while (!trace && lost.size < names.length) {
    const outcome = follow(plan, seeds(), hooks, resumed);
    // The tangents are to blame for a failure, unless the run fails without them too.
    if ("values" in outcome && (!outcome.failure || plainRun(spec, hooks).failure)) trace = outcome;
    else {
      const suspects = outcome.directions?.filter((d) => !lost.has(d)) ?? [];
      for (const d of suspects.length > 0 ? suspects : names.keys()) if (!lost.has(d)) lost.set(d, outcome.reason);
    }
  }
  const width = sources.length * names.length;
  trace ??= { ...plainRun(spec, hooks), slopes: new Float64Array(rowCountOf(settings) * width) };
  const { rows, failure, work, isCertain } = trace;
  if (isCertain === false) throw hasChance();
  const slopes = trace.slopes.slice(0, rows * width);
  for (const d of lost.keys()) for (let at = d; at < slopes.length; at += names.length) slopes[at] = Number.NaN;
  return {
    parameters: directions.map(({ name, value, scale, isWhole }) => ({ name, value, scale, isWhole })),
    quantities: sources.map(({ column }) => column.name),
    times: outputTimes(settings).slice(0, rows),
    values: trace.values.slice(0, rows * sources.length),
    slopes,
    atol: settings.atol,
    steps,
    warnings: [...new Set([...plan.warnings, ...trace.warnings].map(({ message }) => message)), ...warnings],
    failure,
    lost,
    work,
  };
}
