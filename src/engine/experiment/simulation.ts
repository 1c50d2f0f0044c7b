import { linksFrom } from "../compile/links.ts";
import type { Machine } from "../compile/machine.ts";
import { Role, Trait } from "../compile/roles.ts";
import { canDo, type FastPath, featuresOf } from "../fast/admission.ts";
import { burstsFor } from "../fast/bursts/bursts.ts";
import type { Bursts } from "../fast/bursts/sampler.ts";
import { type Lockstep, lockstepFor } from "../fast/lockstep/lockstep.ts";
import { transitionName } from "../net/flat.ts";
import { InputError } from "../problem.ts";
import { type Plan, Run } from "../simulate/run.ts";
import { Incidents, RunFailure, shortNumber } from "../simulate/state/incidents.ts";
import { noWork, type Resumption } from "../simulate/state/state.ts";
import { endOfInstant } from "../spec/instant.ts";
import { SAMPLE_BUDGET } from "../spec/limits.ts";
import type { EventLayout } from "../spec/saved.ts";
import { outputTimes } from "../spec/settings.ts";
import {
  type Column,
  eventsIn,
  type Incident,
  type RunHooks,
  type Simulation,
  type StepMark,
  type Trace,
} from "../spec/trace.ts";
import { withCommas } from "../wording.ts";
import { type Continuation, type Handed, savedLayoutOf, saveEnd } from "./continuation.ts";
import { toUnits } from "./molecules.ts";
import { eventLayoutOf } from "./saved-events.ts";
import type { SimulationSpec } from "./spec.ts";

const EVENTS_BETWEEN_REPORTS = 4096;

/** For comparing the fast paths with the general one. They change no result. */
export interface FastPathOptions {
  /** False makes every run take the general path. */
  readonly fastPaths?: boolean;
  /** Called with the events that a fast path has just done. */
  readonly onFastEvents?: (path: FastPath, events: number) => void;
}

/** Under `stochastic`, a place that starts with a fraction of a token keeps it for ever. */
function fractionWarnings({ machine, settings }: Plan, start: Pick<Resumption, "time" | "marking">): Incident[] {
  const { flat, roles, changes, traits } = machine.program;
  if (settings.algorithm !== "stochastic") return [];
  const incidents = new Incidents(flat);
  for (const transition of start.marking.every(Number.isInteger) ? [] : roles.keys()) {
    for (const place of roles[transition] === Role.JUMP ? linksFrom(changes, transition) : []) {
      if (Number.isInteger(start.marking[place]) || traits[place] & (Trait.SIGNED | Trait.FLOWING)) continue;
      incidents.warn(
        "fractional-marking",
        { place },
        start.time,
        `it holds ${shortNumber(start.marking[place])}, but a stochastic run moves whole tokens only`,
      );
    }
  }
  return incidents.warnings;
}

interface Engine {
  readonly run: Run;
  readonly bursts?: Bursts;
}

const lastEngines = new WeakMap<Machine, { key: string; engine: Engine }>();

/** A slider or a sweep changes only the start, so the last engine, with its optimised code, usually serves again. */
function engineFor(plan: Plan): Engine {
  const { machine, settings, sources } = plan;
  const key = JSON.stringify([settings, sources.map(({ column }) => column.name)]);
  const last = lastEngines.get(machine);
  // Conserved totals depend on the weights' values.
  if (last?.key === key && !settings.reduce) return last.engine;
  const run = new Run(plan);
  const engine = { run, bursts: burstsFor(run) };
  lastEngines.set(machine, { key, engine });
  return engine;
}

/** Gives the failure, if there is one. */
export function runToEnd(
  { run, bursts }: Engine,
  seed: number,
  index: number,
  { onProgress, savesEnd }: RunHooks,
  resumed?: Resumption,
  onFastEvents?: FastPathOptions["onFastEvents"],
): Incident | undefined {
  const { state, recorder } = run;
  try {
    run.begin(seed, index, resumed);
    // Events cost more in a larger net, and reports are also how a run gets cancelled.
    const period = Math.ceil(EVENTS_BETWEEN_REPORTS / (1 + run.flow.odes.size / 16));
    for (let left = period; run.step(); ) {
      const taken = bursts ? bursts.take() : 0;
      if (bursts && taken > 0) onFastEvents?.(bursts.path, taken);
      left -= 1 + taken;
      if (left > 0) continue;
      left = period;
      onProgress?.(recorder.values, recorder.rows, state.time, eventsIn(state.work));
    }
    if (savesEnd) run.dynamic?.makeWhole();
    return undefined;
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    const { kind, time } = error.incident;
    recorder.recordBefore(time);
    // A rate need not be defined past the end, where the run looks for events within round-off.
    if (kind !== "not-a-number" || endOfInstant(time) < state.settings.end) return error.incident;
    recorder.recordThrough(state.settings.end);
    return undefined;
  }
}

