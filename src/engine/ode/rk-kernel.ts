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
// Four times the usual estimate, which is too hopeful about the dense output.
const ERROR = [0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40].map((weight) => 4 * weight);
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

/** How the code names one component: its index, its value, its first slope, and a later slope less the first. */
interface Component {
  readonly i: string;
  readonly y: string;
  readonly k: string;
  change(stage: number): string;
}

const IN_LOOP: Component = { i: "i", y: "y[i]", k: "k0[i]", change: (s) => `(k${s}[i] - k0[i])` };
const inLocals = (i: number): Component => ({ i: `${i}`, y: `y_${i}`, k: `k_${i}`, change: (s) => `d${s}_${i}` });

function emitKernel(size: number): string {
  const unrolled = size <= LARGEST_UNROLLED;
  const locals = Array.from({ length: unrolled ? size : 0 }, (_, i) => inLocals(i));
  const each = (body: (component: Component) => string) =>
    unrolled ? locals.map((c) => `{ ${body(c)} }`).join("\n") : `for (let i = 0; i < n; i++) { ${body(IN_LOOP)} }`;
  const stages = [1, 2, 3, 4, 5, 6].map((s) => {
    const target = s === 6 ? "next" : "stage";
    return `${each((c) => `${target}[${c.i}] = ${emitStage(s, c)};`)}
      system.derivative(${NODES[s] === 1 ? "end" : `t + ${NODES[s]} * h`}, ${target}, k${s});
      ${locals.map((c) => `const ${c.change(s)} = k${s}[${c.i}] - ${c.k};`).join(" ")}`;
  });
  return `"use strict";
    const { y, atol, slopes: [k0, k1, k2, k3, k4, k5, k6], stage, next, errors, coefficients, io } = arrays;
    return function rkStep(needsFirstSlope) {
      const n = ${unrolled ? size : "y.length"}, t = io[0], end = io[1], h = end - t;
      if (needsFirstSlope) system.derivative(t, y, k0);
      ${locals.map((c) => `const ${c.y} = y[${c.i}], ${c.k} = k0[${c.i}];`).join(" ")}
      ${stages.join("\n")}
      let largest = 0, total = 0;
      ${each(emitError)}
      if (total !== total) largest = Infinity;
      io[2] = largest;
      if (largest > 1) return;
      ${each(emitAcceptance)}
    };`;
}

/** The newest slope comes in last, so that the processor can sum the rest while it waits for it. */
function emitStage(s: number, c: Component): string {
  const older = `${c.y} + h * (${[`${NODES[s]} * ${c.k}`, ...emitTerms(STAGES[s].slice(0, -1), c)].join(" + ")})`;
  return s === 1 ? older : `${older} + h * ${STAGES[s].at(-1)} * ${c.change(s - 1)}`;
}

/** The term 0 * to makes an overflow count as an error. */
function emitError(c: Component): string {
  return `const from = Math.abs(${c.y}), to = Math.abs(next[${c.i}]);
    const tolerance = atol[${c.i}] + ${TINY} + rtol * (from > to ? from : to);
    const error = Math.abs(h * (${emitTerms(ERROR, c).join(" + ")})) / tolerance + 0 * to;
    errors[${c.i}] = error; total += error; if (error > largest) largest = error;`;
}

function emitAcceptance(c: Component): string {
  const powers = [c.y, `h * ${c.k}`, "3 * bend - turn + quartic", "turn - 2 * (bend + quartic)", "quartic"];
  return `const bend = h * (${emitTerms(STAGES[6], c).join(" + ")}), turn = h * ${c.change(6)};
    const quartic = h * (${emitTerms(QUARTIC, c).join(" + ")});
    ${powers.map((value, power) => `coefficients[${power} * n + ${c.i}] = ${value};`).join(" ")}
    y[${c.i}] = next[${c.i}]; k0[${c.i}] = k6[${c.i}];`;
}

function emitTerms(weights: readonly number[], c: Component): string[] {
  return weights.flatMap((weight, j) => (weight === 0 ? [] : [`${weight} * ${c.change(j + 1)}`]));
}
