import { linksFrom } from "../compile/links.ts";
import { Machine } from "../compile/machine.ts";
import { planOf } from "../experiment/prepare.ts";
import type { SimulationSpec } from "../experiment/spec.ts";
import type { FlatNet } from "../net/flat.ts";
import { InputError } from "../problem.ts";
import { Run } from "../simulate/run.ts";
import { RunFailure } from "../simulate/state/incidents.ts";

/** Several, since one may die out at once. */
const RUNS = 5;
const MOST_STEPS = 200_000;

/** What some short runs of a net as it is drawn have seen, per unfolded node. */
export interface Trial {
  readonly flat: FlatNet;
  /** The most that each place held, at the start or after a firing. */
  readonly peaks: Float64Array;
  /** Summed over the runs. */
  readonly firings: Float64Array;
  /** What the continuous transitions moved, summed over the runs: the firings that they stand for. */
  readonly flow: number;
}

export function runTrial(spec: SimulationSpec): Trial {
  const columns = spec.net.transitions
    .filter(({ kind, fast }) => kind === "continuous" && !fast)
    .map(({ name }) => `#${name}`);
  const plan = planOf({
    ...spec,
    settings: { ...spec.settings, algorithm: "auto", intervals: 1, times: undefined, moleculesPerUnit: undefined },
    columns,
  });
  const { program } = plan.machine;
  const run = new Run({ ...plan, machine: new Machine(program) });
  const peaks = plan.start.marking.slice();
  const firings = new Float64Array(program.transitionCount);
  let flow = 0;
  run.onFiring = (transition) => {
    firings[transition]++;
    for (const place of linksFrom(program.changes, transition))
      peaks[place] = Math.max(peaks[place], run.state.marking[place]);
  };
  try {
    for (let index = 0; index < RUNS; index++) {
      run.begin(spec.settings.seed ?? 1, index);
      let steps = 0;
      while (steps < MOST_STEPS && run.step()) steps++;
      run.flow.sync(run.state.time);
      for (const total of run.flow.odes.totalOf) if (total >= 0) flow += Math.abs(run.flow.y[total]);
    }
  } catch (error) {
    throw error instanceof RunFailure ? new InputError(`The trial run failed. ${error.incident.message}`) : error;
  }
  return { flat: program.flat, peaks, firings, flow };
}