function columnsOf({ machine, sources }: Plan): Column[] {
  const { traits } = machine.program;
  return sources.map(({ column, first }) =>
    column.type === "place" ? { ...column, stepwise: !(traits[first] & Trait.FLOWING) } : column,
  );
}

/** A plan, with what lies before and after its runs. */
export interface Experiment {
  readonly plan: Plan;
  /** What the plan was worked out from: the net with its sets chosen, and the values with those of the courses. */
  readonly given: Pick<SimulationSpec, "net" | "values">;
  readonly steps: readonly StepMark[];
  readonly handed: readonly Handed[];
  readonly continuation?: Continuation;
}

export function simulationOf(
  { plan, steps, handed, continuation }: Experiment,
  { fastPaths = true, onFastEvents }: FastPathOptions = {},
): Simulation {
  const { flat } = plan.machine.program;
  const warnings = [
    ...plan.warnings,
    ...(continuation?.warnings ?? (plan.drawStart ? [] : fractionWarnings(plan, { time: 0, ...plan.start }))),
  ];
  const random = plan.method.random || plan.drawStart !== undefined || continuation?.origin.random === true;
  const features = featuresOf(plan, continuation !== undefined);
  let engine: Engine | undefined;
  let lockstep: Lockstep | undefined;
  let eventLayout: EventLayout | undefined;

  function endOf(run: Run): Pick<Trace, "end" | "failure"> {
    try {
      eventLayout ??= eventLayoutOf(plan);
      return { end: saveEnd(run, handed, eventLayout) };
    } catch (error) {
      if (error instanceof RunFailure) return { failure: error.incident };
      throw error;
    }
  }

  function traceOf(engine: Engine, seed: number, index: number, hooks: RunHooks): Trace {
    const { run } = engine;
    const { state, recorder, flow } = run;
    const { onFiring } = hooks;
    recorder.onStretch = hooks.onStretch;
    run.onFiring =
      onFiring &&
      ((j) => onFiring({ time: Math.min(state.time, state.settings.end), transition: transitionName(flat, j) }, index));
    const before = continuation?.origin.reach(seed, index, hooks);
    if (before?.failure) return { ...before, values: recorder.values, rows: 0, work: noWork() };
    state.start = plan.drawStart?.(seed, index, before?.end && continuation?.carried(before.end)) ?? plan.start;
    const lost: Incident[] = [];
    const resumed = before?.end && continuation?.resumption(before.end, state.start, lost);
    const carried = (before?.end && continuation?.assignments(before.end)) || [];
    run.interventions.assignments = carried.length > 0 ? [...carried, ...plan.assignments] : plan.assignments;
    const failure = runToEnd(engine, seed, index, hooks, resumed, onFastEvents);
    return {
      values: recorder.values,
      rows: recorder.rows,
      failure,
      warnings: [
        ...warnings,
        ...(before?.warnings ?? []),
        ...lost,
        ...(resumed || plan.drawStart ? fractionWarnings(plan, resumed ?? { time: 0, ...state.start }) : []),
        ...state.incidents.warnings,
      ],
      work: { ...state.work },
      solver: flow.method,
      partition: run.dynamic?.record,
      ...((!before || before.isCertain) && !run.ties.mattered && !plan.drawStart && { isCertain: true }),
      ...(hooks.savesEnd && !failure && endOf(run)),
    };
  }

  return {
    columns: columnsOf(plan),
    times: outputTimes(plan.settings),
    ...(steps.length > 0 && { steps }),
    algorithm: plan.method.algorithm,
    random,
    savedLayout() {
      const layout = savedLayoutOf(plan, handed, continuation?.origin.layout);
      const most = Math.floor(SAMPLE_BUDGET / layout.width);
      if (!random || plan.settings.runs <= most) return layout;
      throw new InputError(`The ends of at most ${withCommas(most)} runs of this net can be kept, to go on from`);
    },
    run(seed, first, count, take, hooks = {}) {
      const each = (trace: Trace, index: number): void => {
        if (trace.end) toUnits(plan.machine.program, { ...plan.start, marking: trace.end });
        take(trace, index);
      };
      engine ??= engineFor(plan);
      const { run, bursts } = engine;
      run.state.start = plan.start;
      const admits = (path: FastPath): boolean => fastPaths && canDo(path, features, hooks);
      const admitted = bursts && admits(bursts.path) ? engine : { run };
      const inLockstep = admits("lockstep");
      if (inLockstep) lockstep ??= lockstepFor(plan, run);
      if (inLockstep && lockstep) {
        lockstep.run(seed, first, count, hooks, (index, finished) => {
          if (!finished) return each(traceOf(admitted, seed, index, hooks), index);
          // Spreading it would take as long as a short run.
          const { values, rows, work, end } = finished;
          onFastEvents?.("lockstep", work.firings);
          each({ values, rows, work, end, warnings }, index);
        });
      } else for (let index = first; index < first + count; index++) each(traceOf(admitted, seed, index, hooks), index);
    },
  };
}
