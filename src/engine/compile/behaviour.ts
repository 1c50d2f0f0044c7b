import { add, all, apply, choose, identification, mul, reading, sub } from "../expr/algebra.ts";
import { hasDraw } from "../expr/draws.ts";
import { type Expr, number, ONE, type Ref, ref, visit, ZERO } from "../expr/expr.ts";
import { snapToWhole } from "../expr/maths.ts";
import { snapping } from "../expr/snap.ts";
import type { FamilyArc, FlatEvent, TransitionFamily } from "../net/flat.ts";
import type { ArcKind } from "../net/net.ts";
import { arcTest, type Inscriptions, rowsOf } from "./inscriptions.ts";
import { Keeper } from "./keeper.ts";
import { restatesRate } from "./restated.ts";
import { mayFlow, mayJump, Role, Trait } from "./roles.ts";
import { isPlace, placeAt, type Rows } from "./rows.ts";

/** What a transition does to one place that is not fixed. */
export interface PlaceChange {
  readonly slot: number;
  /** The marking after one firing. */
  readonly after: Expr;
  /** Output less input: the change per unit of flow. */
  readonly net: Expr;
  /** The marking is replaced, so nothing follows from the test that enabled the transition. */
  readonly isAssigned?: boolean;
}

/** A family of transitions as it runs. The formulas that its role does not use are 0. */
export interface Behaviour {
  readonly role: Role;
  readonly rows: Rows;
  readonly reversible: boolean;
  /** It is drawn as a flow, which would run backwards at a negative rate, but it jumps, and only forwards. */
  readonly mayTurn: boolean;
  /** Whether it may fire; of an event, the trigger. */
  readonly enabled: Expr;
  /** While enabled: its hazard, weight or delay, or the three parts of its schedule. An event may add a priority. */
  readonly values: readonly Expr[];
  /** Its rate as a flow, with whatever switches it off. */
  readonly flow: Expr;
  readonly changes: readonly PlaceChange[];
  readonly event?: Pick<FlatEvent, "cancellable" | "firesAtStart">;
  /** What an event works out when it is set off. Its changes read these as `ref("kept", i)`. */
  readonly kept: readonly Expr[];
  /** Whether the inputs of an event that is due still hold what it takes. */
  readonly supplied: Expr;
}

/** Whether a ref's value changes between events. */
export function movingIn(rows: Rows, traits: Uint8Array): (leaf: Ref) => boolean {
  return (leaf) => leaf.space === "time" || (isPlace(leaf) && (traits[placeAt(rows, 0, leaf)] & Trait.FLOWING) !== 0);
}

/** So that a weight such as 0.1·30 compares with a count of tokens as 3 does. */
function snapped(weight: Expr): Expr {
  if (weight.kind === "number") return number(snapToWhole(weight.value));
  if (weight.kind === "ref" && isPlace(weight)) return weight;
  return snapping(weight);
}

/** A place that has been located at a weight may be short of it by round-off. */
const NEARLY = number(1 - 1e-9);

class Builder {
  readonly rows: Rows;
  readonly keeper?: Keeper;
  /** Per place that an event takes from. */
  readonly supplies: Expr[] = [];
  private readonly arcs: readonly FamilyArc[];

  constructor(
    private readonly family: TransitionFamily,
    private readonly inscriptions: Inscriptions,
    private readonly traits: Uint8Array,
  ) {
    this.rows = rowsOf(family);
    this.keeper = family.event && new Keeper(!family.event.evaluatesOnFiring);
    const moves = reading(movingIn(this.rows, traits));
    this.arcs = inscriptions.arcs.map((arc) =>
      this.has(arc.slot, Trait.DISCRETE) && !moves(arc.weight) ? { ...arc, weight: snapped(arc.weight) } : arc,
    );
  }

  /** `backward` holds where a reversible transition's rate is negative, so that it takes from its outputs. */
  enabled(backward: Expr): Expr {
    // A continuous transition never waits for a fixed input, which may well hold less than one token.
    const needed = (kind: ArcKind): FamilyArc[] =>
      this.arcs.filter(
        (arc) => arc.kind === kind && !(this.family.kind === "continuous" && this.has(arc.slot, Trait.FIXED)),
      );
    const available = (kind: ArcKind): Expr => all(needed(kind).map((arc) => this.isAvailable(arc)));
    const tests = this.arcs.filter(({ kind }) => kind !== "input").map(arcTest);
    const inputs = choose(backward, available("output"), available("input"));
    return all([this.keeper?.unmarked(inputs) ?? inputs, ...tests, this.inscriptions.condition]);
  }

  /** `asDrawn` is for a transition that flows beside places with few tokens, where no large-number limit holds. */
  flow(adaptive: boolean, asDrawn: boolean, changes: readonly PlaceChange[]): Expr {
    const isStochastic = asDrawn && this.family.kind === "stochastic";
    const [rate] = this.inscriptions.rate(isStochastic ? "stochastic" : "continuous");
    const isTested = ({ kind, slot }: FamilyArc): boolean =>
      kind !== "input" || (isStochastic && changes.every((change) => change.slot !== slot));
    const tests = this.arcs.map((arc, i) =>
      isTested(arc) ? apply("or", this.isImplied(this.inscriptions.arcs[i]), arcTest(arc)) : ONE,
    );
    return choose(
      all([...tests, this.inscriptions.condition]),
      adaptive ? this.limitedByEmptyPlaces(rate) : rate,
      ZERO,
    );
  }

