import { labelsOf, type MarkingTerm } from "../net/flat.ts";
import { isOutgoing } from "../net/rules.ts";
import type { Values } from "../net/values.ts";
import { colourTable } from "./colour-table.ts";
import { isTerm } from "./counts.ts";
import type { Domain } from "./domain.ts";
import { Listing } from "./listing.ts";
import type { Marking } from "./markings.ts";
import { type Summand, subtracts, summandsOf } from "./multisets.ts";
import { without } from "./ranges.ts";
import { and, build, combine, FALSE, isConstant, isSame, or, substitute, type Term, TRUE } from "./terms.ts";
import { type Inscription, isArc, type Template } from "./transitions.ts";

/** A transition with at most this many combinations of values keeps its dead instances, as in other tools. */
const MOST_UNPRUNED = 10_000;

/** Tokens of one colour that must be on a place, if the predicate holds. */
interface Need {
  readonly inscription: Inscription;
  readonly predicate: Term;
  readonly colour: readonly Term[];
}

const leavesOf = ({ colour }: Summand) => (colour.every((part): part is Term => "op" in part) ? colour : undefined);

function needsOf({ inscriptions }: Template): Need[] {
  return inscriptions.flatMap((inscription) => {
    const { source, multiset } = inscription;
    if (!isArc(source) || !["input", "read", "equal"].includes(source.kind) || subtracts(multiset)) return [];
    const summands = summandsOf(multiset);
    const isPositive = ({ count }: Summand) => isTerm(count) && count.op === "const" && count.value > 0;
    // Another term of the same colour, with a negative count, could cancel this one.
    if (!summands.every(isPositive)) return [];
    return summands.flatMap((summand) => {
      const colour = leavesOf(summand);
      return colour ? [{ inscription, predicate: summand.predicate, colour }] : [];
    });
  });
}

/** The places to which a transition may bring a colour that they do not hold already. */
function placesFedBy(template: Template): string[] {
  const needs = new Map<string, Need[]>();
  const taken = new Map<string, string>();
  for (const need of needsOf(template)) {
    const { name } = need.inscription.place;
    if (!needs.get(name)?.push(need)) needs.set(name, [need]);
  }
  for (const { source } of template.inscriptions) {
    if (isArc(source) && source.kind === "input") taken.set(source.place, source.weight);
  }
  return template.inscriptions.flatMap(({ source, multiset, place }) => {
    if (!isArc(source) || !isOutgoing(source.kind) || place.fixed || taken.get(place.name) === source.weight) return [];
    const isReturned = (summand: Summand) =>
      needs
        .get(place.name)
        ?.some(
          ({ predicate, colour }) =>
            (isConstant(predicate, 1) || isSame(predicate, summand.predicate)) &&
            leavesOf(summand)?.every((leaf, k) => isSame(leaf, colour[k])),
        );
    return summandsOf(multiset).every(isReturned) ? [] : [place.name];
  });
}

/** A colour outside the place's set makes no arc, and so needs no token. */
function liesOutside(colour: readonly Term[], domain: Domain, { variables }: Template): Term {
  const own = new Map(variables.flatMap(({ unknowns }) => unknowns.map(({ index, set }) => [index, set])));
  const strays = domain.leaves.map((set, k) => {
    const leaf = colour[k];
    const within = leaf.op === "var" ? own.get(leaf.index) : leaf.op === "step" ? leaf.set : undefined;
    const staysInside = within && without(within.ranges, set.ranges).length === 0;
    return staysInside ? FALSE : build({ op: "member", set, negated: true }, [leaf]);
  });
  return or([...strays, combine("eq", substitute(domain.constraint, colour), FALSE)]);
}

/**
 * A discrete place that never gains a colour is a look-up table: a binding that needs a colour which the place lacks
 * at the start can never fire. This gives, for each transition, a condition that the other bindings meet.
 */
export function lookupConditions(
  templates: readonly Template[],
  markings: readonly Marking[],
  termsOf: (marking: Marking) => readonly MarkingTerm[],
  { overrides = [] }: Values,
): Term[] {
  const isLarge = ({ variables }: Template) =>
    variables.flatMap(({ unknowns }) => unknowns).reduce((product, { set }) => product * set.size, 1) > MOST_UNPRUNED;
  if (!templates.some(isLarge)) return templates.map(() => TRUE);
  const fed = new Set(templates.flatMap(placesFedBy));
  const overridden = new Set(overrides.map(({ name }) => name));
  const byName = new Map(markings.map((marking) => [marking.place.name, marking]));
  const listings = new Map<string, Listing | undefined>();

  /** Counts that are formulas are taken to be above 0, so that the constants in them can change without unfolding. */
  function listingOf(marking: Marking | undefined): Listing | undefined {
    if (!marking) return undefined;
    const { place, domain } = marking;
    if (place.kind !== "discrete" || fed.has(place.name) || overridden.has(place.name)) return undefined;
    const terms = termsOf(marking);
    if (terms.some(({ instances }) => !instances)) return undefined;
    const positions = new Set(terms.flatMap(({ instances = [] }) => [...instances]));
    if ([...overridden].some((name) => name.startsWith(`${place.name}_`))) {
      const table = colourTable(domain);
      for (let position = 0; position < domain.size; position++) {
        if (overridden.has([place.name, ...labelsOf(table, position)].join("_"))) positions.add(position);
      }
    }
    const colour = new Float64Array(domain.leaves.length);
    const colours = Array.from(positions, (position) => {
      domain.colourAt(position, colour);
      return [...colour];
    });
    // A place that starts empty is more likely waiting to be filled in than meant as a table.
    return positions.size > 0 && positions.size < domain.size ? new Listing(colours) : undefined;
  }

  return templates.map((template) => {
    const conditions = (isLarge(template) ? needsOf(template) : []).map(({ inscription, predicate, colour }) => {
      const { name } = inscription.place;
      if (!listings.has(name)) listings.set(name, listingOf(byName.get(name)));
      const listing = listings.get(name);
      if (!listing) return TRUE;
      const unneeded = [combine("eq", predicate, FALSE), liesOutside(colour, inscription.domain, template)];
      return or([...unneeded, build({ op: "listed", listing }, colour)]);
    });
    return and(conditions);
  });
}
