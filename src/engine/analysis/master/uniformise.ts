import { type Chain, type Exits, LOST } from "./chain.ts";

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

/** Probabilities by state. Those outside `low` to `high` are 0; states are numbered as they are met, so that is often most. */
class Spread {
  probabilities = new Float64Array(64);
  low = 0;
  high = -1;

  /** Makes room for so many states. */
  fit(size: number): void {
    const { probabilities } = this;
    if (size <= probabilities.length) return;
    this.probabilities = new Float64Array(2 * size);
    this.probabilities.set(probabilities);
  }

  clear(): void {
    this.probabilities.fill(0, this.low, this.high + 1);
    [this.low, this.high] = [2 ** 30, -1];
  }
}

/**
 * Uniformisation over the states that are likely at the time. Every term is positive, and whatever is left out only
 * lowers the result, so each probability is a lower bound, and what the sum lacks of 1 bounds the error.
 */
export class Uniformiser {
  time = 0;
  /** The work per unit of time in the last step. */
  pace = 0;
  /** The uniform rate of the last step. */
  rate = 0;
  private now = new Spread();
  private later = new Spread();
  private readonly scratch = [new Spread(), new Spread()];
  private fastest = 0;

  /** `isSpent` is asked at each jump, and abandons the step. */
  constructor(
    private readonly chain: Chain,
    private readonly isSpent: () => boolean,
  ) {
    this.now.fit(chain.size);
    this.now.high = chain.size - 1;
    for (const [state, probability] of chain.initial) if (state !== LOST) this.now.probabilities[state] = probability;
  }

  /** Of the first states; the others have none. */
  get probabilities(): Float64Array {
    return this.now.probabilities.subarray(0, this.now.high + 1);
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
    const { exits } = chain;
    const { probabilities: before, low: first, high: last } = from;
    for (let state = first; state <= last; state++) if (before[state] >= least && !exits[state]) chain.exitsOf(state);
    for (const spread of [to, later]) spread.fit(chain.size);
    const [after, sum] = [to.probabilities, later.probabilities];
    let { fastest } = this;
    let { low, high } = to;
    let work = last - first + 20;
    for (let state = first; state <= last; state++) {
      const probability = before[state];
      sum[state] += weight * probability;
      if (!(probability >= least)) continue;
      const { targets, rates, total } = exits[state] as Exits;
      const share = probability / rate;
      if (total > fastest) fastest = total;
      after[state] += total === 0 ? probability : probability - share * total;
      if (state < low) low = state;
      if (state > high) high = state;
      for (let k = 0; k < targets.length; k++) {
        const target = targets[k];
        if (target < 0) continue;
        after[target] += share * rates[k];
        if (target < low) low = target;
        if (target > high) high = target;
      }
      work += 2 + targets.length;
    }
    [to.low, to.high, later.low, later.high] = [low, high, Math.min(later.low, first), Math.max(later.high, last)];
    this.fastest = fastest;
    chain.work += Math.max(20, work);
  }
}
