import { evaluation } from "../expr/algebra.ts";
import { drawn, hasDraw, Variates } from "../expr/draws.ts";
import { type Expr, named, number, operation, type Ref } from "../expr/expr.ts";
import { type Chance, evaluateConstants, NO_CHANCE } from "../net/constants.ts";
import { groupOf, type PlaceGroup, placeName } from "../net/flat.ts";
import { instancesOf, numbersIn } from "../net/instances.ts";
import { initialValue } from "../net/marking.ts";
import type { Net } from "../net/net.ts";
import { placeQuantities } from "../net/quantities.ts";
import type { Override, Values } from "../net/values.ts";
import { InputError, within } from "../problem.ts";
import { MOLECULES_PER_UNIT } from "../spec/settings.ts";
import { didYouMean } from "../suggest.ts";
import { withoutDelays } from "./delays.ts";
import { givenConstantCount } from "./names.ts";
import type { Program } from "./program.ts";
import { Role, Trait } from "./roles.ts";

/** The numbers that a program is run with. */
export interface Start {
  readonly constants: Float64Array;
  readonly marking: Float64Array;
  /** The places that were set, if the program has implied ones. Their formulas say nothing of the past. */
  readonly overridden?: readonly number[];
}

export type Resolved = Pick<Program, "net" | "flat" | "resolver" | "placeCount" | "derivedConstants"> &
  Partial<Pick<Program, "traits" | "roles" | "implied">>;

interface Replacement {
  /** All instances, if absent. */
  readonly place?: number;
  readonly value: Expr;
  readonly fluid?: number;
}

/** Overrides of markings, by the names of the drawn places. `formulaOf` gives what stands for an override's number. */
export function markingOverrides(
  { flat, net }: Resolved,
  values: Values,
  formulaOf = ({ value }: Override): Expr => number(value),
): Map<string, Replacement[]> {
  const instances = instancesOf(flat);
  const constants = new Set([...net.constants.map(({ name }) => name), MOLECULES_PER_UNIT]);
  const markings = (values.overrides ?? []).filter(({ name }) => !constants.has(name));
  const quantities = markings.length > 0 ? placeQuantities(net) : new Map<string, never>();
  const byGroup = new Map<string, Replacement[]>();
  for (const override of markings) {
    const given = override.name;
    const quantity = quantities.get(given);
    const name = quantity?.place ?? given;
    const place = instances.places.has(name) ? undefined : instances.place(name);
    if (place === undefined && !instances.places.has(name)) {
      const known = [...constants, ...instances.places.keys(), ...quantities.keys()];
      throw new InputError(`There is no constant or place ${name} to set.${didYouMean(name, known)}`);
    }
    const group = place === undefined ? name : groupOf(flat.places, place).name;
    const value = formulaOf(override);
    const formula = quantity?.size ? operation(quantity.size.op, value, named(quantity.size.name)) : value;
    byGroup.set(group, [...(byGroup.get(group) ?? []), { place, value: formula, fluid: override.fluid }]);
  }
  return byGroup;
}

function initialMarking(program: Resolved, values: Values, constants: Float64Array, chance: Chance): Float64Array {
  const { flat, resolver } = program;
  const marking = new Float64Array(program.placeCount);
  const overrides = markingOverrides(program, values);
  const isFluid = overrides.size > 0 && !program.roles?.includes(Role.EITHER);
  // A run works these out again, and checks them then.
  const guessed = new Set(program.implied?.past.markings.map(({ places }) => places[0]));
  const done = new Map<PlaceGroup, boolean>();
  const { draws } = new Variates();
  const read = ({ space, index }: Ref): number => {
    if (space !== "place") return space === "constant" ? constants[index] : 0;
    settle(groupOf(flat.places, index));
    return marking[index];
  };
  const evaluate = evaluation(read);

  function fill(group: PlaceGroup): void {
    const own = marking.subarray(group.first, group.first + group.count);
    const replacements = overrides.get(group.name) ?? [];
    for (const { amount, instances } of replacements.some(({ place }) => place === undefined) ? [] : group.marking) {
      const stated = resolver.scope.resolve(amount, draws);
      // Only a run mends the guess, and whoever refuses chance makes none.
      const formula = chance === refuseChance ? stated : withoutDelays(stated);
      const readDrawing = (leaf: Ref): number => (leaf.space === "variate" ? chance(group.name) : read(leaf));
      const value = hasDraw(formula) ? undefined : evaluate(formula);
      for (const instance of instances ?? own.keys()) own[instance] += value ?? drawn(evaluation(readDrawing)(formula));
    }
    for (const { place, value: formula } of replacements) {
      const value = evaluate(resolver.scope.resolve(formula));
      if (place === undefined) own.fill(value);
      else marking[place] = value;
    }
    for (const [i, value] of own.entries()) {
      const isPlain = Number.isSafeInteger(value) && value >= 0;
      // A place that is held in molecules takes any part of a unit.
      const rules =
        (program.traits?.[group.first] ?? 0) & Trait.COUNTED ? { ...group, kind: "continuous" as const } : group;
      const isGuess = replacements.length === 0 && guessed.has(group.first + i);
      if (!isPlain && !isGuess) own[i] = initialValue(value, rules, group.colours && placeName(flat, group.first + i));
    }
    const fluids = new Map<number | undefined, number | undefined>();
    for (const { place, fluid } of replacements) {
      if (place === undefined) fluids.clear();
      fluids.set(place, fluid);
    }
    if (!isFluid || !((program.traits?.[group.first] ?? 0) & Trait.FLOWING)) return;
    for (const [place = group.first, fluid] of fluids) marking[place] = fluid ?? marking[place];
  }

  function settle(group: PlaceGroup): void {
    if (done.get(group)) return;
    if (done.has(group)) throw new InputError(`the initial marking of ${group.name} is defined through itself`);
    done.set(group, false);
    within({ type: "place", name: group.name }, "marking", () => fill(group));
    done.set(group, true);
  }
  for (const group of flat.places) settle(group);
  return marking;
}

/** The places whose markings `values` sets. */
export function overriddenPlaces(program: Resolved, values: Values): number[] {
  const { places } = instancesOf(program.flat);
  return [...markingOverrides(program, values)].flatMap(([group, entries]) =>
    entries.flatMap(({ place }) => place ?? numbersIn(places.get(group))),
  );
}

/** The constants that follow the net's own. */
type RunConstants = readonly [start: number, end: number, moleculesPerUnit?: number];

/** `net` is the program's, but for the values of its constants. */
export function constantsOf(
  program: Resolved,
  net: Net,
  values: Values,
  interval: RunConstants,
  chance = NO_CHANCE,
): Float64Array {
  const given = givenConstantCount(net);
  const constants = new Float64Array(given + program.derivedConstants.length);
  constants.set([...evaluateConstants(net, values, chance).values(), interval[0], interval[1], interval[2] ?? 1]);
  const evaluate = evaluation(({ index }) => constants[index]);
  for (const [i, formula] of program.derivedConstants.entries()) constants[given + i] = evaluate(formula);
  return constants;
}

const refuseChance: Chance = () => {
  throw new InputError("it is drawn at random in each run, and here one value is needed. Set it to a number");
};

/** Without `chance`, a net that draws its constants or markings is refused. */
export function startOf(
  program: Resolved,
  net: Net,
  values: Values,
  interval: RunConstants,
  chance = refuseChance,
): Start {
  const constants = constantsOf(program, net, values, interval, chance);
  const marking = initialMarking(program, values, constants, chance);
  return { constants, marking, ...(program.implied && { overridden: overriddenPlaces(program, values) }) };
}
