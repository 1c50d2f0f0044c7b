import { DenseLu } from "../../ode/linear/dense.ts";
import { fullPattern } from "./jacobian.ts";

const MOST_ITERATIONS = 12;
const CONVERGED = 1e-11;

/**
 * The shares, each in [0, 1], at which every drift is 0 or else pushes its share against a limit, by Newton's method
 * from a guess; undefined if it finds none. `driftsAt` is linear in each share.
 */
export function balancedShares(
  guess: readonly number[],
  driftsAt: (shares: readonly number[]) => number[],
): number[] | undefined {
  const shares = [...guess];
  let free = [...shares.keys()];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const drifts = driftsAt(shares);
    const responses = free.flatMap((j) => {
      const other = shares[j] < 0.5 ? 1 : 0;
      const moved = driftsAt(shares.with(j, other));
      return free.map((i) => (moved[i] - drifts[i]) / (other - shares[j]));
    });
    // A surface that repels holds nothing.
    if (free.some((_, k) => responses[k * free.length + k] > 0)) return undefined;
    const solver = new DenseLu(fullPattern(free.length));
    const steps = Float64Array.from(free, (i) => drifts[i]);
    if (!solver.factor(Float64Array.from(responses)) || !solver.solve(steps) || !steps.every(Number.isFinite))
      return undefined;
    const wanted = free.map((i, k) => shares[i] - steps[k]);
    for (const [k, i] of free.entries()) shares[i] = Math.min(1, Math.max(0, wanted[k]));
    if (steps.every((step) => Math.abs(step) < CONVERGED)) {
      const holds = (share: number, i: number): boolean => free.includes(i) || drifts[i] * (share - 0.5) >= 0;
      return shares.every(holds) ? shares : undefined;
    }
    // The first step from a poor guess may overshoot, so no share is fixed by it.
    if (iteration > 0) free = free.filter((i, k) => Math.abs(shares[i] - wanted[k]) < CONVERGED);
  }
  return undefined;
}
