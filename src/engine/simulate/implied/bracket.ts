/** Each probe lies this many times further out than the last. */
const WIDENING = 2;

/** A root near the guess, by a search for a change of sign and by bisection; NaN if there is none. */
export function bracketedRoot(guess: number, f: (x: number) => number): number {
  // Upwards, downwards, and towards 0, which the others would step over.
  const ways = [0, 0, 0].map(() => ({ x: guess, value: f(guess) }));
  let shrunk = guess;
  for (let reach = 1e-6 * Math.abs(guess) || 1e-100; reach < 1e100; reach *= WIDENING) {
    if (reach > Math.abs(guess) / 2) shrunk /= WIDENING;
    for (const [way, x] of [guess + reach, guess - reach, shrunk].entries()) {
      const [before, value] = [ways[way], f(x)];
      if (value === 0 && before.value !== 0) return x;
      if (Math.sign(value) * Math.sign(before.value) < 0 && Number.isFinite(value - before.value)) {
        const root = bisected(before.x, x, Math.sign(value), f);
        // A pole or a step changes the sign too.
        if (Math.abs(f(root)) / Math.max(Math.abs(value), Math.abs(before.value)) <= 1e-4) return root;
      }
      ways[way] = { x, value };
    }
  }
  return Number.NaN;
}

function bisected(from: number, to: number, signAtEnd: number, f: (x: number) => number): number {
  let [near, far] = [from, to];
  for (let middle = (near + far) / 2; middle !== near && middle !== far; middle = (near + far) / 2) {
    const sign = Math.sign(f(middle));
    if (sign === 0) return middle;
    if (sign === signAtEnd) far = middle;
    else near = middle;
  }
  return far;
}
