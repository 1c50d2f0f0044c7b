import { sum } from "../expr/algebra.ts";
import { type Expr, isNumber, ONE, ref, rewrite, visit, ZERO } from "../expr/expr.ts";
import type { FamilyArc, TransitionFamily } from "../net/flat.ts";
import type { ArcKind } from "../net/net.ts";
import { formulaOf } from "./counts.ts";
import { withParams } from "./markings.ts";
import { type Summand, summandsOf, total } from "./multisets.ts";
import { type Inscription, isArc, type Template } from "./transitions.ts";

/** What a place instance is to a transition instance: which summands of the inscriptions name it. */
export interface Role {
  readonly id: number;
  /** Numbers in `Roles.summands`, ascending. */
  readonly summands: readonly number[];
  /** The roles with one more summand. */
  readonly next: Role[];
  effect?: Effect;
}

interface Effect {
  readonly place: string;
  readonly arcs: readonly Omit<FamilyArc, "slot">[];
  /** The place's name and the `P[...]` that include this instance in their sum. */
  readonly readers: readonly (string | Expr)[];
}

export interface InscribedSummand {
  readonly summand: Summand;
  readonly inscription: Inscription;
  readonly count: Expr;
}

export const inscribedSummands = ({ inscriptions, params }: Template): InscribedSummand[] =>
  inscriptions.flatMap((inscription) =>
    summandsOf(inscription.multiset).map((summand) => ({
      summand,
      inscription,
      count: formulaOf(summand.count, params),
    })),
  );

/** A place's bare name means the instances on its incoming arcs; failing those, on its reset or assign arcs, or else its outputs. */
const distance = (kind: ArcKind): number => (kind === "output" ? 2 : kind === "reset" || kind === "assign" ? 1 : 0);

export const countsAtZero = (kind: ArcKind): boolean => kind === "equal" || kind === "assign";

/** The roles among the instances of a transition that share a rate row and the params in `fixed`. */
export class Roles {
  readonly none: Role = { id: 0, summands: [], next: [] };
  private count = 1;
  /** For each place that a formula names, the distance of the arcs that give the name its meaning. */
  private readonly named = new Map<string, number>();
  private readonly mentioned = new Set<Expr>();

  constructor(
    private readonly template: Template,
    private readonly summands: readonly InscribedSummand[],
    private readonly rate: readonly Expr[],
    private readonly fixed: ReadonlyMap<number, number>,
  ) {
    const names = new Set<string>();
    const { condition = ZERO, event: { priority = ZERO } = {} } = template;
    visit([...rate, condition, priority, ...summands.map(({ count }) => count)], (part) => {
      if (part.kind === "name") names.add(part.name);
      if (part.kind === "colour") this.mentioned.add(part);
    });
    for (const { source, place } of template.inscriptions) {
      if (!isArc(source) || !names.has(place.name)) continue;
      this.named.set(place.name, Math.min(distance(source.kind), this.named.get(place.name) ?? Infinity));
    }
  }

  extend(role: Role, summand: number): Role {
    role.next[summand] ??= { id: this.count++, summands: [...role.summands, summand], next: [] };
    return role.next[summand];
  }

  effectOf(role: Role): Effect {
    role.effect ??= this.findEffect(role.summands.map((k) => this.summands[k]));
    return role.effect;
  }

  private findEffect(hits: readonly InscribedSummand[]): Effect {
    const counts = new Map(hits.map(({ summand, count }) => [summand, withParams(count, (k) => this.fixed.get(k))]));
    const weights = new Map<ArcKind, Expr>();
    const readers = new Set<string | Expr>();
    const place = hits[0].inscription.place.name;
    for (const { multiset, source } of new Set(hits.map(({ inscription }) => inscription))) {
      const weight = total(multiset, (summand) => counts.get(summand) ?? ZERO);
      // A count written as 0 makes no arc, except where 0 is tested for or assigned; what `--` removes is gone.
      const isWritten = summandsOf(multiset).every((summand) => isNumber(counts.get(summand) ?? ZERO, 0));
      if (isNumber(weight, 0) && !isWritten) continue;
      if (!isArc(source)) {
        if (this.mentioned.has(source)) readers.add(source);
        continue;
      }
      const { kind } = source;
      if (this.named.get(place) === distance(kind)) readers.add(place);
      if (isNumber(weight, 0) && !countsAtZero(kind)) continue;
      weights.set(kind, kind === "reset" || kind === "modifier" ? ONE : sum([weights.get(kind) ?? ZERO, weight]));
    }
    return { place, arcs: Array.from(weights, ([kind, weight]) => ({ kind, weight })), readers: [...readers] };
  }

  /** The arcs and formulas of the instances whose slots have these roles. */
  formulasOf(slots: readonly Role[]): Pick<TransitionFamily, "arcs" | "rate" | "condition" | "event"> {
    const effects = slots.map((role) => this.effectOf(role));
    const read = new Map<string | Expr, Expr[]>([...this.named.keys(), ...this.mentioned].map((key) => [key, []]));
    for (const [slot, { readers }] of effects.entries())
      for (const key of readers) read.get(key)?.push(ref("slot", slot));
    const known = new Map<Expr, Expr>();
    const bind = (formula: Expr): Expr => {
      const bound =
        known.get(formula) ??
        rewrite(formula, (part) => {
          const instances = read.get(part.kind === "name" ? part.name : part);
          return instances && sum(instances);
        });
      known.set(formula, bound);
      return bound;
    };
    const { condition, event } = this.template;
    return {
      arcs: effects.flatMap(({ arcs }, slot) => arcs.map(({ kind, weight }) => ({ kind, slot, weight: bind(weight) }))),
      rate: this.rate.map(bind),
      ...(condition && { condition: bind(condition) }),
      ...(event && { event: { ...event, priority: event.priority && bind(event.priority) } }),
    };
  }
}
