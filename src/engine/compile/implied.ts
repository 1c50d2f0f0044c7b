import { isComparison, reading } from "../expr/algebra.ts";
import { type Expr, named, ref, refsOf, visit, ZERO } from "../expr/expr.ts";
import { groupOf, placeName, type TransitionFamily, transitionName } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import { InputError } from "../problem.ts";
import type { Behaviour } from "./behaviour.ts";
import { asConstraints, type Owner, ownerOf, refusal } from "./constraints.ts";
import { Delays } from "./delays.ts";
import { rowsOf } from "./inscriptions.ts";
import { readingUnits } from "./molecules.ts";
import { markingScope } from "./names.ts";
import { type Past, pastOf, type Source } from "./past.ts";
import { type Partition, Role, Trait } from "./roles.ts";
import { cellAt, instantiate } from "./rows.ts";
import { paired, type Rule, ruleOf } from "./rules.ts";

/**
 * The places that follow from the others at each moment: solved ones, those that fast transitions change, and hidden
 * ones that hold delayed values. They count as flowing, so whatever reads them needs to know nothing of this.
 */
export interface Implied {
  readonly rules: readonly Rule[];
  readonly places: ReadonlySet<number>;
  /** The signals that the rules read. */
  readonly reads: readonly number[];
  readonly fast: ReadonlySet<number>;
  readonly past: Past;
  /** The observers that have delays, as formulas without them. */
  readonly observers: ReadonlyMap<number, Expr>;
}

