import { all, apply, choose, substitution } from "../expr/algebra.ts";
import { type Expr, ONE, ref, ZERO } from "../expr/expr.ts";
import { type FamilyArc, type FlatNet, groupOf, type TransitionFamily } from "../net/flat.ts";
import { type Regime, ratePatterns } from "../net/kinetics.ts";
import type { ArcKind, Net } from "../net/net.ts";
import type { Scope } from "../net/scope.ts";
import { InputError, within } from "../problem.ts";
import { markingScope } from "./names.ts";
import { restatesRate } from "./restated.ts";
import { instantiate, NO_SWITCHES, type Rows } from "./rows.ts";

/** A family's formulas, resolved. */
export interface Inscriptions {
  readonly arcs: readonly FamilyArc[];
  readonly condition: Expr;
  /** The rate, weight or delay, or the three parts of a schedule. */
  rate(runAs: Regime, perUnit?: Expr): Expr[];
}

const TESTS: Partial<Record<ArcKind, "ge" | "lt" | "eq">> = { input: "ge", read: "ge", inhibitor: "lt", equal: "eq" };

/** What the arc demands of its place. */
export function arcTest({ kind, slot, weight }: FamilyArc): Expr {
  const test = TESTS[kind];
  return test ? apply(test, ref("slot", slot), weight) : ONE;
}

export const drawnRegime = ({ kind }: TransitionFamily): Regime =>
  kind === "continuous" ? "continuous" : "stochastic";

export function rowsOf({ first, count, slots, places, paramCount, params }: TransitionFamily): Rows {
  const ids = new Int32Array(count);
  for (let row = 0; row < count; row++) ids[row] = first + row;
  return {
    ids,
    places: { width: slots.length, cells: places },
    params: { width: paramCount, cells: params },
    switches: NO_SWITCHES,
  };
}

/** What changes the rate of a flow from the one drawn. */
interface Flows {
  /** Stochastic transitions flow too. */
  readonly throughout?: boolean;
  /** An empty place stops them. */
  readonly adaptive?: boolean;
  /** Jumps move molecules. */
  readonly counting?: boolean;
}

/** Resolves the formulas of a flat net. A transition's name stands for its rate. */
export class Resolver {
  readonly scope: Scope;
  private readonly flat: FlatNet;
  private readonly flows: Flows;
  private readonly drawnRates = new Map<TransitionFamily, { rate: Expr; rows: Rows }>();
  private readonly underWay = new Set<TransitionFamily>();

  constructor(net: Net, flat: FlatNet, flows: Flows = {}) {
    this.flows = flows;
    this.flat = flat;
    this.scope = markingScope(net, flat, (transition) => this.drawnRate(transition));
  }

  inscriptions(family: TransitionFamily): Inscriptions {
    const { scope, flat } = this;
    const subject = { type: "transition", name: family.name } as const;
    const slotOfPlace = new Map(
      family.slots.flatMap((group, slot) => (flat.places[group].count === 1 ? [[flat.places[group].first, slot]] : [])),
    );
    const toSlots = substitution(({ space, index }) =>
      space === "place" && slotOfPlace.has(index) ? ref("slot", slotOfPlace.get(index)) : undefined,
    );
    const arcs = family.arcs.map((arc) => {
      const about = {
        type: "arc",
        kind: arc.kind,
        place: flat.places[family.slots[arc.slot]].name,
        transition: family.name,
      } as const;
      return { ...arc, weight: within(about, "weight", () => toSlots(scope.resolve(arc.weight))) };
    });
    const kinetic = arcs.map(({ kind, slot, weight }) => ({ kind, place: slot, marking: ref("slot", slot), weight }));
    return {
      arcs,
      condition: within(subject, "condition", () => toSlots(scope.resolve(family.condition ?? ONE))),
      rate(runAs, perUnit) {
        const patterns = ratePatterns({ arcs: kinetic, drawn: drawnRegime(family), runAs, perUnit });
        return within(subject, "rates", () => family.rate.map((part) => toSlots(scope.resolve(part, patterns))));
      },
    };
  }

  private drawnRate(transition: number): Expr {
    const family = groupOf(this.flat.transitions, transition);
    const known = this.drawnRates.get(family) ?? { rate: this.gatedRate(family), rows: rowsOf(family) };
    this.drawnRates.set(family, known);
    return instantiate(known.rate, known.rows, transition - family.first);
  }

  private gatedRate(family: TransitionFamily): Expr {
    const { name, kind } = family;
    if (kind !== "stochastic" && kind !== "continuous")
      throw new InputError(`${name} is ${kind}, so it has no rate to use here`);
    if (this.flows.counting && kind === "stochastic")
      throw new InputError(`the rate of the stochastic ${name} cannot be used here while molecules per unit are set`);
    if (this.underWay.has(family)) throw new InputError(`the rate of ${name} is defined through itself`);
    this.underWay.add(family);
    const { arcs, condition, rate } = this.inscriptions(family);
    const { throughout, adaptive } = this.flows;
    const runAs = throughout ? "continuous" : kind;
    const testOf = (arc: FamilyArc): Expr => {
      const place = this.flat.places[family.slots[arc.slot]];
      if (runAs === "stochastic") return arcTest(arc);
      if (arc.kind === "input")
        return adaptive && !place.signed && !family.reversible ? apply("gt", ref("slot", arc.slot), ZERO) : ONE;
      const mayRestate = throughout && arc.kind === "read" && place.kind === "discrete";
      return mayRestate ? apply("or", restatesRate(arc, rate(kind)[0]), arcTest(arc)) : arcTest(arc);
    };
    const gated = choose(all([...arcs.map(testOf), condition]), rate(runAs)[0], ZERO);
    this.underWay.delete(family);
    return gated;
  }
}
