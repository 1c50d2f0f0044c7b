import { InputError } from "../../engine/problem.ts";
import { SEPARATORS, type SeparatorName } from "../../formats/csv/write.ts";
import { ANIMATION_DPI, framesOf } from "../../views/picture/animation.ts";
import { encodeGif } from "../../views/picture/gif.ts";
import { withResolution } from "../../views/picture/size.ts";
import { csvOf, type Exhibit, fileStem, pictureOf } from "../../views/plot/files.ts";
import { download } from "../controls/download.ts";
import { drawSvg } from "../controls/rasterise.ts";
import { encodeBmp } from "./bitmap.ts";

export type ImageFormat = "svg" | "pdf" | "png" | "jpeg" | "gif" | "bmp";
export type ExportFormat = ImageFormat | "animation" | SeparatorName;

/** Milliseconds of writing between which the page gets a turn. */
const SLICE = 25;

const isCsv = (format: ExportFormat): format is SeparatorName => format in SEPARATORS;

async function collect(pieces: Iterable<string>): Promise<Blob> {
  const parts: Blob[] = [];
  let text = "";
  let due = performance.now() + SLICE;
  for (const piece of pieces) {
    text += piece;
    if (performance.now() < due) continue;
    parts.push(new Blob([text]));
    text = "";
    await new Promise((resolve) => setTimeout(resolve));
    due = performance.now() + SLICE;
  }
  return new Blob([...parts, text], { type: "text/csv" });
}

const textOf = (svg: Element) => new XMLSerializer().serializeToString(svg);

async function pixelsIn(svg: string, dpi?: number): Promise<ImageData> {
  const canvas = await drawSvg(svg, dpi);
  return (canvas.getContext("2d") as OffscreenCanvasRenderingContext2D).getImageData(0, 0, canvas.width, canvas.height);
}

async function encode(format: ImageFormat, svg: string, dpi?: number): Promise<BlobPart> {
  if (format === "svg") return svg;
  if (format === "gif") return encodeGif([svg], pixelsIn);
  if (format === "bmp") return encodeBmp(await pixelsIn(svg));
  if (format === "pdf") {
    // The writer and its fonts would double the size of every shared page.
    if (!import.meta.env.SHARED_PAGE) return (await import("./pdf.ts")).pdfBlob(svg);
    throw new InputError("A shared page cannot write PDF. Export SVG, or open the notebook in Petribook.");
  }
  const blob = await (await drawSvg(svg, dpi)).convertToBlob({ type: `image/${format}`, quality: 0.95 });
  return format === "png" && dpi ? withResolution(new Uint8Array(await blob.arrayBuffer()), dpi) : blob;
}

export async function exportPicture(format: ImageFormat, stem: string, svg: Element, dpi?: number): Promise<void> {
  const type = format === "pdf" ? "application/pdf" : `image/${format === "svg" ? "svg+xml" : format}`;
  download(
    `${stem}.${format === "jpeg" ? "jpg" : format}`,
    new Blob([await encode(format, textOf(svg), dpi)], { type }),
  );
}

export async function exportView(format: ExportFormat, name: string, exhibit: Exhibit): Promise<void> {
  const stem = fileStem(name, exhibit.sources);
  if (isCsv(format)) return download(`${stem}.csv`, await collect(csvOf(exhibit, { separator: format })));
  if (format !== "animation") return exportPicture(format, stem, pictureOf(exhibit, document));
  const draw = (frame: Exhibit) => pixelsIn(textOf(pictureOf(frame, document)), ANIMATION_DPI);
  download(`${stem}-animation.gif`, new Blob([await encodeGif(framesOf(exhibit), draw)], { type: "image/gif" }));
}
