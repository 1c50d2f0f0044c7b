import type { Markish, RenderFunction } from "@observablehq/plot";
import { rgb } from "d3-color";
import { encode } from "fast-png";
import type { Axis } from "../../engine/view-spec.ts";
import type { Frame, Ramp } from "./chart.ts";
import { drawable, extentOf, fitScale, project } from "./scale.ts";
import { append, SVG_NAMESPACE } from "./svg.ts";
import { heatColour } from "./theme.ts";

const LEVELS = 255;
/** Entry 0 is transparent, for cells that have no value. */
const PALETTE = Array.from({ length: LEVELS + 1 }, (_, level) => {
  const { r, g, b } = rgb(heatColour((level - 1) / (LEVELS - 1)));
  return [r, g, b, level === 0 ? 0 : 255];
});

export function heatRamp(axis: Axis | undefined, label: string, values: ArrayLike<number>): Ramp {
  const [low, high] = extentOf([values], axis?.log);
  // The far tail of a diffusion would otherwise spend the colours on round-off.
  const least = axis?.log ? Math.max(low, high * 1e-12) : low < 0 && -low < 1e-6 * high ? 0 : low;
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
  for (let at = 0; at < bytes.length; at += 0x2000) text += String.fromCharCode(...bytes.subarray(at, at + 0x2000));
  return btoa(text);
}

/** Fills the frame with one pixel per cell, given row by row from the top. Plot's own raster needs a canvas. */
export function rasterMark(cells: Float64Array, width: number, ramp: Ramp, frame: Frame): Markish {
  const fraction = rampFraction(ramp);
  const data = new Uint8Array(cells.length);
  for (let cell = 0; cell < cells.length; cell++) data[cell] = 1 + Math.round(fraction(cells[cell]) * (LEVELS - 1));
  const png = encode(
    { width, height: cells.length / width, data, depth: 8, channels: 1, palette: PALETTE },
    { zlib: { level: 1 } },
  );
  const render: RenderFunction = (_index, _scales, _values, _dimensions, { document }) => {
    const group = document.createElementNS(SVG_NAMESPACE, "g");
    const image = append(group, "image", {
      x: frame.left,
      y: frame.top,
      width: frame.right - frame.left,
      height: frame.bottom - frame.top,
      preserveAspectRatio: "none",
      "image-rendering": "optimizeSpeed",
      href: `data:image/png;base64,${base64(png)}`,
    }) as SVGElement;
    image.style.setProperty("image-rendering", "pixelated");
    return group;
  };
  return render;
}
