import type { Point } from "../net/graphics.ts";
import type { Net } from "../net/net.ts";
import { arcElement, endsOf, keyOf, keysOf, type NetElement, positionedAmong, withContents } from "./element.ts";
import { updateArcGraphics, updateGraphics } from "./update.ts";

export type Axis = "x" | "y";

const tidy = (value: number) => Math.round(value * 100) / 100;

export const shifted = ({ x, y }: Point, by: Point): Point => ({ x: tidy(x + by.x), y: tidy(y + by.y) });

/** Moves elements, with the bends of the arcs between them. A coarse node's contents keep their place around it. */
export function move(net: Net, elements: readonly NetElement[], by: Point): Net {
  const all = withContents(net, elements);
  const keys = keysOf(all);
  const carried = net.arcs.filter((arc) => arc.graphic?.bends && endsOf(arc).every((end) => keys.has(keyOf(end))));
  const moved = updateGraphics(net, all, (graphic) => shifted(graphic, by));
  return updateArcGraphics(moved, [...elements, ...carried.map(arcElement)], ({ bends }) => ({
    bends: bends?.map((bend) => shifted(bend, by)),
  }));
}

export function meanOf(points: readonly Point[]): Point {
  const mean = (axis: Axis) => Math.round(points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  return { x: mean("x"), y: mean("y") };
}

/** Gives the elements one `axis` coordinate: their median, so that those already in line stay. */
export function align(net: Net, elements: readonly NetElement[], axis: Axis): Net {
  const sorted = positionedAmong(net, elements)
    .map(({ graphic }) => graphic[axis])
    .sort((a, b) => a - b);
  return updateGraphics(net, elements, () => ({ [axis]: sorted[(sorted.length - 1) >> 1] }));
}

/** Spaces the elements evenly between the outermost two. */
export function distribute(net: Net, elements: readonly NetElement[], axis: Axis): Net {
  const sorted = positionedAmong(net, elements).sort((a, b) => a.graphic[axis] - b.graphic[axis]);
  if (sorted.length < 3) return net;
  const first = sorted[0].graphic[axis];
  const step = (sorted[sorted.length - 1].graphic[axis] - first) / (sorted.length - 1);
  const rank = new Map(sorted.map(({ element }, i) => [keyOf(element), i]));
  return updateGraphics(net, elements, (_, element) => ({
    [axis]: tidy(first + step * (rank.get(keyOf(element)) ?? 0)),
  }));
}

export function setBends(net: Net, arcs: readonly NetElement[], bends: readonly Point[]): Net {
  return updateArcGraphics(net, arcs, () => ({ bends: bends.length > 0 ? bends : undefined }));
}
