/**
 * A multistep method keeps the solution as a polynomial in x = (t − now)/h, and is told apart by what that polynomial
 * remembers of the past. `past[i]` is how many steps of size h ago the i-th last point was; `past[0]` is 0.
 * Polynomials are written to `out`, lowest power first.
 */
export interface Family {
  readonly name: "bdf" | "adams";
  readonly highestOrder: number;
  /** The polynomial that is 1 at x = 0 and can be added without disturbing what the method of this order remembers. */
  corrector(order: number, past: Float64Array, out: Float64Array): void;
  /** The monic polynomial of this degree that is invisible to the method of one order less. */
  newTerm(degree: number, past: Float64Array, out: Float64Array): void;
  /** The next coefficient of the solution, h^(q+1)·y^(q+1)/(q+1)!, per unit of correction. `slope` is the corrector's. */
  nextCoefficient(order: number, past: Float64Array, slope: number): number;
  /** The error of a step per unit of that coefficient. */
  errorConstant(order: number, past: Float64Array): number;
  /** The coefficient after the next, per unit of change in the next since the last step. */
  secondCoefficient(order: number, past: Float64Array): number;
}

/** Remembers past values. */
export const BDF: Family = {
  name: "bdf",
  highestOrder: 5,
  corrector(order, past, out) {
    expandRoots(past, 1, order, out);
    normalise(order, out);
  },
  newTerm: (degree, past, out) => expandRoots(past, 0, degree, out),
  nextCoefficient: (order, past) => 1 / product(past, order + 1),
  errorConstant: (order, past) => product(past, order),
  secondCoefficient: (order, past) => 1 / past[order + 2],
};

const term = new Float64Array(16);

/** Remembers the last value and past slopes. */
export const ADAMS: Family = {
  name: "adams",
  highestOrder: 12,
  corrector(order, past, out) {
    integrateRoots(past, 1, order, out);
    out[0] = -atMinusOne(order, out);
    normalise(order, out);
  },
  newTerm: (degree, past, out) => integrateRoots(past, 0, degree, out),
  nextCoefficient: (order, past, slope) => slope / ((order + 1) * product(past, order)),
  errorConstant(order, past) {
    integrateRoots(past, 0, order + 1, term);
    return Math.abs(atMinusOne(order + 1, term));
  },
  secondCoefficient: (order, past) => (order + 1) / ((order + 2) * past[order + 1]),
};

/** The product of x + past[i] for `degree` successive i, starting at `first`. */
function expandRoots(past: Float64Array, first: number, degree: number, out: Float64Array): void {
  out[0] = 1;
  for (let d = 1; d <= degree; d++) {
    const root = past[first + d - 1];
    out[d] = 1;
    for (let k = d - 1; k > 0; k--) out[k] = out[k] * root + out[k - 1];
    out[0] *= root;
  }
}

/** The monic polynomial that is 0 at 0, and whose slope is a multiple of such a product. */
function integrateRoots(past: Float64Array, first: number, degree: number, out: Float64Array): void {
  expandRoots(past, first, degree - 1, out);
  for (let k = degree; k > 0; k--) out[k] = (degree * out[k - 1]) / k;
  out[0] = 0;
}

function normalise(degree: number, polynomial: Float64Array): void {
  for (let k = degree; k >= 0; k--) polynomial[k] /= polynomial[0];
}

function atMinusOne(degree: number, polynomial: Float64Array): number {
  let value = 0;
  for (let k = degree; k >= 0; k--) value = polynomial[k] - value;
  return value;
}

function product(past: Float64Array, count: number): number {
  let value = 1;
  for (let i = 1; i <= count; i++) value *= past[i];
  return value;
}
