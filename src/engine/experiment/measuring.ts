import type { FlatNet } from "../net/flat.ts";
import { InputError } from "../problem.ts";
import { measureName } from "../results/measure.ts";
import type { MeasuredSimulation } from "../results/part.ts";
import type { RunHooks, Simulation, Trace } from "../spec/trace.ts";
import { type Gauge, gaugeOf, tripGauge } from "./gauge.ts";
import { instrument, type Model, type Probe, prolonged } from "./instrument.ts";
import { type PrepareOptions, planOf, prepare } from "./prepare.ts";
import { PROBE_IN_MESSAGE, probeName } from "./probe-names.ts";
import type { SimulationSpec } from "./spec.ts";
import { needsWatching, recipeOf } from "./terms.ts";
import { type Derived, type Vetted, vet } from "./vetting.ts";

export type Point = Pick<SimulationSpec, "values" | "from">;

/** One of the times that each run is made, always with the same random numbers. */
interface Pass {
  readonly model: Model;
  readonly probes: readonly Probe[];
  readonly gaugeOf: typeof gaugeOf;
}

/** A watcher's firing restarts the integrator, and the total of a flow is one more equation for it. */
const disturbs = ({ term }: Probe) => term.until === undefined && (needsWatching(term) || term.of.startsWith("#"));

/**
 * The first gives the curves, exactly as they would be without any measure, and the measures that only look on.
 * `measures` holds the probes of each, which stay together so that they are of the very same run.
 */
function passesOf(model: Model, measures: readonly (readonly Probe[])[], wantsCurves: boolean): Pass[] {
  const { times, start, end } = model.settings;
  const within = (disturbing: boolean) =>
    measures
      .flatMap((probes) => (probes.some(disturbs) === disturbing ? probes : []))
      .filter(({ term }) => term.until === undefined);
  const passOf = (probes: readonly Probe[], columns: Model["columns"] = []): Pass[] =>
    probes.length > 0 ? [{ model: instrument({ ...model, columns }, probes), probes, gaugeOf }] : [];
  // Measures need rows at both ends, and further rows would change the counts of firings between rows.
  const addsRows = times !== undefined && (times[0] !== start || times.at(-1) !== end);
  const shared = addsRows ? [] : passOf(within(false), model.columns);
  const plain = wantsCurves ? [{ model, probes: [], gaugeOf }] : [];
  const long = measures
    .flat()
    .filter(({ term }) => term.until !== undefined)
    .map((probe) => ({ model: prolonged(model, probe), probes: [probe], gaugeOf: tripGauge }));
  return [...(shared.length > 0 ? shared : [...plain, ...passOf(within(false))]), ...passOf(within(true)), ...long];
}

/** The first trace, with what the other passes add to the trust in it. */
function joined([first, ...others]: readonly Trace[]): Trace {
  return {
    ...first,
    failure: first.failure ?? others.find(({ failure }) => failure)?.failure,
    warnings: [first, ...others].flatMap(({ warnings }) => warnings),
    isCertain: first.isCertain && others.every(({ isCertain }) => isCertain),
  };
}

function runPasses(
  passes: readonly (Gauge & { simulation: Simulation })[],
  values: Map<Probe, number>,
): Simulation["run"] {
  return (seed, first, count, each, hooks = {}) => {
    const [lead] = passes;
    const tellBoth: RunHooks["onStretch"] = (...stretch) => {
      lead.onStretch?.(...stretch);
      hooks.onStretch?.(...stretch);
    };
    const onStretch = lead.onStretch && hooks.onStretch ? tellBoth : (lead.onStretch ?? hooks.onStretch);
    const leading: RunHooks = { ...hooks, onStretch };
    if (passes.length === 1)
      return lead.simulation.run(seed, first, count, (trace, run) => each(lead.read(trace, values), run), leading);
    // The others have no rows to show, but must stay open to being cancelled.
    const onProgress: RunHooks["onProgress"] = (rows, _filled, _time, events) =>
      hooks.onProgress?.(rows, 0, lead.simulation.times[0], events);
    for (let run = first; run < first + count; run++) {
      const traces: Trace[] = [];
      for (const pass of passes) {
        const own = pass === lead ? leading : { onStretch: pass.onStretch, onProgress };
        pass.simulation.run(seed, run, 1, (trace) => traces.push(pass.read(trace, values)), own);
      }
      each(joined(traces), run);
    }
  };
}

