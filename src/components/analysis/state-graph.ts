import { Graph, layout } from "@dagrejs/dagre";
import type { StateGraph } from "../../engine/analysis/reachability.ts";
import type { Point } from "../../engine/net/graphics.ts";
import { textWidth } from "../../views/net/labels.ts";

const MOST_STATES = 40;
const MOST_EDGES = 120;
const MOST_MARKED = 6;
export const STATE_HEIGHT = 22;

export interface DrawnGraph {
  readonly width: number;
  readonly height: number;
  readonly states: readonly (Point & { width: number; label: string; dead: boolean })[];
  readonly edges: readonly (Point & { label: string; points: readonly Point[] })[];
}

/** A marking as a sum of its places, such as `2 A + B`. */
function markingLabel(marking: readonly number[], places: readonly string[]): string {
  const terms = marking.flatMap((count, place) =>
    count === 0 ? [] : [`${count === 1 ? "" : `${count} `}${places[place]}`],
  );
  return [...terms.slice(0, MOST_MARKED), ...(terms.length > MOST_MARKED ? ["…"] : [])].join(" + ") || "empty";
}

/** Undefined if there is too much to read. Transitions between the same two states share an arrow. */
export function drawStates({ markings, edges }: StateGraph, places: readonly string[]): DrawnGraph | undefined {
  if (markings.length > MOST_STATES || edges.length > MOST_EDGES) return undefined;
  const graph = new Graph().setGraph({ ranksep: 36, nodesep: 20, marginx: 12, marginy: 12 });
  for (const [state, marking] of markings.entries()) {
    const label = markingLabel(marking, places);
    const dead = !edges.some(({ from }) => from === state);
    graph.setNode(String(state), { label, dead, width: textWidth(label) + 18, height: STATE_HEIGHT });
  }
  for (const { from, to, transition } of edges) {
    const earlier = graph.edge(String(from), String(to))?.label;
    const label = earlier ? `${earlier}, ${transition}` : transition;
    graph.setEdge(String(from), String(to), { label, width: textWidth(label), height: 12, labelpos: "c" });
  }
  layout(graph);
  const { width, height } = graph.graph();
  return {
    width,
    height,
    states: markings.map((_, state) => graph.node(String(state))),
    edges: graph.edges().map((edge) => graph.edge(edge)),
  };
}
