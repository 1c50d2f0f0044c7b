import { add, apply, div, mul, pow, sub } from "../expr/algebra.ts";
import type { Builtin } from "../expr/builtins.ts";
import { type Expr, isNumber, number, ONE } from "../expr/expr.ts";
import type { ArcKind } from "./net.ts";
import { isOutgoing } from "./rules.ts";

export type Regime = "stochastic" | "continuous";

/** An arc of the transition. Arcs of one place have the same `place`. */
export interface KineticArc {
  readonly kind: ArcKind;
  readonly place: number | string;
  readonly marking: Expr;
  readonly weight: Expr;
}

export interface Kinetics {
  readonly arcs: readonly KineticArc[];
  /** `continuous` for a continuous transition, and `stochastic` for any other. */
  readonly drawn: Regime;
  readonly runAs: Regime;
  /** Molecules per unit of marking, if a jump moves a molecule and not a unit. */
  readonly perUnit?: Expr;
}

export const PATTERN_NAMES: readonly string[] = ["MassAction", "MichaelisMenten", "LevelInterpretation"];

/** One entry per place, with the largest weight among its arcs of these kinds. */
function reactants(arcs: readonly KineticArc[], takesPart: (kind: ArcKind) => boolean): KineticArc[] {
  const byPlace = new Map<number | string, KineticArc>();
  for (const arc of arcs.filter(({ kind }) => takesPart(kind))) {
    const other = byPlace.get(arc.place);
    byPlace.set(arc.place, other ? { ...arc, weight: apply("max", other.weight, arc.weight) } : arc);
  }
  return [...byPlace.values()];
}

/** m(m − 1)…(m − w + 1), written out for the usual small weights. */
function fallingPower({ marking, weight }: KineticArc): Expr {
  if (weight.kind !== "number" || ![2, 3].includes(weight.value)) {
    return mul(apply("binomial", marking, weight), apply("factorial", weight));
  }
  return mul(...Array.from({ length: weight.value }, (_, i) => sub(marking, number(i))));
}

function massActionFactor(arc: KineticArc, kinetics: Kinetics): Expr {
  const { drawn, runAs, perUnit } = kinetics;
  const { marking, weight } = arc;
  if (perUnit && runAs === "stochastic" && !isNumber(weight, 1)) {
    const ofMolecules = massActionFactor(
      { ...arc, marking: mul(marking, perUnit) },
      { ...kinetics, perUnit: undefined },
    );
    return div(ofMolecules, pow(perUnit, weight));
  }
  const orders = apply("factorial", weight);
  if (runAs === "continuous") return div(pow(marking, weight), drawn === "stochastic" ? orders : ONE);
  if (drawn === "continuous") return fallingPower(arc);
  return weight.kind === "number" && weight.value <= 3
    ? div(fallingPower(arc), orders)
    : apply("binomial", marking, weight);
}

/** The rate patterns of one transition, as functions that its rate may call. */
export function ratePatterns(kinetics: Kinetics): ReadonlyMap<string, Builtin> {
  const { arcs, drawn } = kinetics;
  const consumedOrRead = (kind: ArcKind): boolean => kind === "input" || kind === "read";
  const pattern = (count: number, expand: Builtin["expand"]): Builtin => ({ least: count, most: count, expand });

  const massAction = pattern(1, ([k]) => {
    const counted = reactants(arcs, consumedOrRead);
    // An equal arc takes part in a stochastic rate, but with m = w, so its place's factor is 1.
    const pinned = new Set(
      arcs.filter(({ kind }) => kind === "equal" && drawn === "stochastic").map(({ place }) => place),
    );
    return mul(k, ...counted.filter(({ place }) => !pinned.has(place)).map((arc) => massActionFactor(arc, kinetics)));
  });
  const michaelisMenten = pattern(2, ([limit, half]) => {
    const substrates = reactants(arcs, consumedOrRead).map(({ marking, weight }) => pow(marking, weight));
    const amount = mul(...substrates);
    return substrates.length > 0 ? div(mul(limit, amount), add(half, amount)) : div(limit, half);
  });
  const levels = pattern(2, ([k, count]) =>
    mul(k, count, ...reactants(arcs, (kind) => !isOutgoing(kind)).map(({ marking }) => div(marking, count))),
  );
  return new Map([
    ["MassAction", massAction],
    ["BioMassAction", massAction],
    ["MichaelisMenten", michaelisMenten],
    ["LevelInterpretation", levels],
    ["BioLevelInterpretation", levels],
  ]);
}