export const mayImply = (net: Net): boolean =>
  !!net.constraints?.length ||
  net.places.some(({ solved }) => solved) ||
  net.transitions.some(({ fast }) => fast) ||
  /delay(\s|\\.)*\(/.test(JSON.stringify(net));

export function fastNames({ transitions }: Net, partition: Partition = "drawn"): Set<string> {
  const names = transitions.flatMap(({ name, fast }) => (fast ? name : []));
  if (names.length === 0 || partition === "drawn" || partition === "continuous") return new Set(names);
  const cause = `it is fast, so it cannot run under the algorithm ${partition}. Choose another algorithm.`;
  throw refusal(ownerOf({ type: "transition", name: names[0] }), cause);
}

/** Takes the rules out of a net as it is compiled. */
export class Implier {
  private readonly solved = new Map<number, Owner>();
  private readonly fast: ReadonlySet<string>;
  private readonly delays: Delays;
  private readonly inUnits: (expr: Expr) => Expr;

  /** Marks the solved places in `traits`. */
  constructor(
    private readonly source: Source,
    private readonly traits: Uint8Array,
  ) {
    const { net, flat, resolver } = source;
    for (const [g, { name, first, count }] of flat.places.entries()) {
      for (let place = first; net.places[g].solved && place < first + count; place++) {
        this.solved.set(place, ownerOf({ type: "place", name }, placeName(flat, place)));
        traits[place] |= Trait.FLOWING;
      }
    }
    this.fast = fastNames(net);
    this.inUnits = readingUnits(net, traits);
    const rateOf = (j: number): Expr => this.inUnits(resolver.scope.resolve(named(transitionName(flat, j))));
    this.delays = new Delays(traits.length, rateOf);
  }

  /** Gives the behaviours without their delays, and all traits. `finish` is then told how tests become switches. */
  extract(given: readonly Behaviour[]) {
    const { delays, solved, source } = this;
    const behaviours = given.map((each) => delays.extractFrom(each, (j) => this.transition(j)));
    for (const behaviour of behaviours) this.checkChanges(behaviour);
    const constraints = (source.flat.constraints ?? []).flatMap((family) => this.constraintsOf(family));
    const stated = paired(
      constraints.map((rule) => ({ ...rule, formula: delays.extract(rule.formula, rule.owner) })),
      solved,
    );
    const observers = this.observers();
    const traits = new Uint8Array(this.traits.length + delays.rules.length).fill(Trait.FLOWING | Trait.SIGNED);
    traits.set(this.traits);
    const fast = this.fastRules(behaviours, traits);
    const remembered = Array.from(delays.sources, ([place, formula]) => ({
      ...delays.rules[place - this.traits.length],
      formula,
    }));

    const past = pastOf(
      source,
      traits,
      solved,
      stated.map((rule, i) => ({ ...rule, formula: constraints[i].formula })),
      remembered,
    );
    if (solved.size + stated.length + fast.length + delays.rules.length + past.markings.length === 0) return undefined;

    const finish = (switched: (behaviour: Behaviour) => Behaviour): Implied => {
      const smooth = (rule: Rule): Rule => {
        const idle = {
          reversible: false,
          mayTurn: false,
          enabled: ZERO,
          supplied: ZERO,
          values: [],
          changes: [],
          kept: [],
        };
        const { rows, flow } = switched({ role: Role.FLOW, rows: rule.rows, flow: rule.formula, ...idle });
        return { ...rule, rows, formula: flow };
      };
      const rules = [...delays.rules, ...stated, ...fast].map(smooth);
      return {
        rules,
        places: new Set(rules.flatMap(({ places }) => places)),
        reads: [...new Set(rules.flatMap((rule) => signalsOf(rule, traits.length)))],
        fast: new Set(fast.map((rule) => rule.source)),
        past,
        observers,
      };
    };
    return { behaviours, traits, totals: [], finish };
  }

  private transition(transition: number): Owner {
    const { flat } = this.source;
    const { name } = groupOf(flat.transitions, transition);
    return ownerOf({ type: "transition", name }, transitionName(flat, transition));
  }

  private checkChanges({ rows, changes }: Behaviour): void {
    for (const { slot } of changes) {
      const place = this.solved.get(cellAt(rows.places, 0, slot));
      if (place) throw refusal(place, `it is solved, so ${this.transition(rows.ids[0]).label} cannot change it`);
    }
  }

  private constraintsOf(family: TransitionFamily): Rule[] {
    const { net, flat, resolver } = this.source;
    const [formula] = asConstraints(net, () => resolver.inscriptions({ ...family, arcs: [] }).rate("continuous"));
    const rows = rowsOf(family);
    return Array.from(rows.ids, (id, row) => {
      const name = transitionName({ ...flat, transitions: [family] }, id);
      const owner = ownerOf({ type: "constraint", name: family.name }, name);
      return ruleOf("constraint", owner, [], this.inUnits(instantiate(formula, rows, row)));
    });
  }

  private observers(): Map<number, Expr> {
    const { net, flat } = this.source;
    const scope = markingScope(net, flat, (transition) => ref("rate", transition));
    const found = new Map<number, Expr>();
    for (const [index, { name }] of net.observers.entries()) {
      let formula = ZERO;
      try {
        formula = scope.observer(index);
      } catch (error) {
        // It is reported if it is shown.
        if (!(error instanceof InputError)) throw error;
      }
      if (this.delays.occurIn(formula))
        found.set(index, this.delays.extract(this.inUnits(formula), ownerOf({ type: "observer", name })));
    }
    return found;
  }

  private fastRules(behaviours: readonly Behaviour[], traits: Uint8Array): Rule[] {
    const { transitions } = this.source.flat;
    const moves = reading(
      ({ space, index }) => space === "time" || (space === "place" && !!(traits[index] & Trait.FLOWING)),
    );
    const rules = behaviours.flatMap(({ rows, flow, changes }) => {
      if (!this.fast.has(groupOf(transitions, rows.ids[0]).name) || changes.length === 0) return [];
      return Array.from(rows.ids, (id, row) => {
        if (changes.some(({ net }) => moves(instantiate(net, rows, row))))
          throw refusal(this.transition(id), "it is fast, so its weights cannot change between events");
        const places = changes.map(({ slot }) => cellAt(rows.places, row, slot));
        return ruleOf("fast", this.transition(id), places, instantiate(flow, rows, row), id);
      });
    });
    const changed = new Set(rules.flatMap(({ places }) => places));
    const readsChanged = reading(({ space, index }) => space === "place" && changed.has(index));
    for (const { owner, formula } of rules) {
      visit(formula, (part) => {
        if (part.kind === "op" && (isComparison(part.op) || part.op === "floor") && readsChanged(part))
          throw refusal(owner, "it is fast, so it cannot test a place that fast transitions change. Use min or max");
      });
    }
    return rules;
  }
}

function signalsOf({ kind, formula, rows, places }: Rule, placeCount: number): number[] {
  const read = refsOf(formula).flatMap(({ space, index }) => {
    if (space === "switch") return placeCount + 1 + (rows.switches.cells[index] >> 1);
    return space === "place" ? index : space === "time" ? placeCount : [];
  });
  return kind === "fast" ? [...read, ...places] : read;
}
