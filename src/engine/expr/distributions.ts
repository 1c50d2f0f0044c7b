import {
  binomialTail,
  complement,
  gammaPoint,
  gammaTail,
  normalPoint,
  normalTail,
  onSide,
  type Side,
} from "./tails.ts";

/** A distribution with its parameters. Probabilities are logarithms. */
interface Law {
  readonly isWhole?: boolean;
  tail(x: number, side: Side): number;
  /** Where the tail on `side` is this, which is at most a half. */
  point(logP: number, side: Side): number;
}

const RULES = {
  finite: ["a finite number", Number.isFinite],
  positive: ["above 0", (x) => x > 0 && x < Infinity],
  size: ["0 or more", (x) => x >= 0 && x < Infinity],
  count: ["a whole number, 0 or more", (x) => x >= 0 && Math.abs(x - Math.round(x)) < 1e-9],
  share: ["from 0 to 1", (x) => x >= 0 && x <= 1],
} satisfies Record<string, [string, (x: number) => boolean]>;

interface Distribution {
  readonly parameters: Readonly<Record<string, keyof typeof RULES>>;
  /** It takes no bounds. */
  readonly isBounded?: boolean;
  /** A number, where no other can be drawn. */
  law(a: number, b: number): Law | number;
}

const mapped = (law: Law, from: (z: number) => number, to: (x: number) => number): Law => ({
  tail: (x, side) => law.tail(to(x), side),
  point: (logP, side) => from(law.point(logP, side)),
});

const placed = (law: Law, location: number, scale: number): Law | number =>
  scale === 0
    ? location
    : mapped(
        law,
        (z) => location + scale * z,
        (x) => (x - location) / scale,
      );

/** From the tail above z ≥ 0, and its inverse. */
const symmetric = (above: (z: number) => number, point: (logP: number) => number): Law => ({
  tail: (z, side) => onSide(side, z < 0 ? -1 : 1, above(Math.abs(z))),
  point: (logP, side) => side * point(logP),
});

const NORMAL = symmetric(normalTail, normalPoint);
const CAUCHY = symmetric(
  (z) => Math.log(Math.atan2(1, z) / Math.PI),
  (logP) => 1 / Math.tan(Math.PI * Math.exp(logP)),
);
const LAPLACE = symmetric(
  (z) => -z - Math.LN2,
  (logP) => -logP - Math.LN2,
);
const UNIFORM: Law = {
  tail: (z, side) => onSide(side, -1, Math.log(Math.min(1, Math.max(0, z)))),
  point: (logP, side) => Math.exp(onSide(-1, side, logP)),
};
const EXPONENTIAL: Law = {
  tail: (z, side) => onSide(side, 1, -Math.max(0, z)),
  point: (logP, side) => -onSide(1, side, logP),
};
const RAYLEIGH = mapped(
  EXPONENTIAL,
  (z) => Math.sqrt(2 * z),
  (x) => (x * Math.abs(x)) / 2,
);

const gamma = (shape: number): Law => ({
  tail: (x, side) => gammaTail(x, side, shape),
  point: (logP, side) => gammaPoint(logP, side, shape),
});

/** A distribution on 0, 1, 2, …. A point is bracketed from where the normal one would be, and then bisected. */
function counting(tail: Law["tail"], mean: number, variance: number): Law | number {
  if (variance === 0) return mean;
  function point(logP: number, side: Side): number {
    const isEnough = (k: number): boolean => k >= 0 && side * (logP - tail(k, side)) >= 0;
    let high = Math.max(0, Math.round(mean + side * Math.sqrt(variance) * normalPoint(logP)));
    let low = high - 1;
    for (let stride = 1; !isEnough(high) && high < Infinity; stride *= 2) [low, high] = [high, high + stride];
    for (let stride = 1; isEnough(low); stride *= 2) [low, high] = [Math.max(-1, low - stride), low];
    for (let k = Math.floor((low + high) / 2); k > low && k < high; k = Math.floor((low + high) / 2))
      [low, high] = isEnough(k) ? [low, k] : [k, high];
    return high;
  }
  return { isWhole: true, tail, point };
}

const binomial = (n: number, p: number) => counting((k, side) => binomialTail(k, side, n, p), n * p, n * p * (1 - p));

const LOCATED = { location: "finite", scale: "size" } as const;

