import { apply, applyTo, choose, mul, reading, sub, substitution, sum } from "../expr/algebra.ts";
import { MEDIANS } from "../expr/draws.ts";
import { type Expr, memoised, ref, TIME, visit } from "../expr/expr.ts";
import type { FlatNet } from "../net/flat.ts";
import { groupOf, placeName } from "../net/flat.ts";
import type { Net } from "../net/net.ts";
import { within } from "../problem.ts";
import { type Owner, ownerOf, refusal } from "./constraints.ts";
import { delaying, isDelay } from "./delays.ts";
import type { Resolver } from "./inscriptions.ts";
import { readingUnits } from "./molecules.ts";
import { perUnitIndex } from "./names.ts";
import { Trait } from "./roles.ts";
import { inSolvingOrder, paired, placesIn, type Rule, ruleOf } from "./rules.ts";

export interface Source {
  readonly net: Net;
  readonly flat: FlatNet;
  readonly resolver: Resolver;
}

/**
 * The net up to time 0. Each place holds what its initial marking gives at that time, the constraints hold, and
 * nothing flows or fires.
 */
export interface Past {
  /** None, if nothing needs them. */
  readonly constraints: readonly Rule[];
  /** Of the hidden places that are remembered. */
  readonly sources: readonly Rule[];
  /** Of the places whose initial markings read time, solved places or delays. Their own value counts unless it is NaN. */
  readonly markings: readonly Rule[];
}

/** As in z = delay(z, 1)/2 + x. Such a place needs a past to start from, and that is its marking. */
function readsOwnPast({ formula, places: [place] }: Rule): boolean {
  let found = false;
  visit(formula, (part) => {
    found ||= isDelay(part) && placesIn(part.args[0]).includes(place);
  });
  return found;
}

/** The constraints and sources still have their delays. */
export function pastOf(
  { net, flat, resolver }: Source,
  traits: Uint8Array,
  allSolved: ReadonlyMap<number, Owner>,
  allConstraints: readonly Rule[],
  sources: readonly Rule[],
): Past {
  const constraints = allConstraints.filter((rule) => !readsOwnPast(rule));
  const solved = new Map(constraints.map(({ places: [place] }) => [place, allSolved.get(place) as Owner]));
  const hasDelay = delaying();
  const readsTime = reading(({ space }) => space === "time");
  const readsSolved = reading(({ space, index }) => space === "place" && solved.has(index));
  const markings = new Map<number, Rule | undefined>();
  /** What has a delay of a solved place in it. */
  const lookingBack = new Set<Owner>();

  function markingOf(place: number): Rule | undefined {
    if (markings.has(place) || solved.has(place)) return markings.get(place);
    markings.set(place, undefined);
    const { name, first, marking } = groupOf(flat.places, place);
    const owner = ownerOf({ type: "place", name }, placeName(flat, place));
    const terms = marking.flatMap(({ amount, instances }) =>
      instances
        ? Array.from(
            instances.filter((i) => i === place - first),
            () => amount,
          )
        : amount,
    );
    const resolved = (calls?: typeof MEDIANS): Expr =>
      sum(terms.map((term) => within(owner.subject, "marking", () => resolver.scope.resolve(term, calls))));
    const given = resolved(MEDIANS);
    const inUnits = earlier(owner)(readingUnits(net, traits)(given));
    if (!hasDelay(given) && !readsTime(inUnits) && !readsSolved(inUnits)) return undefined;
    // It would be drawn anew at each time, so this refuses a draw.
    resolved();
    const formula = traits[place] & Trait.COUNTED ? mul(inUnits, ref("constant", perUnitIndex(net))) : inUnits;
    const own = ref("place", place);
    markings.set(place, ruleOf("definition", owner, [place], choose(apply("eq", own, own), own, formula)));
    return markings.get(place);
  }

  const earlier = (owner: Owner): ((expr: Expr) => Expr) =>
    memoised((expr, recurse) => {
      if (expr.kind === "ref") return (expr.space === "place" && markingOf(expr.index)?.formula) || expr;
      if (expr.kind !== "op") return expr;
      const args = expr.args.map(recurse);
      if (expr.op !== "delay") return applyTo(expr.op, args);
      if (readsSolved(args[0])) lookingBack.add(owner);
      return substitution(({ space }) => (space === "time" ? sub(TIME, args[1]) : undefined))(args[0]);
    });

  const inPast = (rule: Rule): Rule => {
    const owner = { ...rule.owner };
    return { ...rule, owner, formula: earlier(owner)(rule.formula) };
  };
  for (const { first, count, marking } of flat.places) {
    if (marking.some(({ amount }) => amount.kind !== "number")) for (let i = 0; i < count; i++) markingOf(first + i);
  }
  const found = [...markings.values()].filter((rule) => !!rule);
  const remembered = sources.map(inPast);
  const isNeeded = [...found, ...remembered].some(({ formula }) => readsSolved(formula));
  const held = isNeeded ? paired(constraints.map(inPast), solved) : [];
  // A solved place is not solved again for an earlier time, which is right only if its past is constant.
  const isChanging = held.some(({ formula }) => readsTime(formula));
  const doubtful = new Set<number>();
  const isDoubtful = ({ owner, formula }: Rule): boolean =>
    lookingBack.has(owner) || placesIn(formula).some((place) => doubtful.has(place));
  for (const group of inSolvingOrder(held))
    if (group.some(isDoubtful)) for (const { places } of group) doubtful.add(places[0]);
  const unsure = isChanging && [...found, ...remembered].find(isDoubtful);
  if (unsure)
    throw refusal(
      unsure.owner,
      "its delay() reads solved places that change before time 0, in a marking or through another delay",
    );
  return { constraints: held, sources: remembered, markings: found };
}
