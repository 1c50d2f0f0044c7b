import type { Pixels } from "../../views/picture/gif.ts";

const BMP_HEADER = 54;

/** Uncompressed, 24 bits per pixel: blue first, rows from the bottom up and padded to four bytes. */
export function encodeBmp({ data, width, height }: Pixels): Uint8Array<ArrayBuffer> {
  const stride = 4 * Math.ceil((3 * width) / 4);
  const bytes = new Uint8Array(BMP_HEADER + stride * height);
  const header = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode("BM"));
  header.setUint32(2, bytes.length, true);
  header.setUint32(10, BMP_HEADER, true);
  header.setUint32(14, BMP_HEADER - 14, true);
  header.setInt32(18, width, true);
  header.setInt32(22, height, true);
  header.setUint16(26, 1, true);
  header.setUint16(28, 24, true);
  header.setUint32(34, stride * height, true);
  for (let y = 0; y < height; y++) {
    for (let x = 0, from = 4 * y * width, to = BMP_HEADER + (height - 1 - y) * stride; x < width; x++, from += 4) {
      for (let channel = 2; channel >= 0; channel--) bytes[to++] = data[from + channel];
    }
  }
  return bytes;
}
