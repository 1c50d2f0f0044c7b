import { createHash } from "node:crypto";

const ARRAYS = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
} as const;

/** Plain data as a line of JSON and then the bytes of its typed arrays. Every number keeps its value. */
export function encode(data: unknown): Buffer {
  const arrays: Uint8Array[] = [];
  let length = 0;
  const line = JSON.stringify(data, (_, value: unknown) => {
    if (Object.is(value, -0)) return { $number: "-0" };
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    const from = length;
    length += value.byteLength;
    return { $array: value.constructor.name, from, to: length };
  });
  return Buffer.concat([Buffer.from(`${line}\n`), ...arrays]);
}

export function decode<Data>(bytes: Buffer): Data {
  const lineEnd = bytes.indexOf("\n");
  const arrays = bytes.subarray(lineEnd + 1);
  return JSON.parse(bytes.toString("utf8", 0, lineEnd), (_, value) => {
    if (value?.$number !== undefined) return Number(value.$number);
    if (value?.$array === undefined) return value;
    // The copy is aligned, and does not keep the whole message alive.
    const { buffer } = new Uint8Array(arrays.subarray(value.from, value.to));
    return new ARRAYS[value.$array as keyof typeof ARRAYS](buffer);
  });
}

export const hashOf = (bytes: Buffer): string => createHash("sha256").update(bytes).digest("hex");
