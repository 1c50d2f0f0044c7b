import type { Arc, Net, Place, Transition } from "../net/net.ts";
import type { Rename } from "./change.ts";
import { arcKey } from "./element.ts";
import { findRenames } from "./find-renames.ts";
import { DECLARED_TYPES, isColourType, listOf, patched, present, withList } from "./update.ts";

/**
 * The net that was typed, with all that text does not say taken from the `current` one: layout, hierarchy,
 * styling, notes, annotations, and the other rate sets if it names none. What was cut and then pasted back is found in `earlier`.
 */
export function mergeText(current: Net, typed: Net, earlier: Net = current): { net: Net; renames: Rename[] } {
  const renames = findRenames(current, typed);
  const oldNames = new Map(renames.filter(({ type }) => type === "name").map(({ from, to }) => [to, from]));
  const oldName = (name: string) => oldNames.get(name) ?? name;
  const byName = <Node extends Place | Transition>(...lists: (readonly Node[])[]) =>
    new Map(lists.flat().map((node) => [node.name, node]));
  const places = byName(earlier.places, current.places);
  const transitions = byName(earlier.transitions, current.transitions);
  const keepsRateSets = typed.rateSets.length === 1 && current.rateSets.length > 1;

  const transition = (fresh: Transition): Transition => {
    const old = transitions.get(oldName(fresh.name));
    const inherits = keepsRateSets && old?.kind === fresh.kind;
    return patched(fresh, {
      graphics: old?.graphics,
      rates: inherits ? [fresh.rates[0], ...old.rates.slice(1)] : fresh.rates,
    });
  };
  const oldKey = (arc: Arc) =>
    arcKey({ kind: arc.kind, place: oldName(arc.place), transition: oldName(arc.transition) });
  const drawn = new Map([...earlier.arcs, ...current.arcs].map((arc) => [arcKey(arc), arc]));
  // The text groups arcs by transition; their order must not change for that alone.
  const rank = new Map(current.arcs.map((arc, i) => [arcKey(arc), i]));
  const rankOf = (arc: Arc) => rank.get(oldKey(arc)) ?? rank.size;
  const arcs = typed.arcs
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map((arc) => {
      const old = drawn.get(oldKey(arc));
      return patched(arc, { graphic: old?.graphic, comment: arc.comment ?? old?.comment });
    });
  let net = patched(typed, {
    places: typed.places.map((place) => patched(place, { graphics: places.get(oldName(place.name))?.graphics })),
    transitions: typed.transitions.map(transition),
    arcs,
    rateSets: keepsRateSets ? current.rateSets : typed.rateSets,
    subnets: current.subnets,
    notes: current.notes,
    amountUnit: current.amountUnit,
    description: current.description,
  });
  for (const type of DECLARED_TYPES) {
    const known = [...listOf(earlier, type), ...listOf(current, type)];
    const descriptions = new Map(known.map(({ name, description }) => [name, description]));
    const isTyped = type !== "function" && !isColourType(type);
    const described = listOf(net, type).map((item) => {
      const old = descriptions.get(isColourType(type) ? item.name : oldName(item.name));
      const { label, unit } = item.description ?? {};
      return old ? patched(item, { description: isTyped ? present({ ...old, label, unit }) : old }) : item;
    });
    net = withList(net, type, described);
  }
  return { net, renames };
}
