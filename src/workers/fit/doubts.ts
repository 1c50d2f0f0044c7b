import { type FitOutcome, type Interval, SAME_COST } from "../../engine/fit/outcome.ts";
import type { FitProblem } from "../../engine/fit/problem.ts";
import { UNDETERMINED } from "../../engine/fit/words.ts";
import { shortNumber } from "../../engine/simulate/state/incidents.ts";

/** By how many of its standard deviations χ² may exceed the number of points. */
const MOST_DEVIATIONS = 5;

/** What must be said of a finished search. */
export function doubtsAbout(
  { parameters, measurements }: FitProblem,
  { values, starts, intervals, figures }: FitOutcome,
  { isConverged, isBeaten }: { isConverged: boolean; isBeaten: boolean },
): string[] {
  const doubts: string[] = [];
  const tell = (has: (p: number) => boolean, one: string, several: string, rest: string) => {
    const names = parameters.filter((_, p) => has(p)).map(({ name }) => name);
    if (names.length > 0) doubts.push(`${names.join(", ")} ${names.length > 1 ? several : one} ${rest}`);
  };
  const having = (verdict: Interval["verdict"]) => (p: number) => intervals?.[p]?.verdict === verdict;
  const isOnBound = (p: number) => values[p] === parameters[p].min || values[p] === parameters[p].max;
  const isExact = (p: number) =>
    parameters[p].automatic === "sigma" &&
    (values[p] === parameters[p].min || (having("not determined")(p) && intervals?.[p]?.high !== undefined));
  const isBound = intervals ? having("on a bound") : isOnBound;
  tell((p) => isBound(p) && !isExact(p), "ends", "end", "on a bound, which the other estimates take for granted");
  tell(isExact, "is", "are", "as good as 0: the data have no noise to tell intervals by");
  tell((p) => having("not determined")(p) && !isExact(p), "is", "are", UNDETERMINED);
  tell(having("unknown"), "has", "have", "no interval, since the profile could not be followed");
  const [least, second] = starts?.costs ?? [];
  if (second - least > SAME_COST)
    doubts.push("only one start reached the best fit, so more starts may find a better one");
  if (!isConverged) doubts.push("the search ran out of steps, so the fit may not be the best");
  if (isBeaten) doubts.push("the profiles met a better fit, so the intervals cannot be trusted: use more starts");
  const count = measurements.length;
  if (figures && figures.chi2 > count + MOST_DEVIATIONS * Math.sqrt(2 * count) && figures.chi2 > 3 * count)
    doubts.push(
      `χ² is ${shortNumber(figures.chi2)} for ${count} points: the net does not fit within the errors, so the intervals are too narrow`,
    );
  return doubts;
}
