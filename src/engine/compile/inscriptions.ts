import { all, apply, choose, substitution } from "../expr/algebra.ts";
import type { Builtin } from "../expr/builtins.ts";
import { hasDraw, Variates } from "../expr/draws.ts";
import { type Expr, ONE, ref, ZERO } from "../expr/expr.ts";
import { drawsDelay, drawsWeight } from "../net/drawn.ts";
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
  /** The rate, weight or delay, or the three parts of a schedule. An event's delay is followed by any priority. */
  rate(runAs: Regime, perUnit?: Expr): Expr[];
}

const TESTS: Partial<Record<ArcKind, "ge" | "lt" | "eq">> = { input: "ge", read: "ge", inhibitor: "lt", equal: "eq" };

const ON_FIRING: Builtin = { least: 1, most: 1, expand: ([part]) => apply("late", part) };

/** What the arc demands of its place. An input whose weight is drawn demands nothing, and takes what there is. */
export function arcTest({ kind, slot, weight }: FamilyArc): Expr {
  const test = TESTS[kind];
  return test && !hasDraw(weight) ? apply(test, ref("slot", slot), weight) : ONE;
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
  private readonly variates = new Variates();
  private readonly ofEvents = new Map([...this.variates.draws, ["onFiring", ON_FIRING]]);
  private readonly underWay = new Set<TransitionFamily>();

  constructor(net: Net, flat: FlatNet, flows: Flows = {}) {
    this.flows = flows;
    this.flat = flat;
    this.scope = markingScope(net, flat, (transition) => this.drawnRate(transition));
  }

  inscriptions(family: TransitionFamily): Inscriptions {
    const { scope, flat, variates } = this;
    const { kind, event } = family;
    const ofWeights = event ? this.ofEvents : variates.draws;
    const subject = { type: "transition", name: family.name } as const;
    const slotOfPlace = new Map(
      family.slots.flatMap((group, slot) => (flat.places[group].count === 1 ? [[flat.places[group].first, slot]] : [])),
    );
    const toSlots = substitution(({ space, index }) =>
      space === "place" && slotOfPlace.has(index) ? ref("slot", slotOfPlace.get(index)) : undefined,
    );
    variates.count = 0;
    const arcs = family.arcs.map((arc) => {
      const about = {
        type: "arc",
        kind: arc.kind,
        place: flat.places[family.slots[arc.slot]].name,
        transition: family.name,
      } as const;
      const patterns = drawsWeight(kind, arc.kind) ? ofWeights : undefined;
      return { ...arc, weight: within(about, "weight", () => toSlots(scope.resolve(arc.weight, patterns))) };
    });
    const drawnInWeights = variates.count;
    const kinetic = arcs.map(({ kind, slot, weight }) => ({ kind, place: slot, marking: ref("slot", slot), weight }));
    return {
      arcs,
      condition: within(subject, "condition", () => toSlots(scope.resolve(family.condition ?? ONE))),
      rate(runAs, perUnit) {
        const patterns = ratePatterns({ arcs: kinetic, drawn: drawnRegime(family), runAs, perUnit });
        const known = drawsDelay(kind) ? new Map([...(event ? [] : patterns), ...variates.draws]) : patterns;
        const resolved = (field: string, parts: readonly Expr[]): Expr[] =>
          within(subject, field, () =>
            parts.map((part) => {
              const formula = toSlots(scope.resolve(part, known));
              if (drawsDelay(kind) || !drawnInWeights || !hasDraw(formula)) return formula;
              throw new InputError(
                "its rate pattern needs the weight of an input, which is drawn at random. Write the rate out",
              );
            }),
          );
        variates.count = drawnInWeights;
        return [...resolved("rates", family.rate), ...resolved("priority", event?.priority ? [event.priority] : [])];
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
      throw new InputError(`${name} is ${kind === "event" ? "an event" : kind}, so it has no rate to use here`);
    if (this.flows.counting && kind === "stochastic")
      throw new InputError(`the rate of the stochastic ${name} cannot be used here while molecules per unit are set`);
    if (this.underWay.has(family)) throw new InputError(`the rate of ${name} is defined through itself`);
    this.underWay.add(family);
    // The formula that reads this rate may be in the midst of its own draws.
    const { count } = this.variates;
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
    this.variates.count = count;
    return gated;
  }
}
