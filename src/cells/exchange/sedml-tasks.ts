import { printFormula } from "../../engine/expr/print.ts";
import type { Override } from "../../engine/net/values.ts";
import { InputError } from "../../engine/problem.ts";
import { completeSettings, outputTimes } from "../../engine/spec/settings.ts";
import { timeNameIn } from "../../formats/sedml/quantities.ts";
import { type Assignment, type Leg, overridesOf, type Task } from "../../formats/sedml/tasks.ts";
import type { Step } from "../experiments/steps.ts";
import type { Assembly, Computing, Run } from "./assembly.ts";

export const stepAt = (time: number, { model }: Leg, { name, value }: Assignment) => ({
  time,
  name,
  formula: printFormula(value, () => timeNameIn(model.net)),
});

/** What makes the model's clock show a leg's own time, when the run's shows `time` at its beginning. */
export const clockFor = ({ model: { clock }, origin }: Leg, time: number): Assignment[] =>
  clock ? [{ name: clock, value: { kind: "number", value: origin - time } }] : [];

/** The last entry for a name wins, and so only that is kept. */
const latest = (overrides: readonly Override[]) => [...new Map(overrides.map((each) => [each.name, each])).values()];
const tidy = (time: number) => Number(time.toPrecision(15));

/** Legs that each go on from the one before. */
function chainsOf(legs: readonly Leg[]): Leg[][] {
  const chains: Leg[][] = [];
  const ends = new Map<Leg | undefined, Leg[]>();
  for (const leg of legs) {
    const chain = ends.get(leg.after) ?? chains[chains.push([]) - 1];
    ends.set(leg, chain).delete(leg.after);
    chain.push(leg);
  }
  return chains;
}

/** Time courses by one method, as one run with a protocol. `start` is the time of the run that it goes on from. */
function protocolOf(legs: readonly Leg[], start: number) {
  const [steps, times]: [Step[], number[]] = [[], []];
  const held = new Map<string, string>(
    !legs[0].after && legs[0].model.clock ? [[legs[0].model.clock, String(legs[0].origin)]] : [],
  );
  let end = 0;
  for (const leg of legs) {
    for (const change of leg.after ? [...leg.changes, ...clockFor(leg, tidy(start + end))] : []) {
      const step = stepAt(end, leg, change);
      const isHeld = change.value.kind === "number" && leg.model.net.constants.some(({ name }) => name === change.name);
      if (!isHeld || held.get(step.name) !== step.formula) steps.push(step);
      held.set(step.name, step.formula);
    }
    for (const time of outputTimes(completeSettings(leg.simulation.span)))
      if (tidy(end + time) > (times.at(-1) ?? -1)) times.push(tidy(end + time));
    end = tidy(end + leg.simulation.span.end);
    if (times.length > 100_000 && legs.length > 1) throw new InputError("its repeats have too many rows");
  }
  const isEven =
    times.length > 1 &&
    times.at(-1) === end &&
    times.every(
      (time, row) => Math.abs(time - times[0] - (row * (end - times[0])) / (times.length - 1)) <= 1e-12 * end,
    );
  const span = isEven ? { ...(times[0] > 0 && { start: times[0] }), end, intervals: times.length - 1 } : { end, times };
  return { steps, span: legs.length === 1 ? legs[0].simulation.span : span };
}

/** The cells that compute a task. `note` is told how they differ from it. */
export function cellsForTask(
  { id: name, legs }: Task,
  assembly: Assembly,
  note: (message: string) => void,
): Computing[] {
  function runOf(leg: Leg, from?: string, changes = leg.changes): Run {
    const { model, simulation } = leg;
    const offset = clockFor(leg, 0).filter(() => leg.origin !== 0);
    const overrides = latest(leg.after && from ? [] : [...model.overrides, ...overridesOf([...changes, ...offset])]);
    return {
      name,
      model: assembly.model(model.net, model.id),
      from,
      values: overrides.length > 0 ? { overrides } : {},
      settings: { ...simulation.method, ...simulation.span },
      solverName: simulation.id,
    };
  }

  const isConstant = (leg: Leg) => (change: Assignment) =>
    change.value.kind === "number" && leg.model.net.constants.some(({ name }) => name === change.name);
  if (
    legs.length > 1 &&
    legs.every((leg) => leg.simulation.isSteady && (!leg.after || leg.changes.every(isConstant(leg))))
  ) {
    if (legs.some(({ after }) => after))
      note(
        `In the notebook, each steady state of ${name} is reached from the initial state, and not from the one before`,
      );
    return assembly.runs(
      chainsOf(legs).flatMap((chain) => {
        const changes = new Map<string, Assignment>();
        return chain.map((leg): Run => {
          for (const change of leg.changes) changes.set(change.name, change);
          return { ...runOf(leg, undefined, [...changes.values()]), settle: true };
        });
      }),
    );
  }

  const [lone, linked]: [Run[], Computing[]] = [[], []];
  for (const chain of chainsOf(legs)) {
    let [from, time]: [string | undefined, number] = [undefined, 0];
    for (let first = 0, next = 1; first < chain.length; first = next++) {
      const leg = chain[first];
      const run = runOf(leg, from);
      if (leg.simulation.isSteady) {
        const overrides = overridesOf(leg.changes);
        if (overrides.length < leg.changes.length)
          throw new InputError("a steady state follows a change that reads the state");
        const values = assembly.values(leg.after ? { ...run, values: { overrides: latest(overrides) } } : run);
        from = assembly.add({ kind: "steady", name: `${name}_states`, model: run.model, values }).name;
        time = 0;
        linked.push(assembly.simulation({ ...run, from, values: {} }));
        continue;
      }
      const method = JSON.stringify(leg.simulation.method);
      while (
        next < chain.length &&
        !chain[next].simulation.isSteady &&
        JSON.stringify(chain[next].simulation.method) === method
      )
        next++;
      const { steps, span } = protocolOf(chain.slice(first, next), time);
      const whole = { ...run, steps, settings: { ...leg.simulation.method, ...span } };
      if (next - first === chain.length) lone.push(whole);
      else from = linked[linked.push(assembly.simulation(whole)) - 1].name;
      time += span.end;
    }
  }
  return [...linked, ...assembly.runs(lone)];
}
