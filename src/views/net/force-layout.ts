import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Point } from "../../engine/net/graphics.ts";
import { type Graph, pause } from "./graph.ts";

const LINK_LENGTH = 60;
/** Nodes times steps: larger nets get fewer steps, and rely more on their first guess. */
const WORK = 120_000;
const NODES_PER_SLICE = 2000;

/** A spring layout. */
export async function forceLayout(graph: Graph): Promise<Point[]> {
  const nodes = firstGuess(graph).map((point, i) => ({
    ...point,
    radius: 16 + Math.min(graph.sizes[i].width, 90) / 4,
  }));
  const links = graph.links.map(([source, target]) => ({ source, target }));
  const steps = Math.min(300, Math.ceil(WORK / nodes.length));
  const simulation = forceSimulation(nodes)
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / steps))
    .force("links", forceLink(links).distance(LINK_LENGTH))
    .force(
      "charge",
      forceManyBody()
        .strength(-220)
        .distanceMax(8 * LINK_LENGTH),
    )
    .force(
      "room",
      forceCollide<(typeof nodes)[number]>((node) => node.radius),
    )
    .force("x", forceX().strength(nodes.length < 400 ? 0.02 : 0))
    .force("y", forceY().strength(nodes.length < 400 ? 0.05 : 0));
  const slice = Math.ceil(NODES_PER_SLICE / nodes.length);
  for (let step = 0; step < steps; step += slice) {
    simulation.tick(slice);
    await pause();
  }
  return nodes;
}

/** Breadth-first distances from `start`, over its component. */
function distancesFrom(start: number, neighbours: readonly number[][]): Map<number, number> {
  const distances = new Map([[start, 0]]);
  for (const [node, steps] of distances) {
    for (const next of neighbours[node]) if (!distances.has(next)) distances.set(next, steps + 1);
  }
  return distances;
}

/** Coordinates from the distances to four far-apart nodes, which untangles grids; components go in rows. */
function firstGuess({ sizes, links }: Graph): Point[] {
  const neighbours = sizes.map((): number[] => []);
  for (const [from, to] of links) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const points: Point[] = new Array(sizes.length);
  const rowWidth = 1.6 * LINK_LENGTH * Math.sqrt(sizes.length);
  const cursor = { x: 0, y: 0, rowHeight: 0 };
  for (let start = 0; start < sizes.length; start++) {
    if (points[start]) continue;
    const pivots = [distancesFrom(start, neighbours)];
    const members = [...pivots[0].keys()];
    const reach = (pivot: number, node: number) => pivots[pivot].get(node) ?? 0;
    for (let count = 1; count <= 4; count++) {
      const others = count === 1 ? [0] : [1, 2, 3].slice(0, count - 1);
      const remoteness = (node: number) => others.reduce((sum, pivot) => sum + Math.sqrt(reach(pivot, node)), 0);
      pivots.push(
        distancesFrom(
          members.reduce((a, b) => (remoteness(b) > remoteness(a) ? b : a)),
          neighbours,
        ),
      );
    }
    const side = 1.2 * LINK_LENGTH * Math.sqrt(members.length);
    const span = members.reduce((most, node) => Math.max(most, reach(1, node)), 1);
    if (cursor.x > rowWidth) Object.assign(cursor, { x: 0, y: cursor.y + cursor.rowHeight, rowHeight: 0 });
    for (const node of members) {
      const [u, v] = [(reach(1, node) - reach(2, node)) / span, (reach(3, node) - reach(4, node)) / span];
      points[node] = {
        x: cursor.x + (side * (1 + (u + v) / 1.4)) / 2 + 20 * Math.cos(2.4 * node) - rowWidth / 2,
        y: cursor.y + (side * (1 + (u - v) / 1.4)) / 2 + 20 * Math.sin(2.4 * node) - rowWidth / 2,
      };
    }
    cursor.x += side;
    cursor.rowHeight = Math.max(cursor.rowHeight, side);
  }
  return points;
}
