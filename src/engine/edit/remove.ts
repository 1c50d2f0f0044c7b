import type { Net, Place, Transition } from "../net/net.ts";
import { arcKey, endsOf, keyOf, keysOf, type NetElement, type NodeType, nodeElement, withContents } from "./element.ts";
import { type DeclaredType, listOf, patched, withArcGraphic, withList } from "./update.ts";

const unlessEmpty = <T>(list: readonly T[] | undefined) => (list?.length ? list : undefined);

/** Removes elements with their arcs, and coarse nodes with their contents. A logical node goes with its last copy. */
export function remove(net: Net, elements: readonly NetElement[]): Net {
  const gone = keysOf(withContents(net, elements));
  const copyAfter = new Map<string, number>();
  const survivors = <Node extends Place | Transition>(type: NodeType, nodes: readonly Node[]) =>
    nodes.flatMap((node) => {
      const keys = (node.graphics?.length ? node.graphics : [0]).map((_, copy) =>
        keyOf(nodeElement(type, node.name, copy)),
      );
      const kept = keys.filter((key) => !gone.has(key));
      if (kept.length === keys.length) return [node];
      for (const [copy, key] of kept.entries()) copyAfter.set(key, copy);
      return kept.length > 0 ? [{ ...node, graphics: node.graphics?.filter((_, copy) => !gone.has(keys[copy])) }] : [];
    });
  const places = survivors("place", net.places);
  const transitions = survivors("transition", net.transitions);
  const arcs = net.arcs.flatMap((arc) => {
    const ends = endsOf(arc);
    if (gone.has(arcKey(arc)) || ends.some((end) => gone.has(keyOf(end)))) return [];
    const [placeCopy, transitionCopy] = ends.map((end) => (copyAfter.get(keyOf(end)) ?? end.copy) || undefined);
    return [withArcGraphic(arc, { placeCopy, transitionCopy })];
  });
  return withoutLostColumns(
    net,
    patched(net, {
      places,
      transitions,
      arcs,
      subnets: unlessEmpty(net.subnets?.filter(({ id }) => !gone.has(keyOf({ type: "subnet", id })))),
      notes: unlessEmpty(net.notes?.filter((_, index) => !gone.has(keyOf({ type: "note", index })))),
    }),
  );
}

/** Removes a declaration, or a node with all its copies. Formulas that use it stay, and are reported by the check. */
export function removeDeclared(net: Net, type: DeclaredType, name: string): Net {
  const rest = withList(
    net,
    type,
    listOf(net, type).filter((item) => item.name !== name),
  );
  const arcs = type === "place" || type === "transition" ? net.arcs.filter((arc) => arc[type] !== name) : net.arcs;
  return withoutLostColumns(net, { ...rest, arcs });
}

export function withoutLostColumns(before: Net, after: Net): Net {
  const columnsOf = (net: Net) =>
    new Set([
      ...[...net.places, ...net.transitions, ...net.constants, ...net.observers].map(({ name }) => name),
      ...net.observers.flatMap(({ alias }) => alias ?? []),
    ]);
  if (!after.defaultColumns) return after;
  const [had, has] = [columnsOf(before), columnsOf(after)];
  const kept = after.defaultColumns.filter((column) => has.has(column) || !had.has(column));
  return patched(after, { defaultColumns: unlessEmpty(kept) });
}
