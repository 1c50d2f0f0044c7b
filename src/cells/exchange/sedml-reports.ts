import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { type Expr, TIME } from "../../engine/expr/expr.ts";
import { printFormula } from "../../engine/expr/print.ts";
import type { Override } from "../../engine/net/values.ts";
import { InputError } from "../../engine/problem.ts";
import type { Result } from "../../engine/results/result.ts";
import {
  completeSettings,
  countedFrom,
  outputTimes,
  overrideSettings,
  rowCountOf,
} from "../../engine/spec/settings.ts";
import { withCommas } from "../../engine/wording.ts";
import { generate } from "../../formats/sedml/generators.ts";
import type { Output } from "../../formats/sedml/outputs.ts";
import { timeNameIn, valueAtStart } from "../../formats/sedml/quantities.ts";
import { type Leg, overridesOf, type Task } from "../../formats/sedml/tasks.ts";
import { isSettable } from "../experiments/faults.ts";
import { layered, startingPoint, valuesFor } from "../experiments/setup.ts";
import type { Setup } from "../output.ts";
import { type Report, type ReportContext, tellWarnings } from "./imported.ts";
import { clockFor, stepAt } from "./sedml-tasks.ts";

const MOST_VALUES = 50_000_000;

/** What a leg has recorded, by formula, and where the next begins. */
interface Outcome {
  readonly series: ReadonlyMap<string, ArrayLike<number>>;
  readonly end: Setup;
}

const formulaOf = ({ model }: Leg, reading: Expr) => printFormula(reading, () => timeNameIn(model.net));

function settingsOf({ simulation: { method, span, isSteady } }: Leg, { settings }: ReportContext) {
  return completeSettings(
    isSteady
      ? { ...overrideSettings(method, settings), start: 0, ...span }
      : overrideSettings({ ...method, ...span }, settings),
  );
}

/** Where a leg begins. A steady state is found from a marking, so changes before it are worked out here. */
function startOf(leg: Leg, before: Setup | undefined, { values }: ReportContext): Setup {
  const { model, changes, simulation } = leg;
  const { net } = model;
  if (!before) {
    const own = layered(
      { overrides: model.overrides },
      { ...values, overrides: values.overrides?.filter(({ name }) => isSettable(net, name)) },
    );
    return { values: layered(own, { overrides: overridesOf([...changes, ...clockFor(leg, 0)]) }) };
  }
  if (!simulation.isSteady) return before;
  const overrides: Override[] = [...(startingPoint(net, before).overrides ?? [])];
  for (const { name, value } of changes) overrides.push({ name, value: valueAtStart(net, overrides, value) });
  return { values: { overrides: [...new Map(overrides.map((each) => [each.name, each])).values()] } };
}

/** The state that the net reaches; failing that, as for an oscillator, its only one. */
async function atRest(
  spec: SimulationSpec,
  simulate: (spec: SimulationSpec) => Promise<Result>,
  { runner, signal }: ReportContext,
) {
  const settled = await simulate({ ...spec, settings: { ...spec.settings, settle: true } });
  if (!settled.failure) return { result: settled };
  const { states, places, moving } = await runner.task("steady", { spec }, { signal }).then(({ steady }) => steady);
  if (states.length !== 1)
    throw new InputError(`the net does not come to rest, and ${states.length || "no"} steady states were found`);
  const overrides = places.flatMap((name, i) => (moving.includes(name) ? { name, value: states[0].row[i] } : []));
  const values = layered(spec.values, { overrides });
  return { result: await simulate({ ...spec, values }), values };
}

async function runLeg(
  leg: Leg,
  formulas: readonly string[],
  start: Setup,
  seed: number | undefined,
  where: string,
  context: ReportContext,
): Promise<Outcome> {
  const { runner, signal } = context;
  const { model, changes, simulation, after } = leg;
  const from = start.after?.ends;
  const own = { ...settingsOf(leg, context), seed };
  const spec: SimulationSpec = {
    net: model.net,
    values: valuesFor(model.net, start),
    settings: from ? countedFrom(from.time, own) : own,
    from,
    interventions:
      after && !simulation.isSteady
        ? [...changes, ...clockFor(leg, from?.time ?? 0)].map((change) => stepAt(0, leg, change))
        : [],
  };
  const derived = { columns: [], formulas: formulas.map((formula) => ({ name: `(${formula})`, formula })) };
  const simulate = (each: SimulationSpec) => runner.simulate({ ...each, ...derived }, { signal, keep: { ends: true } });
  const { result, values } = simulation.isSteady
    ? await atRest(spec, simulate, context)
    : { result: await simulate(spec), values: undefined };
  tellWarnings(result, where, context);
  if (result.failure) throw new InputError(result.failure.message);
  const reached = { values: {}, after: { cell: where, values: spec.values, ends: result.ends } };
  return {
    series: new Map(formulas.map((formula, i) => [formula, result.series[i].mean])),
    end: simulation.isSteady ? { values: values ?? startingPoint(model.net, reached) } : reached,
  };
}

