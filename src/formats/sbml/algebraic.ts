import { namesIn } from "../../engine/convert/symbolic.ts";
import type { Expr } from "../../engine/expr/expr.ts";
import { matchEquations } from "../../engine/net/matching.ts";
import { errorAt } from "../xml.ts";
import type { AlgebraicRule, Formula, SbmlModel } from "./model.ts";

/**
 * The ids that the algebraic rules determine. SBML does not say which they are: each rule is matched with one
 * variable of its own that nothing else determines.
 */
export function solvedIds(model: SbmlModel, resolveCalls: (formula: Formula) => Expr): Set<string> {
  const { quantities, assignmentRules, rateRules, algebraicRules = [] } = model;
  if (algebraicRules.length === 0) return new Set();
  const laws = new Map(model.reactions.map(({ id, law }) => [id, law]));
  const reacting = new Set(model.reactions.flatMap((r) => [...r.reactants, ...r.products].map((p) => p.species)));
  const assigned = new Set(model.events.flatMap(({ assignments }) => [...assignments.keys()]));
  const used = namesIn(
    [...laws.values(), ...assignmentRules.values(), ...rateRules.values()].flatMap((each) => each?.expr ?? []),
  );

  function isFree(id: string): boolean {
    const quantity = quantities.get(id);
    if (!quantity || quantity.constant || assignmentRules.has(id) || rateRules.has(id)) return false;
    return !reacting.has(id) || quantity.species?.boundary === true;
  }

  /** Where there is a choice, what the file gives no value or course of its own is meant. Level 1 has no `constant`. */
  function reluctance(id: string): number {
    const { value, constant, species } = quantities.get(id) ?? {};
    const hasStart = value !== undefined || model.initialAssignments.has(id);
    const isGiven = 0.75 * Number(hasStart) + 0.25 * Number(species?.boundary === true);
    return 4 * Number(assigned.has(id)) + 2 * Number(constant === undefined) + isGiven;
  }

  /** Those that the rule names come before those that it reads through other rules, laws and sizes, and then those that the model uses. */
  function candidatesOf({ formula }: AlgebraicRule): string[] {
    const ids = namesIn(resolveCalls(formula));
    const direct = new Set(ids);
    for (const id of ids) {
      const definition = assignmentRules.get(id) ?? laws.get(id);
      for (const inner of definition ? namesIn(resolveCalls(definition)) : []) ids.add(inner);
      const species = quantities.get(id)?.species;
      if (species && !species.countsAmount && !definition && !rateRules.has(id)) ids.add(species.compartment);
    }
    const rank = (id: string) => reluctance(id) + (direct.has(id) ? 0 : 1.5) + (used.has(id) ? 0 : 0.25);
    return [...ids].filter(isFree).sort((a, b) => rank(a) - rank(b));
  }

  const candidates = algebraicRules.map(candidatesOf);
  let matched: (string | undefined)[] = [];
  for (const most of [1, 3, Infinity]) {
    matched = matchEquations(candidates.map((ids) => ids.filter((id) => reluctance(id) <= most)));
    if (!matched.includes(undefined)) return new Set(matched as string[]);
  }
  const cause = "all that it reads is constant, or follows from reactions and other rules";
  throw errorAt(
    algebraicRules[matched.indexOf(undefined)].at,
    `This algebraic rule has nothing left to determine: ${cause}`,
  );
}
