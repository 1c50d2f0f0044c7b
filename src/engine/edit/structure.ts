import type { NodeGraphic } from "../net/graphics.ts";
import type { Net } from "../net/net.ts";
import { describeSubject, InputError, type Problem, warning } from "../problem.ts";
import { type Added, addSubnet, freshSubnetId } from "./add.ts";
import type { Outcome } from "./change.ts";
import {
  arcElement,
  arcKey,
  endsOf,
  findNode,
  isNode,
  keyOf,
  keysOf,
  type NetElement,
  type NodeElement,
  type NodeType,
  type Page,
  pathTo,
  positioned,
  positionedAmong,
  withContents,
} from "./element.ts";
import { declaredFields } from "./fields.ts";
import { mapFormulas } from "./formulas.ts";
import { meanOf, move, setBends } from "./move.ts";
import { removeDeclared } from "./remove.ts";
import { renameInFormula } from "./rename.ts";
import { patched, update, updateGraphics, withArcGraphic } from "./update.ts";

/** The arcs with exactly one end among the elements or inside them. */
function crossingArcs(net: Net, elements: readonly NetElement[]) {
  const inside = keysOf(withContents(net, elements));
  return net.arcs.flatMap((arc) => {
    const ends = endsOf(arc).filter((end) => inside.has(keyOf(end)));
    return ends.length === 1 ? [{ arc: arcElement(arc), inner: ends[0] }] : [];
  });
}

export function moveToPage(net: Net, elements: readonly NetElement[], page: Page): Net {
  const path = pathTo(net, page);
  if (elements.some((element) => element.type === "subnet" && path.includes(element.id))) {
    throw new InputError("A coarse node cannot go inside itself.");
  }
  const straightened = setBends(
    net,
    crossingArcs(net, elements).map(({ arc }) => arc),
    [],
  );
  return updateGraphics(straightened, elements, () => ({ page }));
}

/** Puts elements into a new coarse node: a place if only places of theirs touch the rest, and else a transition. */
export function coarsen(net: Net, elements: readonly NetElement[]): Added {
  const graphics = positionedAmong(net, elements).map(({ graphic }) => graphic);
  if (graphics.length === 0) throw new InputError("Select the nodes to put into a coarse node.");
  const border = crossingArcs(net, elements);
  const kind = border.length > 0 && border.every(({ inner }) => inner.type === "place") ? "place" : "transition";
  const added = addSubnet(net, kind, patched<NodeGraphic>(meanOf(graphics), { page: graphics[0].page }));
  return { ...added, net: moveToPage(added.net, elements, freshSubnetId(net)) };
}

/** Replaces a coarse node by what it holds, centred where it was. */
export function flattenSubnet(net: Net, id: number): Added {
  const subnet = net.subnets?.find((candidate) => candidate.id === id);
  if (!subnet) return { net, elements: [] };
  const contents = positioned(net).filter(({ graphic }) => graphic.page === id);
  const elements = contents.map(({ element }) => element);
  const centre = contents.length > 0 ? meanOf(contents.map(({ graphic }) => graphic)) : subnet;
  const lifted = move(moveToPage(net, elements, subnet.page), elements, {
    x: subnet.x - centre.x,
    y: subnet.y - centre.y,
  });
  const subnets = lifted.subnets?.filter((other) => other.id !== id);
  return { net: patched(lifted, { subnets: subnets?.length ? subnets : undefined }), elements };
}

/** Draws a node once more. */
export function addLogicalCopy(net: Net, element: NodeElement, at: NodeGraphic): Added {
  const graphics = findNode(net, element)?.graphics ?? [];
  const copy = patched({ ...graphics[element.copy], ...at }, { page: at.page });
  return {
    net: update(net, element.type, element.name, { graphics: [...graphics, copy] }),
    elements: [{ ...element, copy: graphics.length }],
  };
}

/** Names what a node had of its own, and loses as a copy of another. */
function lossesOf(net: Net, type: NodeType, name: string, keeper: string): Problem[] {
  const [own, kept] = [name, keeper].map((each) => {
    const node = findNode(net, { type, name: each });
    return node ? declaredFields(net, type, node).slice(1) : [];
  });
  const lost = own
    .filter(({ value }, i) => value !== "" && value !== kept[i].value)
    .map(({ label, kind, value }) => `${label.toLowerCase()} ${kind === "flag" ? "flag" : value}`);
  const { notes, annotation } = findNode(net, { type, name })?.description ?? {};
  if (notes || annotation) lost.push("notes and annotations");
  return lost.length > 0
    ? [warning(`${name} is now a copy of ${keeper}, and has lost its ${lost.join(", its ")}.`)]
    : [];
}

/** Makes the selected places, or transitions, copies of the first. The log names the markings and rates that go. */
export function makeLogical(net: Net, elements: readonly NetElement[]): Outcome {
  const nodes = elements.filter(isNode);
  const keeper = nodes[0] && findNode(net, nodes[0]);
  if (!keeper || nodes.some((node) => node.type !== nodes[0].type || findNode(net, node)?.kind !== keeper.kind)) {
    throw new InputError("Only places, or only transitions, of one kind can become one logical node.");
  }
  const { type } = nodes[0];
  let graphics = keeper.graphics ?? [];
  let result = net;
  const log: Problem[] = [];
  for (const name of new Set(nodes.map((node) => node.name))) {
    if (name === keeper.name) continue;
    log.push(...lossesOf(net, type, name, keeper.name));
    const taken = new Set(result.arcs.map(arcKey));
    const arcs = result.arcs.map((arc) => {
      if (arc[type] !== name) return arc;
      const copy = `${type}Copy` as const;
      const moved = withArcGraphic(
        { ...arc, [type]: keeper.name },
        { [copy]: graphics.length + (arc.graphic?.[copy] ?? 0) },
      );
      if (!taken.has(arcKey(moved))) return moved;
      throw new InputError(`Not joined: the ${describeSubject(arcElement(moved))} would be there twice.`);
    });
    graphics = [...graphics, ...(findNode(net, { type, name })?.graphics ?? [])];
    result = mapFormulas(removeDeclared({ ...result, arcs }, type, name), (text, { locals }) =>
      locals?.includes(name) ? text : renameInFormula(text, name, keeper.name),
    );
  }
  return { net: update(result, type, keeper.name, { graphics }), elements: [nodes[0]], log };
}

/** Draws a logical node only at this copy, with all its arcs. */
export function gatherCopies(net: Net, element: NodeElement): Added {
  const { type, name, copy } = element;
  const arcs = net.arcs.map((arc) => {
    if (arc[type] !== name) return arc;
    const stays = (arc.graphic?.[`${type}Copy`] ?? 0) === copy;
    return withArcGraphic(arc, { [`${type}Copy`]: undefined, bends: stays ? arc.graphic?.bends : undefined });
  });
  const graphics = findNode(net, element)?.graphics?.slice(copy, copy + 1);
  return { net: update({ ...net, arcs }, type, name, { graphics }), elements: [{ ...element, copy: 0 }] };
}
