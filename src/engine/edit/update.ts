import type { ArcGraphic, NodeGraphic, NodeLabel, Note, Subnet } from "../net/graphics.ts";
import type {
  Arc,
  BySet,
  ColourFunction,
  ColourSet,
  Constant,
  Constraint,
  Net,
  NetFunction,
  Observer,
  Place,
  Transition,
  Variable,
} from "../net/net.ts";
import { describeSubject, InputError, type Subject } from "../problem.ts";
import { type ArcElement, arcElement, arcKey, keyOf, keysOf, type NetElement, nodeElement } from "./element.ts";

export interface Declared {
  place: Place;
  transition: Transition;
  constant: Constant;
  function: NetFunction;
  observer: Observer;
  constraint: Constraint;
  colourSet: ColourSet;
  variable: Variable;
  colourFunction: ColourFunction;
}

export type DeclaredType = keyof Declared;

const NET_LISTS = {
  place: "places",
  transition: "transitions",
  constant: "constants",
  function: "functions",
  observer: "observers",
  constraint: "constraints",
} as const;
const COLOUR_LISTS = { colourSet: "sets", variable: "variables", colourFunction: "functions" } as const;

export const DECLARED_TYPES = Object.keys({ ...NET_LISTS, ...COLOUR_LISTS }) as DeclaredType[];

export const isColourType = (type: DeclaredType): type is keyof typeof COLOUR_LISTS => type in COLOUR_LISTS;

export function listOf<Type extends DeclaredType>(net: Net, type: Type): readonly Declared[Type][] {
  const any: DeclaredType = type;
  const list = isColourType(any) ? net.colours?.[COLOUR_LISTS[any]] : net[NET_LISTS[any]];
  return (list ?? []) as readonly Declared[Type][];
}

export function withList<Type extends DeclaredType>(net: Net, type: Type, list: readonly Declared[Type][]): Net {
  const any: DeclaredType = type;
  if (any === "constraint" && list.length === 0) return patched(net, { constraints: undefined });
  if (!isColourType(any)) return { ...net, [NET_LISTS[any]]: list };
  return net.colours ? { ...net, colours: { ...net.colours, [COLOUR_LISTS[any]]: list } } : net;
}

/** A copy with the changes made; a property changed to undefined is left out, as it would be once saved. */
export function patched<T extends object>(item: T, changes: Partial<T>): T {
  const result = { ...item, ...changes };
  for (const key in result) if (result[key] === undefined) delete result[key];
  return result;
}

/** The properties that are defined, or nothing if there are none. */
export function present<T extends object>(properties: T): T | undefined {
  const defined = patched(properties, {});
  return Object.keys(defined).length > 0 ? defined : undefined;
}

export function update<Type extends DeclaredType>(
  net: Net,
  type: Type,
  name: string,
  changes: Partial<Declared[Type]>,
): Net {
  const list = listOf(net, type);
  if (list.filter((item) => item.name === name).length > 1) {
    throw new InputError(`There is more than one ${describeSubject({ type, name })}. Rename one in the text first.`);
  }
  return withList(
    net,
    type,
    list.map((item) => (item.name === name ? patched(item, changes) : item)),
  );
}

export function updateArc(net: Net, element: ArcElement, changes: Partial<Arc>): Net {
  const key = arcKey(element);
  return { ...net, arcs: net.arcs.map((arc) => (arcKey(arc) === key ? patched(arc, changes) : arc)) };
}

export function updateSubnet(net: Net, id: number, changes: Partial<Subnet>): Net {
  return { ...net, subnets: net.subnets?.map((subnet) => (subnet.id === id ? patched(subnet, changes) : subnet)) };
}

export function updateNote(net: Net, index: number, changes: Partial<Note>): Net {
  return { ...net, notes: net.notes?.map((note, i) => (i === index ? patched(note, changes) : note)) };
}

export function findSubject(net: Net, subject: Subject): Declared[DeclaredType] | Arc | undefined {
  if (subject.type === "arc") return net.arcs.find((arc) => arcKey(arc) === arcKey(subject));
  return listOf(net, subject.type).find(({ name }) => name === subject.name);
}

export function withEntry(entries: BySet, set: number, text: string): BySet {
  const result = Array.from({ length: Math.max(entries.length, set + 1) }, (_, i) =>
    i === set ? text : (entries[i] ?? ""),
  );
  while (result.length > 1 && result.at(-1) === "") result.pop();
  return result;
}

/** Changes the drawing of the nodes, coarse nodes and notes among `elements`. */
export function updateGraphics(
  net: Net,
  elements: readonly NetElement[],
  change: (graphic: NodeGraphic, element: NetElement) => Partial<NodeGraphic>,
): Net {
  const keys = keysOf(elements);
  const changed = <Graphic extends NodeGraphic>(graphic: Graphic, element: NetElement): Graphic =>
    keys.has(keyOf(element)) ? patched(graphic, change(graphic, element) as Partial<Graphic>) : graphic;
  const redrawn = <Node extends Place | Transition>(type: "place" | "transition", node: Node): Node => {
    const graphics = node.graphics?.map((graphic, copy) => changed(graphic, nodeElement(type, node.name, copy)));
    return graphics?.some((graphic, copy) => graphic !== node.graphics?.[copy]) ? { ...node, graphics } : node;
  };
  return patched(net, {
    places: net.places.map((place) => redrawn("place", place)),
    transitions: net.transitions.map((transition) => redrawn("transition", transition)),
    subnets: net.subnets?.map((subnet) => changed(subnet, { type: "subnet", id: subnet.id })),
    notes: net.notes?.map((note, index) => changed(note, { type: "note", index })),
  });
}

export function withArcGraphic(arc: Arc, changes: Partial<ArcGraphic>): Arc {
  return patched(arc, { graphic: present({ ...arc.graphic, ...changes }) });
}

export function updateArcGraphics(
  net: Net,
  elements: readonly NetElement[],
  change: (graphic: ArcGraphic, element: ArcElement) => Partial<ArcGraphic>,
): Net {
  if (!elements.some(({ type }) => type === "arc")) return net;
  const keys = keysOf(elements);
  const arcs = net.arcs.map((arc) =>
    keys.has(arcKey(arc)) ? withArcGraphic(arc, change(arc.graphic ?? {}, arcElement(arc))) : arc,
  );
  return { ...net, arcs };
}

/** Moves, shows or hides one label of each element. An arc has only its `weight`. */
export function updateLabel(
  net: Net,
  elements: readonly NetElement[],
  role: NodeLabel | "weight",
  changes: NonNullable<ArcGraphic["label"]>,
): Net {
  if (role === "weight")
    return updateArcGraphics(net, elements, ({ label = {} }) => ({ label: patched(label, changes) }));
  const labelled = elements.filter((element) => element.type !== "note");
  return updateGraphics(net, labelled, ({ labels }) => ({
    labels: { ...labels, [role]: patched(labels?.[role] ?? {}, changes) },
  }));
}
