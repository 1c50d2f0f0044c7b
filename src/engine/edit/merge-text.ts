import type { Arc, Net, Place, Transition } from "../net/net.ts";
import type { Rename } from "./change.ts";
import { arcKey } from "./element.ts";
import { listOf, patched } from "./update.ts";

const RENAMEABLE = ["place", "transition", "constant", "function", "observer"] as const;

/** In a list that kept its length, a new name in the position of a vanished one is a rename. */
function renamesIn(type: Rename["type"], before: readonly string[], after: readonly string[]): Rename[] {
  if (before.length !== after.length) return [];
  const [had, has] = [new Set(before), new Set(after)];
  const renames = before.flatMap((from, i) =>
    has.has(from) || had.has(after[i]) ? [] : [{ type, from, to: after[i] }],
  );
  // Several at once mean that other text was pasted in.
  return renames.length === 1 ? renames : [];
}

/**
 * The net that was typed, with all that text does not say taken from the `current` one: layout, hierarchy,
 * styling, and the other rate sets if it names none. What was cut and then pasted back is found in `earlier`.
 */
export function mergeText(current: Net, typed: Net, earlier: Net = current): { net: Net; renames: Rename[] } {
  const namesOf = (net: Net, type: (typeof RENAMEABLE)[number]) => listOf(net, type).map(({ name }) => name);
  const renames = [
    ...RENAMEABLE.flatMap((type) => renamesIn("name", namesOf(current, type), namesOf(typed, type))),
    ...renamesIn("valueSet", current.valueSets, typed.valueSets),
    ...renamesIn("rateSet", current.rateSets, typed.rateSets),
  ];
  const oldName = (name: string) => renames.find(({ type, to }) => type === "name" && to === name)?.from ?? name;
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
  const net = patched(typed, {
    places: typed.places.map((place) => patched(place, { graphics: places.get(oldName(place.name))?.graphics })),
    transitions: typed.transitions.map(transition),
    arcs,
    rateSets: keepsRateSets ? current.rateSets : typed.rateSets,
    subnets: current.subnets,
    notes: current.notes,
    amountUnit: current.amountUnit,
  });
  return { net, renames };
}
