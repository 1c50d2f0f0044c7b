import type { BySet, Constraint, Net, Place } from "../net/net.ts";
import { InputError } from "../problem.ts";
import { addPlace, addTransition } from "./add.ts";
import { positioned } from "./element.ts";
import { namesIn } from "./formulas.ts";
import { declaredNames, freshName, requireFreeName, requireValidName } from "./names.ts";
import { type Declared, type DeclaredType, listOf, update, withList } from "./update.ts";

export type SetType = "valueSet" | "rateSet";

type DeclarationType = Exclude<DeclaredType, "place" | "transition">;

const STEMS: Readonly<Record<DeclaredType, string>> = {
  place: "place",
  transition: "transition",
  constant: "k",
  function: "f",
  observer: "observer",
  constraint: "constraint",
  colourSet: "Colours",
  variable: "x",
  colourFunction: "g",
};

export const constraintsOn = ({ constraints = [] }: Net, place: string): Constraint[] =>
  constraints.filter(({ formula }) => namesIn(formula).includes(place));

/** A constraint that keeps a place where it starts. */
const holding = ({ name, marking }: Place) => (Number(marking) ? `${name} - (${marking})` : name);

/** Appends a constraint on this place. */
export function constrain(net: Net, place: Place): Net {
  const name = freshName(declaredNames(net), STEMS.constraint);
  return update(declare(net, "constraint", name), "constraint", name, { formula: holding(place) });
}

function blanks(net: Net, name: string): Pick<Declared, DeclarationType> {
  const unheld = net.places.findLast((place) => place.solved && constraintsOn(net, place.name).length === 0);
  const colourSet = net.colours?.sets.at(-1)?.name ?? "Dot";
  return {
    constant: { name, type: "double", group: "parameter", values: ["1"] },
    function: { name, parameters: ["x"], body: "x" },
    observer: { name, formula: "0" },
    constraint: { name, formula: unheld ? holding(unheld) : "0" },
    colourSet: { name, definition: "{1..3}" },
    variable: { name, colourSet },
    colourFunction: { name, returns: "bool", parameters: [{ name: "c", colourSet }], body: "true" },
  };
}

/** Appends a declaration with harmless defaults. A node is drawn below the others. */
export function declare(net: Net, type: DeclaredType, name = freshName(declaredNames(net), STEMS[type])): Net {
  requireFreeName(net, type, name);
  if (type !== "place" && type !== "transition")
    return withList(net, type, [...listOf(net, type), blanks(net, name)[type]]);
  const drawn = positioned(net).filter(({ graphic }) => graphic.page === undefined);
  const lowest = drawn.reduce(
    (low, { graphic }) => (graphic.y >= low.y ? graphic : low),
    drawn[0]?.graphic ?? { x: 40, y: -20 },
  );
  const at = { x: lowest.x, y: lowest.y + 60 };
  const added = (type === "place" ? addPlace(net, "discrete", at) : addTransition(net, "stochastic", at)).net;
  return update(added, type, listOf(added, type).at(-1)?.name ?? "", { name });
}

/** Puts the declarations of one type in the order of their names, with numbers in them counted as numbers. */
export function sortByName(net: Net, type: DeclaredType): Net {
  const { compare } = new Intl.Collator("en", { numeric: true });
  return withList(
    net,
    type,
    listOf(net, type).toSorted((a, b) => compare(a.name, b.name)),
  );
}

function requireLabel(name: string, taken: readonly string[]): void {
  requireValidName(name);
  if (taken.includes(name)) throw new InputError(`The name ${name} is taken.`);
}

export function addSet(net: Net, type: SetType, name = freshName(new Set(net[`${type}s`]), "Set")): Net {
  requireLabel(name, net[`${type}s`]);
  return { ...net, [`${type}s`]: [...net[`${type}s`], name] };
}

function indexOfSet(net: Net, type: SetType, name: string): number {
  const index = net[`${type}s`].indexOf(name);
  if (index === 0) throw new InputError(`${name} stays as it is: the other sets fall back on it.`);
  if (index < 0) throw new InputError(`There is no set called ${name}.`);
  return index;
}

export function renameSet(net: Net, type: SetType, from: string, to: string): Net {
  requireLabel(to, net[`${type}s`]);
  return { ...net, [`${type}s`]: net[`${type}s`].with(indexOfSet(net, type, from), to) };
}

export function removeSet(net: Net, type: SetType, name: string): Net {
  const index = indexOfSet(net, type, name);
  const without = (entries: BySet) => entries.toSpliced(index, 1);
  if (type === "rateSet") {
    const transitions = net.transitions.map((each) => ({ ...each, rates: without(each.rates) }));
    return { ...net, rateSets: without(net.rateSets), transitions };
  }
  const constants = net.constants.map((each) => ({ ...each, values: without(each.values) }));
  return { ...net, valueSets: without(net.valueSets), constants };
}
