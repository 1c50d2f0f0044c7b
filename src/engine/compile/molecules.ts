import { add, apply, choose, div, mul, reading, replacement } from "../expr/algebra.ts";
import { type Expr, number, ref } from "../expr/expr.ts";
import type { FamilyArc, FlatNet, TransitionFamily } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import { isOutgoing } from "../net/rules.ts";
import { InputError } from "../problem.ts";
import type { Inscriptions } from "./inscriptions.ts";
import { perUnitIndex } from "./names.ts";
import { restatesRate } from "./restated.ts";
import { mayJump, movesTokens, Role, stepwisePart, Trait } from "./roles.ts";
import { changesInRun } from "./rows.ts";

// Where a unit is N molecules, a place that jumps change is held in whole molecules, so that all which is true of tokens
// stays true. Formulas and results see its marking in units.

export function markCounted(flat: FlatNet, roles: readonly Role[], traits: Uint8Array): void {
  for (const [f, { arcs, slots }] of flat.transitions.entries()) {
    for (const { slot } of mayJump(roles[f]) ? arcs.filter(movesTokens) : []) {
      const { first, count, fixed, signed } = flat.places[slots[slot]];
      if (!fixed && !signed) traits.fill(traits[first] | Trait.COUNTED, first, first + count);
    }
  }
}

/** A function that makes formulas read counted places in units. `placeOf` gives the place of a slot. */
export function readingUnits(net: Net, traits: Uint8Array, placeOf = (slot: number) => slot): (expr: Expr) => Expr {
  const isCounted = (expr: Expr): boolean => {
    if (expr.kind !== "ref" || (expr.space !== "slot" && expr.space !== "place")) return false;
    return (traits[expr.space === "slot" ? placeOf(expr.index) : expr.index] & Trait.COUNTED) !== 0;
  };
  return replacement((expr) => {
    // A sum of places is divided as a whole, so that it can still be kept as a total.
    const isTotal = expr.kind === "op" && expr.op === "add" && expr.args.every(isCounted);
    return isTotal || isCounted(expr) ? div(expr, ref("constant", perUnitIndex(net))) : undefined;
  });
}

/** A jump moves 1/N of what is drawn, N times as often. Every other weight keeps its meaning in units. */
export function inMolecules(
  net: Net,
  family: TransitionFamily,
  drawn: Inscriptions,
  role: Role,
  traits: Uint8Array,
): Inscriptions {
  const perUnit = ref("constant", perUnitIndex(net));
  const inUnits = readingUnits(net, traits, (slot) => family.places[slot]);
  const jumps = mayJump(role);
  const stepwise = jumps && stepwisePart(drawn.arcs);
  if (stepwise) {
    const subject = { type: "transition", name: family.name } as const;
    throw new InputError(`transition ${family.name}: it has ${stepwise}, so it cannot move part of a unit`, {
      subject,
    });
  }

  function weightOf(arc: FamilyArc): Expr {
    const weight = inUnits(arc.weight);
    const isCounted = traits[family.places[arc.slot]] & Trait.COUNTED;
    const perJump = isCounted ? weight : div(weight, perUnit);
    if (jumps && movesTokens(arc)) return perJump;
    const molecules = mul(weight, perUnit);
    // A test on something that moves would become an event at every molecule.
    const isWhole = role !== Role.FLOW && (isOutgoing(arc.kind) || !reading(changesInRun)(weight));
    const whole = apply("floor", add(molecules, number(0.5)));
    const rounded = movesTokens(arc) || arc.kind === "equal" || arc.kind === "assign" ? whole : molecules;
    const kept = isCounted ? (isWhole ? rounded : molecules) : weight;
    // A catalyst's read arc asks for a molecule, not for a unit.
    return jumps && arc.kind === "read" ? choose(restatesRate(arc, drawn.rate("stochastic")[0]), perJump, kept) : kept;
  }

  return {
    arcs: drawn.arcs.map((arc) => ({ ...arc, weight: weightOf(arc) })),
    condition: inUnits(drawn.condition),
    rate: (runAs) => (jumps ? [mul(perUnit, inUnits(drawn.rate(runAs, perUnit)[0]))] : drawn.rate(runAs).map(inUnits)),
  };
}
