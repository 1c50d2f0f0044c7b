import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { DOMParser } from "linkedom";
import type { Net } from "../engine/net/net.ts";
import { InputError } from "../engine/problem.ts";
import type { ViewSpec } from "../engine/spec/view.ts";
import { type Fonts, glyphWarnings } from "../views/picture/fonts.ts";
import { pixelsOf, withResolution } from "../views/picture/size.ts";
import type { Drawing } from "../views/plot/drawing.ts";
import { type Exhibit, pictureOf, prepareFor } from "../views/plot/files.ts";
import { firstCurves, isSweep, type Source } from "../views/plot/source.ts";
import { PRINT_THEME } from "../views/plot/theme.ts";
import { tell } from "./support/messages.ts";
import type { FigureFormat } from "./support/output.ts";

const SHARP_PIXELS = 1;
const FONT = "DejaVu Sans Condensed";

const packaged = (path: string) => readFile(createRequire(import.meta.url).resolve(path));

/** They come with the program, so that a machine without any draws the same picture. */
async function loadFonts(): Promise<Fonts> {
  const [regular, bold, italic] = await Promise.all(
    ["", "-Bold", "-Oblique"].map((face) => packaged(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${face}.ttf`)),
  );
  return { regular, bold, italic };
}

async function loadRenderer() {
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  await initWasm(await packaged("@resvg/resvg-wasm/index_bg.wasm"));
  return Resvg;
}

let fonts: Promise<Fonts> | undefined;
let renderer: ReturnType<typeof loadRenderer> | undefined;
const told = new Set<string>();

async function fontsFor(svg: string): Promise<Fonts> {
  fonts ??= loadFonts();
  for (const warning of await glyphWarnings(svg, await fonts))
    if (told.size < told.add(warning).size) tell(`warning: ${warning}`);
  return fonts;
}

async function rasterise(svg: string, dpi?: number) {
  renderer ??= loadRenderer();
  const font = { fontBuffers: Object.values(await fontsFor(svg)), defaultFontFamily: FONT, sansSerifFamily: FONT };
  const fitTo = { mode: "width", value: pixelsOf(svg, dpi).width } as const;
  return new (await renderer)(svg, {
    font,
    fitTo,
    dpi: 96,
    background: PRINT_THEME.paper,
    imageRendering: SHARP_PIXELS,
  }).render();
}

export async function encode(format: FigureFormat, svg: string, dpi?: number): Promise<Uint8Array> {
  if (format === "svg") return new TextEncoder().encode(`${svg.trimEnd()}\n`);
  if (format === "pdf") return (await import("../views/picture/pdf.ts")).pdfOf(svg, await fontsFor(svg));
  if (format === "gif") throw new InputError("Only the heat map of a coloured grid makes an animation.");
  const png = (await rasterise(svg, dpi)).asPng();
  return dpi ? withResolution(png, dpi) : png;
}

export const blankDocument = () => new DOMParser().parseFromString("<svg/>", "image/svg+xml") as unknown as Document;

async function animate(exhibit: Exhibit, dpi?: number): Promise<Uint8Array> {
  const [{ ANIMATION_DPI, framesOf }, { encodeGif }] = await Promise.all([
    import("../views/picture/animation.ts"),
    import("../views/picture/gif.ts"),
  ]);
  return encodeGif(framesOf(exhibit), async (frame) => {
    const image = await rasterise(pictureOf(frame, blankDocument()).outerHTML, dpi ?? ANIMATION_DPI);
    const pixels = { data: image.pixels, width: image.width, height: image.height };
    image.free();
    return pixels;
  });
}

function everyColumn(sources: readonly Source[]): ViewSpec {
  const series = sources.flatMap(
    (source) => (isSweep(source) ? firstCurves(source.table) : source.table)?.series ?? [],
  );
  return { viewer: "xy", selection: { names: series.map(({ name }) => name) } };
}

/** A view, or a cell's own drawing, as the bytes of an image file, drawn without a browser. */
export async function drawFigure(
  format: FigureFormat,
  sources: readonly Source[],
  spec = everyColumn(sources),
  drawing?: Drawing,
  dpi?: number,
): Promise<Uint8Array> {
  await prepareFor(spec);
  const exhibit = { spec, sources, drawing };
  return format === "gif" ? animate(exhibit, dpi) : encode(format, pictureOf(exhibit, blankDocument()).outerHTML, dpi);
}

export async function drawNet(format: FigureFormat, net: Net): Promise<Uint8Array> {
  const [{ withLayout }, { netToSvg }] = await Promise.all([
    import("../views/net/layout.ts"),
    import("../views/net/svg.ts"),
  ]);
  return encode(format, netToSvg(await withLayout(net), { theme: "light" }));
}