/** Those of SBML's distrib package, with its parameters. */
export const DISTRIBUTIONS = {
  normal: { parameters: { mean: "finite", "standard deviation": "size" }, law: (a, b) => placed(NORMAL, a, b) },
  uniform: {
    parameters: { minimum: "finite", maximum: "finite" },
    isBounded: true,
    law: (a, b) => (b < a ? Number.NaN : placed(UNIFORM, a, b - a)),
  },
  bernoulli: { parameters: { probability: "share" }, isBounded: true, law: (p) => binomial(1, p) },
  binomialDraw: {
    parameters: { "number of trials": "count", probability: "share" },
    law: (n, p) => binomial(Math.round(n), p),
  },
  cauchy: { parameters: LOCATED, law: (a, b) => placed(CAUCHY, a, b) },
  chisquare: { parameters: { "degrees of freedom": "positive" }, law: (k) => placed(gamma(k / 2), 0, 2) },
  exponential: { parameters: { rate: "positive" }, law: (rate) => placed(EXPONENTIAL, 0, 1 / rate) },
  gammaDraw: { parameters: { shape: "positive", scale: "size" }, law: (a, b) => placed(gamma(a), 0, b) },
  laplace: { parameters: LOCATED, law: (a, b) => placed(LAPLACE, a, b) },
  lognormal: {
    parameters: { "mean of the logarithm": "finite", "standard deviation of the logarithm": "size" },
    law(a, b) {
      const law = placed(NORMAL, a, b);
      return typeof law === "number" ? Math.exp(law) : mapped(law, Math.exp, (x) => Math.log(Math.max(0, x)));
    },
  },
  poisson: {
    parameters: { mean: "size" },
    law: (mean) =>
      counting(
        (k, side) =>
          k >= 0 && k < Infinity ? gammaTail(mean, -side as Side, k + 1) : onSide(side, Math.sign(k), -Infinity),
        mean,
        mean,
      ),
  },
  rayleigh: { parameters: { scale: "size" }, law: (scale) => placed(RAYLEIGH, 0, scale) },
} satisfies Record<string, Distribution>;

/** `quantile` numbers them in this order. */
export const DISTRIBUTION_LIST = Object.entries<Distribution>(DISTRIBUTIONS).map(([name, distribution]) => ({
  ...distribution,
  name,
  rules: Object.entries(distribution.parameters),
}));

/** Between bounds whose tails differ by less than this part, the density is flat. */
const FLAT = 1e-7;

function between(law: Law, share: number, least: number, most: number): number {
  const [lower, upper] = law.isWhole ? [Math.ceil(least), Math.floor(most)] : [least, most];
  if (!(lower <= upper)) return Number.NaN;
  const before = law.isWhole ? lower - 1 : lower;
  const side = law.tail(before, 1) < -Math.LN2 ? 1 : -1;
  const [whole, beyond] = (side > 0 ? [before, upper] : [upper, before]).map((x) => law.tail(x, side));
  if (whole === -Infinity) return Number.NaN;
  if (whole - beyond < FLAT && upper - before < Infinity) {
    const x = before + share * (upper - before);
    return law.isWhole ? Math.max(lower, Math.ceil(x)) : x;
  }
  const part = side > 0 ? 1 - share : share;
  const logP = whole + Math.log(part + (1 - part) * Math.exp(beyond - whole));
  const x = logP > -Math.LN2 ? law.point(complement(logP), -side as Side) : law.point(logP, side);
  return Math.min(upper, Math.max(lower, x)) + 0;
}

let lastFault: string | undefined;

/** Why a draw has given no number, if one has since the last call. */
export function takeDrawFault(): string | undefined {
  const fault = lastFault;
  lastFault = undefined;
  return fault;
}

/**
 * The value that has this share of a distribution below it; `args` are its parameters and perhaps two bounds. Wrong ones
 * give NaN and no error, since the draw may stand in the branch of an `if` that is not taken.
 */
export function quantile(distribution: number, share: number, ...args: number[]): number {
  const { name, rules, law: lawOf } = DISTRIBUTION_LIST[distribution];
  const [least = -Infinity, most = Infinity] = args.slice(rules.length);
  const broken = rules.find(([, rule], i) => !RULES[rule][1](args[i]));
  const law = broken ? Number.NaN : lawOf(args[0], args[1]);
  const value = typeof law === "number" ? law : between(law, share, least, most);
  if (value >= least && value <= most) return value;
  const cause = broken ? `its ${broken[0]} must be ${RULES[broken[1]][0]}` : "no value lies within its bounds";
  lastFault ??= `${name}(${args.join(", ")}) cannot be drawn: ${cause}`;
  return Number.NaN;
}
