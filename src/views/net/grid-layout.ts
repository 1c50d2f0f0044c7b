import type { Point } from "../../engine/net/graphics.ts";
import { boundsOf, crosses } from "./geometry.ts";
import { type Graph, pause } from "./graph.ts";

/** Costs, in units of a link one cell long. */
const COST = { crossing: 7, throughNode: 30, slanted: 0.4, height: 0.05, width: 0.012 };
/** Moves tried, times the links that each is compared with. */
const WORK = 2_500_000;
const [HOT, COLD] = [4, 0.08];

/** The same numbers each time, so that a net always gets the same drawing. */
function sequence(): () => number {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Whether a link would run through, or graze, the node in a cell. */
function grazes(a: Point, b: Point, node: Point): boolean {
  const [dx, dy, px, py] = [b.x - a.x, b.y - a.y, node.x - a.x, node.y - a.y];
  const [reach, squared] = [px * dx + py * dy, dx * dx + dy * dy];
  return reach > 0 && reach < squared && (px * dy - py * dx) ** 2 < 0.09 * squared;
}

/** Nodes in the cells of a grid, with the cost of the drawing around each. */
class Board {
  readonly cells: { x: number; y: number }[] = [];
  private readonly occupants = new Map<string, number>();
  private readonly neighbours: number[][];

  constructor(private readonly graph: Graph) {
    this.neighbours = graph.sizes.map((_, node) =>
      graph.links.flatMap(([a, b]) => (a === node ? [b] : b === node ? [a] : [])),
    );
  }

  occupant({ x, y }: Point): number | undefined {
    return this.occupants.get(`${x} ${y}`);
  }

  /** Puts a node into a cell; whichever was there takes the cell that it left. */
  put(node: number, cell: Point): void {
    const [other, old] = [this.occupant(cell), this.cells[node]];
    if (old) this.occupants.delete(`${old.x} ${old.y}`);
    if (old && other !== undefined) {
      this.cells[other] = old;
      this.occupants.set(`${old.x} ${old.y}`, other);
    }
    this.cells[node] = cell;
    this.occupants.set(`${cell.x} ${cell.y}`, node);
  }

  /** A cell to try for a node: near it, or near a neighbour. */
  candidate(node: number, random: () => number): Point {
    const others = this.neighbours[node];
    const { x, y } = this.cells[others[Math.floor(random() * 2 * others.length)] ?? node];
    const step = () => Math.round((random() + random() - 1) * 2.4);
    return { x: x + step(), y: y + step() };
  }

  costAround(node: number | undefined): number {
    if (node === undefined) return 0;
    const { cells } = this;
    const here = cells[node];
    let cost = COST.width * here.x ** 2 + COST.height * here.y ** 2;
    for (const [a, b] of this.graph.links) if (grazes(cells[a], cells[b], here)) cost += COST.throughNode;
    for (const neighbour of this.neighbours[node]) {
      const there = cells[neighbour];
      const [dx, dy] = [there.x - here.x, there.y - here.y];
      cost += (dx * dx + dy * dy) ** 0.7 + (dx && dy ? COST.slanted : 0);
      for (const cell of cells) if (grazes(here, there, cell)) cost += COST.throughNode;
      for (const [a, b] of this.graph.links) if (crosses(here, there, cells[a], cells[b])) cost += COST.crossing;
    }
    return cost;
  }
}

/** Tidies a rough drawing onto a grid by simulated annealing: short straight arcs that cross little. */
export async function gridLayout(graph: Graph, rough: readonly Point[]): Promise<Point[]> {
  const random = sequence();
  const board = new Board(graph);
  const { left, top, right, bottom } = boundsOf(rough);
  const scale = Math.sqrt((2 * rough.length) / ((right - left + 60) * (bottom - top + 60)));
  for (const [node, { x, y }] of rough.entries()) {
    let cell = { x: Math.round((x - (left + right) / 2) * scale), y: Math.round((y - (top + bottom) / 2) * scale) };
    while (board.occupant(cell) !== undefined)
      cell = { x: cell.x + Math.round(2 * random() - 1), y: cell.y + Math.round(2 * random() - 1) };
    board.put(node, cell);
  }
  const moves = Math.min(800 * rough.length, WORK / (graph.links.length + rough.length));
  for (let move = 0; move < moves; move++) {
    if (move % 2000 === 1999) await pause();
    const node = move % rough.length;
    const [from, to] = [board.cells[node], board.candidate(node, random)];
    const other = board.occupant(to);
    if (other === node) continue;
    const before = board.costAround(node) + board.costAround(other);
    board.put(node, to);
    const rise = board.costAround(node) + board.costAround(other) - before;
    if (random() > Math.exp(-rise / (HOT * (COLD / HOT) ** (move / moves)))) board.put(node, from);
  }
  // A few long labels may overhang; the rest fit their cells.
  const pitch = (side: "width" | "height", least: number, most: number) => {
    const sizes = graph.sizes.map((size) => size[side]).sort((a, b) => a - b);
    return 10 * Math.round(Math.max(least, Math.min(most, sizes[Math.floor(0.85 * sizes.length)] + 24)) / 10);
  };
  const across = pitch("width", 70, 150);
  const down = pitch("height", Math.max(60, 0.62 * across), 100);
  return board.cells.map(({ x, y }) => ({ x: x * across, y: y * down }));
}
