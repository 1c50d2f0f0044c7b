import { type Binding, compile, type Term } from "./terms.ts";

/** Bounds on whatever values a term has. A bound that is NaN says nothing. */
export type Interval = readonly [low: number, high: number];
type Bound = (binding: Binding, low: number, high: number) => Interval;

const ANYTHING: Interval = [-Infinity, Infinity];
const hull = (a: number, b: number, c: number, d: number): Interval => [Math.min(a, b, c, d), Math.max(a, b, c, d)];
const magnitude = ([low, high]: Interval): Interval => [Math.max(low, -high, 0), Math.max(-low, high)];

function quotient([a, b]: Interval, [c, d]: Interval): Interval {
  return c > 0 || d < 0 ? hull(a / c, a / d, b / c, b / d) : ANYTHING;
}

function remainder([a, b]: Interval, [c, d]: Interval): Interval {
  if (c === d && c > 0 && a >= 0 && b - a < c && a % c <= b % c) return [a % c, b % c];
  const most = Math.max(-c, d);
  return [a >= 0 ? 0 : -most, most];
}

function power(base: Interval, [exponent, greatest]: Interval): Interval {
  if (exponent !== greatest || !Number.isInteger(exponent) || exponent < 1) return ANYTHING;
  const [low, high] = exponent % 2 ? base : magnitude(base);
  return [low ** exponent, high ** exponent];
}

const RULES: Partial<Record<Term["op"], (a: Interval, b: Interval) => Interval>> = {
  add: (a, b) => [a[0] + b[0], a[1] + b[1]],
  sub: (a, b) => [a[0] - b[1], a[1] - b[0]],
  mul: (a, b) => hull(a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]),
  div: quotient,
  quot: (a, b) => {
    const [low, high] = quotient(a, b);
    return [Math.trunc(low), Math.trunc(high)];
  },
  rem: remainder,
  pow: power,
  abs: magnitude,
  min: (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
  max: (a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
};

/** Bounds a term while variable `sought` runs from `low` to `high`, and those in `open` over their whole sets. */
export function compileBound(term: Term, sought: number, open: ReadonlyMap<number, Interval>): Bound {
  if (term.variables.every((index) => index !== sought && !open.has(index))) {
    const evaluate = compile(term);
    return (binding) => {
      const value = evaluate(binding);
      return [value, value];
    };
  }
  if (term.op === "var") {
    const whole = open.get(term.index);
    return whole ? () => whole : (_, low, high) => [low, high];
  }
  const rule = RULES[term.op];
  if (!rule && term.op !== "step") return () => ANYTHING;
  const [a, b = a] = term.args.map((arg) => compileBound(arg, sought, open));
  if (rule) return (binding, low, high) => rule(a(binding, low, high), b(binding, low, high));
  if (term.op !== "step" || term.set.runs.length !== 2) return () => ANYTHING;
  const [least, greatest] = term.set.runs;
  return (binding, low, high) => {
    const [from, to] = a(binding, low, high);
    return from + term.by >= least && to + term.by <= greatest ? [from + term.by, to + term.by] : [least, greatest];
  };
}
