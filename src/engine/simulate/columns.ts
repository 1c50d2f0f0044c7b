import { type FlatNet, groupOf, instanceCount, labelsOf, placeName, transitionName } from "../net/flat.ts";
import { instancesOf, numbersIn, type Range } from "../net/instances.ts";
import type { Net } from "../net/net.ts";
import { InputError } from "../problem.ts";
import type { Column } from "../spec/trace.ts";
import { didYouMean } from "../suggest.ts";

/** A column, and what it adds up: a range of places or transitions, or one observer or constant. */
export interface Source extends Range {
  readonly column: Column;
}

function unlessInName(labels: readonly string[]): Pick<Column, "labels"> {
  return labels.some((label) => label.includes("_")) ? { labels } : {};
}

function placeSource(flat: FlatNet, place: number): Source {
  const { name, kind, colours, first } = groupOf(flat.places, place);
  const column: Column = {
    name: placeName(flat, place),
    type: "place",
    stepwise: kind === "discrete",
    ...(colours && { instanceOf: name }),
    ...unlessInName(labelsOf(colours, place - first)),
  };
  return { column, first: place, count: 1 };
}

function transitionSource(flat: FlatNet, transition: number): Source {
  const { name, kind, bindings, first } = groupOf(flat.transitions, transition);
  return {
    column: {
      name: transitionName(flat, transition),
      type: "transition",
      stepwise: kind !== "continuous",
      instanceOf: name,
      ...unlessInName(labelsOf(bindings, transition - first)),
    },
    first: transition,
    count: 1,
  };
}

function totalOf(source: Source): Source {
  const { name, instanceOf } = source.column;
  return {
    ...source,
    column: { ...source.column, name: `#${name}`, type: "total", ...(instanceOf && { instanceOf: `#${instanceOf}` }) },
  };
}

function isUnfolded(flat: FlatNet, range: Range | undefined, name: string): range is Range {
  return range !== undefined && transitionName(flat, range.first) !== name;
}

/** One for each declared name. */
function drawnSources(net: Net, flat: FlatNet): Source[] {
  const instances = instancesOf(flat);
  const one = (name: string, type: "observer" | "constant", first: number): Source => ({
    column: { name, type, stepwise: false },
    first,
    count: 1,
  });
  const transitions = net.transitions.map(({ name, kind }): Source => {
    const range = instances.transitions.get(name);
    const column: Column = {
      name,
      type: "transition",
      stepwise: kind !== "continuous",
      ...(isUnfolded(flat, range, name) && { folded: true }),
    };
    return { column, first: range?.first ?? 0, count: range?.count ?? 0 };
  });
  return [
    ...flat.places.map(
      ({ name, kind, colours, first, count }): Source => ({
        column: {
          name,
          type: "place",
          stepwise: kind === "discrete",
          ...(colours && { folded: true, instances: count }),
        },
        first,
        count,
      }),
    ),
    ...net.observers.flatMap(({ name, alias }, i) => [
      one(name, "observer", i),
      ...(alias ? [one(alias, "observer", i)] : []),
    ]),
    ...transitions,
    ...transitions.map(totalOf),
    ...net.constants.map(({ name }, i) => one(name, "constant", i)),
  ];
}

/** Every column that can be asked for. `unfolded` adds the instances of coloured places and transitions. */
export function listColumns(net: Net, flat: FlatNet, { unfolded = false }: { unfolded?: boolean } = {}): Column[] {
  return drawnSources(net, flat).flatMap((source) => {
    const { type, folded } = source.column;
    if (!unfolded || !folded || type === "total") return [source.column];
    return [
      source.column,
      ...numbersIn(source).map((i) => (type === "place" ? placeSource : transitionSource)(flat, i).column),
    ];
  });
}

/** Without names: the net's default columns, or else every unfolded place. */
export function sourcesOf(net: Net, flat: FlatNet, names = net.defaultColumns): Source[] {
  if (!names) return Array.from({ length: instanceCount(flat.places) }, (_, place) => placeSource(flat, place));
  const instances = instancesOf(flat);
  const drawn = new Map(drawnSources(net, flat).map((source) => [source.column.name, source]));
  const ofInstance = (name: string): Source | undefined => {
    const place = instances.place(name);
    if (place !== undefined) return placeSource(flat, place);
    const transition = instances.transition(name.replace(/^#/, ""));
    if (transition === undefined) return undefined;
    return name.startsWith("#") ? totalOf(transitionSource(flat, transition)) : transitionSource(flat, transition);
  };
  return names.map((name) => {
    const source = drawn.get(name) ?? ofInstance(name);
    if (source) return source;
    throw new InputError(
      `There is no place, transition, observer or constant ${name} to show.${didYouMean(name, drawn.keys())}`,
    );
  });
}
