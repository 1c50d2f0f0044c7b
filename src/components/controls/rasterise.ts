import { pixelsOf } from "../../views/picture/size.ts";

/** An SVG document drawn at this resolution, or else at twice its size. */
export async function drawSvg(svg: string, dpi?: number): Promise<OffscreenCanvas> {
  const { width, height } = pixelsOf(svg, dpi);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  return canvas;
}
