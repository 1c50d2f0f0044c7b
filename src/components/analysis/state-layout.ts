import { Graph, layout } from "@dagrejs/dagre";
import type { StateGraph } from "../../engine/analysis/reachability.ts";
import { firstOf, markingText } from "../../engine/analysis/state-words.ts";
import type { Point } from "../../engine/net/graphics.ts";
import { distance } from "../../views/net/geometry.ts";
import { textWidth } from "../../views/net/labels.ts";
import { pathData } from "../../views/net/route.ts";

const MOST_STATES = 60;
const MOST_EDGES = 160;
const MOST_MARKED = 8;
/** A line of a marking ends at the last term that fits in so many letters. */
const LINE = /\S.{0,24}(?: \+(?= )|$)|\S+(?: \S+)??(?: \+|$)/g;
const MOST_NAMES = 3;
export const LINE_HEIGHT = 12;

interface DrawnState extends Point {
  readonly width: number;
  readonly height: number;
  /** Its marking, and then any transitions that leave that as it is. */
  readonly lines: readonly string[];
  readonly dead: boolean;
}

export interface DrawnGraph {
  readonly width: number;
  readonly height: number;
  readonly states: readonly DrawnState[];
  readonly edges: readonly (Point & { readonly label: string; readonly path: string })[];
}

export const isDrawable = (graph?: StateGraph): graph is StateGraph =>
  graph !== undefined && graph.markings.length <= MOST_STATES && graph.edges.length <= MOST_EDGES;

/** A curve cuts its corners, so it is drawn in two halves that meet at the label. */
function through(label: Point, points: readonly Point[]): string {
  const gaps = points.map((point) => distance(point, label));
  const at = gaps.indexOf(Math.min(...gaps));
  const lead = Math.sign(points[points.length - 1].y - points[0].y) * LINE_HEIGHT;
  const [before, after] = [-lead, lead].map((dy) => ({ x: label.x, y: label.y + dy }));
  return (
    pathData([...points.slice(0, at), before, label], true) + pathData([label, after, ...points.slice(at + 1)], true)
  );
}

/** Arrows meet a state above or below, fanned out by where they head, so that none runs behind its neighbours. */
function port({ x, y, width, height }: DrawnState, towards: Point): Point[] {
  const side = Math.sign(towards.y - y);
  const at = { x: x + (width / 2 - 8) * Math.tanh((towards.x - x) / (2 * width)), y: y + (side * height) / 2 };
  return [at, { x: at.x + (towards.x - at.x) / 8, y: at.y + (towards.y - at.y) / 2 }];
}

/** Transitions between the same two states share an arrow. */
export function drawStates({ markings, edges }: StateGraph, places: readonly string[]): DrawnGraph {
  const graph = new Graph({ multigraph: true }).setGraph({
    ranksep: Math.min(140, 40 + 2.5 * edges.length),
    nodesep: 16,
    edgesep: 12,
  });
  const between = (from: number, to: number) =>
    firstOf(
      edges.filter((edge) => edge.from === from && edge.to === to).map(({ transition }) => transition),
      MOST_NAMES,
    );
  for (const [state, marking] of markings.entries()) {
    const loops = between(state, state);
    const lines = [...(markingText(marking, places, MOST_MARKED).match(LINE) ?? []), ...(loops ? [`↻ ${loops}`] : [])];
    const dead = !edges.some(({ from }) => from === state);
    const [width, height] = [Math.max(...lines.map(textWidth)) + 18, lines.length * LINE_HEIGHT + 10];
    graph.setNode(String(state), { lines, dead, width, height });
  }
  for (const { from, to } of edges.filter(({ from, to }) => from !== to)) {
    const label = between(from, to);
    const box = { label, width: textWidth(label), height: LINE_HEIGHT, labelpos: "c" };
    // States are numbered by their distance from the start, so ranking them by number keeps the graph low.
    graph.setEdge(String(Math.min(from, to)), String(Math.max(from, to)), box, from < to ? "down" : "up");
  }
  layout(graph);
  const { width, height } = graph.graph();
  return {
    width,
    height,
    states: markings.map((_, state) => graph.node(String(state))),
    edges: graph.edges().map((edge) => {
      const { x, y, label, points } = graph.edge(edge);
      const bends: Point[] = points.slice(1, -1);
      const down = [
        ...port(graph.node(edge.v), bends[0]),
        ...bends,
        ...port(graph.node(edge.w), bends[bends.length - 1]).reverse(),
      ];
      return { x, y, label, path: through({ x, y }, edge.name === "up" ? down.reverse() : down) };
    }),
  };
}
