/** In lowest terms, with a positive denominator. */
export type Fraction = readonly [numerator: bigint, denominator: bigint];

export function gcd(a: bigint, b: bigint): bigint {
  let [x, y] = [a < 0n ? -a : a, b < 0n ? -b : b];
  while (y !== 0n) [x, y] = [y, x % y];
  return x;
}

function reduced(numerator: bigint, denominator: bigint): Fraction {
  const divisor = gcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
  return [numerator / divisor, denominator / divisor];
}

export const plus = ([a, b]: Fraction, [c, d]: Fraction): Fraction => reduced(a * d + c * b, b * d);
export const times = ([a, b]: Fraction, [c, d]: Fraction): Fraction => reduced(a * c, b * d);
export const inverse = ([a, b]: Fraction): Fraction => reduced(b, a);

/** The simplest convergent within round-off of a finite number: 0.1 is 1/10, and 0.1 + 0.2 is 3/10. */
export function fractionOf(value: number): Fraction {
  if (Number.isInteger(value)) return [BigInt(value), 1n];
  let [scaled, rest] = [Math.abs(value), 1n];
  while (!Number.isInteger(scaled)) [scaled, rest] = [2 * scaled, 2n * rest];
  const exact = [BigInt(scaled), rest];
  let whole = exact[0];
  let [p, q, earlierP, earlierQ] = [1n, 0n, 0n, 1n];
  for (;;) {
    const term = whole / rest;
    [p, q, earlierP, earlierQ] = [term * p + earlierP, term * q + earlierQ, p, q];
    [whole, rest] = [rest, whole % rest];
    const error = p * exact[1] - q * exact[0];
    if ((error < 0n ? -error : error) << 51n <= q * exact[0]) return [value < 0 ? -p : p, q];
  }
}
