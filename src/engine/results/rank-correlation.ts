export interface Sensitivity {
  /** The input's position. */
  readonly input: number;
  /** From −1 to 1. NaN if the input or the output does not vary once the other inputs are accounted for. */
  readonly correlation: number;
}

/** From 0; ties share their mean rank. */
export function ranksOf(values: readonly number[]): Float64Array {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const ranks = new Float64Array(values.length);
  for (let from = 0, to = 1; from < order.length; from = to++) {
    while (to < order.length && values[order[to]] === values[order[from]]) to++;
    for (let i = from; i < to; i++) ranks[order[i]] = (from + to - 1) / 2;
  }
  return ranks;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** What a regression on an orthonormal basis leaves of a vector, scaled to length 1; nothing if that is round-off. */
function residual(vector: Float64Array, basis: readonly Float64Array[]): Float64Array | undefined {
  const rest = vector.slice();
  for (const direction of basis) {
    const share = dot(rest, direction);
    for (let i = 0; i < rest.length; i++) rest[i] -= share * direction[i];
  }
  const length = Math.sqrt(dot(rest, rest));
  return length > 1e-10 * Math.sqrt(dot(vector, vector)) ? rest.map((value) => value / length) : undefined;
}

/** Names have no order, so each but the first becomes an indicator of its own. */
function regressorsOf(input: readonly (number | string)[]): Float64Array[] {
  if (input.every((value) => typeof value === "number")) return [ranksOf(input)];
  return [...new Set(input)].slice(1).map((level) => Float64Array.from(input, (value) => Number(value === level)));
}

/**
 * The partial rank correlation of the output with each input, the strongest first. An input with more than
 * two names is accounted for, but has no correlation of its own.
 */
export function sensitivities(
  inputs: readonly (readonly (number | string)[])[],
  output: readonly number[],
): Sensitivity[] {
  const regressors = inputs.map(regressorsOf);
  const ranks = ranksOf(output);
  const all = regressors.map((own, input) => {
    const basis: Float64Array[] = [];
    for (const other of [new Float64Array(output.length).fill(1), ...regressors.toSpliced(input, 1).flat()]) {
      const direction = residual(other, basis);
      if (direction) basis.push(direction);
    }
    const [x, y] = [own.length === 1 ? residual(own[0], basis) : undefined, residual(ranks, basis)];
    return { input, correlation: x && y ? Math.max(-1, Math.min(1, dot(x, y))) : Number.NaN };
  });
  const strength = ({ correlation }: Sensitivity) => (Number.isNaN(correlation) ? -1 : Math.abs(correlation));
  return all.sort((a, b) => strength(b) - strength(a));
}
