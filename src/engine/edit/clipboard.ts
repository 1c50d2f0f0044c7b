import type { NodeGraphic, Point } from "../net/graphics.ts";
import type { BySet, Net, Place, Transition } from "../net/net.ts";
import { InputError } from "../problem.ts";
import { type Added, freshSubnetId } from "./add.ts";
import {
  keyOf,
  keysOf,
  type NetElement,
  type Page,
  pathTo,
  positioned,
  positionedAmong,
  withContents,
} from "./element.ts";
import { mapFormulas, namesIn, replaceNames } from "./formulas.ts";
import { meanOf, move } from "./move.ts";
import { declaredNames, freshName } from "./names.ts";
import { remove } from "./remove.ts";
import { DECLARED_TYPES, listOf, patched, updateGraphics, withList } from "./update.ts";

/** The elements as a net of their own, on its top page, with the arcs between them and the declarations they use. */
export function excerpt(net: Net, elements: readonly NetElement[]): Net {
  const kept = keysOf(withContents(net, elements));
  const lifted = updateGraphics(net, elements, () => ({ page: undefined }));
  const others = positioned(lifted).flatMap(({ element }) => (kept.has(keyOf(element)) ? [] : [element]));
  let part = remove(lifted, others);
  const uses = new Map<string, string[]>();
  const needed = new Set<string>();
  mapFormulas(part, (text, { subject }) => {
    if (subject.type === "arc" || subject.type === "place" || subject.type === "transition") {
      for (const name of namesIn(text)) needed.add(name);
    } else uses.set(subject.name, [...(uses.get(subject.name) ?? []), ...namesIn(text)]);
    return text;
  });
  // A solved place takes its constraints along.
  const solved = new Set(part.places.filter((place) => place.solved).map(({ name }) => name));
  for (const { name } of net.constraints ?? []) if (uses.get(name)?.some((used) => solved.has(used))) needed.add(name);
  for (const name of needed) for (const used of uses.get(name) ?? []) needed.add(used);
  for (const type of DECLARATIONS)
    part = withList(
      part,
      type,
      listOf(part, type).filter(({ name }) => needed.has(name)),
    );
  return part;
}

const DECLARATIONS = DECLARED_TYPES.filter((type) => type !== "place" && type !== "transition");

/** The middle of what an excerpt has on its top page. */
export function middleOf(part: Net): Point {
  return meanOf(positioned(part).flatMap(({ graphic }) => (graphic.page === undefined ? [graphic] : [])));
}

/** The excerpt with new names for the nodes whose names the net has, in its formulas too. */
function renamedApart(part: Net, net: Net): Net {
  const present = declaredNames(net);
  const taken = new Set([...present, ...declaredNames(part)]);
  const names = new Map<string, string>();
  for (const { name } of [...part.places, ...part.transitions, ...(part.constraints ?? []), ...(part.subnets ?? [])]) {
    if (!present.has(name) || names.has(name)) continue;
    const fresh = freshName(taken, name.replace(/_\d+$/, ""));
    names.set(name, fresh);
    taken.add(fresh);
  }
  const nameOf = (name: string) => names.get(name) ?? name;
  const renamed = <Item extends { name: string }>(item: Item): Item => ({ ...item, name: nameOf(item.name) });
  const variables = new Set(part.colours?.variables.map(({ name }) => name));
  const rewritten = mapFormulas(part, (text, site) =>
    replaceNames(text, ({ name, called, bracketed }) => {
      const hidden = called || site.locals?.includes(name) || (variables.has(name) && (site.colour || bracketed));
      return hidden ? undefined : names.get(name);
    }),
  );
  return patched(rewritten, {
    places: rewritten.places.map(renamed),
    transitions: rewritten.transitions.map(renamed),
    // What was cut has left its constraints behind.
    constraints: rewritten.constraints
      ?.filter(({ formula }) => !net.constraints?.some((kept) => kept.formula === formula))
      .map(renamed),
    subnets: rewritten.subnets?.map(renamed),
    arcs: rewritten.arcs.map((arc) => ({ ...arc, place: nameOf(arc.place), transition: nameOf(arc.transition) })),
  });
}

/** Entries for the sets called `to`, from entries for the sets called `from`. */
function bySetName(entries: BySet, from: readonly string[], to: readonly string[]): BySet {
  const result = to.map((set, i) => entries[i === 0 ? 0 : from.indexOf(set)] ?? "");
  return result.slice(0, Math.max(1, result.findLastIndex(Boolean) + 1));
}

/** Adds an excerpt to a page, moved by `offset`. Declarations come along unless the net has them by name. */
export function paste(net: Net, original: Net, page: Page, offset: Point): Added {
  if (Boolean(net.colours) !== Boolean(original.colours)) {
    throw new InputError(`What was copied is ${net.colours ? "uncoloured" : "coloured"}, and this net is not.`);
  }
  const apart = renamedApart(original, net);
  const part = move(
    apart,
    positioned(apart).map(({ element }) => element),
    offset,
  );
  const ids = new Map(part.subnets?.map(({ id }, i) => [id as Page, freshSubnetId(net) + i]));
  const onPage = <Graphic extends NodeGraphic>(graphic: Graphic): Graphic =>
    patched(graphic, { page: ids.get(graphic.page) ?? pathTo(net, page).at(-1) } as Partial<Graphic>);
  const placed = <Node extends Place | Transition>(node: Node): Node => ({
    ...node,
    graphics: node.graphics?.map(onPage),
  });
  const joined = <T>(old: readonly T[] | undefined, more: readonly T[] | undefined) =>
    more ? [...(old ?? []), ...more] : old;
  let result = patched(net, {
    places: [...net.places, ...part.places.map(placed)],
    transitions: [
      ...net.transitions,
      ...part.transitions.map((each) => placed({ ...each, rates: bySetName(each.rates, part.rateSets, net.rateSets) })),
    ],
    arcs: [...net.arcs, ...part.arcs],
    subnets: joined(
      net.subnets,
      part.subnets?.map((subnet) => onPage({ ...subnet, id: ids.get(subnet.id) ?? 0 })),
    ),
    notes: joined(net.notes, part.notes?.map(onPage)),
  });
  const present = declaredNames(net);
  const constants = part.constants.map((each) => ({
    ...each,
    values: bySetName(each.values, part.valueSets, net.valueSets),
  }));
  for (const type of DECLARATIONS) {
    const missing = listOf({ ...part, constants }, type).filter(({ name }) => !present.has(name));
    if (missing.length > 0) result = withList(result, type, [...listOf(result, type), ...missing]);
  }
  const old = new Set(positioned(net).map(({ element }) => keyOf(element)));
  const fresh = positioned(result).filter(({ element, graphic }) => !old.has(keyOf(element)) && graphic.page === page);
  return { net: result, elements: fresh.map(({ element }) => element) };
}

export function duplicate(net: Net, elements: readonly NetElement[], offset: Point): Added {
  const [first] = positionedAmong(net, elements);
  return first ? paste(net, excerpt(net, elements), first.graphic.page, offset) : { net, elements };
}
