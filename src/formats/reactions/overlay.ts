import { arcKey } from "../../engine/edit/element.ts";
import { mapFormulas, namesIn } from "../../engine/edit/formulas.ts";
import { withoutLostColumns } from "../../engine/edit/remove.ts";
import { patched, withEntry } from "../../engine/edit/update.ts";
import { alike } from "../../engine/net/alike.ts";
import { type Arc, arcsByTransition, type Net, namesOf, type Place, type Transition } from "../../engine/net/net.ts";
import { isOutgoing, isStandard } from "../../engine/net/rules.ts";
import { isReaction, isSame, RateSpelling } from "./rates.ts";

/** The old items in their order, changed as they are said, and then the new ones. */
function merged<T extends object>(
  old: readonly T[],
  said: readonly T[],
  change: (old: T, said: T) => Partial<T>,
  stays: (old: T) => boolean = () => false,
  keyOf = (item: T) => Reflect.get(item, "name") as string,
): T[] {
  const [had, has] = [new Set(old.map(keyOf)), new Map(said.map((item) => [keyOf(item), item]))];
  const kept = old.flatMap((item) => {
    const now = has.get(keyOf(item));
    if (!now) return stays(item) ? [item] : [];
    const changed = patched(item, change(item, now));
    return [alike(changed, item) ? item : changed];
  });
  return [...kept, ...said.filter((item) => !had.has(keyOf(item)))];
}

/** An empty formula stands for `blank`. */
const either = (old: string, said: string, blank = "") => (isSame(old.trim() || blank, said) ? old : said);
const flag = (old: boolean | undefined, said: boolean | undefined) => (!old === !said ? old : said || undefined);

function namesUsedBy({ rates, condition = "" }: Transition, arcs: readonly Arc[]): Set<string> {
  return new Set([...rates, condition, ...arcs.map(({ weight }) => weight)].flatMap(namesIn));
}

/** Gives a modifier arc to each place that a reaction has begun to read, and takes it from one that it no longer does. */
function withModifiers(before: Net, after: Net): Net {
  const [oldArcs, newArcs] = [before, after].map(arcsByTransition);
  const [werePlaces, places] = [before, after].map((net) => new Set(namesOf(net.places)));
  const old = new Map(before.transitions.map((each) => [each.name, each]));
  const isBefore = (arcs: readonly Arc[], place: string) =>
    arcs.some((arc) => arc.place === place && !isOutgoing(arc.kind) && arc.kind !== "modifier");
  const [added, spare]: [Arc[], Set<Arc>] = [[], new Set()];
  for (const transition of after.transitions.filter(isReaction)) {
    const { name } = transition;
    const [had = [], has = []] = [oldArcs.get(name), newArcs.get(name)];
    const [used, uses] = [
      namesUsedBy(old.get(name) ?? { ...transition, rates: [] }, had),
      namesUsedBy(transition, has),
    ];
    for (const place of new Set([...used, ...uses])) {
      const needed = used.has(place) && werePlaces.has(place) && !isBefore(had, place);
      const needs = uses.has(place) && places.has(place) && !isBefore(has, place);
      const arc = has.find((each) => each.kind === "modifier" && each.place === place);
      if (needs && !needed && !arc) added.push({ kind: "modifier", place, transition: name, weight: "1" });
      if (needed && !needs && arc) spare.add(arc);
    }
  }
  return { ...after, arcs: [...after.arcs.filter((arc) => !spare.has(arc)), ...added] };
}

/** A place is continuous if a continuous reaction changes it, and discrete if only stochastic ones do. */
function inferredKinds({ transitions, arcs }: Net): Map<string, Place["kind"]> {
  const flowing = new Set(namesOf(transitions.filter(({ kind }) => kind === "continuous")));
  const kinds = new Map<string, Place["kind"]>();
  for (const { place, transition } of arcs.filter(isStandard))
    if (kinds.get(place) !== "continuous") kinds.set(place, flowing.has(transition) ? "continuous" : "discrete");
  return kinds;
}

