const SCALE = 2;
/** Browsers refuse larger canvases. */
const MAX_SIDE = 8192;

/** An SVG document drawn at twice its size, or as large as it can be. */
export async function drawSvg(svg: string): Promise<OffscreenCanvas> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(SCALE, MAX_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(scale * image.width), Math.ceil(scale * image.height));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas;
}
