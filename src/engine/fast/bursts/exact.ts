import type { Exact } from "../../simulate/jumps/exact.ts";
import { ROOT_TOLERANCE, TOO_FAST } from "../../simulate/jumps/hazard-integral.ts";
import type { ListSelector } from "../../simulate/jumps/selector.ts";
import type { Run } from "../../simulate/run.ts";
import { steadyChanges } from "./direct.ts";
import { hazardText } from "./instance-text.ts";
import { exponentialText, uniformText } from "./random-text.ts";
import { type BurstSampler, type CurveText, Handover, lines, partialSums } from "./sampler.ts";
import { the } from "./scope.ts";

const MOST_NEWTON_STEPS = 8;

/** `HazardIntegral.dueTime`, for as long as Newton's method stays within its bracket. */
function dueTimeText(component: number, curve: CurveText): string {
  return `const until = limit < ${the.flow.reach} ? limit : ${the.flow.reach}, target = ${the.flow.hazardTarget};
    if ((${the.integrator.y}[${component}] - ${the.curve.output.coefficients}[${component}]) * ${the.curve.perTime} * t > ${TOO_FAST})
      return ${Handover.DECLINED};
    let due = t, early = t, late = until, found = false;
    if (${curve.isExplicit}) {
      if (!(until >= ${the.curve.end} && stepEnd[${component}] >= target)) return ${Handover.DECLINED};
      for (let tries = 0; tries < ${MOST_NEWTON_STEPS}; tries++) {
        const theta = (due - ${the.curve.start}) * ${the.curve.perTime}, excess = ${curve.valueAt(component, "theta")} - target;
        if (Math.abs(excess) < ${ROOT_TOLERANCE}) { found = true; break; }
        if (excess < 0) early = due; else late = due;
        due -= excess / ((${curve.slopeAt(component, "theta")}) * ${the.curve.perTime});
        if (!(due > early && due < late)) break;
      }
    }
    if (!found) due = +${the.integral.dueTime}(until);
    if (!(due < until) || due > ${the.recorder.dueAfter}) return ${Handover.DECLINED};`;
}

/** `Exact`, written out. */
export function exactSampler({ flow, state }: Run, { steady, integral }: Exact, selector: ListSelector): BurstSampler {
  const { hazard } = flow.odes;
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
    scope: { steady, integral, selector, weights, integrator: flow.integrator },
    transitions: [...integral.varying, ...transitions],
    stepsPlainly: true,
    alwaysInterrupts: true,
    beforeRestart: `${fixed.declare}
      baseHazard[0] = ${fixed.total};
      ${the.flow.hazardTarget} -= y[${hazard}];
      y[${hazard}] = 0;`,
    afterStep: () => "",
    choice: (curve) => `${dueTimeText(hazard, curve)}
      ${the.state.time} = t = due;
      ${exponentialText(`${the.integral.drawn}`)}
      ${the.flow.hazardTarget} += ${the.integral.drawn};
      ${curve.sync()}
      ${lines(integral.varying, (j) => hazardText(program, j, `hazard${j}`))}
      ${varying.declare} ${fixed.declare} ${uniformText("point")}
      point *= ${varying.total} + ${fixed.total};
      let index = ${varying.passed("point")};
      if (!(point < ${varying.total})) {
        if (!(${fixed.total} > 0)) return ${Handover.DONE};
        ${uniformText("second")}
        index = ${integral.varying.length} + ${fixed.passed(`second * ${fixed.total}`)};
      }`,
    changed: steadyChanges(program, steady),
  };
}