function withKinds(before: Net, after: Net): Net {
  const [old, now] = [before, after].map(inferredKinds);
  const known = new Set(namesOf(before.places));
  const places = after.places.map((place) => {
    const kind = now.get(place.name) ?? place.kind;
    const isChosen =
      known.has(place.name) && (old.has(place.name) ? old.get(place.name) === kind : kind === "discrete");
    return isChosen || kind === place.kind || place.signed || place.solved ? place : { ...place, kind };
  });
  return { ...after, places };
}

/** A place that the text has dropped goes, unless an arc or a formula still needs it. */
function withoutSparePlaces(net: Net, said: Net): Net {
  const taken = new Set(namesOf([...said.transitions, ...said.constants, ...said.observers, ...said.functions]));
  const needed = new Set([
    ...namesOf(said.places),
    ...net.arcs.filter(({ kind }) => kind !== "modifier").map(({ place }) => place),
  ]);
  mapFormulas(net, (text, { locals }) => {
    for (const name of namesIn(text)) if (!locals?.includes(name) && !taken.has(name)) needed.add(name);
    return text;
  });
  return {
    ...net,
    places: net.places.filter(({ name }) => needed.has(name)),
    arcs: net.arcs.filter(({ place }) => needed.has(place)),
  };
}

/** The net with what reactions say, and with all else as it was. It is the same object if they say nothing new. */
export function overlay(net: Net, said: Net): Net {
  const reactions = new Set(namesOf(net.transitions.filter(isReaction)));
  const kept = new Set(namesOf(said.transitions));
  const arcs = merged(
    net.arcs,
    said.arcs,
    (old, { weight }) => ({ weight: isSame(`(${old.weight})`, weight) ? old.weight : either(old.weight, weight, "1") }),
    (arc) => !reactions.has(arc.transition) || (kept.has(arc.transition) && !isStandard(arc)),
    arcKey,
  );
  const [arcsOf, spelling] = [arcsByTransition({ ...said, arcs }), RateSpelling.of(net)];
  const transition = (old: Transition, now: Transition): Partial<Transition> => {
    const [before, after] = [old, now].map((each) => spelling.write(each, arcsOf.get(old.name) ?? []));
    return {
      kind: now.kind,
      rates: isSame(before, after) ? old.rates : withEntry(old.rates, 0, now.rates[0]),
      reversible:
        now.kind === "stochastic" && old.kind === now.kind ? old.reversible : flag(old.reversible, now.reversible),
      fast: now.kind === old.kind ? old.fast : undefined,
    };
  };
  const typed: Net = {
    ...net,
    arcs,
    places: merged(
      net.places,
      said.places.map((place) => patched(place, { fixed: place.fixed || undefined })),
      (old, { marking, fixed }) => ({ marking: either(old.marking, marking, "0"), fixed: flag(old.fixed, fixed) }),
      () => true,
    ),
    transitions: merged(
      net.transitions,
      said.transitions.map((each) => patched(each, { reversible: each.reversible || undefined })),
      transition,
      (old) => !isReaction(old),
    ),
    constants: merged(net.constants, said.constants, ({ values }, { values: [value] }) => ({
      values: isSame(values[0] ?? "", value) ? values : withEntry(values, 0, value),
    })),
    observers: merged(net.observers, said.observers, (old, { formula }) => ({ formula: either(old.formula, formula) })),
    functions: merged(net.functions, said.functions, (old, { parameters, body }) => ({
      parameters,
      body: either(old.body, body),
    })),
  };
  const result = withoutLostColumns(net, withKinds(net, withModifiers(net, withoutSparePlaces(typed, said))));
  const known = new Set(namesOf(net.places));
  const columns = result.defaultColumns && [
    ...result.defaultColumns,
    ...namesOf(result.places).filter((name) => !known.has(name)),
  ];
  const whole = patched(result, { defaultColumns: columns });
  return alike(whole, net) ? net : whole;
}
