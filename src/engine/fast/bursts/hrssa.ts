import type { Hrssa } from "../../simulate/jumps/hrssa.ts";
import type { ListSelector } from "../../simulate/jumps/selector.ts";
import type { Run } from "../../simulate/run.ts";
import { exponentialText, uniformText } from "./random-text.ts";
import { allOf, type BurstSampler, Handover, partialSums } from "./sampler.ts";
import { the } from "./scope.ts";

/** `Hrssa`, written out. */
export function hrssaSampler({ flow, state }: Run, hrssa: Hrssa, { weights }: ListSelector): BurstSampler {
  const { least, most, low, high, members } = hrssa;
  const { monitored, moving } = flow.coupling;
  const sums = partialSums(
    "sum",
    Array.from(weights, (_, i) => `weights[${i}]`),
  );
  return {
    scope: { hrssa, weights, least, most, low, high },
    transitions: [...members.transitions],
    stepsPlainly: !monitored.includes(state.program.placeCount) && hrssa.partial.length === 0,
    alwaysInterrupts: false,
    beforeRestart: "",
    afterStep: (within) => `
      if (${the.hrssa.windowLength} === Infinity && ${allOf(Array.from(monitored, (place) => within(place, `low[${place}]`, `high[${place}]`)))})
        ${the.hrssa.windowEnd} = ${the.curve.end};
      else ${the.hrssa.afterStep}();`,
    choice: () => `${sums.declare}
      const due = t + ${the.hrssa.left} / ${sums.total};
      if (!(due < limit && due < ${the.flow.reach} && due < ${the.hrssa.windowEnd}) || ${the.hrssa.unbounded.length} > 0)
        return ${Handover.DECLINED};
      ${the.state.time} = t = due;
      ${exponentialText(`${the.hrssa.left}`)}
      ${uniformText("point")}
      const index = ${sums.passed(`point * ${sums.total}`)};
      let height = 0;
      if (least[index] !== most[index]) { ${uniformText("share")} height = share * most[index]; }
      if (!(height < least[index]) && ${the.hrssa.rejects}(index, height)) return ${Handover.DONE};
      ${the.hrssa.rejections} = 0;
      if (t > ${the.recorder.dueAfter}) ${the.recorder.recordBefore}(t);`,
    changed: (place) =>
      moving[place]
        ? ""
        : `if (!(m[${place}] >= low[${place}] && m[${place}] <= high[${place}])) ${the.hrssa.changed}(${place});`,
  };
}
