import { add, apply, mul } from "../../engine/expr/algebra.ts";
import { BUILTINS } from "../../engine/expr/builtins.ts";
import { childrenOf, type Expr, memoised, named, operation, rewrite, TIME, ZERO } from "../../engine/expr/expr.ts";
import type { Problem } from "../../engine/problem.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { errorAt, type XmlElement } from "../xml.ts";
import { solvedIds } from "./algebraic.ts";
import { Draft, usableInNet } from "./draft.ts";
import { callResolver } from "./functions.ts";
import type { Component, Formula, Participant, Quantity, SbmlModel } from "./model.ts";
import { Names } from "./names.ts";
import { DELAY, DRAWS, ON_FIRING, RATE_OF } from "./operators.ts";

/** Knows what each SBML id becomes in the net, and turns formulas over ids into formulas over the net's names. */
export class Translator {
  readonly draft = new Draft();
  readonly losses: Problem[] = [];
  readonly model: SbmlModel;
  readonly names: Names;
  readonly resolveCalls: ReturnType<typeof callResolver>;
  readonly setByEvents: ReadonlySet<string>;
  /** The ids that algebraic rules determine. */
  readonly solved: ReadonlySet<string>;
  /** The constant that each local parameter has become, by `reaction.parameter`. */
  readonly localNames = new Map<string, string>();
  readonly #values: ReadonlySet<string>;
  readonly #derivedNames = new Map<string, Map<string, string>>();
  readonly #madeUpNames = new Map<Component, string>();

