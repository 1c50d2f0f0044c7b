import { Graph, layout } from "@dagrejs/dagre";
import { curveBumpX, line } from "d3-shape";
import type { Wiring } from "../../cells/graph/wiring.ts";
import type { Point } from "../../engine/net/graphics.ts";
import { textWidth } from "../../views/net/labels.ts";

export const NODE_HEIGHT = 28;
/** For a node's icon, its status and its padding. */
const FURNITURE = 62;
const WIDEST = 190;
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

/** From left to right. */
export function layOutFlow(structure: Structure): Flow {
  const graph = new Graph().setGraph({ rankdir: "LR", ranksep: 36, nodesep: 10, edgesep: 6, marginx: 16, marginy: 6 });
  for (const [i, [name]] of structure.entries())
    graph.setNode(`n${i}`, { width: Math.min(WIDEST, FURNITURE + 1.1 * textWidth(name)), height: NODE_HEIGHT });
  // Dagre keeps its nodes in plain objects, which not every name can be a key of.
  const ids = new Map(structure.map(([name], i) => [name, `n${i}`]));
  const idOf = (name: string) => ids.get(name) ?? "";
  const links = structure.flatMap(([to, inputs]) => inputs.filter((from) => from !== to).map((from) => ({ from, to })));
  for (const { from, to } of links) graph.setEdge(idOf(from), idOf(to), {});
  layout(graph);
  const edges = links.map(({ from, to }) => {
    const [start, end] = [from, to].map((name) => graph.node(idOf(name)));
    const heading = Math.sign(end.x - start.x);
    // Every other point lies in a column of nodes, and leads around them.
    const bends: Point[] = graph
      .edge(idOf(from), idOf(to))
      .points.slice(1, -1)
      .filter((_: Point, i: number) => i % 2);
    const widthAt = (x: number) =>
      Math.max(0, ...graph.nodes().map((id) => (Math.abs(graph.node(id).x - x) < 1 ? graph.node(id).width : 0)));
    const across = ({ x, y }: Point, side: number, width = widthAt(x)): [number, number] => [
      x + (side * heading * width) / 2,
      y,
    ];
    const points = [
      across(start, 1, start.width),
      across(start, 1),
      ...bends.flatMap((bend) => [across(bend, -1), across(bend, 1)]),
      across(end, -1, widthAt(end.x) + 2 * TIP),
      across(end, -1, end.width + 2),
    ];
    const tip = `m${-heading * TIP},-3l${heading * TIP},3l${-heading * TIP},3`;
    return { from, to, path: line().curve(curveBumpX)(points) + tip };
  });
  const nodes = structure.map(([name, inputs]) => {
    const { x, y, width } = graph.node(idOf(name));
    return { name, inputs, width, x: x - width / 2, y: y - NODE_HEIGHT / 2 };
  });
  const { width, height } = graph.graph();
  return structure.length > 0 ? { width, height, nodes, edges } : { width: 0, height: 0, nodes, edges };
}
