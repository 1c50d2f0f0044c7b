import { Auto } from "../../ode/auto.ts";
import type { Integrator } from "../../ode/integrator.ts";
import { Magnifier } from "../../ode/magnifier.ts";
import { DAMPING, GROWTH, Rk } from "../../ode/rk.ts";
import { denseText, errorText, inLocals, LATER_STAGES, stageTime, stageValue } from "../../ode/rk-text.ts";
import { type BurstScope, the } from "./scope.ts";

/** Gives names for the slopes of the moving components, at a time and a state, and the lines that declare them. */
export type SlopeWriter = (time: string, state: readonly string[]) => { code: string; slopes: readonly string[] };

/**
 * `restart` and `step` of the explicit method, as text for a larger function, with the same result to the bit. That
 * function has the time `t`, the `limit`, the truth `restarts`, and a local `y_i` for each moving component.
 */
export interface InlineStep {
  /** What the texts name. `dense` and its `coefficients` are the method's output, and `stepEnd` is its state. */
  readonly scope: BurstScope;
  /** Whether the next step would be a plain explicit one. The last must have had the same moving components. */
  readonly isPlain: string;
  /** Tries the step, changing nothing. Declares its `end`, the state `y6_i` there, and `passes`. */
  readonly attempt: string;
  readonly accept: string;
}

export const EXPLICIT_DEGREE = 4;

function partsOf(integrator: Integrator): { rk: Rk; auto?: Auto; outer?: Magnifier } | undefined {
  if (integrator instanceof Rk) return { rk: integrator };
  if (!(integrator instanceof Magnifier && integrator.inner instanceof Auto)) return undefined;
  return { rk: integrator.inner.rk, auto: integrator.inner, outer: integrator };
}

const AUTO_RESTART = `if (!${the.auto.jumped}) ${the.auto.jumps}++; ${the.outer.magnified} = 0;`;
const AUTO_STEP = `if (restarts) { ${AUTO_RESTART} } else if (!${the.auto.jumped}) ${the.auto.untilCheck}--;
  ${the.auto.jumped} = false;
  ${the.outer.chord} = undefined;
  ${the.outer.start} = ${the.auto.start} = t;
  ${the.outer.time} = ${the.auto.time} = end;`;

/** Undefined if the integrator never takes explicit steps. The components that are not `moving` have a slope of 0. */
export function inlineStep(
  integrator: Integrator,
  moving: readonly number[],
  writeSlopes: SlopeWriter,
): InlineStep | undefined {
  const parts = partsOf(integrator);
  if (!parts) return undefined;
  const { rk, auto } = parts;
  const { y, atol, slopes, stage, next, coefficients } = rk.arrays;
  const locals = moving.map(inLocals);
  const each = (body: (c: (typeof locals)[number], position: number) => string): string => locals.map(body).join("\n");
  const first = writeSlopes(
    "t",
    locals.map((c) => c.y),
  );
  const stages = LATER_STAGES.map((s) => {
    const written = writeSlopes(
      `t${s}`,
      locals.map((c) => `y${s}_${c.i}`),
    );
    return `const t${s} = ${stageTime(s)};
      ${each((c) => `const y${s}_${c.i} = ${stageValue(s, c)};`)}
      ${written.code}
      ${each((c, n) => `const k${s}_${c.i} = ${written.slopes[n]}, ${c.change(s)} = k${s}_${c.i} - ${c.k};`)}`;
  });
  const [k0, k5, k6] = [slopes[0], slopes[5], slopes[6]];
  const arrays = { stepEnd: y, atol, k0, k5, k6, stage, next, coefficients };
  return {
    scope: { ...parts, ...arrays, dense: rk.dense(), maxStep: rk.maxStep, GROWTH, DAMPING },
    isPlain: `${the.rk.stepSize} > 0 && (restarts || !${the.rk.fresh})
      ${auto ? `&& ${the.auto.current} === rk && (restarts || ${the.auto.untilCheck} > 1)` : ""}`,
    // No error estimate holds the first later slope, so that is tested on its own for being a number.
    attempt: `const rtol = ${the.rk.rtol}, planned = ${the.rk.stepSize}, reach = 1.02 * planned < maxStep ? 1.02 * planned : maxStep;
      const end = limit - t <= reach ? limit : t + (planned < reach ? planned : reach), h = end - t;
      ${first.code}
      ${each((c, n) => `const ${c.k} = restarts ? ${first.slopes[n]} : k0[${c.i}];`)}
      ${stages.join("\n")}
      let largest = 0, total = 0;
      ${each((c) => `{ ${errorText(c, `y6_${c.i}`)} total += error + ${c.change(1)}; if (error > largest) largest = error; }`)}
      const passes = end > t && largest <= 1 && total === total;`,
    accept: `${each(
      (c) => `{ ${denseText(c, `${y.length}`)} }
        stepEnd[${c.i}] = next[${c.i}] = y6_${c.i}; stage[${c.i}] = y5_${c.i};
        k0[${c.i}] = k6[${c.i}] = k6_${c.i}; k5[${c.i}] = k5_${c.i};`,
    )}
      const level = Math.clz32(largest * largest * 0x7fffffff), factor = GROWTH[level] * DAMPING[${the.rk.lastLevel}];
      ${the.rk.lastLevel} = level;
      if (h > 0.9 * planned || h * factor > planned) ${the.rk.stepSize} = h * factor;
      ${the.rk.fresh} = false;
      ${the.rk.start} = t;
      ${the.rk.time} = end;
      ${the.work.steps}++;
      ${the.work.rateEvaluations} += restarts ? 7 : 6;
      ${auto ? AUTO_STEP : ""}`,
  };
}
