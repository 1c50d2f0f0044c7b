import { InputError } from "../problem.ts";
import { quantile } from "./distributions.ts";
import type { Operator } from "./expr.ts";

/** Stirling's series, after shifting the argument to where it is accurate to round-off. */
function gamma(x: number): number {
  if (x < 0.5) return Math.PI / (Math.sin(Math.PI * x) * gamma(1 - x));
  let divisor = 1;
  let z = x;
  for (; z < 20; z++) divisor *= z;
  const w = 1 / (z * z);
  const series = (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))) / z;
  return (Math.sqrt((2 * Math.PI) / z) * Math.exp(z * (Math.log(z) - 1) + series)) / divisor;
}

export function factorial(n: number): number {
  if (n > 171) return Infinity;
  if (!Number.isInteger(n)) return gamma(n + 1);
  let product = n < 0 ? Number.NaN : 1;
  for (let i = 2; i <= n; i++) product *= i;
  return product;
}

/** The ways to choose k of n. It is continuous in n, never falls as n grows, and is 0 from n = 0 to k − 1. */
export function binomial(n: number, k: number): number {
  if (k <= 0) return k === 0 ? 1 : 0;
  if (k === 1) return n;
  if (n <= k - 1) return 0;
  if (!Number.isInteger(k)) return factorial(n) / (factorial(k) * factorial(n - k));
  const factors = Number.isInteger(n) ? Math.min(k, n - k) : k;
  let product = 1;
  for (let i = 0; i < factors && product < Infinity; i++) product = (product * (n - i)) / (i + 1);
  return product;
}

const ROUND_OFF = 1e-9;

/** The whole number that `value` is within round-off of, or else `value`. */
export function snapToWhole(value: number): number {
  const whole = Math.round(value);
  return Math.abs(value - whole) <= Math.max(ROUND_OFF, 8 * Number.EPSILON * Math.abs(value)) ? whole + 0 : value;
}

/** The short decimal that a sum of numbers up to `scale` is within round-off of, or else `value`: 0.3 − 0.1 is 0.2. */
export function snapToDecimal(value: number, scale: number): number {
  if (Number.isInteger(value) || scale > 1e10) return value;
  const shift = 10 ** (10 - Math.floor(Math.log10(scale)));
  const decimal = Math.round(value * shift) / shift + 0;
  return Math.abs(value - decimal) <= 4 * Number.EPSILON * scale ? decimal : value;
}

export function refuseDelay(): never {
  throw new InputError("delay() reads the past of a run, so it cannot be used here");
}

/** What each operator computes. `add` and `mul` are applied from the left. */
export const ARITHMETIC: Readonly<Record<Operator, (a: number, b: number, c: number) => number>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  pow: (a, b) => a ** b,
  neg: (a) => -a,
  lt: (a, b) => +(a < b),
  le: (a, b) => +(a <= b),
  gt: (a, b) => +(a > b),
  ge: (a, b) => +(a >= b),
  eq: (a, b) => +(a === b),
  ne: (a, b) => +(a !== b),
  and: (a, b) => +(a !== 0 && b !== 0),
  or: (a, b) => +(a !== 0 || b !== 0),
  not: (a) => +(a === 0),
  if: (test, a, b) => (test !== 0 ? a : b),
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  abs: Math.abs,
  floor: Math.floor,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sqrt: Math.sqrt,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  factorial,
  binomial,
  quantile,
  late: (a) => a,
  delay: refuseDelay,
};

export function calculate(op: Operator, args: readonly number[]): number {
  if (op === "add" || op === "mul") return args.reduce((a, b) => ARITHMETIC[op](a, b, 0));
  if (op === "quantile") return quantile(args[0], args[1], ...args.slice(2));
  return ARITHMETIC[op](args[0], args[1], args[2]);
}
