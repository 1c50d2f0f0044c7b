import dagre from "@dagrejs/dagre";
import type { Point } from "../../engine/net/graphics.ts";
import { boundsOf, crosses, distanceToSegment } from "./geometry.ts";
import type { Graph } from "./graph.ts";

const CLEARANCE = 24;
/** What can be read without zooming in a notebook's cell. */
const FRAME = { width: 640, height: 400 };

/** Layers along the flow, if that gives a compact drawing whose straight arcs cross nothing. */
export function layeredLayout(graph: Graph): Point[] | undefined {
  return [inLayers(graph, "LR"), inLayers(graph, "TB")].find((centres) => isTidy(graph, centres));
}

function inLayers({ sizes, links }: Graph, rankdir: "LR" | "TB"): Point[] {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir, nodesep: 28, ranksep: 40 });
  for (const [i, size] of sizes.entries()) graph.setNode(String(i), { ...size });
  for (const [from, to] of links) graph.setEdge(String(from), String(to), {});
  dagre.layout(graph);
  return sizes.map((_, i) => graph.node(String(i)));
}

function isTidy({ links }: Graph, centres: readonly Point[]): boolean {
  const { left, top, right, bottom } = boundsOf(centres);
  const isClear = ([from, to]: Graph["links"][number]) =>
    centres.every(
      (point, i) => i === from || i === to || distanceToSegment(point, centres[from], centres[to]) > CLEARANCE,
    ) && links.every(([a, b]) => !crosses(centres[from], centres[to], centres[a], centres[b]));
  return right - left <= FRAME.width && bottom - top <= FRAME.height && links.every(isClear);
}
