import { planOf } from "../../experiment/prepare.ts";
import type { SimulationSpec } from "../../experiment/spec.ts";
import type { Distributions } from "../../results/distribution.ts";
import type { Plan } from "../../simulate/run.ts";
import { shortNumber } from "../../simulate/state/incidents.ts";
import { outputTimes } from "../../spec/settings.ts";
import { withCommas } from "../../wording.ts";
import { Chain, refusal } from "./chain.ts";
import { bySquaring, squaringWork } from "./squaring.ts";
import { Tally } from "./tally.ts";
import { Uniformiser } from "./uniformise.ts";

/** A few seconds' worth. */
const MOST_WORK = 1.2e9;
const MOST_STATES = 200_000;
const MOST_PROBABILITIES = 5_000_000;
const [FEWEST_SQUARED, MOST_SQUARED] = [16, 512];
/** Squaring gives way to more states if it loses more than this. */
const MOST_LOST = 1e-9;
/** Work between two reports of progress. */
const PULSE = 5e6;

export interface DistributionOptions {
  readonly mostStates?: number;
  readonly mostWork?: number;
  /** It may throw to cancel. */
  readonly onProgress?: (fraction: number) => void;
}

function planFor(spec: SimulationSpec): Plan {
  const { from, interventions, settings } = spec;
  if (from) throw refusal("the runs go on from another simulation");
  if (settings.settle) throw refusal("the net first settles");
  if (interventions?.length) throw refusal("the values have a protocol");
  // `dynamic` approximates the net as it is drawn.
  const algorithm = settings.algorithm === "dynamic" ? "auto" : settings.algorithm;
  const plan = planOf({ ...spec, settings: { ...settings, algorithm } });
  if (plan.drawStart) throw refusal("a constant or an initial marking is drawn at random");
  return plan;
}

/** Solves the master equation of a net of stochastic and immediate transitions, for the spec's columns and output times. */
export function distributionsOf(spec: SimulationSpec, options: DistributionOptions = {}): Distributions {
  const { mostStates = MOST_STATES, mostWork = MOST_WORK, onProgress } = options;
  const plan = planFor(spec);
  const times = outputTimes(plan.settings);
  const end = times[times.length - 1];
  const chain = new Chain(plan);
  const tally = new Tally(chain, plan);
  const report = () => onProgress?.(solver.time / end);
  let reported = 0;

  function spent(): string | undefined {
    if (chain.work > reported + PULSE) {
      reported = chain.work;
      report();
    }
    if (chain.size > mostStates) return `it needs more than ${withCommas(mostStates)} states`;
    if (tally.size > MOST_PROBABILITIES) return "there are too many output times to keep";
    if (chain.work > mostWork) return `its ${withCommas(chain.size)} states change too fast to follow any further`;
    return undefined;
  }
  const solver = new Uniformiser(chain, () => spent() !== undefined);

  let size = FEWEST_SQUARED;
  /** Tries ever more states, while that looks cheaper than going on. */
  function squared(): Tally | undefined {
    for (; size <= MOST_SQUARED; size *= 2) {
      if (size < solver.probabilities.reduce((count, each) => count + +(each > MOST_LOST), 0)) continue;
      const work = squaringWork(size, solver.rate, times);
      // The pace may soon drop, so a costly try waits until some part of its cost is spent.
      if (work > Math.min(solver.pace * (end - solver.time), 2 * MOST_WORK, 20 * chain.work)) return undefined;
      const whole = new Tally(chain, plan);
      for (const probabilities of bySquaring(chain, size, times, report)) {
        whole.record(probabilities);
        if (whole.lost[whole.lost.length - 1] > MOST_LOST || whole.size > MOST_PROBABILITIES) break;
        if (whole.lost.length === times.length) return whole;
      }
    }
    return undefined;
  }

  for (const time of times) {
    while (solver.time < time) {
      const cause = spent();
      if (cause)
        return tally.result(times, `The exact distribution ends at time ${shortNumber(solver.time)}: ${cause}.`);
      solver.step(time);
      const whole = squared();
      if (whole) return whole.result(times);
    }
    tally.record(solver.probabilities);
  }
  return tally.result(times);
}
