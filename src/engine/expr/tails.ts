// Tail probabilities as logarithms, so that a draw can be bounded to where they are too small for a number.

/** −1 for P(X ≤ x), and 1 for P(X > x). */
export type Side = -1 | 1;

const LOG_ROOT_2PI = 0.5 * Math.log(2 * Math.PI);
/** From this shape or variance on, the saddlepoint formula is good to about 1e-9, and sums grow long. */
const LARGE = 1e4;
const MOST_ITERATIONS = 200;

export const complement = (logP: number): number =>
  logP > -Math.LN2 ? Math.log(-Math.expm1(Math.min(0, logP))) : Math.log1p(-Math.exp(logP));

/** The tail on `side`, from that on the side that is `known`. */
export const onSide = (side: Side, known: number, logP: number): number => (side === known ? logP : complement(logP));

/** log(x!) less Stirling's formula. */
function stirlingError(x: number): number {
  if (x < 15) return stirlingError(x + 1) + (x + 0.5) * Math.log1p(1 / x) - 1;
  const w = 1 / (x * x);
  return (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))) / x;
}

/** k·log(k/m) + m − k, without cancellation (after Loader, 2000). */
function deviance(k: number, m: number): number {
  const t = (m - k) / k;
  if (Math.abs(t) > 0.5) return k * (Math.log(k) - Math.log(m)) + m - k;
  return k * (Math.abs(t) > 1e-3 ? t - Math.log1p(t) : t * t * (1 / 2 - t * (1 / 3 - t * (1 / 4 - t / 5))));
}

/** log(m^k·e^−m / k!). */
const logPoisson = (k: number, m: number): number =>
  k === 0 ? -m : -deviance(k, m) - stirlingError(k) - LOG_ROOT_2PI - 0.5 * Math.log(k);

/** The logarithm of 1 + r(0) + r(0)·r(1) + …, whose terms must shrink. */
function logSeries(ratio: (i: number) => number): number {
  let sum = 1;
  for (let i = 0, term = 1; term > 1e-17 * sum; i++) {
    term *= ratio(i);
    sum += term;
  }
  return Math.log(sum);
}

/**
 * Barndorff-Nielsen's formula. `score` is the distance from the mean in standard deviations, and `bias` the limit of the
 * correction at the mean.
 */
function saddlepointTail(side: Side, deviation: number, score: number, bias: number): number {
  const root = Math.sign(score) * Math.sqrt(2 * deviation);
  return normalTail(side * (root + (Math.abs(root) > 1e-3 ? Math.log(score / root) / root : bias)));
}

/** Of the gamma distribution with scale 1. */
export function gammaTail(x: number, side: Side, shape: number): number {
  if (!(x > 0 && x < Infinity)) return onSide(side, x > 0 ? 1 : -1, -Infinity);
  const root = Math.sqrt(shape);
  if (shape > LARGE) return saddlepointTail(side, deviance(shape, x), (x - shape) / root, 1 / (3 * root));
  const lead = logPoisson(shape, x);
  if (x < shape + 1) return onSide(side, -1, lead + logSeries((i) => x / (shape + 1 + i)));
  // Legendre's continued fraction, by Lentz's method.
  let fraction = x + 1 - shape;
  for (let i = 1, c = fraction, d = 0; i < 10 * MOST_ITERATIONS; i++) {
    const [top, bottom] = [i * (shape - i), x + 2 * i + 1 - shape];
    d = 1 / (bottom + top * d);
    c = bottom + top / c;
    fraction *= c * d;
    if (Math.abs(c * d - 1) < 1e-15) break;
  }
  return onSide(side, 1, lead + Math.log(shape / fraction));
}

/** Above z. */
export const normalTail = (z: number): number => onSide(1, z < 0 ? -1 : 1, gammaTail((z * z) / 2, 1, 0.5) - Math.LN2);

export function binomialTail(k: number, side: Side, n: number, p: number): number {
  if (k < 0 || k >= n) return onSide(side, k < 0 ? -1 : 1, -Infinity);
  const [a, b, q] = [k + 1, n - k, 1 - p];
  const spread = Math.sqrt(a * (b / (n + 1)));
  if (spread * spread > LARGE) {
    const deviation = deviance(a, (n + 1) * p) + deviance(b, (n + 1) * q);
    return saddlepointTail(side, deviation, (a - (n + 1) * p) / spread, (a - b) / (3 * spread * (n + 1)));
  }
  const logMass = (j: number) => logPoisson(j, n * p) + logPoisson(n - j, n * q) - logPoisson(n, n);
  return a <= (n + 1) * p
    ? onSide(side, -1, logMass(k) + logSeries((i) => ((k - i) * q) / ((b + 1 + i) * p)))
    : onSide(side, 1, logMass(a) + logSeries((i) => ((b - 1 - i) * p) / ((a + 1 + i) * q)));
}

// Newton's method finds the points below, and cannot go astray, since the logarithms of these tails are concave.

/** The z that has this tail above it, which is at most a half. */
export function normalPoint(logP: number): number {
  let z = Math.sqrt(Math.max(0, -2 * logP - Math.log(1 - 4 * Math.PI * logP) + 0.9));
  for (let i = 0, step = Infinity; i < MOST_ITERATIONS && Math.abs(step) > 1e-8 * (1 + z); i++) {
    const tail = normalTail(z);
    step = (tail - logP) / Math.min(z + 1, Math.max(z, Math.exp(-(z * z) / 2 - LOG_ROOT_2PI - tail)));
    z += step;
  }
  return z;
}

/** The point that has this tail of the gamma distribution on `side` of it. The search is in its logarithm. */
export function gammaPoint(logP: number, side: Side, shape: number): number {
  const least = Math.exp((onSide(-1, side, logP) - logPoisson(shape, 1) - 1) / shape);
  if (least < 1e-17) return least;
  // Wilson and Hilferty's guess.
  const guess = shape * (1 - 1 / (9 * shape) + (side * normalPoint(logP)) / (3 * Math.sqrt(shape))) ** 3;
  let x = Math.max(least, guess);
  for (let i = 0, step = Infinity; i < MOST_ITERATIONS && Math.abs(step) > 1e-9 / Math.sqrt(1 + shape); i++) {
    const tail = gammaTail(x, side, shape);
    const slope = Math.max(shape * Math.exp(logPoisson(shape, x) - tail), side * (x - shape));
    step = Math.max(-1, Math.min(1, (side * (tail - logP)) / slope));
    x *= Math.exp(step);
    if (Math.abs(step) < 4 * Number.EPSILON) break;
  }
  return x;
}
