import { Role } from "../compile/roles.ts";
import { experimentOf, prepare } from "../experiment/prepare.ts";
import { timeOfRest } from "../experiment/settle.ts";
import { isCourse, type SimulationSpec } from "../experiment/spec.ts";
import { drawnConstants } from "../net/constants.ts";
import { drawingElements } from "../net/drawn.ts";
import { InputError } from "../problem.ts";
import { RunFailure } from "../simulate/state/incidents.ts";
import { variableConstants } from "./constants.ts";
import { slopesFrom, stencilOf, tightened, withValue } from "./differences.ts";
import { directionsOf } from "./directions.ts";
import { type Hooks, plainRun } from "./follow.ts";
import { forwardSensitivities } from "./forward.ts";
import { restlessCells, untilLongAfter } from "./quiet.ts";
import { type LocalSensitivities, listed, type Parameter } from "./result.ts";

export interface Survey {
  readonly parameters: readonly Parameter[];
  readonly columns: readonly string[];
  readonly steps: LocalSensitivities["steps"];
  readonly hasChance: boolean;
  readonly warnings: readonly string[];
}

/** What there is to vary and to watch. Without `names`: every constant that can change by a little. */
export function surveyOf(spec: SimulationSpec, names?: readonly string[], hooks: Hooks = {}): Survey {
  const experiment = experimentOf(spec);
  const { plan, given } = experiment;
  const courses = new Set(spec.interventions?.filter(isCourse).map(({ name }) => name));
  const driven = names?.find((name) => courses.has(name));
  if (driven) throw new InputError(`${driven} follows data, so nothing has a derivative by it`);
  const repeated = names?.find((name, i) => names.indexOf(name) < i);
  if (repeated) throw new InputError(`${repeated} is given twice`);
  const numbers = { overrides: given.values.overrides };
  const drawn = new Set(
    plan.drawStart && [...drawnConstants(given.net, numbers), ...drawingElements(given.net, numbers).places],
  );
  const random = names?.find((name) => drawn.has(name));
  if (random)
    throw new InputError(`${random} is drawn at random, so nothing has a derivative by it. Vary what it is drawn with`);
  const variable = new Set(variableConstants(given.net).map(({ name }) => name));
  const finite = given.net.constants.filter((_, index) => Number.isFinite(plan.start.constants[index]));
  const usable = new Set(
    finite.flatMap(({ name }) => (variable.has(name) && !courses.has(name) && !drawn.has(name) ? name : [])),
  );
  const all = spec.net.constants.map(({ name }) => name);
  const chosen = names ?? all.filter((name) => usable.has(name));
  if (chosen.length === 0)
    throw new InputError(
      "There is no constant to take derivatives by. Name a place, to take them by its initial marking",
    );
  const directions = directionsOf(experiment);
  const leftOut = names ? [] : all.filter((name) => !usable.has(name) && !courses.has(name));
  const jumps = plan.machine.program.roles.some((role) => role < Role.FLOW);
  return {
    parameters: chosen.map((each) => {
      const { name, value, scale, isWhole } = directions.along(each, experiment);
      return { name, value, scale, isWhole };
    }),
    columns: plan.sources.map(({ column }) => column.name),
    steps: experiment.steps,
    // Only a run shows whether it matters in which order transitions fire.
    hasChance:
      jumps || ((plan.method.random || !!plan.drawStart) && !plainRun({ ...spec, columns: [] }, hooks).isCertain),
    warnings: leftOut.length > 0 ? [`left out, since they cannot change by a little: ${listed(leftOut)}`] : [],
  };
}

/** The cells of a run, NaN from where it fails; or why there is none. */
function cellsOf(spec: SimulationSpec, width: number, hooks: Hooks): Float64Array | string {
  try {
    const { values, rows } = plainRun(spec, hooks);
    return values.fill(Number.NaN, rows * width);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Of a net without chance: by tangents, and by differences where those cannot be followed, which a warning says. */
export function localSensitivities(
  spec: SimulationSpec,
  names: readonly string[],
  hooks: Hooks = {},
): LocalSensitivities {
  const { lost, work: _, ...found } = forwardSensitivities(spec, names, hooks);
  if (lost.size === 0) return found;
  const { parameters, quantities, slopes } = found;
  // At a tight tolerance, `auto` may take a stiff net's short steps for those that accuracy needs.
  const solver = plainRun(spec, hooks).solver ?? spec.settings.solver;
  const exact = {
    ...spec,
    settings: { ...tightened(spec.settings), solver: solver === "rk" ? spec.settings.solver : solver },
  };
  const base = cellsOf(exact, quantities.length, hooks) as Float64Array;
  const warnings = [...new Set(lost.values())].map((reason) => {
    const affected = names.filter((_, p) => lost.get(p) === reason);
    return `derivatives by ${listed(affected)} are differences of runs, since ${reason}`;
  });
  for (const p of lost.keys()) {
    const runs = stencilOf(parameters[p]).map((value) =>
      cellsOf({ ...exact, values: withValue(spec.values, names[p], value) }, quantities.length, hooks),
    );
    const differences = slopesFrom(parameters[p], base, quantities.length, runs);
    for (let cell = 0; cell < found.values.length; cell++) slopes[cell * names.length + p] = differences.slopes[cell];
    warnings.push(...differences.warnings);
  }
  return { ...found, warnings: [...found.warnings, ...warnings] };
}

/** Sensitivities may settle later than the net. They are given this many times as long. */
const PATIENCE = [1, 100];

/** At the steady state that a net without chance or protocol reaches from its initial marking. */
export function restingSensitivities(
  spec: SimulationSpec,
  names: readonly string[],
  hooks: Hooks = {},
): LocalSensitivities {
  let time: number;
  try {
    time = timeOfRest(spec, prepare, hooks);
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    throw new InputError(error.incident.message.replace(/\. Give it .*/, ". Take the sensitivities over time instead"));
  }
  let found!: LocalSensitivities;
  let restless: number[] = [];
  for (const factor of PATIENCE) {
    found = localSensitivities(untilLongAfter(spec, factor * time), names, hooks);
    if (found.failure) throw new InputError(found.failure.message);
    restless = restlessCells(found);
    if (restless.length === 0) break;
  }
  const { quantities, values } = found;
  const slopes = found.slopes.slice(0, quantities.length * names.length);
  for (const at of restless) slopes[at] = Number.NaN;
  const affected = [...new Set(restless.map((at) => names[at % names.length]))];
  const unsettled = `some derivatives by ${listed(affected)} do not come to rest, as at an unstable state or for a total flow`;
  const warnings = affected.length > 0 ? [...found.warnings, unsettled] : found.warnings;
  return { ...found, times: undefined, values: values.slice(0, quantities.length), slopes, warnings };
}