  constructor(model: SbmlModel) {
    this.model = model;
    this.#values = new Set([...model.quantities.keys(), ...model.reactions.map(({ id }) => id)]);
    const events = [...model.events, ...(model.algebraicRules ?? [])].map(({ id }) => id).filter(Boolean);
    const hidesBuiltIn = (id: string) =>
      model.functions.has(id) && (BUILTINS.has(id) || [DELAY, ON_FIRING, ...DRAWS.values()].includes(id));
    const ids = [...this.#values, ...model.functions.keys(), ...events];
    this.names = new Names(ids, (id) => usableInNet(id) && !hidesBuiltIn(id));
    this.resolveCalls = callResolver(model, this.names, this.draft);
    this.setByEvents = new Set(model.events.flatMap(({ assignments }) => [...assignments.keys()]));
    this.solved = solvedIds(model, this.resolveCalls);
    for (const [hint, list] of Object.entries({ event: model.events, constraint: model.algebraicRules ?? [] })) {
      for (const [index, each] of list.entries())
        if (!each.id) this.#madeUpNames.set(each, this.names.fresh(`${hint}${index + 1}`));
    }
  }

  nameOf = (component: Component): string => this.#madeUpNames.get(component) ?? this.names.of(component.id);

  /** The name of something that belongs to an id, such as its concentration: the same each time. */
  derived(id: string, suffix: string): string {
    const own = this.#derivedNames.get(id) ?? new Map<string, string>();
    const name = own.get(suffix) ?? this.names.fresh(`${id}_${suffix}`);
    this.#derivedNames.set(id, own.set(suffix, name));
    return name;
  }

  derivedFrom = (id: string): string[] => [...(this.#derivedNames.get(id)?.values() ?? [])];

  /** Whether a rule or an event sets it. */
  isSet(id: string): boolean {
    return [this.model.assignmentRules, this.model.rateRules, this.setByEvents, this.solved].some((ids) => ids.has(id));
  }

  /** The compartment of a species whose id means its concentration. */
  dilutedIn(id: string): string | undefined {
    const species = this.model.quantities.get(id)?.species;
    return species && !species.countsAmount ? species.compartment : undefined;
  }

  /** A species' place holds its amount, unless a rate rule gives its concentration in a changing compartment. */
  holdsConcentration(id: string): boolean {
    const compartment = this.dilutedIn(id);
    return compartment !== undefined && this.model.rateRules.has(id) && this.isSet(compartment);
  }

  placeOf(id: string): string {
    return this.holdsConcentration(id) ? this.derived(id, "conc") : this.names.of(id);
  }

  /** What an id means in a formula. */
  valueOf(id: string): Expr {
    return named(this.dilutedIn(id) === undefined ? this.names.of(id) : this.derived(id, "conc"));
  }

  /** The marking at which an id has this value. */
  toMarking(id: string, value: Expr): Expr {
    const compartment = this.dilutedIn(id);
    return compartment === undefined || this.holdsConcentration(id) ? value : mul(value, this.valueOf(compartment));
  }

  /** `locals` gives the net's names of a reaction's own parameters. */
  translate(formula: Formula, locals?: ReadonlyMap<string, string>): Expr {
    return this.translateResolved({ ...formula, expr: this.resolveCalls(formula) }, locals);
  }

  translateResolved({ expr: root, at }: Formula, locals: ReadonlyMap<string, string> = new Map()): Expr {
    return memoised<Expr>((expr, recurse) => {
      if (expr.kind === "name") {
        const local = locals.get(expr.name);
        return local ? named(local) : this.valueOf(this.#declared(expr.name, at, locals));
      }
      if (expr.kind === "call" && expr.name === RATE_OF) {
        const [target, extra] = expr.args;
        if (target?.kind !== "name" || extra) throw errorAt(at, "rateOf takes one id, and nothing else");
        return locals.has(target.name) ? ZERO : this.#rateOf(this.#declared(target.name, at, locals), at);
      }
      if (expr.kind === "call" && expr.name === DELAY) {
        // Nothing changes before the start.
        const past = rewrite(expr.args[0], (part) =>
          part.kind === "call" && part.name === RATE_OF
            ? operation("if", operation("lt", TIME, ZERO), ZERO, part)
            : undefined,
        );
        return { ...expr, args: [past, expr.args[1]].map(recurse) };
      }
      return "args" in expr ? { ...expr, args: childrenOf(expr).map(recurse) } : expr;
    })(root);
  }

  /** How much of a species one unit of a reaction's extent moves. */
  weightOf({ species, stoichiometry, at }: Participant): Expr {
    const factor = this.model.quantities.get(species)?.species?.conversionFactor;
    const weight = this.translate({ expr: stoichiometry, at });
    return factor === undefined ? weight : mul(weight, this.valueOf(factor));
  }

  #declared(id: string, at: XmlElement, locals: ReadonlyMap<string, string>): string {
    if (this.#values.has(id)) return id;
    const hint = didYouMean(id, [...locals.keys(), ...this.#values]);
    throw errorAt(at, `The formula of this <${at.name}> uses ${id}, which is not declared.${hint}`);
  }

  #rateOf(id: string, at: XmlElement): Expr {
    const quantity = this.model.quantities.get(id);
    if (!quantity || this.model.assignmentRules.has(id) || this.solved.has(id)) {
      const cause = "is a reaction, or is set by an assignment rule or an algebraic rule";
      throw errorAt(at, `rateOf(${id}) is not supported: ${id} ${cause}`);
    }
    const compartment = this.dilutedIn(id);
    const byRule = this.model.rateRules.has(id);
    const flow = byRule ? named(this.derived(id, "rate")) : this.#netFlow(quantity);
    if (compartment === undefined || this.holdsConcentration(id)) return flow;
    const dilution = mul(this.valueOf(id), this.#rateOf(compartment, at));
    return apply("div", apply("sub", flow, dilution), this.valueOf(compartment));
  }

  #netFlow({ id, species }: Quantity): Expr {
    if (!species || species.boundary) return ZERO;
    const name = this.derived(id, "rate");
    if (!this.draft.observers.has(name)) {
      // Declared first, since a stoichiometry may ask for this very rate.
      this.draft.addObserver({ name, formula: ZERO });
      const total = (side: "reactants" | "products") => {
        const terms = this.model.reactions.flatMap((reaction) =>
          reaction[side]
            .filter((participant) => participant.species === id)
            .map((participant) => mul(this.weightOf(participant), this.valueOf(reaction.id))),
        );
        return add(ZERO, ...terms);
      };
      this.draft.addObserver({ name, formula: apply("sub", total("products"), total("reactants")) });
    }
    return named(name);
  }
}
