import { type FlatNet, placeName, transitionName } from "./flat.ts";

type Groups = FlatNet["places"] | FlatNet["transitions"];

/** Names are spelt out only for the groups that a wanted name could belong to. */
function finder(groups: Groups, nameOf: (instance: number) => string): (name: string) => number | undefined {
  const spelt = new Set<Groups[number]>();
  const numbers = new Map<string, number>();
  const coloured = groups.filter((group) => ("slots" in group ? group.bindings : group.colours));
  return (name) => {
    if (numbers.has(name)) return numbers.get(name);
    for (const group of coloured) {
      if (spelt.has(group) || !name.startsWith(`${group.name}_`)) continue;
      spelt.add(group);
      for (let i = group.first + group.count - 1; i >= group.first; i--) numbers.set(nameOf(i), i);
    }
    return numbers.get(name);
  };
}

export interface Range {
  readonly first: number;
  readonly count: number;
}

export interface Instances {
  /** The instance of a coloured node with this name. */
  place(name: string): number | undefined;
  transition(name: string): number | undefined;
  /** All instances of each drawn node. */
  readonly places: ReadonlyMap<string, Range>;
  readonly transitions: ReadonlyMap<string, Range>;
}

function rangesOf(groups: Groups): Map<string, Range> {
  const ranges = new Map<string, Range>();
  for (const { name, first, count } of groups) {
    const before = ranges.get(name);
    ranges.set(name, { first: before?.first ?? first, count: (before?.count ?? 0) + count });
  }
  return ranges;
}

const known = new WeakMap<FlatNet, Instances>();

export function instancesOf(flat: FlatNet): Instances {
  const instances = known.get(flat) ?? {
    place: finder(flat.places, (place) => placeName(flat, place)),
    transition: finder(flat.transitions, (transition) => transitionName(flat, transition)),
    places: rangesOf(flat.places),
    transitions: rangesOf(flat.transitions),
  };
  known.set(flat, instances);
  return instances;
}

export function numbersIn({ first, count }: Range = { first: 0, count: 0 }): number[] {
  return Array.from({ length: count }, (_, i) => first + i);
}
