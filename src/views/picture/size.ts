import { InputError } from "../../engine/problem.ts";

export const MM_PER_INCH = 25.4;
export const POINTS_PER_INCH = 72;
const PIXELS_PER_INCH = 96;
/** Twice the pixels of the page each way. */
const USUAL_DPI = 2 * PIXELS_PER_INCH;
const MOST_PIXELS = 64_000_000;
/** Browsers refuse larger canvases. */
const LONGEST_SIDE = 16_000;

/** Of one of our SVG documents, whose size is in pixels or millimetres. */
export function inchesOf(svg: string): { width: number; height: number } {
  const [width, height] = ["width", "height"].map((side) => {
    const [, length, unit] = new RegExp(`<svg[^>]* ${side}="([\\d.]+)(mm)?"`).exec(svg) ?? [];
    return Number(length) / (unit ? MM_PER_INCH : PIXELS_PER_INCH);
  });
  return { width, height };
}

/** The size of its bitmap. A resolution that was chosen is kept or refused; the usual one gives way. */
export function pixelsOf(svg: string, chosen?: number) {
  const { width, height } = inchesOf(svg);
  const most = Math.floor(Math.min(Math.sqrt(MOST_PIXELS / (width * height)), LONGEST_SIDE / Math.max(width, height)));
  if (chosen !== undefined && chosen > most)
    throw new InputError(`At ${chosen} dpi the bitmap would be too large. Choose at most ${most}, or export a PDF.`);
  const dpi = chosen ?? Math.min(USUAL_DPI, most);
  return { width: Math.max(1, Math.round(dpi * width)), height: Math.max(1, Math.round(dpi * height)), dpi };
}

/** The signature and the IHDR chunk, which must come first. */
const PNG_HEAD = 33;

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc;
}

/** A PNG that states its resolution, so that it is placed at its true size. */
export function withResolution(png: Uint8Array, dpi: number): Uint8Array<ArrayBuffer> {
  const chunk = Uint8Array.from("\0\0\0\x09pHYsxxxxyyyy\x01crc.", (character) => character.charCodeAt(0));
  const fields = new DataView(chunk.buffer);
  for (const at of [8, 12]) fields.setUint32(at, Math.round((1000 * dpi) / MM_PER_INCH));
  fields.setInt32(17, crc32(chunk.subarray(4, 17)));
  const bytes = new Uint8Array(png.length + chunk.length);
  bytes.set(png.subarray(0, PNG_HEAD));
  bytes.set(chunk, PNG_HEAD);
  bytes.set(png.subarray(PNG_HEAD), PNG_HEAD + chunk.length);
  return bytes;
}
