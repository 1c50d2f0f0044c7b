import {
  endsOf,
  keyOf,
  keysOf,
  type NetElement,
  nodeElement,
  type Page,
  positioned,
} from "../../engine/edit/element.ts";
import { updateArcGraphics, updateGraphics } from "../../engine/edit/update.ts";
import type { Label, NodeGraphic, Point } from "../../engine/net/graphics.ts";
import type { Net, Place, Transition } from "../../engine/net/net.ts";
import { boundsOf, Occupancy } from "./geometry.ts";
import type { Graph } from "./graph.ts";
import { labelBox } from "./labels.ts";
import { sceneOf } from "./scene.ts";

/** The most nodes and links that are tried in layers, and that are tidied onto a grid. */
const [LAYERED_LIMIT, GRID_LIMIT] = [60, 400];

const lacksGraphics = (node: Place | Transition) => !node.graphics?.length;

/** Programs that write a file without drawing it tend to give all nodes the same few coordinates. */
function isPiledUp(net: Net): boolean {
  const graphics = [...net.places, ...net.transitions].flatMap((node) => node.graphics ?? []);
  // A reader that knows only the pages puts everything at the origin.
  const all = [...graphics, ...(net.subnets ?? [])];
  const spots = new Set(all.map(({ x, y, page }) => `${x} ${y} ${page}`));
  if (!net.subnets) return all.length > 2 * spots.size;
  return all.length > spots.size && all.every(({ x, y }) => x === 0 && y === 0);
}

export const needsLayout = (net: Net): boolean =>
  net.places.some(lacksGraphics) || net.transitions.some(lacksGraphics) || isPiledUp(net);

/** Gives graphics to the nodes that have none, and leaves the others where they are unless they lie in a heap. */
export async function withLayout(net: Net): Promise<Net> {
  if (!needsLayout(net)) return net;
  if (isPiledUp(net)) {
    let arranged = withGraphics(net, () => ({ x: 0, y: 0 }));
    for (const page of [undefined, ...(net.subnets ?? []).map(({ id }) => id)]) arranged = await layOut(arranged, page);
    return arranged;
  }
  const nodes = [...net.places, ...net.transitions];
  const placed = nodes.filter((node) => !lacksGraphics(node)).length;
  if (placed > 0 && nodes.length - placed <= Math.max(8, placed)) return besideNeighbours(net);
  const fresh = [
    ...net.places.filter(lacksGraphics).map(({ name }) => nodeElement("place", name)),
    ...net.transitions.filter(lacksGraphics).map(({ name }) => nodeElement("transition", name)),
  ];
  const taken = positioned(net).map(({ graphic }) => graphic);
  const corner = { x: taken.length > 0 ? boundsOf(taken).right + 100 : 40, y: 40 };
  return layOut(
    withGraphics(net, () => corner),
    undefined,
    fresh,
  );
}

function withGraphics(net: Net, graphicOf: (element: NetElement) => NodeGraphic): Net {
  const drawn = <Node extends Place | Transition>(type: "place" | "transition", node: Node): Node =>
    lacksGraphics(node) ? { ...node, graphics: [graphicOf(nodeElement(type, node.name))] } : node;
  return {
    ...net,
    places: net.places.map((place) => drawn("place", place)),
    transitions: net.transitions.map((transition) => drawn("transition", transition)),
  };
}

function besideNeighbours(net: Net): Net {
  const known = new Map(positioned(net).map(({ element, graphic }) => [keyOf(element), graphic]));
  const neighbours = new Map<string, string[]>();
  for (const arc of net.arcs) {
    const [place, transition] = endsOf(arc).map(keyOf);
    neighbours.set(place, [...(neighbours.get(place) ?? []), transition]);
    neighbours.set(transition, [...(neighbours.get(transition) ?? []), place]);
  }
  const room = new Occupancy([...known.values()], 60);
  const { left, bottom } = boundsOf([...known.values()]);
  return withGraphics(net, (element) => {
    const around = (neighbours.get(keyOf(element)) ?? []).flatMap((key) => known.get(key) ?? []);
    const page = around[0]?.page;
    const near = around.filter((graphic) => graphic.page === page);
    const mean = (axis: "x" | "y") =>
      Math.round(near.reduce((sum, point) => sum + point[axis], 0) / near.length / 10) * 10;
    const spot = room.claim(near.length > 0 ? { x: mean("x"), y: mean("y") } : { x: left, y: bottom + 70 });
    const graphic = page === undefined ? spot : { ...spot, page };
    known.set(keyOf(element), graphic);
    return graphic;
  });
}

async function arrange(graph: Graph): Promise<Point[]> {
  const size = graph.sizes.length + graph.links.length;
  const flows = size <= LAYERED_LIMIT && graph.links.length < graph.sizes.length;
  const layered = flows && (await import("./layered-layout.ts")).layeredLayout(graph);
  if (layered) return layered;
  const rough = await (await import("./force-layout.ts")).forceLayout(graph);
  return size <= GRID_LIMIT ? (await import("./grid-layout.ts")).gridLayout(graph, rough) : rough;
}

/** A label goes back to where there is room. */
const unpinned = ({ shown }: Label): Label => (shown === undefined ? {} : { shown });

/** Arranges a page afresh, or just some of its nodes, keeping their top left corner. */
export async function layOut(net: Net, page: Page, only?: readonly NetElement[]): Promise<Net> {
  const scene = sceneOf(net, { page });
  const chosen = only && keysOf(only);
  const nodes = scene.nodes.filter((node) => !node.border && (chosen?.has(node.key) ?? true));
  if (nodes.length === 0) return net;
  const index = new Map(nodes.map((node, i) => [node.key, i]));
  const links = new Map<string, [number, number]>();
  for (const { source, target } of scene.arcs) {
    const [from, to] = [index.get(source.key), index.get(target.key)];
    if (from !== undefined && to !== undefined && !links.has(`${to} ${from}`)) links.set(`${from} ${to}`, [from, to]);
  }
  const sizes = nodes.map(({ width, height, labels }) => {
    const boxes = labels.map(labelBox);
    return {
      width: Math.max(width, ...boxes.map((box) => box.right - box.left)),
      height: boxes.reduce((sum, box) => sum + box.bottom - box.top, height),
    };
  });
  const centres = await arrange({ sizes, links: [...links.values()] });
  const [before, after] = [boundsOf(nodes), boundsOf(centres)];
  const shifted = ({ x, y }: Point) => ({
    x: Math.round(x - after.left + before.left),
    y: Math.round(y - after.top + before.top),
  });
  const elements = nodes.map((node) => node.element);
  const moved = updateGraphics(net, elements, ({ labels }, element) => ({
    ...shifted(centres[index.get(keyOf(element)) ?? 0]),
    labels: labels && Object.fromEntries(Object.entries(labels).map(([role, label]) => [role, unpinned(label)])),
  }));
  const touched = scene.arcs.filter(({ source, target }) => index.has(source.key) || index.has(target.key));
  return updateArcGraphics(
    moved,
    touched.map((arc) => arc.element),
    ({ label }) => ({ bends: undefined, label: label && unpinned(label) }),
  );
}
