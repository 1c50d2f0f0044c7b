import { type Chain, LOST } from "./chain.ts";

/** A state that is less likely than this is dropped. */
const LEAST_PROBABILITY = 1e-15;
/** The expected number of jumps in one step. With many more, e^−jumps would underflow. */
const MOST_JUMPS = 400;
const LEAST_TERM = 1e-18;
/** The uniform rate is this much above the fastest state's, so that a step is seldom begun again. */
const HEADROOM = 1.25;

/** Poisson probabilities, up to where the rest is negligible. */
export function poissonWeights(mean: number, least = LEAST_TERM): number[] {
  const weights = [Math.exp(-mean)];
  for (let k = 1; k <= mean + 1 || weights[k - 1] > least; k++) weights.push((weights[k - 1] * mean) / k);
  return weights;
}

/** Probabilities of states, most of which have none. */
export class Spread {
  /** Those that have some. */
  readonly states: number[] = [];
  probabilities = new Float64Array(256);

  add(state: number, probability: number): void {
    if (state === LOST || !(probability > 0)) return;
    if (state >= this.probabilities.length) {
      const longer = new Float64Array(2 * state);
      longer.set(this.probabilities);
      this.probabilities = longer;
    }
    if (this.probabilities[state] === 0) this.states.push(state);
    this.probabilities[state] += probability;
  }

  clear(): void {
    for (const state of this.states) this.probabilities[state] = 0;
    this.states.length = 0;
  }
}

/**
 * Uniformisation over the states that are likely at the time. Every term is positive, and whatever is left out only
 * lowers the result, so each probability is a lower bound, and what the sum lacks of 1 bounds the error.
 */
export class Uniformiser {
  time = 0;
  now = new Spread();
  /** The work per unit of time in the last step. */
  pace = 0;
  /** The uniform rate of the last step. */
  rate = 0;
  private later = new Spread();
  private readonly scratch = [new Spread(), new Spread()];
  private fastest = 0;

  /** `isSpent` is asked at each jump, and abandons the step. */
  constructor(
    private readonly chain: Chain,
    private readonly isSpent: () => boolean,
  ) {
    for (const [state, probability] of chain.initial) this.now.add(state, probability);
  }

  /** Goes towards `until`, or else learns that it needs a higher rate to. */
  step(until: number): void {
    const { chain, now, later, scratch } = this;
    const rate = HEADROOM * this.fastest;
    const span = Math.min(until - this.time, MOST_JUMPS / rate);
    const workBefore = chain.work;
    const weights = poissonWeights(rate * span);
    let [from, remaining] = [now, weights.reduce((sum, weight) => sum + weight)];
    this.rate = rate;
    this.fastest = 0;
    later.clear();
    for (const [k, weight] of weights.entries()) {
      const to = scratch[k % 2];
      to.clear();
      // A late term counts for little, so more of it may be dropped.
      this.jump(from, to, weight, LEAST_PROBABILITY / Math.max(remaining, LEAST_PROBABILITY));
      if (this.fastest > rate || this.isSpent()) return;
      [from, remaining] = [to, remaining - weight];
    }
    [this.now, this.later] = [later, now];
    this.time = span === until - this.time ? until : this.time + span;
    this.pace = (chain.work - workBefore) / span;
  }

  private jump(from: Spread, to: Spread, weight: number, least: number): void {
    const { chain, later, rate } = this;
    for (const state of from.states) {
      const probability = from.probabilities[state];
      later.add(state, weight * probability);
      if (probability < least) continue;
      const { targets, rates, total } = chain.exitsOf(state);
      if (total > this.fastest) this.fastest = total;
      to.add(state, total === 0 ? probability : probability * (1 - total / rate));
      for (let k = 0; k < targets.length; k++) to.add(targets[k], probability * (rates[k] / rate));
      chain.work += 4 + 2 * targets.length;
    }
  }
}
