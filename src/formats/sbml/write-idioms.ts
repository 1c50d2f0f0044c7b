import { patternUsers } from "../../engine/convert/pattern-users.ts";
import { mapFormulas, namesIn } from "../../engine/edit/formulas.ts";
import { parseFormula } from "../../engine/expr/parse.ts";
import { PATTERN_NAMES } from "../../engine/net/kinetics.ts";
import { type Arc, arcsByTransition, type Net, type Transition } from "../../engine/net/net.ts";
import type { Subject } from "../../engine/problem.ts";
import { child } from "../xml.ts";
import { outlineOf } from "./write-marks.ts";

// The reader makes several elements of some of SBML's. These functions find them again, in a net that may have been edited.

/** A species' amount, and the elements that give its concentration. */
export interface Species {
  readonly name: string;
  readonly compartment: string;
  readonly concentrations: readonly string[];
  /** The one of them all that is a place or has the rule. */
  readonly carrier: string;
}

/** The two names of `a*b` and the like. */
function operands(formula: string | undefined, op: string): string[] {
  const expr = parseFormula(formula ?? "0");
  const args = expr.kind === "op" && expr.op === op && expr.args.length === 2 ? expr.args : [];
  return args.map((arg) => (arg.kind === "name" ? arg.name : ""));
}

/** A species shows in the observer that gives the column `[S]`, as `S/C`, or that gives the amount, as `concentration*C`. */
export function speciesOf({ observers, constants, places }: Net): Map<string, Species> {
  const formulas = new Map(observers.map(({ name, formula }) => [name, formula]));
  const aliased = new Map(observers.map((observer) => [observer.alias, observer]));
  const signed = new Set(places.filter((place) => place.signed).map(({ name }) => name));
  const sizes = new Set([...constants.map(({ name }) => name), ...formulas.keys(), ...signed]);
  const found = [...places, ...observers].flatMap((element): Species[] => {
    const { name } = element;
    const column = aliased.get(`[${outlineOf(element)?.attributes.get("id")}]`) ?? aliased.get(`[${name}]`);
    if (!column) return [];
    const [amount, divisor] = operands(column.formula, "div");
    if (amount === name) return [{ name, compartment: divisor, concentrations: [column.name], carrier: name }];
    const [carrier, compartment] = operands(formulas.get(name), "mul");
    const isCarrier = carrier === column.name || (carrier === column.formula && signed.has(carrier));
    return isCarrier ? [{ name, compartment, concentrations: [column.name, carrier], carrier }] : [];
  });
  const names = new Set(found.flatMap(({ name, concentrations }) => [name, ...concentrations]));
  return new Map(
    found
      .filter(({ compartment }) => sizes.has(compartment) && !names.has(compartment))
      .map((each) => [each.name, each]),
  );
}

/** For each name, the elements whose formulas read it. */
export function readersOf(net: Net): Map<string, Subject[]> {
  const readers = new Map<string, Subject[]>();
  mapFormulas(net, (text, { subject, locals }) => {
    for (const name of new Set(namesIn(text))) {
      if (!locals?.includes(name) && !readers.get(name)?.push(subject)) readers.set(name, [subject]);
    }
    return text;
  });
  return readers;
}

const isPlainFlow = (transition?: Transition): transition is Transition =>
  transition?.kind === "continuous" && !transition.condition?.trim() && !transition.fast;
const withoutModifiers = (arcs: readonly Arc[] = []) => arcs.filter(({ kind }) => kind !== "modifier");

/** The net with one transition for each reversible reaction that the reader has split in two. */
export function withDirectionsJoined(net: Net): Net {
  const [readers, arcs] = [readersOf(net), arcsByTransition(net)];
  const transitions = new Map(net.transitions.map((transition) => [transition.name, transition]));
  const patterns = new Set([...PATTERN_NAMES, ...patternUsers(net)]);
  const isHalf = (half?: Transition): half is Transition =>
    isPlainFlow(half) &&
    readers.get(half.name)?.length === 1 &&
    !namesIn(half.rates[0]).some((name) => patterns.has(name));
  const effect = ({ name }: Transition, taking: string, giving: string) =>
    withoutModifiers(arcs.get(name))
      .map(({ kind, place, weight }) => `${kind === taking ? "-" : kind === giving ? "+" : name} ${place} ${weight}`)
      .sort()
      .join();
  const joined = new Map<string, Transition | undefined>();
  const observers = net.observers.filter(({ formula, alias, ...named }) => {
    const [forward, backward] = operands(formula, "sub").map((name) => transitions.get(name));
    if (alias || !isHalf(forward) || !isHalf(backward) || !named.description?.sbml?.startsWith("<reaction"))
      return true;
    if (effect(forward, "input", "output") !== effect(backward, "output", "input")) return true;
    const rate = `${forward.rates[0]} - (${backward.rates[0]})`;
    joined
      .set(forward.name, { ...named, kind: "continuous", rates: [rate], reversible: true })
      .set(backward.name, undefined);
    return false;
  });
  const now = (name: string) => (joined.has(name) ? joined.get(name) : transitions.get(name));
  return {
    ...net,
    observers,
    transitions: net.transitions.flatMap(({ name }) => now(name) ?? []),
    arcs: net.arcs.flatMap((arc) => {
      const transition = now(arc.transition)?.name;
      return transition === undefined ? [] : [{ ...arc, transition }];
    }),
  };
}

/** The places that had a rate rule, and those of their transitions that need be nothing more than the rule. */
export function rateRulesOf(net: Net, species: ReadonlyMap<string, Species>, readers: ReadonlyMap<string, unknown>) {
  const hadRule = [...net.places, ...net.observers].filter((element) => child(outlineOf(element), "rateRule"));
  const signed = new Set(net.places.filter((place) => place.signed).map(({ name }) => name));
  const places = new Set(
    hadRule.map(({ name }) => species.get(name)?.carrier ?? name).filter((name) => signed.has(name)),
  );
  const arcs = arcsByTransition(net);
  const transitions = net.transitions.filter((transition) => {
    const [only, other] = withoutModifiers(arcs.get(transition.name));
    const isRule = only?.kind === "output" && places.has(only.place) && !other;
    return isRule && isPlainFlow(transition) && !transition.description && !readers.has(transition.name);
  });
  return { places, transitions: new Set(transitions) };
}
