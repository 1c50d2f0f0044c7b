import { gaugeOf } from "../experiment/gauge.ts";
import { blameMeasure, checkMeasures, instrument } from "../experiment/instrument.ts";
import { prepare } from "../experiment/prepare.ts";
import type { SimulationSpec } from "../experiment/spec.ts";
import { InputError } from "../problem.ts";
import { completeSettings } from "../spec/settings.ts";
import { DEFAULT_GAME_SEED } from "./playthrough.ts";
import { type Check, DEFAULT_QUESTION_RUNS, type Question, type Verdict } from "./question.ts";

/** So that a mean of whole numbers, or a sum of decimals, can equal a bound. */
const ROUND_OFF = 1e-9;

/** The mean over the runs that have a value. */
function measured(spec: SimulationSpec, { measure, given = [] }: Check, report: (fraction: number) => void) {
  checkMeasures(spec, [measure]);
  const values = { ...spec.values, overrides: [...(spec.values.overrides ?? []), ...given] };
  const simulation = prepare({ ...instrument(spec, [measure]), values });
  const { reduce, ...hooks } = gaugeOf(simulation, [measure]);
  const runs = simulation.random ? spec.settings.runs : 1;
  let [count, sum] = [0, 0];
  simulation.run(
    spec.settings.seed ?? DEFAULT_GAME_SEED,
    0,
    runs,
    (trace, run) => {
      if (trace.failure) throw new InputError(trace.failure.message);
      const [hasValue, value] = reduce?.(trace) ?? [];
      count += hasValue;
      sum += value;
      if (run % 64 === 63) report(run / runs);
    },
    hooks,
  );
  return count > 0 ? sum / count : undefined;
}

function isWithin(found: number, { min = -Infinity, max = Infinity }: Check): boolean {
  const slack = ROUND_OFF * Math.abs(found);
  return found + slack >= min && found - slack <= max;
}

/** One verdict per check. The seed is fixed, so the same answer always gets the same verdicts. */
export function grade(
  { question, ...spec }: SimulationSpec & { readonly question: Question },
  report: (fraction: number) => void = () => {},
): Verdict[] {
  const { checks, runs = DEFAULT_QUESTION_RUNS } = question;
  const settings = completeSettings({ ...spec.settings, runs });
  return checks.map((check, index) => {
    try {
      const found = measured({ ...spec, settings }, check, (fraction) => report((index + fraction) / checks.length));
      return { passed: found !== undefined && isWithin(found, check), found };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { passed: false, problem: blameMeasure(error.problem, [check.measure]).message };
    }
  });
}
