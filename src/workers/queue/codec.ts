/** JSON that keeps typed arrays bit for bit, and the numbers that JSON has no word for. */
export function encode(data: unknown): string {
  return JSON.stringify(data, (_, value) => {
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
    if (!(value instanceof Float64Array)) return value;
    return { $float64: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") };
  });
}

export function decode<Data>(text: string): Data {
  return JSON.parse(text, (_, value) => {
    if (value?.$number !== undefined) return Number(value.$number);
    if (value?.$float64 === undefined) return value;
    return new Float64Array(new Uint8Array(Buffer.from(value.$float64, "base64")).buffer);
  });
}
