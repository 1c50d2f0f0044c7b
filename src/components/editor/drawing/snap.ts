import { type SVGTemplateResult, svg } from "lit";
import type { Point } from "../../../engine/net/graphics.ts";
import { distance } from "../../../views/net/geometry.ts";
import type { Pointer } from "../../net/pointers.ts";
import type { Stage } from "./stage.ts";

export const GRID = 10;
const PULL_PIXELS = 7;
const REACH_PIXELS = 500;

export const onGrid = ({ x, y }: Point): Point => ({ x: Math.round(x / GRID) * GRID, y: Math.round(y / GRID) * GRID });

/** Lines a point up with the nearest of `others` in each axis, or else with the grid. Alt leaves it free. */
export function snapped(
  stage: Stage,
  point: Point,
  { alt }: Pointer,
  others: readonly Point[],
): { at: Point; guides: SVGTemplateResult } {
  if (alt || !stage.snapping) return { at: { x: Math.round(point.x), y: Math.round(point.y) }, guides: svg`` };
  const { zoom } = stage.canvas.camera;
  const inLine = (axis: "x" | "y") =>
    others
      .filter(
        (other) =>
          Math.abs(other[axis] - point[axis]) * zoom < PULL_PIXELS && distance(other, point) * zoom < REACH_PIXELS,
      )
      .sort((a, b) => distance(a, point) - distance(b, point))
      .at(0);
  const [above, beside] = [inLine("x"), inLine("y")];
  const at = { x: above?.x ?? onGrid(point).x, y: beside?.y ?? onGrid(point).y };
  const lines = [above, beside].map((other) => (other ? `M${other.x} ${other.y}L${at.x} ${at.y}` : ""));
  return { at, guides: svg`<path class="guide" stroke-width=${1 / zoom} d=${lines.join("")}/>` };
}
