import dagre from "@dagrejs/dagre";
import type { Point } from "../../engine/net/graphics.ts";
import { boundsOf, distanceToSegment } from "./geometry.ts";
import type { Arrangement, Graph } from "./graph.ts";

const CLEARANCE = 24;
/** The shape of the space that a drawing usually gets. */
const FRAME = { width: 5, height: 3 };

/** Layers from left to right or from the top down, whichever can be shown larger. */
export function layeredLayout(graph: Graph): Arrangement {
  const [across, down] = [inLayers(graph, "LR"), inLayers(graph, "TB")];
  return extent(down) < 0.85 * extent(across) ? down : across;
}

function extent({ centres }: Arrangement): number {
  const { left, top, right, bottom } = boundsOf(centres);
  return Math.max((right - left + 80) / FRAME.width, (bottom - top + 60) / FRAME.height);
}

function inLayers({ sizes, links }: Graph, rankdir: "LR" | "TB"): Arrangement {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir, nodesep: 28, ranksep: rankdir === "LR" ? 36 : 32, edgesep: 14, acyclicer: "greedy" });
  for (const [i, size] of sizes.entries()) graph.setNode(String(i), { ...size });
  for (const [from, to] of links) graph.setEdge(String(from), String(to), {});
  dagre.layout(graph);
  const centres = sizes.map((_, i): Point => graph.node(String(i)));
  const bends = links.map(([from, to]) => {
    const way: Point[] = graph.edge(String(from), String(to)).points.slice(1, -1);
    const others = centres.filter((_, i) => i !== from && i !== to);
    return shortcut([centres[from], ...way, centres[to]], others);
  });
  return { centres, bends };
}

/** The bends of a way that are needed to get round the obstacles. */
function shortcut(way: readonly Point[], obstacles: readonly Point[]): Point[] {
  const isClear = (a: Point, b: Point) => obstacles.every((point) => distanceToSegment(point, a, b) > CLEARANCE);
  const bends: Point[] = [];
  for (let from = 0; from < way.length - 1; ) {
    let to = way.length - 1;
    while (to > from + 1 && !isClear(way[from], way[to])) to--;
    if (to < way.length - 1) bends.push(way[to]);
    from = to;
  }
  return bends;
}
