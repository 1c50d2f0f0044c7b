import type { Exact } from "../simulate/exact.ts";
import { ROOT_TOLERANCE } from "../simulate/hazard-integral.ts";
import type { Run } from "../simulate/run.ts";
import type { ListSelector } from "../simulate/selector.ts";
import { steadyChanges } from "./burst-direct.ts";
import { type BurstSampler, lines, partialSums } from "./burst-sampler.ts";
import { hazardText } from "./instance-text.ts";
import { exponentialText, uniformText } from "./random-text.ts";

const MOST_NEWTON_STEPS = 8;

/** `HazardIntegral.dueTime`, for as long as Newton's method stays within its bracket. */
function dueTimeText(component: number, size: number): string {
  return `const until = limit < flow.reach ? limit : flow.reach, target = flow.hazardTarget;
    if (!(until >= curve.end && stepEnd[${component}] >= target)) break;
    let due = t, early = t, late = until, found = false;
    for (let tries = 0, { degree, coefficients } = curve.output; tries < ${MOST_NEWTON_STEPS}; tries++) {
      const theta = (due - curve.start) * curve.perTime;
      let reached = 0, slope = 0;
      for (let k = degree; k > 0; k--) {
        reached = reached * theta + coefficients[k * ${size} + ${component}];
        slope = slope * theta + k * coefficients[k * ${size} + ${component}];
      }
      const excess = reached * theta + coefficients[${component}] - target;
      if (Math.abs(excess) < ${ROOT_TOLERANCE}) { found = true; break; }
      if (excess < 0) early = due; else late = due;
      due -= excess / (slope * curve.perTime);
      if (!(due > early && due < late)) break;
    }
    if (!found || due > recorder.dueAfter) break;`;
}

/** `Exact`, written out. */
export function exactSampler({ flow, state }: Run, { steady, integral }: Exact, selector: ListSelector): BurstSampler {
  const { hazard, size, baseHazard } = flow.odes;
  const { weights } = selector;
  const { transitions } = steady.members;
  const { program } = state;
  const varying = partialSums(
    "varying",
    Array.from(integral.varying, (j) => `hazard${j}`),
  );
  const fixed = partialSums(
    "fixed",
    Array.from(weights, (_, i) => `weights[${i}]`),
  );
  return {
    scope: { steady, integral, selector, weights, baseHazard, stepEnd: flow.integrator.y },
    transitions: [...integral.varying, ...transitions],
    stepsPlainly: true,
    alwaysInterrupts: true,
    beforeStep: `${fixed.declare}
      baseHazard[0] = ${fixed.total};
      flow.hazardTarget -= y[${hazard}];
      y[${hazard}] = 0;`,
    afterStep: () => "",
    choice: (sync) => `${dueTimeText(hazard, size)}
      state.time = t = due;
      ${exponentialText("integral.drawn")}
      flow.hazardTarget += integral.drawn;
      ${sync}
      ${lines(integral.varying, (j) => hazardText(program, j, `hazard${j}`))}
      ${varying.declare} ${fixed.declare} ${uniformText("point")}
      point *= ${varying.total} + ${fixed.total};
      let index = ${varying.passed("point")};
      if (!(point < ${varying.total})) {
        if (!(${fixed.total} > 0)) continue;
        ${uniformText("second")}
        index = ${integral.varying.length} + ${fixed.passed(`second * ${fixed.total}`)};
      }`,
    changed: steadyChanges(program, steady),
  };
}
