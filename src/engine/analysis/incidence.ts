import { Resolver, rowsOf } from "../compile/inscriptions.ts";
import { instantiate } from "../compile/rows.ts";
import { startOf } from "../compile/start.ts";
import { apply, identification, isSum, substitution } from "../expr/algebra.ts";
import { type Expr, number, ref } from "../expr/expr.ts";
import { drawnConstants, NO_CHANCE } from "../net/constants.ts";
import { type FlatNet, groupOf, instanceCount } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import { isOutgoing } from "../net/rules.ts";
import type { Values } from "../net/values.ts";
import { DEFAULT_SETTINGS } from "../spec/settings.ts";
import { type Fraction, fractionOf, inverse, plus, times } from "./fraction.ts";

/** The part of a change that is a plain number. Each other part is a multiple of a formula over the marking. */
export const CONSTANT_PART = -1;

/** What a firing does: per part, the change of each place. */
export type Effect = Map<number, Map<number, Fraction>>;

const MINUS_ONE: Fraction = [-1n, 1n];
const isFiniteNumber = (expr: Expr): expr is Expr & { kind: "number" } =>
  expr.kind === "number" && Number.isFinite(expr.value);

/** Reports the terms of a sum with their factors. A term that is a number is reported as a factor alone. */
function eachTerm(expr: Expr, factor: Fraction, visit: (factor: Fraction, term?: Expr) => void): void {
  const { op = undefined, args = [] } = expr.kind === "op" ? expr : {};
  const varying = args.filter((arg) => !isFiniteNumber(arg));
  const numbers = args.filter(isFiniteNumber).map(({ value }) => fractionOf(value));
  if (isFiniteNumber(expr)) visit(times(factor, fractionOf(expr.value)));
  else if (op && isSum(op)) {
    for (const [i, arg] of args.entries())
      eachTerm(arg, op === "neg" || (op === "sub" && i > 0) ? times(factor, MINUS_ONE) : factor, visit);
  } else if (op === "mul" && varying.length === 1) eachTerm(varying[0], numbers.reduce(times, factor), visit);
  else if (op === "div" && isFiniteNumber(args[1]) && args[1].value !== 0)
    eachTerm(args[0], times(factor, inverse(fractionOf(args[1].value))), visit);
  else visit(factor, expr);
}

/**
 * Each transition's effect, and the initial marking unless anything is drawn at the start. A reset or an assign arc
 * takes the whole marking, and a fixed place never changes.
 */
export function incidenceOf(net: Net, flat: FlatNet, values: Values): { marking?: Float64Array; effects: Effect[] } {
  const resolver = new Resolver(net, flat);
  const program = { net, flat, resolver, placeCount: instanceCount(flat.places), derivedConstants: [] };
  let isDrawn = false;
  const { constants, marking } = startOf(
    program,
    net,
    values,
    [DEFAULT_SETTINGS.start, DEFAULT_SETTINGS.end],
    (name) => {
      isDrawn = true;
      return NO_CHANCE(name);
    },
  );
  const drawn = drawnConstants(net, values);
  const known = substitution(({ space, index }) =>
    space === "constant" && !drawn.has(net.constants[index]?.name) ? number(constants[index]) : undefined,
  );
  const effects = flat.transitions.flatMap((family) => {
    const { arcs } = resolver.inscriptions(family);
    const emptied = new Set(arcs.filter(({ kind }) => kind === "reset" || kind === "assign").map(({ slot }) => slot));
    const moving = [
      ...arcs.filter(({ kind, slot }) => isOutgoing(kind) || (kind === "input" && !emptied.has(slot))),
      // An event's weights were worked out earlier, and so cancel nothing of the marking that it finds.
      ...[...emptied].map((slot) => {
        const present = ref("slot", slot);
        return {
          kind: "input",
          slot,
          weight: family.event && !family.event.evaluatesOnFiring ? apply("late", present) : present,
        } as const;
      }),
    ];
    const rows = rowsOf(family);
    return Array.from({ length: family.count }, (_, row) => {
      const effect: Effect = new Map();
      const identify = identification();
      for (const { kind, slot, weight } of moving) {
        const place = family.places[row * family.slots.length + slot];
        if (groupOf(flat.places, place).fixed) continue;
        eachTerm(instantiate(known(weight), rows, row), isOutgoing(kind) ? [1n, 1n] : MINUS_ONE, (factor, term) => {
          const part = term ? identify(term) : CONSTANT_PART;
          const changes = effect.get(part) ?? new Map<number, Fraction>();
          const total = plus(changes.get(place) ?? [0n, 1n], factor);
          if (total[0] === 0n) changes.delete(place);
          else changes.set(place, total);
          if (changes.size > 0) effect.set(part, changes);
          else effect.delete(part);
        });
      }
      return effect;
    });
  });
  return { marking: isDrawn ? undefined : marking, effects };
}
