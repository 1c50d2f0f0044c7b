import { namesIn } from "../../engine/convert/symbolic.ts";
import { mul } from "../../engine/expr/algebra.ts";
import { type Expr, named, number, ONE, operation, refsOf, rewrite, ZERO } from "../../engine/expr/expr.ts";
import { warningAt } from "../xml.ts";
import { numeric } from "./attributes.ts";
import type { Formula, Quantity } from "./model.ts";
import { DELAY, isDraw, RATE_OF } from "./operators.ts";
import type { Translator } from "./translator.ts";

/** Makes a constant, a place or an observer of each compartment, species, parameter and named stoichiometry. */
export function addQuantities(translator: Translator): void {
  const { model, draft, names } = translator;
  const isConstant = constantFinder(translator);
  const reacting = new Set(model.reactions.flatMap((r) => [...r.reactants, ...r.products].map((p) => p.species)));

  function addPlace(quantity: Quantity): void {
    const { id, species } = quantity;
    const name = translator.placeOf(id);
    const rule = model.rateRules.get(id);
    const reacts = reacting.has(id) && !species?.boundary;
    const fixed = !reacts && !translator.isSet(id);
    // Whatever reactions do not count stays a real number under every algorithm.
    const marking = initialMarking(translator, quantity);
    const signed = !species || (!reacts && (!fixed || draft.calls(marking, isDraw)));
    draft.addPlace({ name, kind: "continuous", marking, fixed, signed, solved: translator.solved.has(id) });
    if (!rule) return;
    const transition = translator.derived(id, "rate");
    const rate = translator.toMarking(id, translator.translate(rule));
    draft.addTransition({ name: transition, kind: "continuous", rate, reversible: true });
    draft.connect("output", name, transition);
  }

  for (const quantity of model.quantities.values()) {
    const { id, kind, species } = quantity;
    const name = names.of(id);
    const rule = model.assignmentRules.get(id);
    if (rule && translator.dilutedIn(id) === undefined) {
      draft.addObserver({ name, formula: translator.translate(rule) });
    } else if (isConstant(id)) {
      const value = rewrite(initialMarking(translator, quantity), (part) => (part.kind === "ref" ? ZERO : undefined));
      draft.constants.set(name, { name, group: kind, value });
    } else if (!rule) addPlace(quantity);
    if (species) addSpeciesColumns(translator, quantity, species.compartment);
  }
}

/** Gives a species both its amount and its concentration, whichever of the two the net holds. */
function addSpeciesColumns(translator: Translator, { id }: Quantity, compartment: string): void {
  const { model, draft, names } = translator;
  const [amount, concentration] = [names.of(id), translator.derived(id, "conc")];
  const [size, alias] = [translator.valueOf(compartment), `[${id}]`];
  const rule = translator.dilutedIn(id) === undefined ? undefined : model.assignmentRules.get(id);
  if (rule) draft.addObserver({ name: concentration, alias, formula: translator.translate(rule) });
  else if (translator.holdsConcentration(id)) {
    draft.addObserver({ name: translator.derived(id, "column"), alias, formula: named(concentration) });
  } else {
    draft.addObserver({ name: concentration, alias, formula: operation("div", named(amount), size) });
    return;
  }
  draft.addObserver({ name: amount, formula: mul(named(concentration), size) });
}

/** A constant never changes and starts from constants alone. One that starts from a marking is a fixed place. */
function constantFinder(translator: Translator): (id: string) => boolean {
  const { quantities, initialAssignments } = translator.model;
  const known = new Map<string, boolean>();

  function startsFromConstants(formula: Formula, mayVary: boolean): boolean {
    const expr = translator.resolveCalls(formula);
    // The formula is also its course before time 0, which a delay may read.
    if (mayVary && refsOf(expr).length > 0) return false;
    return (
      [...namesIn(expr)].every(isConstant) &&
      !translator.draft.calls(expr, ({ name }) => name === RATE_OF || name === DELAY)
    );
  }

  function isConstant(id: string): boolean {
    if (!known.has(id)) {
      known.set(id, false);
      const [quantity, formula] = [quantities.get(id), initialAssignments.get(id)];
      const steady = quantity !== undefined && !quantity.species && !translator.isSet(id);
      known.set(id, steady && (!formula || startsFromConstants(formula, quantity.constant === false)));
    }
    return known.get(id) === true;
  }

  return isConstant;
}

function initialMarking(translator: Translator, quantity: Quantity): Expr {
  const { id, kind, species } = quantity;
  const assignment = translator.model.initialAssignments.get(id);
  if (assignment) {
    const resolved = translator.resolveCalls(assignment);
    const expr = kind === "compartment" ? withoutOwnSize(translator, resolved, id) : resolved;
    const value = translator.translateResolved({ ...assignment, expr });
    return translator.toMarking(id, value);
  }
  const value = givenValue(translator, quantity);
  if (!species || species.startsAsConcentration === translator.holdsConcentration(id)) return value;
  const size = translator.valueOf(species.compartment);
  // Unsimplified, so that the marking shows which quantity the file gives.
  return operation(species.startsAsConcentration ? "mul" : "div", value, size);
}

export function givenValue({ losses, solved }: Translator, { id, kind, value, at }: Quantity): Expr {
  if (value !== undefined) return number(value);
  // It is only a first guess, and 0 is where many formulas have no slope.
  if (solved.has(id)) return ONE;
  const assumed = kind === "compartment" || kind === "stoichiometry" ? 1 : 0;
  // A point has no size, and dividing by 1 leaves its species as amounts.
  if (numeric(at, "spatialDimensions") === 0) return ONE;
  losses.push(warningAt(at, `The ${kind} ${id} has no initial value, so ${assumed} is assumed`));
  return number(assumed);
}

/**
 * A compartment's size may start from the concentration of a species inside it. The net would work that out from
 * the size, in a circle, so the concentration's own definition is written out.
 */
function withoutOwnSize(translator: Translator, formula: Expr, compartment: string): Expr {
  const { quantities, assignmentRules, initialAssignments } = translator.model;
  const expanded = new Map<string, Expr | undefined>([[compartment, undefined]]);

  function definitionOf(id: string): Expr | undefined {
    const given = assignmentRules.get(id) ?? initialAssignments.get(id);
    if (given) return translator.resolveCalls(given);
    const { species, value } = quantities.get(id) ?? {};
    return species?.startsAsConcentration && !species.countsAmount ? number(value ?? 0) : undefined;
  }

  function expand(expr: Expr): Expr {
    return rewrite(expr, (part) => {
      if (part.kind !== "name") return undefined;
      if (!expanded.has(part.name)) {
        expanded.set(part.name, undefined);
        const definition = definitionOf(part.name);
        const inner = definition && expand(definition);
        if (inner !== definition || translator.dilutedIn(part.name) === compartment) expanded.set(part.name, inner);
      }
      return expanded.get(part.name);
    });
  }

  return expand(formula);
}