/** A leg that fails has no outcome, and neither have those that go on from it. */
async function runTask(
  { id, legs }: Task,
  wanted: ReadonlyMap<Leg, Set<string>>,
  context: ReportContext,
  outcomes: Map<Leg, Outcome>,
) {
  for (const [index, leg] of legs.entries()) {
    context.onProgress?.({ stage: "running", fraction: index / legs.length });
    const before = leg.after && outcomes.get(leg.after);
    if (leg.after && !before) continue;
    try {
      const { seed, algorithm } = settingsOf(leg, context);
      const isRandom =
        algorithm !== "continuous" || leg.model.net.transitions.some(({ kind }) => kind !== "continuous");
      // Each repeat is a sample of its own.
      const own = isRandom ? ((seed ?? context.seed()) + index) % 2 ** 53 : seed;
      outcomes.set(
        leg,
        await runLeg(leg, [...(wanted.get(leg) ?? [])], startOf(leg, before?.end, context), own, id, context),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.tell({
        severity: "error",
        message: `in ${id}${legs.length > 1 ? `, repeat ${index + 1}` : ""}: ${error.message}`,
      });
    }
  }
}

function* rowsOf({ columns }: Output, read: (leg: Leg, reading: Expr) => number[]) {
  const cells = columns.map(({ generator }) => generate(generator, read).flat());
  yield columns.map(({ label }) => label);
  const length = cells.reduce((most, each) => Math.max(most, each.length), 0);
  for (let row = 0; row < length; row++) yield cells.map((each) => each[row] ?? "");
}

/** A table for each report and plot, with the repeats of a task one below another. Those that have failed hold NaN. */
export async function* reportsOf(
  outputs: readonly Output[],
  context: ReportContext,
  fault?: InputError,
): AsyncIterable<Report> {
  if (outputs.length === 0) throw fault;
  const variablesOf = ({ columns }: Output) => columns.flatMap(({ generator }) => [...generator.variables.values()]);
  const variables = new Set(outputs.flatMap(variablesOf));
  const unknown = context.values.overrides?.find(
    ({ name }) => ![...variables].some(({ task }) => task?.legs.some(({ model }) => isSettable(model.net, name))),
  );
  if (unknown) throw new InputError(`There is no constant or place ${unknown.name} to set`);
  const wanted = new Map<Leg, Set<string>>();
  let size = 0;
  for (const [leg, reading] of [...variables].flatMap(({ readings }) => [...readings])) {
    size += rowCountOf(settingsOf(leg, context));
    if (reading !== TIME && reading.kind !== "number")
      wanted.set(leg, (wanted.get(leg) ?? new Set()).add(formulaOf(leg, reading)));
  }
  if (size > MOST_VALUES)
    throw new InputError(`The outputs have ${withCommas(size)} values; the limit is ${withCommas(MOST_VALUES)}`);

  const [outcomes, done] = [new Map<Leg, Outcome>(), new Set<Task>()];
  function read(leg: Leg, reading: Expr): number[] {
    const series = outcomes.get(leg)?.series.get(formulaOf(leg, reading));
    return Array.from(outputTimes(settingsOf(leg, context)), (time, row) => {
      if (reading === TIME) return Number((leg.origin + time).toPrecision(15));
      return reading.kind === "number" ? reading.value : (series?.[row] ?? Number.NaN);
    });
  }
  for (const output of outputs) {
    const tasks = [...new Set(variablesOf(output).flatMap(({ task }) => task ?? []))];
    for (const task of tasks) if (done.size < done.add(task).size) await runTask(task, wanted, context, outcomes);
    const hasNumbers = tasks.length === 0 || tasks.some(({ legs }) => legs.some((leg) => outcomes.has(leg)));
    if (hasNumbers) yield { path: `${output.id.replace(/[/\\]/g, "_")}.csv`, rows: rowsOf(output, read) };
  }
}
