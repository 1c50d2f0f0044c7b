import { linksFrom } from "../../compile/links.ts";
import type { Program } from "../../compile/program.ts";
import type { Direct } from "../../simulate/jumps/direct.ts";
import type { ListSelector } from "../../simulate/jumps/selector.ts";
import type { Run } from "../../simulate/run.ts";
import { hazardText } from "./instance-text.ts";
import { exponentialText, uniformText } from "./random-text.ts";
import { type BurstSampler, Handover, lines, partialSums } from "./sampler.ts";
import { the } from "./scope.ts";

/** With more hazards written out than this, the function would be too large to optimise. */
const MOST_WRITTEN_HAZARDS = 120;

/** `Direct.changed`, where `steady` and its `selector` are in scope. */
export function steadyChanges(program: Program, { members }: Direct): BurstSampler["changed"] {
  const readersOf = (place: number): Int32Array =>
    linksFrom(program.readers, place).filter((j) => members.indexOf[j] >= 0);
  const written = program.changes.targets.reduce((count, place) => count + readersOf(place).length, 0);
  if (written > MOST_WRITTEN_HAZARDS) return (place) => `${the.steady.changed}(${place});`;
  return (place) =>
    lines(
      readersOf(place),
      (j) => `{ ${hazardText(program, j, "hazard")} ${the.selector.set}(${members.indexOf[j]}, hazard); }`,
    );
}

/** `Direct`, written out, for the nets that the vector kernel cannot take. */
export function directSampler({ state }: Run, steady: Direct, selector: ListSelector): BurstSampler {
  const { weights } = selector;
  const sums = partialSums(
    "sum",
    Array.from(weights, (_, i) => `weights[${i}]`),
  );
  return {
    scope: { steady, selector, weights },
    transitions: [...steady.members.transitions],
    stepsPlainly: true,
    alwaysInterrupts: false,
    beforeRestart: "",
    afterStep: () => "",
    choice: () => `${sums.declare}
      const due = t + ${the.steady.left} / ${sums.total};
      if (!(${sums.total} > 0 && due < limit && due < ${the.flow.reach})) return ${Handover.DECLINED};
      ${the.state.time} = t = due;
      ${uniformText("point")}
      const index = ${sums.passed(`point * ${sums.total}`)};
      ${exponentialText(`${the.steady.left}`)}
      if (t > ${the.recorder.dueAfter}) ${the.recorder.recordBefore}(t);`,
    changed: steadyChanges(state.program, steady),
  };
}
