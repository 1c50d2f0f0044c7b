import { isName } from "../../engine/expr/spelling.ts";
import type { FitProblem, Measurement } from "../../engine/fit/problem.ts";
import { wordsIn } from "../../engine/fit/words.ts";
import { drawingElements } from "../../engine/net/drawn.ts";
import type { Net } from "../../engine/net/net.ts";
import { InputError } from "../../engine/problem.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { grouped } from "../../formats/data/grouped.ts";
import { checkSettable, isSettable } from "../experiments/faults.ts";
import { netFor } from "../experiments/setup.ts";
import { Faults } from "../experiments/values-setup.ts";
import { startingValues } from "../sliders.ts";
import type { FitCell } from "./cell.ts";
import { conditionName, conditionWarnings, treated } from "./conditions.ts";
import type { Gathered } from "./gather.ts";
import { checkObservable, isColumn, preparedObservable } from "./observables.ts";
import type { Choices } from "./output.ts";
import { parametersOf } from "./parameters.ts";
import { type DataPoint, errorOf, pointsOf } from "./points.ts";

/** With the constants of all the protocols. */
const modelOf = ({ net, base, setups }: Gathered): Net =>
  netFor(net, {
    ownConstants: [...new Set([base, ...setups.values()].flatMap(({ ownConstants = [] }) => ownConstants))],
  });

const hasChanceIn = (net: Net, { settings: { algorithm }, base }: Gathered): boolean =>
  algorithm === "stochastic" ||
  algorithm === "dynamic" ||
  (algorithm !== "continuous" && net.transitions.some(({ kind }) => kind === "stochastic")) ||
  Object.values(drawingElements(net, base.values)).some((names) => names.length > 0);

export function choicesOf(gathered: Gathered): Choices {
  const { base, setups, data } = gathered;
  const net = modelOf(gathered);
  const points = pointsOf(data, gathered.net);
  const ofProtocols = [...setups.values()].flatMap(
    ({ ownConstants, values }) => values.overrides?.filter(({ name }) => ownConstants?.includes(name)) ?? [],
  );
  return {
    net,
    present: startingValues(netFor(net, base), {
      ...base.values,
      overrides: [...ofProtocols, ...(base.values.overrides ?? [])],
    }),
    observed: [...grouped(points, ({ name }) => name)].map(([name, own]) => ({
      name,
      hasErrors: own.some((point) => errorOf(point) > 0),
      count: own.length,
    })),
    conditions: [...new Set(points.map(({ condition }) => condition))],
    hasChance: hasChanceIn(net, gathered),
  };
}

/** Without what is ignored, and what the model has no column for. */
function usedPoints(cell: FitCell, gathered: Gathered, model: Net, warnings: string[]): DataPoint[] {
  if (cell.data.length === 0) throw new InputError("Choose the data to fit to.");
  const isIgnored = (list: FitCell["observables"], name: string) =>
    list?.some((each) => each.name === name && each.ignored);
  const points = pointsOf(gathered.data, gathered.net).filter(
    ({ name, condition }) => !isIgnored(cell.observables, name) && !isIgnored(cell.conditions, condition),
  );
  const isKnown = isColumn(model);
  const strange = [...new Set(points.map(({ name }) => name))].filter(
    (name) => !isKnown(name) && !cell.observables?.some((each) => each.name === name && each.formula?.trim()),
  );
  const used = points.filter(({ name }) => !strange.includes(name));
  const near =
    strange.length > 0
      ? didYouMean(
          strange[0],
          [...model.places, ...model.observers].map(({ name }) => name),
        )
      : "";
  if (used.length === 0)
    throw new InputError(
      strange.length > 0
        ? `The model has none of the data's ${strange.join(", ")}.${near}`
        : "There are no measurements to fit to.",
    );
  if (strange.length > 0)
    warnings.push(
      `the data's ${strange.join(", ")} ${strange.length > 1 ? "are" : "is"} left out, since the model has no such column`,
    );
  return used;
}

