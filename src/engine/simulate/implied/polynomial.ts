/** Of the polynomials that implied places follow over a step. */
export const DEGREE = 7;
export const WIDTH = DEGREE + 1;

/** Where they are sampled, as parts of the step: the extrema of a Chebyshev polynomial. */
export const NODES = Array.from({ length: WIDTH }, (_, j) => (1 - Math.cos((Math.PI * j) / DEGREE)) / 2);

const halved = (j: number): number => (j % DEGREE === 0 ? 0.5 : 1);
/** From samples to the coefficients of T_k(1 − 2θ), and from those to powers of θ. */
const TO_SERIES = NODES.map((_, k) =>
  NODES.map((_, j) => (2 / DEGREE) * halved(j) * halved(k) * Math.cos((Math.PI * j * k) / DEGREE)),
);
const TO_POWERS = [[1], [1, -2]];
for (let k = 2; k <= DEGREE; k++) {
  const [older, old] = TO_POWERS.slice(-2);
  TO_POWERS.push([...old, 0].map((term, i) => 2 * term - 4 * (old[i - 1] ?? 0) - (older[i] ?? 0)));
}

/** Leaves the powers of θ of the polynomial through the samples in `out`. Gives an estimate of its error. */
export function interpolate(samples: Float64Array, out: Float64Array): number {
  let [error, largest] = [0, 0];
  out.fill(0);
  for (let j = 0; j <= DEGREE; j++) largest = Math.max(largest, Math.abs(samples[j]));
  for (let k = 1; k <= DEGREE; k++) {
    let term = 0;
    for (let j = 1; j <= DEGREE; j++) term += TO_SERIES[k][j] * (samples[j] - samples[0]);
    // Samples that slip from root to root can cancel in the last two terms.
    if (k >= DEGREE - 2) error += Math.abs(term) * (k < DEGREE - 1 ? 1e-3 : 1);
    // Round-off would bend a straight line far more where it is continued.
    if (k > 1 && Math.abs(term) <= Number.EPSILON * largest) continue;
    for (let i = 1; i <= k; i++) out[i] += term * TO_POWERS[k][i];
  }
  out[0] = samples[0];
  return error;
}

/** The value at θ, or a derivative by θ, of the polynomial whose `count` coefficients lie `stride` apart from `first` on. */
export function polynomialAt(
  coefficients: ArrayLike<number>,
  first: number,
  theta: number,
  order = 0,
  stride = 1,
  count = WIDTH,
): number {
  let value = 0;
  for (let k = count - 1; k >= order; k--) {
    let term = coefficients[first + k * stride];
    for (let i = 0; i < order; i++) term *= k - i;
    value = value * theta + term;
  }
  return value;
}
