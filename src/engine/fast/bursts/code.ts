import { linksFrom } from "../../compile/links.ts";
import { Role } from "../../compile/roles.ts";
import { binomial, factorial } from "../../expr/maths.ts";
import { fixedVector } from "../../ode/stepper.ts";
import type { Run } from "../../simulate/run.ts";
import { ROUND_OFF } from "../../simulate/tolerances.ts";
import { overflowText, plainFiringText } from "./instance-text.ts";
import { randomScope } from "./random-text.ts";
import { allOf, type BurstSampler, Handover, lines } from "./sampler.ts";
import { evaluateWith, the } from "./scope.ts";
import { StepWriter } from "./step.ts";

/**
 * `Run.lookAhead`, `Run.advance` and `Run.fire` for one net and partition, with the loops unrolled. They skip a call only
 * where a cautious test shows that it would do nothing. What is rare they leave to the caller, through their result,
 * since V8 compiles a function again whenever it first takes a branch.
 */
export interface Burst {
  /** Holds the latest time that they may reach. */
  readonly limit: Float64Array;
  /** Holds the transition that a handover is about. */
  readonly chosen: Int32Array;
  step(): Handover;
  fire(): Handover;
}

/** V8 would not optimise a longer function, which would then be slower than the general method. */
const LONGEST_SOURCE = 70_000;

function firingText(run: Run, sampler: BurstSampler, transition: number): string {
  const { state, switches, signals, flow, dynamic } = run;
  const { surfaceReaders, roles } = state.program;
  const places = [...linksFrom(state.program.changes, transition)];
  const update = plainFiringText(state.program, transition);
  const isQuiet = (place: number): boolean =>
    linksFrom(signals.urgentReaders, place).length === 0 &&
    linksFrom(surfaceReaders, place).every((k) => switches.subject[k] === place);
  if (update === undefined || !places.every(isQuiet) || (dynamic && roles[transition] !== Role.EITHER))
    return `return ${Handover.FIRE};`;
  const keepsSide = (place: number, k: number): string =>
    `(side[${k}] * (m[${place}] - threshold[${k}]) > ${ROUND_OFF} * Math.abs(m[${place}]) && (side[${k}] > 0 ? bandLow : bandHigh)[${k}] === 0)`;
  const interrupts = flow.coupling.interrupts[transition] || (sampler.alwaysInterrupts && places.length > 0);
  const needsReview = [`--${the.dynamic.firingsLeft} <= 0`, ...places.map((place) => `m[${place}] < floors[${place}]`)];
  return `${overflowText(state.program, transition, `return ${Handover.FIRE};`)}
    ${interrupts ? `${the.flow.interrupted} = true; ${the.flow.reach} = t;` : ""}
    ${update}
    counts[${transition}]++;
    ${the.work.firings}++;
    if (!(${allOf(places.flatMap((place) => Array.from(linksFrom(surfaceReaders, place), (k) => keepsSide(place, k))))}))
      return ${Handover.SPREAD};
    ${lines(places, (place) => sampler.changed(place))}
    ${dynamic ? `if (${needsReview.join(" || ")}) return ${Handover.REVIEW};` : ""}
    return ${Handover.DONE};`;
}

function fireText(run: Run, sampler: BurstSampler, step: StepWriter): string {
  const { active } = run.state.machine.memory;
  return `${sampler.choice(step)}
    const transition = chosen[0] = transitions[index];
    ${the.zeno.jumped}(transition);
    ${sampler.alwaysInterrupts ? "" : `if (interrupts[transition]) { ${step.sync()} }`}
    switch (index) { ${lines(sampler.transitions, (j, i) => (active[j] ? "" : `case ${i}: { ${firingText(run, sampler, j)} }`))} }
    return ${Handover.FIRE};`;
}

export function compileBurst(run: Run, sampler: BurstSampler): Burst | undefined {
  const { state, flow, switches, recorder, zeno, dynamic } = run;
  const { m, c, s, u } = state.machine.memory;
  const step = new StepWriter(run);
  const bodies = { step: step.lookAhead(sampler), fire: fireText(run, sampler, step) };
  if (bodies.fire.length > LONGEST_SOURCE) return undefined;
  if (bodies.step.length > LONGEST_SOURCE) bodies.step = `return ${Handover.DECLINED};`;
  const scope = {
    ...sampler.scope,
    ...step.scope,
    ...randomScope(state.random),
    ...{ m, c, s, u },
    ...{ run, state, flow, recorder, zeno, dynamic, factorial, binomial },
    latest: fixedVector(1),
    chosen: new Int32Array(new ArrayBuffer(4)),
    counts: state.counts,
    work: state.work,
    interrupts: flow.coupling.interrupts,
    transitions: Int32Array.from(sampler.transitions),
    floors: dynamic?.floors,
    side: switches.side,
    threshold: switches.threshold,
    bandLow: switches.least,
    bandHigh: switches.most,
  };
  const methods = Object.entries(bodies).map(
    ([name, body]) => `${name}() { const limit = latest[0]; let t = ${the.state.time};\n${body} }`,
  );
  return evaluateWith(scope, `return { limit: latest, chosen, ${methods} };`);
}
