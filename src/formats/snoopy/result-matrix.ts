import { type Net, TRANSITION_KINDS } from "../../engine/net/net.ts";
import type { TypedObserver } from "./observer-types.ts";

export interface ResultColumn {
  readonly nodeClass: "Place" | "Transition";
  readonly name: string;
  /** Absent if it depends on how Snoopy unfolds the net. */
  readonly position?: number;
}

/**
 * Snoopy finds a curve by its position in one of two matrices: that of the continuous and then the discrete places,
 * and that of the transitions, kind by kind. Observers follow the nodes. Unfolding sorts the nodes of a kind by name,
 * and leaves out those that have no arc. The result is by name and by alias.
 */
export function resultColumns(net: Net, observers: readonly TypedObserver[]): Map<string, ResultColumn> {
  const joined = new Set(net.arcs.flatMap(({ place, transition }) => [place, transition]));
  const inOrder = (nodes: Net["places" | "transitions"], kinds: readonly string[]) =>
    kinds.flatMap((kind) => {
      const names = nodes.filter((node) => node.kind === kind).map(({ name }) => name);
      return net.colours ? names.filter((name) => joined.has(name)).sort() : names;
    });
  const columns = new Map<string, ResultColumn>();
  for (const [nodeClass, nodes] of [
    ["Place", inOrder(net.places, ["continuous", "discrete"])],
    ["Transition", inOrder(net.transitions, TRANSITION_KINDS)],
  ] as const) {
    for (const [position, name] of nodes.entries()) columns.set(name, { nodeClass, name, position });
    for (const [k, { name, alias }] of observers.filter((each) => each.nodeClass === nodeClass).entries()) {
      const column = { nodeClass, name, position: net.colours ? undefined : nodes.length + k };
      for (const key of alias === undefined ? [name] : [name, alias]) columns.set(key, column);
    }
  }
  return columns;
}
