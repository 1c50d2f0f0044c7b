const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

function scientific(value: number, digits: number): string {
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const power = String(Number(exponent))
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  const factor = String(Number(mantissa));
  return factor === "1" ? `10${power}` : `${factor}×10${power}`;
}

function grouped(value: number): string {
  const [whole, fraction] = String(value).split(".");
  const digits = whole.replace(/\B(?=(\d{3})+$)/g, ",");
  return fraction ? `${digits}.${fraction}` : digits;
}

/** A number for reading, to some significant digits. Digits before the point are never rounded away. */
export function formatNumber(value: number, digits = 5): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "–" : `${value < 0 ? "−" : ""}∞`;
  if (value < 0) return `−${formatNumber(-value, digits)}`;
  if (value !== 0 && (value < 1e-4 || value >= 1e9)) return scientific(value, digits);
  return grouped(value >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** A value and its spread, to the spread's second significant digit. */
export function formatWithSpread(value: number, spread: number): string {
  if (!(spread > 0 && spread < Infinity)) return formatNumber(value);
  const digits = 2 + Math.floor(Math.log10(Math.abs(value) || spread)) - Math.floor(Math.log10(spread));
  return `${formatNumber(value, Math.min(8, Math.max(2, digits || 0)))} ± ${formatNumber(spread, 2)}`;
}

/** Labels for one axis, all in the same notation. */
export function formatTicks(ticks: readonly number[]): string[] {
  const extreme = (size: number) => size !== 0 && (size < 1e-3 || size >= 1e6);
  const sizes = ticks.map(Math.abs);
  const spansDecades = ticks[0] > 0 && ticks[ticks.length - 1] >= 1000 * ticks[0];
  const powers = spansDecades ? sizes.some(extreme) : extreme(Math.max(...sizes));
  return ticks.map((tick) => {
    if (tick === 0) return "0";
    return powers ? `${tick < 0 ? "−" : ""}${scientific(Math.abs(tick), 14)}` : formatNumber(tick, 14);
  });
}
