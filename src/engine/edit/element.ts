import type { NodeGraphic } from "../net/graphics.ts";
import type { Arc, ArcKind, Net, Place, Transition } from "../net/net.ts";
import type { Subject } from "../problem.ts";

export type NodeType = "place" | "transition";

/** One drawing of a node; a logical node has several. */
export interface NodeElement {
  readonly type: NodeType;
  readonly name: string;
  readonly copy: number;
}

export interface ArcElement {
  readonly type: "arc";
  readonly kind: ArcKind;
  readonly place: string;
  readonly transition: string;
}

/** Something on the canvas that can be selected. */
export type NetElement =
  | NodeElement
  | ArcElement
  | { readonly type: "subnet"; readonly id: number }
  | { readonly type: "note"; readonly index: number };

/** A subnet's id, or undefined for the top page. */
export type Page = number | undefined;

export const isNode = (element: NetElement): element is NodeElement =>
  element.type === "place" || element.type === "transition";

export const nodeElement = (type: NodeType, name: string, copy = 0): NodeElement => ({ type, name, copy });

export const arcElement = ({ kind, place, transition }: Omit<ArcElement, "type">): ArcElement => ({
  type: "arc",
  kind,
  place,
  transition,
});

export const arcKey = (arc: Omit<ArcElement, "type">): string => `arc ${arc.kind} ${arc.place} ${arc.transition}`;

export function keyOf(element: NetElement): string {
  if (element.type === "arc") return arcKey(element);
  if (element.type === "subnet") return `subnet ${element.id}`;
  if (element.type === "note") return `note ${element.index}`;
  return `${element.type} ${element.copy} ${element.name}`;
}

export const keysOf = (elements: readonly NetElement[]): Set<string> => new Set(elements.map(keyOf));

export const subjectKey = (subject: Subject): string =>
  subject.type === "arc" ? arcKey(subject) : `${subject.type} ${subject.name}`;

export function namesOf(elements: readonly NetElement[], type: NodeType): Set<string> {
  return new Set(elements.flatMap((element) => (element.type === type ? [element.name] : [])));
}

/** The place end and the transition end. */
export function endsOf(arc: Arc): [NodeElement, NodeElement] {
  return [
    nodeElement("place", arc.place, arc.graphic?.placeCopy),
    nodeElement("transition", arc.transition, arc.graphic?.transitionCopy),
  ];
}

export function nodesOf(net: Net, type: NodeType): readonly (Place | Transition)[] {
  return type === "place" ? net.places : net.transitions;
}

export function findNode(net: Net, { type, name }: Omit<NodeElement, "copy">): Place | Transition | undefined {
  return nodesOf(net, type).find((node) => node.name === name);
}

export function findArc(net: Net, { kind, place, transition }: Omit<ArcElement, "type">): Arc | undefined {
  return net.arcs.find((arc) => arc.kind === kind && arc.place === place && arc.transition === transition);
}

export interface Positioned {
  readonly element: NetElement;
  readonly graphic: NodeGraphic;
}

/** Every node drawing, coarse node and note, on all pages. */
export function positioned(net: Net): Positioned[] {
  const nodes = (type: NodeType) =>
    nodesOf(net, type).flatMap(({ name, graphics = [] }) =>
      graphics.map((graphic, copy) => ({ element: nodeElement(type, name, copy), graphic })),
    );
  return [
    ...nodes("place"),
    ...nodes("transition"),
    ...(net.subnets ?? []).map((graphic): Positioned => ({ element: { type: "subnet", id: graphic.id }, graphic })),
    ...(net.notes ?? []).map((graphic, index): Positioned => ({ element: { type: "note", index }, graphic })),
  ];
}

export function positionedAmong(net: Net, elements: readonly NetElement[]): Positioned[] {
  const keys = keysOf(elements);
  return positioned(net).filter(({ element }) => keys.has(keyOf(element)));
}

/** The ids of the subnets from the top page down to `page`. */
export function pathTo(net: Net, page: Page): number[] {
  const path: number[] = [];
  for (let id = page; id !== undefined && !path.includes(id); ) {
    const subnet = net.subnets?.find((candidate) => candidate.id === id);
    if (!subnet) break;
    path.unshift(id);
    id = subnet.page;
  }
  return path;
}

/** The elements, and all that lies at any depth inside the coarse nodes among them. */
export function withContents(net: Net, elements: readonly NetElement[]): NetElement[] {
  const ids = new Set(elements.flatMap((element) => (element.type === "subnet" ? [element.id] : [])));
  if (ids.size === 0) return [...elements];
  const inside = positioned(net).filter(({ graphic }) => pathTo(net, graphic.page).some((id) => ids.has(id)));
  return [...elements, ...inside.map(({ element }) => element)];
}