/** The estimates that the model lacks. One that nothing uses, and that has no value, is a slip. */
function ownNames(
  { estimates, conditions = [] }: FitCell,
  model: Net,
  formulas: readonly string[],
  faults: Faults,
): string[] {
  const words = wordsIn([formulas, conditions.map(({ steps }) => steps)]);
  const isKnown = isColumn(model);
  return eachRow(
    faults,
    estimates,
    ({ name }) => `estimate ${name}`,
    ({ name, value }, i) => {
      if (estimates.findIndex((each) => each.name === name) < i) throw new InputError(`${name} is estimated twice.`);
      if (isSettable(model, name)) return [];
      if (!isName(name) || isKnown(name) || !(words.has(name) || value !== undefined))
        checkSettable(model, name, "estimate");
      return [name];
    },
  ).flat();
}

/** The work on each item whose row has no fault. */
function eachRow<Item, Made>(
  faults: Faults,
  items: readonly Item[],
  rowOf: (item: Item) => string,
  work: (item: Item, index: number) => Made,
): Made[] {
  const made: Made[] = [];
  for (const [index, item] of items.entries()) faults.attempt(rowOf(item), () => made.push(work(item, index)));
  return made;
}

function throwFirst(faults: Faults): void {
  for (const fault of faults.values()) throw fault;
}

/** It throws an `InputError` for whatever shows without a run, and notes in `faults` the rows to blame. */
export function problemOf(cell: FitCell, gathered: Gathered, faults = new Faults()): FitProblem {
  const { settings } = gathered;
  const warnings: string[] = [];
  const model = modelOf(gathered);
  const hasChance = hasChanceIn(model, gathered);
  const points = usedPoints(cell, gathered, model, warnings);
  const series = [...grouped(points, ({ name }) => name).values()];
  const prepared = eachRow(
    faults,
    series,
    ([{ name }]) => `observable ${name}`,
    (own) => {
      const [{ name }] = own;
      return preparedObservable(
        cell.observables?.find((each) => each.name === name) ?? { name },
        own,
        hasChance,
        warnings,
      );
    },
  );
  throwFirst(faults);
  const observables = prepared.map(({ observable }) => observable);
  const automatic = new Map(prepared.flatMap((each) => each.automatic).map((each) => [each.target, each]));
  const own = ownNames(
    cell,
    model,
    observables.flatMap(({ formula, sigma }) => [formula, sigma]),
    faults,
  );
  // A constant of the model that has such a name serves as it is.
  const unlisted = [...automatic.values()].filter(({ target }) => !own.includes(target) && !isColumn(model)(target));
  const net = netFor(model, { ownConstants: [...own, ...unlisted.map(({ target }) => target)] });
  eachRow(
    faults,
    prepared,
    ({ observable }) => `observable ${observable.name}`,
    (each, i) => checkObservable(each, series[i], net),
  );

  const firsts = [...grouped(points, conditionName).values()].map(([first]) => first);
  const conditions = eachRow(
    faults,
    firsts,
    ({ condition }) => `condition ${condition}`,
    (point) => treated(point, cell, gathered, net),
  );
  if (conditions.length < firsts.length) throwFirst(faults);
  warnings.push(...conditionWarnings(conditions, cell));
  const ofProtocols = model.constants.slice(gathered.net.constants.length).map(({ name }) => name);
  const setting = { net, settings, hasChance, conditions, own, ofProtocols, warnings };
  const listed = eachRow(
    faults,
    cell.estimates,
    ({ name }) => `estimate ${name}`,
    (each) => parametersOf(each, setting, automatic.get(each.name)),
  );
  throwFirst(faults);
  const parameters = [...listed.flat(), ...unlisted];
  const [observableAt, conditionAt] = [observables, conditions].map(
    (list) => new Map(list.map(({ name }, i) => [name, i])),
  );
  const measurements = points.map((point): Measurement => {
    const observable = observableAt.get(point.name) as number;
    const condition = conditionAt.get(conditionName(point)) as number;
    const time = point.dose === undefined ? point.at : (cell.measuredAt ?? Infinity);
    const { start = 0 } = conditions[condition];
    if (time < start) throw new InputError(`The time in ${point.place} is ${time}, but the run starts at ${start}.`);
    return {
      observable,
      condition,
      time,
      value: point.value,
      error: prepared[observable].errorAt(point),
      individual: point.individual,
      ...(point.count > 1 && { count: point.count }),
    };
  });
  return {
    net,
    settings,
    parameters,
    conditions: conditions.map(({ group: _group, held: _held, ...condition }) => condition),
    observables,
    measurements,
    hasChance,
    warnings,
  };
}
