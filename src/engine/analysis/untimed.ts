import { Resolver } from "../compile/inscriptions.ts";
import { startOf } from "../compile/start.ts";
import { substitution } from "../expr/algebra.ts";
import { type Expr, number, ref, refsOf } from "../expr/expr.ts";
import { calculate, snapToWhole } from "../expr/maths.ts";
import { type FlatNet, instanceCount, placeName, type TransitionFamily, transitionName } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import { InputError } from "../problem.ts";
import { DEFAULT_SETTINGS } from "../spec/settings.ts";
import type { Change } from "./state-store.ts";

/** The firing rule of one family of transitions, with rates and delays left out. */
export interface FiringRule {
  readonly family: TransitionFamily;
  /** A slot that must hold a token for any instance to fire, or −1. */
  readonly neededSlot: number;
  /** Whether instance `row` is enabled. If so, `change` is set to what its firing does. */
  fire(row: number, marking: Float64Array, change: Change): boolean;
  /** The places on which more tokens might disable the instance, or change what it does. */
  watched(row: number): number[];
}

export interface Instance {
  readonly rule: FiringRule;
  readonly row: number;
}

/** Room for what any of these rules does. */
export function changeFor(rules: readonly FiringRule[]): Change {
  const width = rules.reduce((most, { family }) => Math.max(most, family.slots.length), 0);
  return { count: 0, places: new Int32Array(width), tokens: new Float64Array(width) };
}

type Read = (row: number, marking: Float64Array) => number;

function reader(expr: Expr, family: TransitionFamily): Read {
  const { places, params, paramCount, slots, name } = family;
  if (expr.kind === "number") return () => expr.value;
  if (expr.kind === "op" && expr.op !== "delay") {
    const args = expr.args.map((arg) => reader(arg, family));
    return (row, marking) =>
      calculate(
        expr.op,
        args.map((arg) => arg(row, marking)),
      );
  }
  const { space, index } = expr.kind === "ref" ? expr : { space: "time", index: 0 };
  if (space === "place") return (_, marking) => marking[index];
  if (space === "slot") return (row, marking) => marking[places[row * slots.length + index]];
  if (space === "param") return (row) => params[row * paramCount + index];
  const cause = space === "variate" ? "a weight is drawn at random" : "its condition or a weight depends on time";
  throw new InputError(`transition ${name}: ${cause}, which reachability ignores`, {
    subject: { type: "transition", name },
  });
}

const CODES = { input: 0, read: 1, inhibitor: 2, equal: 3, reset: 4, assign: 5, output: 6, modifier: 7 } as const;

function ruleOf(family: TransitionFamily, flat: FlatNet, resolver: Resolver, known: (expr: Expr) => Expr): FiringRule {
  const inscriptions = resolver.inscriptions(family);
  // In this order, the tests come first, and a firing takes, resets or assigns, and then adds.
  const arcs = inscriptions.arcs
    .filter(({ kind }) => kind !== "modifier")
    .map((arc) => ({ ...arc, weight: known(arc.weight) }))
    .sort((a, b) => CODES[a.kind] - CODES[b.kind]);
  const codes = Int32Array.from(arcs, ({ kind }) => CODES[kind]);
  const slots = Int32Array.from(arcs, ({ slot }) => slot);
  const weights = Float64Array.from(arcs, ({ weight }) => (weight.kind === "number" ? snapToWhole(weight.value) : 0));
  const varying = arcs.flatMap(({ weight }, k) =>
    refsOf(weight).length > 0 ? [{ k, read: reader(weight, family) }] : [],
  );
  const condition = known(inscriptions.condition);
  const holds = reader(condition, family);
  const isFixed = family.slots.map((group) => flat.places[group].fixed);
  const { places } = family;
  const width = family.slots.length;
  const fault = (row: number, cause: string) =>
    new InputError(`transition ${transitionName(flat, family.first + row)}: ${cause}`, {
      subject: { type: "transition", name: family.name },
    });

  function fire(row: number, marking: Float64Array, change: Change): boolean {
    const first = row * width;
    for (const { k, read } of varying) weights[k] = snapToWhole(read(row, marking));
    for (let k = 0; k < codes.length && codes[k] <= CODES.equal; k++) {
      const tokens = marking[places[first + slots[k]]];
      const fails =
        codes[k] <= CODES.read
          ? tokens < weights[k]
          : codes[k] === CODES.equal
            ? tokens !== weights[k]
            : tokens >= weights[k];
      if (fails) return false;
    }
    if (!holds(row, marking)) return false;
    change.count = width;
    for (let slot = 0; slot < width; slot++) {
      change.places[slot] = places[first + slot];
      change.tokens[slot] = marking[places[first + slot]];
    }
    for (let k = 0; k < codes.length; k++) {
      const slot = slots[k];
      if (isFixed[slot]) continue;
      if (codes[k] === CODES.reset || codes[k] === CODES.assign) change.tokens[slot] = 0;
      if (codes[k] !== CODES.input && codes[k] < CODES.assign) continue;
      if (!(weights[k] >= 0 && Number.isInteger(weights[k]))) {
        throw fault(
          row,
          `the weight for ${placeName(flat, change.places[slot])} is ${weights[k]}, not a number of tokens`,
        );
      }
      change.tokens[slot] += codes[k] === CODES.input ? -weights[k] : weights[k];
    }
    return true;
  }
  const needed = arcs.find((_, k) => codes[k] <= CODES.read && weights[k] > 0);
  const leaves = [
    ...refsOf([condition, ...arcs.map(({ weight }) => weight)]),
    ...arcs.flatMap(({ slot }, k) =>
      codes[k] >= CODES.inhibitor && codes[k] <= CODES.assign ? ref("slot", slot) : [],
    ),
  ];
  const watched = (row: number) =>
    leaves.flatMap(({ space, index }) =>
      space === "slot" ? places[row * width + index] : space === "place" ? index : [],
    );
  return { family, neededSlot: needed?.slot ?? -1, fire, watched };
}

/** A discrete net's initial marking and firing rules. */
export function untimedNet(net: Net, flat: FlatNet, values: Values): { initial: Float64Array; rules: FiringRule[] } {
  const resolver = new Resolver(net, flat);
  const program = { net, flat, resolver, placeCount: instanceCount(flat.places), derivedConstants: [] };
  const { constants, marking } = startOf(program, net, values, [DEFAULT_SETTINGS.start, DEFAULT_SETTINGS.end]);
  const known = substitution(({ space, index }) => (space === "constant" ? number(constants[index]) : undefined));
  return { initial: marking, rules: flat.transitions.map((family) => ruleOf(family, flat, resolver, known)) };
}
