import type { Point } from "../../engine/net/graphics.ts";
import { type Box, centreOf } from "../../views/net/geometry.ts";

/** The point p of the net is seen at `p * zoom + (x, y)`, in pixels from the canvas's corner. */
export interface Camera extends Point {
  readonly zoom: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

const NATURAL_ZOOM = 1.5;
const [LEAST_ZOOM, MOST_ZOOM] = [0.02, 8];
const MARGIN = 28;

export const ZOOM_STEP = 1.3;
export const ZOOM_KEYS = new Map([
  ["+", ZOOM_STEP],
  ["=", ZOOM_STEP],
  ["-", 1 / ZOOM_STEP],
]);

export const HOME: Camera = { x: 0, y: 0, zoom: NATURAL_ZOOM };

export const toNet = (camera: Camera, { x, y }: Point): Point => ({
  x: (x - camera.x) / camera.zoom,
  y: (y - camera.y) / camera.zoom,
});

const toScreen = (camera: Camera, { x, y }: Point): Point => ({
  x: x * camera.zoom + camera.x,
  y: y * camera.zoom + camera.y,
});

export const panned = (camera: Camera, x: number, y: number): Camera => ({
  ...camera,
  x: camera.x + x,
  y: camera.y + y,
});

/** Zooms, keeping what is at `pivot` on the screen there. */
export function zoomed(camera: Camera, factor: number, pivot: Point): Camera {
  const zoom = Math.max(LEAST_ZOOM, Math.min(MOST_ZOOM, camera.zoom * factor));
  const fixed = toNet(camera, pivot);
  return { zoom, x: pivot.x - fixed.x * zoom, y: pivot.y - fixed.y * zoom };
}

export function centredOn(point: Point, zoom: number, { width, height }: Size): Camera {
  return { zoom, x: width / 2 - point.x * zoom, y: height / 2 - point.y * zoom };
}

export function fitted(box: Box, size: Size): Camera {
  const across = (size.width - 2 * MARGIN) / (box.right - box.left);
  const down = (size.height - 2 * MARGIN) / (box.bottom - box.top);
  return centredOn(centreOf(box), Math.max(LEAST_ZOOM, Math.min(NATURAL_ZOOM, across, down)), size);
}

/** Pans as little as it takes to have `point` well inside the view. */
export function showing(camera: Camera, point: Point, { width, height }: Size): Camera {
  const { x, y } = toScreen(camera, point);
  const shift = (at: number, extent: number) => Math.max(MARGIN, Math.min(extent - MARGIN, at)) - at;
  return panned(camera, shift(x, width), shift(y, height));
}
