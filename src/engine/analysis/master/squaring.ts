import { type Chain, LOST } from "./chain.ts";
import { poissonWeights } from "./uniformise.ts";

/** The series' tail doubles with each squaring, so it starts far below round-off. */
const LEAST_TERM = 1e-40;
/** Products of smaller numbers would be denormal, and slow. */
const NEGLIGIBLE = 1e-150;

type Matrix = Float64Array[];

/** Even intervals differ by round-off. */
const isSameSpan = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-11 * a;
const spansOf = (times: Float64Array) => times.map((time, row) => time - (times[row - 1] ?? 0));
const squaringsFor = (jumps: number): number => Math.max(0, Math.ceil(Math.log2(jumps)));

function times(vector: Float64Array, matrix: Matrix): Float64Array {
  const product = new Float64Array(vector.length);
  for (let i = 0; i < vector.length; i++) {
    const factor = vector[i];
    const row = matrix[i];
    if (factor > NEGLIGIBLE) for (let j = 0; j < row.length; j++) product[j] += factor * row[j];
  }
  // Without this, round-off in the sum would double with each squaring.
  const total = product.reduce((sum, each) => sum + each);
  return product.map((each) => (each > NEGLIGIBLE ? each / total : 0));
}

/** The probabilities of going from state to state in `span`, among the first `size`. The last stands for all others. */
function propagator(chain: Chain, size: number, span: number, onWork: () => void): Matrix {
  const exits = Array.from({ length: size }, (_, state) => chain.exitsOf(state));
  const rate = Math.max(...exits.map(({ total }) => total)) || 1;
  const squarings = squaringsFor(rate * span);
  const weights = poissonWeights((rate * span) / 2 ** squarings, LEAST_TERM);
  let matrix = Array.from({ length: size + 1 }, (_, first): Float64Array => {
    const row = new Float64Array(size + 1);
    let from = new Float64Array(size + 1);
    from[first] = 1;
    for (const weight of weights) {
      const to = new Float64Array(size + 1);
      for (let state = 0; state <= size; state++) {
        if (from[state] === 0) continue;
        const { targets, rates, total } = exits[state] ?? { targets: [], rates: [], total: 0 };
        row[state] += weight * from[state];
        to[state] += from[state] * (1 - total / rate);
        for (const [k, target] of targets.entries())
          to[target === LOST ? size : Math.min(target, size)] += from[state] * (rates[k] / rate);
      }
      from = to;
    }
    return row;
  });
  for (let k = 0; k < squarings; k++) {
    const half = matrix;
    matrix = half.map((row) => times(row, half));
    onWork();
  }
  return matrix;
}

/** About what `bySquaring` takes, in the chain's units of work. Dense multiplications are the cheaper. */
export function squaringWork(size: number, rate: number, at: Float64Array): number {
  const spans = spansOf(at).filter((span, row, all) => span > 0 && !isSameSpan(span, all[row - 1]));
  const products = spans.reduce((sum, span) => sum + size * (1 + squaringsFor(rate * span)), at.length);
  return (products * size ** 2) / 2;
}

/**
 * The chain on its first `most` states, by squaring the matrix of a short step. The work grows only with the
 * logarithm of the rates, which suits a stiff net. What leaves those states is lost.
 */
export function* bySquaring(chain: Chain, most: number, at: Float64Array, onWork: () => void): Generator<Float64Array> {
  for (let state = 0; state < Math.min(most, chain.size); state++) chain.exitsOf(state);
  const size = Math.min(most, chain.size);
  let now: Float64Array = Float64Array.from({ length: size + 1 }, (_, state) => chain.initial.get(state) ?? 0);
  now[size] = [...chain.initial].reduce(
    (sum, [state, each]) => (state === LOST || state >= size ? sum + each : sum),
    0,
  );
  let last: { span: number; matrix: Matrix } | undefined;
  for (const span of spansOf(at)) {
    if (span > 0) {
      if (!last || !isSameSpan(span, last.span)) last = { span, matrix: propagator(chain, size, span, onWork) };
      now = times(now, last.matrix);
    }
    yield now.subarray(0, size);
  }
}
