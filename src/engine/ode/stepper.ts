import type { OdeWork } from "../spec/trace.ts";
import {
  type DenseOutput,
  type Integrator,
  type IntegratorOptions,
  type OdeSystem,
  StepFailure,
} from "./integrator.ts";

/** Added to every tolerance, so that a zero error in a zero value passes even if `atol` is 0. */
export const TINY = 1e-290;
const SMALLEST_RTOL = 1e-14;
const LONGEST_STEP = 1e290;

/** What all methods share: the clock, the step size and the verdict that no step can be taken. */
export abstract class Stepper implements Integrator {
  abstract readonly method: Integrator["method"];
  start = 0;
  time = 0;
  /** The size to try next; 0 until one is chosen. */
  stepSize = 0;
  readonly y: Float64Array;
  protected readonly system: OdeSystem;
  protected readonly options: IntegratorOptions;
  protected readonly work: OdeWork;
  protected readonly givenRtol: number;
  /** No step has been taken since the last jump, so nothing is known but `y`. */
  fresh = true;
  readonly maxStep: number;

  /** Methods that take turns on one problem are given the same `y`. */
  constructor(system: OdeSystem, options: IntegratorOptions, y: Float64Array = fixedVector(system.size)) {
    this.system = system;
    this.options = options;
    this.work = options.work;
    this.givenRtol = Math.max(options.rtol, SMALLEST_RTOL);
    this.maxStep = Math.min(options.maxStep, LONGEST_STEP);
    this.y = y;
  }

  get rtol(): number {
    return this.givenRtol * (this.options.tightening ?? 1);
  }

  abstract step(limit: number): void;
  abstract dense(): DenseOutput;

  begin(t: number, y: Float64Array): void {
    this.restart(t, y);
    this.stepSize = this.options.initialStep ?? 0;
  }

  restart(t: number, y: Float64Array): void {
    const own = this.y;
    for (let i = 0; i < own.length; i++) own[i] = y[i];
    this.start = t;
    this.time = t;
    this.fresh = true;
  }

  /** Where a step of about `size` ends. It stretches a little rather than leave a sliver before `limit`. */
  protected endOfStep(size: number, limit: number): number {
    const t = this.time;
    const reach = Math.min(1.02 * size, this.maxStep);
    if (limit - t <= reach) return limit;
    const end = t + Math.min(size, reach);
    return end > t ? end : Math.min(limit, t + shortestStep(t));
  }

  /** After an accepted step of `h`. One that was cut short says nothing against the size that was planned. */
  protected planNext(h: number, factor: number): void {
    if (h > 0.9 * this.stepSize || h * factor > this.stepSize) this.stepSize = h * factor;
  }

  /** After a failed step of `h`. `errors` has each component's share of the failure. */
  protected reject(h: number, factor: number, errors: Float64Array): void {
    this.work.rejectedSteps++;
    // Near the clock's last digit, rounding must not bring the same step back for ever.
    const shortest = shortestStep(this.time);
    if (h > 1.5 * shortest) {
      this.stepSize = Math.min(h * factor, h - shortest / 2);
      return;
    }
    this.requireFinite(errors);
    throw new StepFailure("step-collapsed", indexOfLargest(errors));
  }

  protected requireFinite(values: Float64Array): void {
    const component = firstNonFinite(values);
    if (component >= 0) throw new StepFailure("not-finite", component);
  }

  /** A first step size from the slope and its change over a short Euler step. Overwrites `probe` and `probed`. */
  protected firstStepSize(
    order: number,
    limit: number,
    slope: Float64Array,
    probe: Float64Array,
    probed: Float64Array,
  ): number {
    const { y, time } = this;
    if (y.length === 0) return LONGEST_STEP;
    this.requireFinite(slope);
    const speed = this.relativeSize(slope);
    const natural = speed > 1e-5 ? (0.01 * Math.max(this.relativeSize(y), 1)) / speed : 1e-6;
    const h = limit > time ? Math.min(natural, limit - time) : natural;
    for (let i = 0; i < y.length; i++) probe[i] = y[i] + h * slope[i];
    this.system.derivative(time + h, probe, probed);
    this.work.rateEvaluations++;
    for (let i = 0; i < y.length; i++) probed[i] = (probed[i] - slope[i]) / h;
    const size = Math.min(100 * natural, (0.01 / Math.max(speed, this.relativeSize(probed))) ** (1 / (order + 1)));
    return Math.max(size > 0 ? size : h, 100 * shortestStep(time));
  }

  private relativeSize(values: Float64Array): number {
    const { y, rtol } = this;
    const { atol, atolWhenEmpty = 0 } = this.options;
    let largest = 0;
    for (let i = 0; i < values.length; i++) {
      const tolerance = y[i] === 0 ? Math.max(atol[i], atolWhenEmpty) : atol[i] + rtol * Math.abs(y[i]);
      if (tolerance > 0) largest = Math.max(largest, Math.abs(values[i]) / tolerance);
    }
    return largest;
  }
}

/** With a buffer of its own even a short array stays in one place, so compiled code can use its address. */
export function fixedVector(length: number): Float64Array {
  return new Float64Array(new ArrayBuffer(8 * length));
}

/** A few units in the last place of `t`. */
function shortestStep(t: number): number {
  return 2 * Number.EPSILON * Math.abs(t) + TINY;
}

/** -1 if all are finite. */
export function firstNonFinite(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

function indexOfLargest(values: Float64Array): number {
  let worst = 0;
  for (let i = 1; i < values.length; i++) if (Math.abs(values[i]) > Math.abs(values[worst])) worst = i;
  return worst;
}
