import type { Hrssa } from "../../simulate/jumps/hrssa.ts";
import type { ListSelector } from "../../simulate/jumps/selector.ts";
import type { Run } from "../../simulate/run.ts";
import { exponentialText, uniformText } from "./random-text.ts";
import { allOf, type BurstSampler, Outcome, partialSums } from "./sampler.ts";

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
      if (hrssa.windowLength === Infinity && ${allOf(Array.from(monitored, (place) => within(place, `low[${place}]`, `high[${place}]`)))}) hrssa.windowEnd = curve.end;
      else hrssa.afterStep();`,
    choice: () => `${sums.declare}
      const due = t + hrssa.left / ${sums.total};
      if (!(due < limit && due < flow.reach && due < hrssa.windowEnd) || hrssa.unbounded.length > 0) return ${Outcome.DECLINED};
      state.time = t = due;
      ${exponentialText("hrssa.left")}
      ${uniformText("point")}
      const index = ${sums.passed(`point * ${sums.total}`)};
      let height = 0;
      if (least[index] !== most[index]) { ${uniformText("share")} height = share * most[index]; }
      if (!(height < least[index]) && hrssa.rejects(index, height)) return ${Outcome.DONE};
      hrssa.rejections = 0;
      if (t > recorder.dueAfter) recorder.recordBefore(t);`,
    changed: (place) =>
      moving[place]
        ? ""
        : `if (!(m[${place}] >= low[${place}] && m[${place}] <= high[${place}])) hrssa.changed(${place});`,
  };
}
