import type { OdeSystem } from "./integrator.ts";
import { type Component, denseText, errorText, inLocals, LATER_STAGES, stageTime, stageValue } from "./rk-text.ts";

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
  /** The step's start and end, its largest error (the result), and `rtol`. Numbers passed as arguments would be boxed. */
  readonly io: Float64Array;
}

/** Tries a step. If its error is at most 1, moves `y` and the first slope to its end and fills `coefficients`. */
export type RkKernel = (needsFirstSlope: boolean) => void;
type KernelFactory = (system: OdeSystem, arrays: RkArrays) => RkKernel;

const factories = new Map<number, KernelFactory>();

export function createRkKernel(system: OdeSystem, arrays: RkArrays): RkKernel {
  const key = Math.min(system.size, LARGEST_UNROLLED + 1);
  let factory = factories.get(key);
  if (!factory) {
    factory = new Function("system", "arrays", emitKernel(key)) as KernelFactory;
    factories.set(key, factory);
  }
  return factory(system, arrays);
}

const IN_LOOP: Component = { i: "i", y: "y[i]", k: "k0[i]", change: (s) => `(k${s}[i] - k0[i])` };

function emitKernel(size: number): string {
  const unrolled = size <= LARGEST_UNROLLED;
  const locals = Array.from({ length: unrolled ? size : 0 }, (_, i) => inLocals(i));
  const each = (body: (component: Component) => string) =>
    unrolled ? locals.map((c) => `{ ${body(c)} }`).join("\n") : `for (let i = 0; i < n; i++) { ${body(IN_LOOP)} }`;
  const stages = LATER_STAGES.map((s) => {
    const target = s === 6 ? "next" : "stage";
    return `${each((c) => `${target}[${c.i}] = ${stageValue(s, c)};`)}
      system.derivative(${stageTime(s)}, ${target}, k${s});
      ${locals.map((c) => `const ${c.change(s)} = k${s}[${c.i}] - ${c.k};`).join(" ")}`;
  });
  return `"use strict";
    const { y, atol, slopes: [k0, k1, k2, k3, k4, k5, k6], stage, next, errors, coefficients, io } = arrays;
    return function rkStep(needsFirstSlope) {
      const n = ${unrolled ? size : "y.length"}, t = io[0], end = io[1], h = end - t, rtol = io[3];
      if (needsFirstSlope) system.derivative(t, y, k0);
      ${locals.map((c) => `const ${c.y} = y[${c.i}], ${c.k} = k0[${c.i}];`).join(" ")}
      ${stages.join("\n")}
      let largest = 0, total = 0;
      ${each((c) => `${errorText(c, `next[${c.i}]`)} errors[${c.i}] = error; total += error; if (error > largest) largest = error;`)}
      if (total !== total) largest = Infinity;
      io[2] = largest;
      if (largest > 1) return;
      ${each((c) => `${denseText(c, "n")} y[${c.i}] = next[${c.i}]; k0[${c.i}] = k6[${c.i}];`)}
    };`;
}
