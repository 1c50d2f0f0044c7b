import { Graph, layout } from "@dagrejs/dagre";
import { curveBumpX, line } from "d3-shape";
import type { Wiring } from "../../cells/graph/wiring.ts";
import type { Point } from "../../engine/net/graphics.ts";
import { textWidth } from "../../views/net/labels.ts";

export const NODE_HEIGHT = 26;
/** For a node's icon and padding. */
const FURNITURE = 42;
const WIDEST = 160;
const TIP = 5;

/** Each cell with those that it takes from. */
export type Structure = readonly (readonly [name: string, inputs: readonly string[]])[];

export interface Flow {
  readonly width: number;
  readonly height: number;
  /** By their top left corners. */
  readonly nodes: readonly (Point & { name: string; width: number; inputs: readonly string[] })[];
  readonly edges: readonly { from: string; to: string; path: string }[];
}

/** A text that quotes nothing has no part in it. A cell in a cycle is shown with the input that closes it. */
export function structureOf(wiring: Wiring): Structure {
  return [...wiring.values()]
    .map(({ cell, inputs, cycle }) => ({ cell, inputs: cycle ? [cycle[1]] : inputs }))
    .filter(({ cell, inputs }) => cell.kind !== "text" || inputs.length > 0)
    .map(({ cell, inputs }) => [cell.name, inputs]);
}

/** From left to right, in columns whose nodes are equally wide. */
export function layOutFlow(structure: Structure): Flow {
  if (structure.length === 0) return { width: 0, height: 0, nodes: [], edges: [] };
  const graph = new Graph().setGraph({ rankdir: "LR", ranksep: 34, nodesep: 10, edgesep: 4, marginx: 16, marginy: 6 });
  // Dagre keeps its nodes in plain objects, which not every name can be a key of.
  const idOf = (name: string) => `cell ${name}`;
  for (const [name] of structure)
    graph.setNode(idOf(name), { width: Math.min(WIDEST, FURNITURE + 1.1 * textWidth(name)), height: NODE_HEIGHT });
  const links = structure.flatMap(([to, inputs]) => inputs.filter((from) => from !== to).map((from) => ({ from, to })));
  for (const { from, to } of links) graph.setEdge(idOf(from), idOf(to), {});
  layout(graph);
  const widths = new Map<number, number>();
  const widthAt = (x: number) => widths.get(Math.round(x)) ?? 0;
  for (const { x, width } of graph.nodes().map((id) => graph.node(id)))
    widths.set(Math.round(x), Math.max(width, widthAt(x)));
  const edges = links.map(({ from, to }) => {
    const [start, end] = [from, to].map((name) => graph.node(idOf(name)));
    const heading = Math.sign(end.x - start.x);
    const rim = ({ x, y }: Point, side: number, gap = 0): [number, number] => [
      x + side * heading * (widthAt(x) / 2 + gap),
      y,
    ];
    // Every other point lies in a column, and leads between its nodes.
    const bends = (graph.edge(idOf(from), idOf(to)).points as Point[]).slice(1, -1).filter((_, i) => i % 2);
    const points = [
      rim(start, 1),
      ...bends.flatMap((bend) => [rim(bend, -1), rim(bend, 1)]),
      rim(end, -1, TIP),
      rim(end, -1, 1),
    ];
    const tip = `m${-heading * TIP},-3l${heading * TIP},3l${-heading * TIP},3`;
    return { from, to, path: line().curve(curveBumpX)(points) + tip };
  });
  const nodes = structure.map(([name, inputs]) => {
    const { x, y } = graph.node(idOf(name));
    return { name, inputs, width: widthAt(x), x: x - widthAt(x) / 2, y: y - NODE_HEIGHT / 2 };
  });
  const { width, height } = graph.graph();
  return { width, height, nodes, edges };
}
