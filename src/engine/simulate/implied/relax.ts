import { createIntegrator } from "../../ode/create.ts";
import { type OdeSystem, StepFailure } from "../../ode/integrator.ts";
import type { Combination } from "../flow/conserved.ts";
import { fullPattern } from "../sliding/jacobian.ts";
import { noWork } from "../state/state.ts";

/** What `relax` needs of a `FastPart`. */
interface Part {
  readonly entries: readonly number[];
  readonly isUnsigned: readonly boolean[];
  readonly rates: Float64Array;
  readonly speeds: Float64Array;
  evaluate(point: Float64Array): boolean;
  factor(point: Float64Array, length: number): boolean;
  eachDerivative(
    point: Float64Array,
    vectors: readonly Combination[],
    visit: (k: number, slopes: Float64Array) => void,
  ): void;
  add(amounts: ArrayLike<number>, factor: number, vector: Float64Array): void;
}

const RTOL = 1e-8;
/** It is at rest once no place has moved by this part of its peak while the time grew fourfold. */
const QUIET = 1e-5;
const MOST_STEPS = 20_000;
/** Beyond so many of the fastest time scale, round-off in the rates would move the totals. */
const LONGEST = 1e9;

/**
 * Follows the fast flows alone, on a clock of their own, until they all but rest. Which equilibrium they reach, and how
 * irreversible ones share a place, depends on the way there. False if they do not come to rest.
 */
export function relax(part: Part, point: Float64Array): boolean {
  const { entries, isUnsigned } = part;
  const size = entries.length;
  if (!part.evaluate(point)) return false;
  if (part.rates.every((rate) => rate === 0)) return true;
  const start = Float64Array.from(entries, (entry) => point[entry]);
  const load = (y: Float64Array): void => {
    for (let i = 0; i < size; i++) point[entries[i]] = isUnsigned[i] && start[i] >= 0 ? Math.max(0, y[i]) : y[i];
  };
  const pattern = fullPattern(size);
  const places = entries.map((_, i): Combination => new Map([[i, 1]]));
  const system: OdeSystem = {
    size,
    pattern: () => pattern,
    derivative(_, y, out) {
      load(y);
      out.fill(part.evaluate(point) ? 0 : Number.NaN);
      part.add(part.rates, 1, out);
    },
    jacobian(_, y, out) {
      load(y);
      out.fill(0);
      if (part.evaluate(point))
        part.eachDerivative(point, places, (i, slopes) => part.add(slopes, 1, out.subarray(i * size)));
    },
  };
  const peaks = start.map(Math.abs);
  const fullest = Math.max(...peaks);
  const least = Math.max(1e-12 * fullest, Math.min(...peaks.filter((peak) => peak > 0)));
  part.factor(point, 1);
  const speeds = [...part.speeds, ...part.rates.map((rate) => Math.abs(rate) / fullest)].filter(
    (s) => s > 0 && s < Infinity,
  );
  const first = speeds.length > 0 ? 1 / Math.max(...speeds) : 1;
  const soonest = Math.min(LONGEST * first, 10 / Math.min(...part.speeds.filter((speed) => speed > 0)));
  const atol = peaks.map((peak) => 0.01 * RTOL * (peak || (least < Infinity ? least : 1e-20)));
  const work = noWork();
  const integrator = createIntegrator("auto", system, {
    rtol: RTOL,
    atol,
    maxStep: Infinity,
    linearSolver: "auto",
    work,
  });
  integrator.begin(0, start);
  const { y } = integrator;
  try {
    for (let end = first; end < LONGEST ** 4 * first; end *= 4) {
      const before = y.slice();
      while (integrator.time < end) {
        if (work.steps > MOST_STEPS) return false;
        integrator.step(end);
        for (let i = 0; i < size; i++) peaks[i] = Math.max(peaks[i], Math.abs(y[i]));
      }
      if (end < soonest || y.some((value, i) => Math.abs(value - before[i]) > QUIET * peaks[i])) continue;
      for (const [i, entry] of entries.entries()) point[entry] = y[i];
      return true;
    }
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
  }
  return false;
}