  changes(backward: Expr): PlaceChange[] {
    const identify = identification();
    const bySlot = this.family.slots.map(() => new Map<ArcKind, Expr>());
    for (const { slot, kind, weight } of this.arcs) bySlot[slot].set(kind, weight);
    return bySlot.flatMap((weights, slot) => {
      const [asked = ZERO, added = ZERO, assigned] = [
        weights.get("input"),
        weights.get("output"),
        weights.get("assign"),
      ];
      const isReplaced = weights.has("reset") || assigned;
      if (this.has(slot, Trait.FIXED) || (!isReplaced && identify(asked) === identify(added))) return [];
      const marking = ref("slot", slot);
      const onFiring = (weight: Expr): Expr => this.keeper?.onFiring(weight) ?? weight;
      const given = onFiring(added);
      let taken = onFiring(asked);
      if (hasDraw(asked)) taken = this.has(slot, Trait.SIGNED) ? taken : apply("min", taken, marking);
      else if (this.keeper && weights.has("input"))
        this.supplies.push(apply("ge", marking, this.has(slot, Trait.DISCRETE) ? taken : mul(NEARLY, taken)));
      if (assigned) {
        const after = add(onFiring(assigned), given);
        return [{ slot, after, net: sub(after, marking), isAssigned: true }];
      }
      const after = weights.has("reset")
        ? given
        : choose(backward, add(sub(marking, given), taken), add(sub(marking, taken), given));
      return [{ slot, after, net: sub(given, taken) }];
    });
  }

  /** A read arc from a discrete place that now flows is no switch if the rate already says the same. */
  private isImplied(arc: FamilyArc): Expr {
    if (arc.kind !== "read" || !this.has(arc.slot, Trait.DISCRETE) || !this.has(arc.slot, Trait.FLOWING)) return ZERO;
    const [rate] = this.inscriptions.rate(this.family.kind === "continuous" ? "continuous" : "stochastic");
    return restatesRate(arc, rate);
  }

  /** A weight that is not a number lets the transition fire, so that the firing reports it. */
  private isAvailable(arc: FamilyArc): Expr {
    const { slot, weight } = arc;
    if (this.takesPartOfPlace(arc) || hasDraw(weight)) return ONE;
    const isPlain = weight.kind !== "op" || !reading(isPlace)(weight);
    const test = arcTest({ ...arc, kind: "input" });
    return isPlain || reading(movingIn(this.rows, this.traits))(test)
      ? test
      : apply("not", apply("lt", ref("slot", slot), weight));
  }

  /** A weight like floor(m/2) is always there to take, and testing it would be an event at every other token. */
  private takesPartOfPlace({ slot, weight }: FamilyArc): boolean {
    const part = weight.kind === "op" && weight.op === "floor" ? weight.args[0] : ZERO;
    if (part.kind !== "op" || part.op !== "div" || !this.has(slot, Trait.DISCRETE)) return false;
    const [whole, parts] = part.args;
    const isOwn = whole.kind === "ref" && whole.space === "slot" && whole.index === slot;
    return isOwn && parts.kind === "number" && parts.value >= 1;
  }

  private limitedByEmptyPlaces(rate: Expr): Expr {
    const marked = (kind: ArcKind): Expr =>
      all(
        this.arcs
          .filter((arc) => arc.kind === kind && !this.has(arc.slot, Trait.SIGNED))
          .map(({ slot }) => apply("gt", ref("slot", slot), ZERO)),
      );
    if (!this.family.reversible) return choose(marked("input"), rate, ZERO);
    return add(
      choose(marked("input"), apply("max", rate, ZERO), ZERO),
      choose(marked("output"), apply("min", rate, ZERO), ZERO),
    );
  }

  private has(slot: number, trait: number): boolean {
    return (this.traits[this.family.places[slot]] & trait) !== 0;
  }
}

function subtracts(rate: Expr): boolean {
  let found = false;
  visit(rate, (expr) => {
    found ||= expr.kind === "op" ? expr.op === "sub" || expr.op === "neg" : expr.kind === "number" && expr.value < 0;
  });
  return found;
}

export function behaviourOf(
  family: TransitionFamily,
  inscriptions: Inscriptions,
  role: Role,
  traits: Uint8Array,
  adaptive: boolean,
): Behaviour {
  const builder = new Builder(family, inscriptions, traits);
  const reversible = family.reversible && family.kind === "continuous";
  const values = role === Role.FLOW ? [ZERO] : inscriptions.rate("stochastic");
  const backward = reversible && mayJump(role) ? apply("lt", values[0], ZERO) : ZERO;
  const changes = builder.changes(backward);
  const mayTurn = family.kind === "continuous" && !reversible && mayJump(role) && subtracts(values[0]);
  return {
    role,
    rows: builder.rows,
    reversible,
    mayTurn,
    enabled: role === Role.FLOW ? ZERO : builder.enabled(backward),
    values: reversible ? [apply("abs", values[0])] : values,
    flow: mayFlow(role) || reversible || mayTurn ? builder.flow(adaptive, role === Role.EITHER, changes) : ZERO,
    changes,
    event: family.event && { cancellable: !!family.event.cancellable, firesAtStart: !!family.event.firesAtStart },
    kept: builder.keeper?.kept ?? [],
    supplied: all(builder.supplies),
  };
}

export function formulasOf({ enabled, values, flow, changes, kept, supplied }: Behaviour): Expr[] {
  return [enabled, flow, supplied, ...values, ...kept, ...changes.flatMap(({ after, net }) => [after, net])];
}

export function mapBehaviour(behaviour: Behaviour, map: (expr: Expr) => Expr): Behaviour {
  const { enabled, values, flow, changes, kept, supplied } = behaviour;
  return {
    ...behaviour,
    enabled: map(enabled),
    values: values.map((value) => map(value)),
    flow: map(flow),
    changes: changes.map((change) => ({ ...change, after: map(change.after), net: map(change.net) })),
    kept: kept.map((value) => map(value)),
    supplied: map(supplied),
  };
}
