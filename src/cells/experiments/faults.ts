import type { Change } from "../../engine/experiment/spec.ts";
import { checkTiming } from "../../engine/experiment/timing.ts";
import type { Builtin } from "../../engine/expr/builtins.ts";
import { MEDIANS } from "../../engine/expr/draws.ts";
import { type Expr, ref, rewrite } from "../../engine/expr/expr.ts";
import { snapToWhole } from "../../engine/expr/maths.ts";
import { parseFormula, parseRate } from "../../engine/expr/parse.ts";
import type { Definition } from "../../engine/net/define.ts";
import { drawsDelay } from "../../engine/net/drawn.ts";
import { ratePatterns } from "../../engine/net/kinetics.ts";
import { initialValue } from "../../engine/net/marking.ts";
import { chosenRates, chosenValues } from "../../engine/net/meaning.ts";
import type { Net, Place } from "../../engine/net/net.ts";
import { parsePlainRate } from "../../engine/net/plain.ts";
import { placeQuantities } from "../../engine/net/quantities.ts";
import { type Meanings, Scope } from "../../engine/net/scope.ts";
import type { Values } from "../../engine/net/values.ts";
import { InputError, within } from "../../engine/problem.ts";
import { MOLECULES_PER_UNIT } from "../../engine/spec/settings.ts";
import { didYouMean } from "../../engine/suggest.ts";

// What is wrong with values, as far as that shows without unfolding the net. A run would refuse the same.

const UNKNOWN = ref("param");
const unknown = () => UNKNOWN;
const OF_A_RUN = { place: unknown, time: UNKNOWN, interval: [UNKNOWN, UNKNOWN] } as const;

/** The place whose marking this name sets: itself, a concentration or, as far as can be told, an instance. */
function placeOf(net: Net, given: string): Place | undefined {
  const name = placeQuantities(net).get(given)?.place ?? given;
  const isInstance = (place: Place) => net.colours && name.startsWith(`${place.name}_`);
  return net.places.find((place) => place.name === name) ?? net.places.find(isInstance);
}

/** Resolves formulas for their faults alone. They may use constants, and what has a meaning. */
function resolverOf(
  net: Net,
  meanings: Omit<Meanings, "constant">,
): (expr: Expr, calls?: ReadonlyMap<string, Builtin>) => Expr {
  const { colours } = net;
  const nodes = colours ? [...net.places, ...net.transitions] : [];
  const isColoured = (name: string) =>
    colours?.variables.some((each) => each.name === name) || nodes.some((node) => name.startsWith(`${node.name}_`));
  // The model answers for its own observers and functions.
  const { observers, functions } = net;
  const blank = {
    observers: observers.map((each) => ({ ...each, formula: "0" })),
    functions: [...functions, ...(colours?.functions ?? [])].map(({ name, parameters }) => ({
      name,
      parameters: parameters.map(String),
      body: "0",
    })),
  };
  const other = (name: string) => (isColoured(name) ? UNKNOWN : meanings.other?.(name));
  const scope = new Scope({ ...net, ...blank }, { ...meanings, constant: unknown, other });
  return (expr, calls) =>
    scope.resolve(colours ? rewrite(expr, (node) => (node.kind === "colour" ? UNKNOWN : undefined)) : expr, calls);
}

export const isSettable = (net: Net, name: string): boolean =>
  net.constants.some((each) => each.name === name) || placeOf(net, name) !== undefined;

export function checkSettable(net: Net, name: string, verb: string): void {
  if (isSettable(net, name)) return;
  const known = [...net.constants, ...net.places].map((each) => each.name);
  throw new InputError(
    `There is no constant or place ${name} to ${verb}.${didYouMean(name, [...known, ...placeQuantities(net).keys()])}`,
  );
}

/** The names in a step that the net does not have. They are the protocol's own constants, such as a dose. */
export function ownNamesIn(net: Net, { time, every, until, name, formula }: Definition & Partial<Change>): string[] {
  const names = new Set<string>();
  const other = (each: string) => names.add(each) && UNKNOWN;
  const [first, period, last] = [time, every, until].map((text) => {
    const expr = text === undefined ? undefined : resolverOf(net, { other })(parseFormula(String(text)));
    return expr?.kind === "number" ? expr.value : undefined;
  });
  checkTiming(first, period, last);
  // From the start, a constant can read only constants, and a marking other markings besides.
  const readable = time !== undefined ? OF_A_RUN : placeOf(net, name) ? { place: unknown } : {};
  resolverOf(net, { ...readable, other })(parseFormula(formula));
  return [...names];
}

export function checkOverride(net: Net, name: string, value: number): void {
  if (name === MOLECULES_PER_UNIT) return;
  checkSettable(net, name, "set");
  const constant = net.constants.find((each) => each.name === name);
  const place = constant ? undefined : placeOf(net, name);
  if (constant?.type === "int" && !Number.isInteger(snapToWhole(value)))
    throw new InputError(`constant ${name}: it is an int, so it cannot be ${value}`);
  // Whether it must be whole depends on the solver's molecules per unit.
  if (place && value < 0) within({ type: "place", name: place.name }, "marking", () => initialValue(value, place));
}

export function checkRate(net: Net, { transition, rate }: NonNullable<Values["rates"]>[number]): void {
  chosenRates(net, { rates: [{ transition, rate }] });
  const { kind = "stochastic" } = net.transitions.find(({ name }) => name === transition) ?? {};
  const resolve = resolverOf(net, { ...OF_A_RUN, transition: unknown });
  const patterns = ratePatterns({ arcs: [], drawn: "stochastic", runAs: "stochastic" });
  const calls = drawsDelay(kind) ? new Map([...patterns, ...MEDIANS]) : patterns;
  if (kind === "event" && !rate.trim()) return;
  within({ type: "transition", name: transition }, "rates", () => {
    for (const part of net.colours ? parseRate(rate).flatMap(({ parts }) => parts) : parsePlainRate(rate, kind))
      resolve(part, calls);
  });
}

export function checkSets(net: Net, { valueSets, rateSet }: Values): void {
  chosenValues(net, { valueSets });
  chosenRates(net, { rateSet });
}
