import { inSet } from "../../src/engine/net/net.ts";

const byKey = (key) => (a, b) => (key(a) < key(b) ? -1 : 1);
const tight = (formula) => formula.replace(/\s+/g, "");

/** A net without what a format may freely change: layout, the order of arcs, spacing, and entries that fall back. */
export function canonical(net) {
  const filled = (entries, sets) => sets.map((_, set) => tight(inSet(entries, set)));
  const bare = ({ graphics: _graphics, graphic: _graphic, ...rest }) => rest;
  const { subnets: _subnets, notes: _notes, ...rest } = net;
  return {
    ...rest,
    places: net.places.map((place) => ({ ...bare(place), marking: tight(place.marking) })),
    transitions: net.transitions.map((each) => ({ ...bare(each), rates: filled(each.rates, net.rateSets) })),
    constants: net.constants.map((each) => ({ ...each, values: filled(each.values, net.valueSets) })),
    arcs: net.arcs
      .map((arc) => ({ ...bare(arc), weight: tight(arc.weight) }))
      .sort(byKey((arc) => `${arc.transition} ${arc.kind} ${arc.place}`)),
  };
}
