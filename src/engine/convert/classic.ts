import { DECLARED_TYPES, listOf, patched } from "../edit/update.ts";
import type { Arc, Description, Net } from "../net/net.ts";
import type { Problem } from "../problem.ts";
import { type Converted, lossOf } from "./losses.ts";
import { withoutParallels } from "./parallel-arcs.ts";

/** The net without constraints, solved places and fast transitions, for a class or format that has none. */
export function withoutConstraints(net: Net): Converted {
  const solved = net.places.filter((place) => place.solved);
  const fast = net.transitions.filter((transition) => transition.fast);
  return {
    net: patched(net, {
      constraints: undefined,
      places: net.places.map((place) => (place.solved ? patched(place, { solved: undefined }) : place)),
      transitions: net.transitions.map((each) => (each.fast ? patched(each, { fast: undefined }) : each)),
    }),
    losses: [
      ...lossOf("These constraints are left out", net.constraints ?? []),
      ...lossOf("These places are no longer solved, and stay at their first guess", solved),
      ...lossOf("These fast transitions are no longer at equilibrium, and run at their rates", fast),
    ],
  };
}

/** The net without events and constraints, and with a reset and an output arc for each assign arc that has such a form. */
export function classicNet(original: Net): Converted {
  const { net, losses } = withoutConstraints(original);
  const events = new Set(net.transitions.filter(({ kind }) => kind === "event").map(({ name }) => name));
  const kept = net.arcs.filter(({ transition }) => !events.has(transition));
  const assigns = kept.filter(({ kind }) => kind === "assign");
  const plainForm = (arc: Arc): Arc[] => {
    if (arc.kind !== "assign") return [arc];
    const { place, transition } = arc;
    return net.colours
      ? []
      : [
          { kind: "reset", place, transition, weight: "1" },
          { ...arc, kind: "output" },
        ];
  };
  return {
    net: patched(net, {
      transitions: net.transitions.filter(({ name }) => !events.has(name)),
      arcs: assigns.length > 0 ? withoutParallels(kept.flatMap(plainForm), Boolean(net.colours)) : kept,
      defaultColumns: net.defaultColumns?.filter((column) => !events.has(column.replace(/^#/, ""))),
    }),
    losses: [
      ...lossOf("These events are left out, so the file's model lacks what they do", [...events]),
      ...lossOf(
        `The assign arcs of these transitions ${net.colours ? "are left out" : "have become a reset and an output arc each"}`,
        assigns.map(({ transition }) => transition),
      ),
      ...losses,
    ],
  };
}

/** Names what has these parts of a description, which a format does not keep. */
export function lostDescriptions(net: Net, what: string, ...parts: (keyof Description)[]): Problem[] {
  const elements = [{ ...net, name: "the net" }, ...DECLARED_TYPES.flatMap((type) => listOf(net, type))];
  return lossOf(
    `The ${what} of these are not kept`,
    elements.filter(({ description }) => parts.some((part) => description?.[part])),
  );
}
