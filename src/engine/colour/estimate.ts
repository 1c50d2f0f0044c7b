import { countOf, type Ranges } from "./ranges.ts";

const PROBES_PER_BATCH = 200;
const MAX_BATCHES = 500;
/** The odds against a wrong verdict. */
const CERTAINTY = 1e15;

/** Picks one of the candidates, and says how many there were. */
export type Choose = (candidates: Ranges) => readonly [value: number, count: number];

function seededChoice(): Choose {
  let state = 1;
  return (candidates) => {
    const count = countOf(candidates);
    state = (state * 48271) % 2147483647;
    let rest = Math.floor((state / 2147483647) * count);
    let i = 0;
    for (; rest > candidates[i + 1] - candidates[i]; i += 2) rest -= candidates[i + 1] - candidates[i] + 1;
    return [candidates[i] + rest, count];
  };
}

/**
 * Whether a search has more than `most` solutions, judged without finishing it. `probe` follows one random path and
 * returns the product of its branchings, or 0 at a dead end; its mean is the number of solutions. If that is at most
 * `most`, the running product of (batch mean / most) cannot grow on average, so it reaches CERTAINTY with a chance
 * below 1 / CERTAINTY.
 */
export function surelyExceeds(most: number, probe: (choose: Choose) => number): boolean {
  const choose = seededChoice();
  let evidence = 1;
  for (let batch = 0; batch < MAX_BATCHES && evidence > 0.01; batch++) {
    let sum = 0;
    for (let k = 0; k < PROBES_PER_BATCH; k++) sum += probe(choose);
    evidence *= sum / PROBES_PER_BATCH / most;
    if (evidence >= CERTAINTY) return true;
  }
  return false;
}
