import type { RenderFunction } from "@observablehq/plot";
import { rgb } from "d3-color";
import { encode } from "fast-png";
import type { Axis } from "../../engine/spec/view.ts";
import type { Frame, Ramp } from "./chart.ts";
import { groupMark } from "./paths.ts";
import { drawable, extentOf, fitScale, project } from "./scale.ts";
import { append } from "./svg.ts";
import { heatColour } from "./theme.ts";

/** With a full palette, the PDF writer would take the last colour for transparent. */
const LEVELS = 253;
/** With more stretches of one colour than this, an embedded image is smaller and quicker than shapes. */
const MOST_SHAPES = 6000;

/** Level 0 is for cells that have no value. */
const levelColour = (level: number, { colour }: Ramp) => colour((level - 1) / (LEVELS - 1));

export function heatRamp(axis: Axis | undefined, label: string, values: ArrayLike<number>): Ramp {
  const [low, high] = extentOf([values], axis?.log);
  // The far tail of a diffusion would otherwise spend the colours on round-off.
  const least = axis?.log ? Math.max(low, high * 1e-12) : Math.abs(low) < 1e-3 * high ? 0 : low;
  return { scale: fitScale(axis, label, [least, high], { round: false }), colour: heatColour };
}

/** Where a value lies on the ramp, from 0 to 1; NaN if it is not a number. */
export function rampFraction({ scale }: Ramp): (value: number) => number {
  const fraction = project(scale, [0, 1]);
  const [low, high] = scale.domain;
  return (value) => (value <= low ? 0 : value >= high ? 1 : drawable(value) ? fraction(value) : Number.NaN);
}

function base64(bytes: Uint8Array): string {
  let text = "";
  // Spreading the bytes would iterate over them, which is much slower.
  for (let at = 0; at < bytes.length; at += 0x2000)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 0x2000));
  return btoa(text);
}

function appendImage(parent: Element, data: Uint8Array, width: number, ramp: Ramp): void {
  const palette = Array.from({ length: LEVELS + 1 }, (_, level) => {
    const { r, g, b } = rgb(levelColour(level, ramp));
    return [r, g, b, level === 0 ? 0 : 255];
  });
  const height = data.length / width;
  const png = encode({ width, height, data, depth: 8, channels: 1, palette }, { zlib: { level: 1 } });
  const href = `data:image/png;base64,${base64(png)}`;
  const image = append(parent, "image", { width, height, href }) as SVGElement;
  image.style.setProperty("image-rendering", "pixelated");
}

/** One path per colour, unless there are too many stretches. */
function pathsOf(levels: Uint8Array, width: number): Map<number, string> | undefined {
  const paths = new Map<number, string>();
  for (let from = 0, to = 1, shapes = 0; from < levels.length; from = to++) {
    if (++shapes > MOST_SHAPES) return undefined;
    while (to % width > 0 && levels[to] === levels[from]) to++;
    const box = `M${from % width},${Math.floor(from / width)}h${to - from}v1h${from - to}z`;
    if (levels[from] > 0) paths.set(levels[from], (paths.get(levels[from]) ?? "") + box);
  }
  return paths;
}

/** Fills the frame with cells, given row by row from the top. Plot's own raster needs a canvas. */
export function rasterMark(
  cells: Float64Array,
  width: number,
  ramp: Ramp,
  { left, right, top, bottom }: Frame,
): RenderFunction {
  const fraction = rampFraction(ramp);
  const levels = new Uint8Array(cells.length);
  for (let cell = 0; cell < cells.length; cell++) levels[cell] = 1 + Math.round(fraction(cells[cell]) * (LEVELS - 1));
  const transform = `translate(${left},${top}) scale(${(right - left) / width},${((bottom - top) * width) / cells.length})`;
  return groupMark({}, (mark) => {
    const group = append(mark, "g", { "aria-label": "cells", transform, "shape-rendering": "crispEdges" });
    const paths = pathsOf(levels, width);
    if (!paths) appendImage(group, levels, width, ramp);
    for (const [level, d] of paths ?? []) append(group, "path", { d, fill: levelColour(level, ramp) });
  });
}