function arrange(model: Model, vetted: Vetted, columns: readonly string[], keepsRuns: boolean) {
  const { net, formulas, measures } = vetted;
  const observers = new Map(formulas.map(({ name, observer }) => [name, observer]));
  const others = formulas.filter(({ name }) => !columns.includes(name)).map(({ name }) => name);
  const shown = [...columns, ...others].map((name) => observers.get(name) ?? name);
  const recipes = measures.map((measure, m) => {
    const { terms, combine } = recipeOf({ ...model, net }, measure);
    return { combine, probes: terms.map((term, t): Probe => ({ term, name: probeName(m, t) })) };
  });
  const probes = recipes.flatMap(({ probes }) => probes);
  const passes = passesOf(
    { ...model, net, columns: shown },
    recipes.map(({ probes }) => probes),
    shown.length > 0 || measures.length === 0 || keepsRuns,
  );
  return { ...vetted, recipes, passes, shown: shown.length, isWatched: probes.some(({ term }) => needsWatching(term)) };
}

/**
 * Gives the function that prepares a model with formula columns and measures, at one point after another. `keepsRuns`
 * says that firings or ends are wanted, which must be those of the net as it is.
 */
export function measuring(model: Model, derived: Derived, keepsRuns = false) {
  const { formulas = [], measures = [], forgiving } = derived;
  let last: { readonly flat?: FlatNet; readonly arrangement: ReturnType<typeof arrange> } | undefined;

  /** The names in a coloured net depend on the point. A sweep of measures alone is spared a second unfolding. */
  function arrangementAt(point: Point, options: PrepareOptions) {
    const isVetted = forgiving || formulas.length > 0 || !model.columns;
    const plan = isVetted ? planOf({ ...model, ...point, columns: model.columns && [] }, options) : undefined;
    const flat = plan?.machine.program.flat;
    if (!last || last.flat !== flat) {
      const vetted = flat ? vet(model, flat, derived) : { net: model.net, formulas: [], measures, refused: [] };
      const columns = model.columns ?? plan?.sources.map(({ column }) => column.name) ?? [];
      last = { flat, arrangement: arrange(model, vetted, columns, keepsRuns) };
    }
    return last.arrangement;
  }

  return (point: Point, options: PrepareOptions = {}): MeasuredSimulation => {
    const { formulas, measures, refused, recipes, passes, shown, isWatched } = arrangementAt(point, options);
    const blaming = <T>(work: () => T): T => {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof InputError) || !PROBE_IN_MESSAGE.test(error.message)) throw error;
        throw new InputError(error.message.replace(PROBE_IN_MESSAGE, (_, m) => `measure ${measureName(measures[m])}`));
      }
    };
    const gauges = passes.map((pass) => {
      const simulation = blaming(() => prepare({ ...pass.model, ...point }, options));
      return { simulation, ...pass.gaugeOf(simulation, pass.probes) };
    });
    const [{ simulation }] = gauges;
    const values = new Map<Probe, number>();
    const run = runPasses(gauges, values);
    const named = new Map(formulas.map(({ observer, ...column }) => [observer, column]));
    return {
      ...simulation,
      columns: simulation.columns.map((column) => ({ ...column, ...named.get(column.name) })),
      // Watchers are immediate transitions, and so look like a source of chance.
      random: isWatched ? prepare({ ...model, ...point, columns: [] }, options).random : simulation.random,
      shown,
      ...(refused.length > 0 && { refused: Object.fromEntries(refused) }),
      ...(measures.length > 0 && {
        meter: {
          measures,
          start: model.settings.start,
          end: model.settings.end,
          read: () => recipes.map(({ combine, probes }) => combine(probes.map((probe) => values.get(probe) as number))),
        },
      }),
      run: (...given) => blaming(() => run(...given)),
    };
  };
}
