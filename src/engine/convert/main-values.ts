import { chosenRates, chosenValues } from "../net/meaning.ts";
import type { BySet, Formula, Net } from "../net/net.ts";
import { overridingFormulas } from "../net/quantities.ts";
import type { Values } from "../net/values.ts";
import { MOLECULES_PER_UNIT } from "../spec/settings.ts";
import { type Converted, lossOf } from "./losses.ts";
import { claimName } from "./names.ts";

/** Makes `chosen` the first entries. If that changes any, what was there before moves to a new set. */
function promote(lists: readonly BySet[], chosen: readonly Formula[], sets: readonly string[]) {
  const changed = lists.map((list, i) => list[0] !== chosen[i]);
  if (!changed.includes(true)) return { lists, sets, changed };
  const promoted = lists.map((list, i) =>
    changed[i] ? [chosen[i], ...sets.slice(1).map((_, k) => list[k + 1]?.trim() || list[0]), list[0]] : list,
  );
  return { lists: promoted, sets: [...sets, claimName(new Set(sets), "Original")], changed };
}

/** The net with `values` as its `Main` values, for formats that cannot store a choice. */
export function withMainValues(net: Net, values: Values = {}): Converted {
  const overrides = overridingFormulas(net, values);
  const formulaOf = chosenValues(net, values);
  const constants = promote(
    net.constants.map((constant) => constant.values),
    net.constants.map((constant) => overrides.get(constant.name) ?? formulaOf(constant)),
    net.valueSets,
  );
  const rates = promote(
    net.transitions.map((transition) => transition.rates),
    net.transitions.map(chosenRates(net, values)),
    net.rateSets,
  );
  const places = net.places.map((place) => {
    const marking = overrides.get(place.name);
    return marking === undefined ? place : { ...place, marking: net.colours ? `${marking}\`all` : marking };
  });
  const moved = (sets: readonly string[]) => `The selected values are now Main, and the former Main is ${sets.at(-1)}`;
  return {
    net: {
      ...net,
      places,
      constants: net.constants.map((constant, i) => ({ ...constant, values: constants.lists[i] })),
      valueSets: constants.sets,
      transitions: net.transitions.map((transition, i) => ({ ...transition, rates: rates.lists[i] })),
      rateSets: rates.sets,
    },
    losses: [
      ...lossOf(
        "This setting is no value of the net, and is not kept",
        overrides.has(MOLECULES_PER_UNIT) ? [MOLECULES_PER_UNIT] : [],
      ),
      ...lossOf(
        moved(constants.sets),
        net.constants.filter((_, i) => constants.changed[i]),
      ),
      ...lossOf(
        moved(rates.sets),
        net.transitions.filter((_, i) => rates.changed[i]),
      ),
    ],
  };
}
