import { evaluation } from "../expr/algebra.ts";
import { evaluateConstants } from "../net/constants.ts";
import { groupOf, type PlaceGroup, placeName } from "../net/flat.ts";
import { instancesOf, numbersIn } from "../net/instances.ts";
import { initialValue } from "../net/marking.ts";
import type { Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import { InputError, within } from "../problem.ts";
import { didYouMean } from "../suggest.ts";
import { givenConstantCount } from "./names.ts";
import type { Program } from "./program.ts";

/** The numbers that a program is run with. */
export interface Start {
  readonly constants: Float64Array;
  readonly marking: Float64Array;
}

type Resolved = Pick<Program, "net" | "flat" | "resolver" | "placeCount" | "derivedConstants">;

/** Overrides of markings: for whole drawn places by name, and for single instances by number. */
function markingOverrides({ flat, net }: Resolved, values: Values): Map<string, { place?: number; value: number }[]> {
  const instances = instancesOf(flat);
  const constants = new Set(net.constants.map(({ name }) => name));
  const byGroup = new Map<string, { place?: number; value: number }[]>();
  for (const { name, value } of values.overrides ?? []) {
    if (constants.has(name)) continue;
    const place = instances.places.has(name) ? undefined : instances.place(name);
    if (place === undefined && !instances.places.has(name)) {
      throw new InputError(
        `There is no constant or place ${name} to set.${didYouMean(name, [...constants, ...instances.places.keys()])}`,
      );
    }
    const group = place === undefined ? name : groupOf(flat.places, place).name;
    byGroup.set(group, [...(byGroup.get(group) ?? []), { place, value }]);
  }
  return byGroup;
}

function initialMarking(program: Resolved, values: Values, constants: Float64Array): Float64Array {
  const { flat, resolver } = program;
  const marking = new Float64Array(program.placeCount);
  const overrides = markingOverrides(program, values);
  const done = new Map<PlaceGroup, boolean>();
  const evaluate = evaluation(({ space, index }) => {
    if (space !== "place") return space === "constant" ? constants[index] : 0;
    settle(groupOf(flat.places, index));
    return marking[index];
  });

  function fill(group: PlaceGroup): void {
    const own = marking.subarray(group.first, group.first + group.count);
    const replacements = overrides.get(group.name) ?? [];
    for (const { amount, instances } of replacements.some(({ place }) => place === undefined) ? [] : group.marking) {
      const value = evaluate(resolver.scope.resolve(amount));
      for (const instance of instances ?? own.keys()) own[instance] += value;
    }
    for (const { place, value } of replacements) {
      if (place === undefined) own.fill(value);
      else marking[place] = value;
    }
    for (const [i, value] of own.entries()) {
      const isPlain = Number.isSafeInteger(value) && value >= 0;
      if (!isPlain) own[i] = initialValue(value, group, group.colours && placeName(flat, group.first + i));
    }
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

type Interval = readonly [start: number, end: number];

/** `net` is the program's, but for the values of its constants. */
export function constantsOf(program: Resolved, net: Net, values: Values, interval: Interval): Float64Array {
  const given = givenConstantCount(net);
  const constants = new Float64Array(given + program.derivedConstants.length);
  constants.set([...evaluateConstants(net, values).values(), ...interval]);
  const evaluate = evaluation(({ index }) => constants[index]);
  for (const [i, formula] of program.derivedConstants.entries()) constants[given + i] = evaluate(formula);
  return constants;
}

export function startOf(program: Resolved, net: Net, values: Values, interval: Interval): Start {
  const constants = constantsOf(program, net, values, interval);
  return { constants, marking: initialMarking(program, values, constants) };
}
