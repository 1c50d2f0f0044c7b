import type { NodeGraphic } from "../net/graphics.ts";
import type { Arc, ArcKind, Net, Place, PlaceKind, Transition, TransitionKind } from "../net/net.ts";
import { connectionProblem, isOutgoing } from "../net/rules.ts";
import { describeSubject, InputError } from "../problem.ts";
import { capitalised } from "../wording.ts";
import { arcElement, findArc, isNode, type NetElement, type NodeType, nodeElement } from "./element.ts";
import { declaredNames, freshName } from "./names.ts";
import { withArcGraphic } from "./update.ts";

/** A net after an edit, with what the edit made. */
export interface Added {
  readonly net: Net;
  readonly elements: readonly NetElement[];
}

/** An arc kind as one draws it: the direction tells the two standard kinds apart. */
export type ArcStyle = "standard" | Exclude<ArcKind, "input" | "output">;

export const ARC_STYLES: readonly ArcStyle[] = [
  "standard",
  "read",
  "inhibitor",
  "equal",
  "reset",
  "modifier",
  "assign",
];

export const styleOf = (kind: ArcKind): ArcStyle => (kind === "input" || kind === "output" ? "standard" : kind);

export const DEFAULT_RATES: Readonly<Record<TransitionKind, string>> = {
  stochastic: "MassAction(1)",
  continuous: "MassAction(1)",
  immediate: "1",
  deterministic: "1",
  scheduled: "_SimStart, 1, _SimEnd",
  event: "",
};

export const DEFAULT_TRIGGER = "time >= 1";

export function addPlace(net: Net, kind: PlaceKind, at: NodeGraphic): Added {
  const name = freshName(declaredNames(net), "place");
  const place: Place = {
    name,
    kind,
    ...(net.colours ? { marking: "0`all", colourSet: "Dot" } : { marking: "0" }),
    graphics: [at],
  };
  return { net: { ...net, places: [...net.places, place] }, elements: [nodeElement("place", name)] };
}

export function addTransition(net: Net, kind: TransitionKind, at: NodeGraphic): Added {
  const name = freshName(declaredNames(net), "transition");
  const transition: Transition = {
    name,
    kind,
    rates: [DEFAULT_RATES[kind]],
    ...(kind === "event" && { condition: DEFAULT_TRIGGER }),
    graphics: [at],
  };
  return {
    net: { ...net, transitions: [...net.transitions, transition] },
    elements: [nodeElement("transition", name)],
  };
}

/** Page 1 is Snoopy's top page, so ids start at 2. */
export const freshSubnetId = (net: Net): number => Math.max(1, ...(net.subnets ?? []).map(({ id }) => id)) + 1;

export function addSubnet(net: Net, kind: NodeType, at: NodeGraphic): Added {
  const subnet = { id: freshSubnetId(net), name: freshName(declaredNames(net), "subnet"), kind, ...at };
  return { net: { ...net, subnets: [...(net.subnets ?? []), subnet] }, elements: [{ type: "subnet", id: subnet.id }] };
}

export function addNote(net: Net, at: NodeGraphic): Added {
  const notes = [...(net.notes ?? []), { ...at, text: "Comment" }];
  return { net: { ...net, notes }, elements: [{ type: "note", index: notes.length - 1 }] };
}

/** In a coloured net, a variable of the place's colour set if there is one. */
export function defaultWeight(net: Net, { colourSet = "Dot" }: Place): string {
  if (!net.colours) return "1";
  if (colourSet === "Dot") return "dot";
  return net.colours.variables.find((variable) => variable.colourSet === colourSet)?.name ?? "all";
}

/** The arc that a drag from one element to another would draw, or why there is none. */
export function arcBetween(net: Net, style: ArcStyle, from: NetElement, to: NetElement): Arc | string {
  if (from.type === "subnet" || to.type === "subnet")
    return "A coarse node takes no arcs: connect to a node inside it.";
  if (!isNode(from) || !isNode(to)) return "An arc joins a place and a transition.";
  if (from.type === to.type) return `An arc cannot join two ${from.type}s.`;
  const outwards = from.type === "transition";
  if (style !== "standard" && outwards !== isOutgoing(style))
    return `${/^[aie]/.test(style) ? "An" : "A"} ${style} arc runs from a ${to.type} to a ${from.type}.`;
  const [placeEnd, transitionEnd] = outwards ? [to, from] : [from, to];
  const place = net.places.find(({ name }) => name === placeEnd.name);
  const transition = net.transitions.find(({ name }) => name === transitionEnd.name);
  if (!place || !transition) return "This node is no longer in the net.";
  const kind = style !== "standard" ? style : outwards ? "output" : "input";
  const arc: Arc = { kind, place: place.name, transition: transition.name, weight: defaultWeight(net, place) };
  if (findArc(net, arc)) return `The ${describeSubject(arcElement(arc))} is already there.`;
  const copies = { placeCopy: placeEnd.copy || undefined, transitionCopy: transitionEnd.copy || undefined };
  const problem = connectionProblem(kind, place.kind, transition.kind);
  return problem ? `${capitalised(problem)}.` : withArcGraphic(arc, copies);
}

export function connect(net: Net, style: ArcStyle, from: NetElement, to: NetElement): Added {
  const arc = arcBetween(net, style, from, to);
  if (typeof arc === "string") throw new InputError(arc);
  return { net: { ...net, arcs: [...net.arcs, arc] }, elements: [arcElement(arc)] };
}
