import { measuring } from "../experiment/measuring.ts";
import type { SimulationSpec } from "../experiment/spec.ts";
import { InputError } from "../problem.ts";
import { completeSettings } from "../spec/settings.ts";
import type { Trace } from "../spec/trace.ts";
import { DEFAULT_GAME_SEED } from "./playthrough.ts";
import { type Check, DEFAULT_QUESTION_RUNS, type Question, rangeFault, type Verdict } from "./question.ts";

/** So that a mean of whole numbers, or a sum of decimals, can equal a bound. */
const ROUND_OFF = 1e-9;

/** The mean over the runs that have a value. */
function measured(spec: SimulationSpec, { measure, given = [] }: Check, report: (fraction: number) => void) {
  const values = { ...spec.values, overrides: [...(spec.values.overrides ?? []), ...given] };
  const simulation = measuring({ ...spec, columns: [] }, { measures: [measure] })({ values });
  const runs = simulation.random ? spec.settings.runs : 1;
  let [count, sum, done] = [0, 0, 0];
  const add = (trace: Trace) => {
    if (trace.failure) throw new InputError(trace.failure.message);
    const [value = Number.NaN] = simulation.meter?.read() ?? [];
    if (!Number.isNaN(value)) [count, sum] = [count + 1, sum + value];
    if (++done % 64 === 0) report(done / runs);
  };
  // A single run that goes on and on must be open to being stopped too.
  let heard = 0;
  const onProgress = () => void (++heard % 64 === 0 && report(done / runs));
  simulation.run(spec.settings.seed ?? DEFAULT_GAME_SEED, 0, runs, add, { onProgress });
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
      const problem = rangeFault(check);
      if (problem) return { passed: false, found, problem };
      return { passed: found !== undefined && isWithin(found, check), found };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { passed: false, problem: error.message };
    }
  });
}
