import type { OdeSystem } from "./integrator.ts";
import { TINY } from "./stepper.ts";

// The 5(4) pair of Dormand and Prince (1980). Its last stage is the new state, so that slope also opens the next step.
const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
// Weights of k1 − k0, k2 − k0, ...: as differences, they follow a constant slope without round-off.
const STAGES = [
  [],
  [],
  [9 / 40],
  [-56 / 15, 32 / 9],
  [-25360 / 2187, 64448 / 6561, -212 / 729],
  [-355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR = [0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
const QUARTIC = [
  0,
  87487479700 / 32700410799,
  -10690763975 / 1880347072,
  701980252875 / 199316789632,
  -1453857185 / 822651844,
  69997945 / 29380423,
];

const LARGEST_UNROLLED = 12;

export interface RkArrays {
  readonly y: Float64Array;
  readonly atol: Float64Array;
  /** One per stage. The first is the slope at `y`. */
  readonly slopes: readonly Float64Array[];
  /** The last stage but one, which is at the same time as the last. */
  readonly stage: Float64Array;
  readonly next: Float64Array;
  /** In tolerances. */
  readonly errors: Float64Array;
  readonly coefficients: Float64Array;
  /** In: the step's start and end. Out: its largest error. Numbers passed as arguments would be boxed. */
  readonly io: Float64Array;
}

/** Tries a step. If its error is at most 1, moves `y` and the first slope to its end and fills `coefficients`. */
export type RkKernel = (needsFirstSlope: boolean) => void;
type KernelFactory = (system: OdeSystem, arrays: RkArrays, rtol: number) => RkKernel;

const factories = new Map<number, KernelFactory>();

export function createRkKernel(system: OdeSystem, arrays: RkArrays, rtol: number): RkKernel {
  const key = Math.min(system.size, LARGEST_UNROLLED + 1);
  let factory = factories.get(key);
  if (!factory) {
    factory = new Function("system", "arrays", "rtol", emitKernel(key)) as KernelFactory;
    factories.set(key, factory);
  }
  return factory(system, arrays, rtol);
}

function emitKernel(size: number): string {
  const unrolled = size <= LARGEST_UNROLLED;
  const each = (body: string) =>
    unrolled
      ? Array.from({ length: size }, (_, i) => `{ const i = ${i}; ${body} }`).join("\n")
      : `for (let i = 0; i < n; i++) { ${body} }`;
  const stages = [1, 2, 3, 4, 5, 6].map((s) => {
    const target = s === 6 ? "next" : "stage";
    return `${each(`const k = k0[i]; ${target}[i] = y[i] + h * (${NODES[s]} * k + ${emitSum(STAGES[s])});`)}
      system.derivative(${NODES[s] === 1 ? "end" : `t + ${NODES[s]} * h`}, ${target}, k${s});`;
  });
  // The term 0 * to makes an overflow count as an error.
  const measure = `const k = k0[i], from = Math.abs(y[i]), to = Math.abs(next[i]);
    const error = Math.abs(h * (${emitSum(ERROR)})) / (atol[i] + ${TINY} + rtol * (from > to ? from : to)) + 0 * to;
    errors[i] = error; total += error; if (error > largest) largest = error;`;
  const accept = `const k = k0[i], bend = h * (${emitSum(STAGES[6])}), turn = h * (k6[i] - k);
    const quartic = h * (${emitSum(QUARTIC)});
    c[i] = y[i]; c[n + i] = h * k; c[2 * n + i] = 3 * bend - turn + quartic;
    c[3 * n + i] = turn - 2 * (bend + quartic); c[4 * n + i] = quartic;
    y[i] = next[i]; k0[i] = k6[i];`;
  return `"use strict";
    const { y, atol, slopes: [k0, k1, k2, k3, k4, k5, k6], stage, next, errors, coefficients: c, io } = arrays;
    return function rkStep(needsFirstSlope) {
      const n = ${unrolled ? size : "y.length"}, t = io[0], end = io[1], h = end - t;
      if (needsFirstSlope) system.derivative(t, y, k0);
      ${stages.join("\n")}
      let largest = 0, total = 0;
      ${each(measure)}
      if (total !== total) largest = Infinity;
      io[2] = largest;
      if (largest > 1) return;
      ${each(accept)}
    };`;
}

function emitSum(weights: readonly number[]): string {
  return weights.flatMap((weight, j) => (weight === 0 ? [] : [`${weight} * (k${j + 1}[i] - k)`])).join(" + ") || "0";
}
