import { experimentOf } from "../engine/experiment/prepare.ts";
import { approachesTo } from "../engine/fit/approaches.ts";
import { assess, type Question } from "../engine/fit/assess.ts";
import { Hopping } from "../engine/fit/hops.ts";
import { layoutOf } from "../engine/fit/layout.ts";
import { Likelihood, type Scored } from "../engine/fit/likelihood.ts";
import type { FitProblem, Parameter } from "../engine/fit/problem.ts";
import { profileSide, type SideOrder } from "../engine/fit/profile.ts";
import { Descent, type Ending, GAINS } from "../engine/fit/search.ts";
import { directionsOf } from "../engine/sensitivity/directions.ts";
import { throttle } from "./throttle.ts";

/** What all the tasks of one fit are given. */
export interface Brief {
  readonly problem: FitProblem;
  /** A worker knows the problem again by this. */
  readonly digest: string;
  readonly patience: number;
}

type Report = (best: Ending | null) => void;

const REPORT_MILLISECONDS = 100;
const BEST_RTOL = 1e-8;
const SHARE_OF_STAGE = 0.1;
/** A start whose cost is this far above an earlier one's bears on no interval, and need not find its valley's very bottom. */
const FAR_BEHIND = 10;
/** Hops give a run up this much sooner: there are many, and the slow ones lead nowhere. */
const IMPATIENCE_OF_HOPS = 4;

let latest: { digest: string; likelihood: Likelihood; approaches: Likelihood[][] } | undefined;

function likelihoodsOf({ problem, digest }: Brief) {
  if (latest?.digest === digest) return latest;
  const approaches = approachesTo(problem).map((stages) => stages.map((stage) => new Likelihood(stage)));
  latest = { digest, likelihood: new Likelihood(problem), approaches };
  return latest;
}

/** Every task begins anew, so its numbers do not depend on what its worker did before. */
function descentFor(brief: Brief, report: Report, likelihood = likelihoodsOf(brief).likelihood): Descent {
  const sometimes = throttle(REPORT_MILLISECONDS);
  let best: Ending | null = null;
  const onWork = (ending?: Ending) => {
    best = ending ?? best;
    sometimes(() => report(best));
  };
  return new Descent(likelihood, { patience: brief.patience, onWork });
}

export interface StartOrder {
  readonly values: readonly number[];
  readonly turn: number;
  /** Given if earlier starts have ended in different valleys, with the least of their costs. */
  readonly rugged?: { readonly seed: number; readonly least: number };
}

function start(input: Brief & StartOrder, report: Report) {
  const { turn, rugged } = input;
  const { approaches } = likelihoodsOf(input);
  // Their costs are not those of the fit, so they are not reported.
  const stages = approaches[turn % approaches.length].map((stage) => descentFor(input, () => report(null), stage));
  const descent = descentFor(input, report);
  const scout = descentFor({ ...input, patience: Math.ceil(input.patience / IMPATIENCE_OF_HOPS) }, report);
  const hopping = rugged && new Hopping(scout, rugged.seed, turn);
  const valuesOf = (point: Scored | undefined) => point && descent.endingOf(point).values;
  let values = hopping?.beginning(input.values) ?? input.values;
  for (const stage of stages) values = valuesOf(stage.roughly(values, SHARE_OF_STAGE)) ?? values;
  const last = rugged && hopping ? hopping.from(values, rugged.least) : descent.roughly(values);
  const isFarBehind = rugged && last && last.cost > rugged.least + FAR_BEHIND;
  const ending = descent.finish(valuesOf(last) ?? values, isFarBehind ? GAINS.glance : GAINS.start);
  const evaluations = [...stages, scout, descent].reduce((sum, each) => sum + each.evaluations, 0);
  return { ending, failure: descent.failure, evaluations };
}

/** With the present values of the markings that only unfolding tells. */
function withMarkings(problem: FitProblem): Parameter[] {
  const layouts = layoutOf(problem);
  return problem.parameters.map((parameter) => {
    if (!Number.isNaN(parameter.value)) return parameter;
    const experiment = experimentOf(layouts[parameter.conditions?.[0] ?? 0].spec);
    return { ...parameter, value: directionsOf(experiment).along(parameter.target, experiment).value };
  });
}

export const FIT_TASKS = {
  fitMarkings: (problem: FitProblem, _report: Report) => withMarkings(problem),
  fitAssessment(input: Brief & Question, report: Report) {
    const descent = descentFor(input, report);
    return { assessment: assess(descent, input), reports: descent.reports };
  },
  fitStart: start,
  fitPolish(input: Brief & { readonly values: readonly number[] }, report: Report) {
    const descent = descentFor(input, report);
    descent.rtol = Math.min(descent.rtol, BEST_RTOL);
    return { ending: descent.finish(input.values, GAINS.best) };
  },
  fitProfile: (input: Brief & SideOrder, report: Report) => profileSide(descentFor(input, report), input),
};
