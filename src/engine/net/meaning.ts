import { InputError } from "../problem.ts";
import { didYouMean } from "../suggest.ts";
import { type Constant, type Formula, inSet, MAIN_SET, type Net, type Transition } from "./net.ts";
import type { Values } from "./values.ts";

function positionOf(what: string, name: string, names: readonly string[]): number {
  const position = names.indexOf(name);
  if (position < 0) throw new InputError(`There is no ${what} ${name}.${didYouMean(name, new Set(names))}`);
  return position;
}

/** A function that gives a constant's formula in the chosen value set. Overrides are not applied. */
export function chosenValues(net: Net, values: Values): (constant: Constant) => Formula {
  const groups = net.constants.map(({ group }) => group);
  const chosen = new Map<string, number>();
  for (const { group, set } of values.valueSets ?? []) {
    positionOf("group of constants", group, groups);
    chosen.set(group, positionOf("value set", set, net.valueSets));
  }
  return (constant) => inSet(constant.values, chosen.get(constant.group) ?? 0);
}

/** A function that gives a transition's rate in the chosen rate set, or its replacement. */
export function chosenRates(net: Net, values: Values): (transition: Transition) => Formula {
  const set = values.rateSet === undefined ? 0 : positionOf("rate set", values.rateSet, net.rateSets);
  const replaced = new Map(values.rates?.map(({ transition, rate }) => [transition, rate]));
  for (const transition of replaced.keys()) {
    positionOf(
      "transition",
      transition,
      net.transitions.map(({ name }) => name),
    );
  }
  return (transition) => replaced.get(transition.name) ?? inSet(transition.rates, set);
}

function bare<T extends { comment?: string; description?: unknown; graphics?: unknown; graphic?: unknown }>(
  element: T,
): T {
  const { comment: _comment, description: _description, graphics: _graphics, graphic: _graphic, ...rest } = element;
  return rest as T;
}

/** The net with only the chosen sets, and no layout, comments or descriptions. With `values.overrides`, it decides every result. */
export function meaningOf(net: Net, values: Values): Net {
  const valueOfConstant = chosenValues(net, values);
  const rateOf = chosenRates(net, values);
  const { colours, defaultColumns, amountUnit } = net;
  return {
    name: "",
    places: net.places.map(bare),
    transitions: net.transitions.map((transition) => ({ ...bare(transition), rates: [rateOf(transition)] })),
    arcs: net.arcs.map(bare),
    constants: net.constants.map((constant) => ({ ...bare(constant), group: "", values: [valueOfConstant(constant)] })),
    valueSets: [MAIN_SET],
    rateSets: [MAIN_SET],
    functions: net.functions.map(bare),
    observers: net.observers.map(bare),
    ...(net.constraints?.length && { constraints: net.constraints.map(bare) }),
    ...(colours && {
      colours: {
        sets: colours.sets.map(bare),
        variables: colours.variables.map(bare),
        functions: colours.functions.map(bare),
      },
    }),
    ...(amountUnit && { amountUnit }),
    ...(defaultColumns && { defaultColumns }),
  };
}
