import { parseFormula } from "../expr/parse.ts";
import { isName } from "../expr/spelling.ts";
import type { Net } from "../net/net.ts";
import { InputError, type Problem } from "../problem.ts";
import { momentsOf } from "../results/moments.ts";
import type { Part } from "../results/part.ts";
import { type Estimate, type Measure, mayLackValue, measureName } from "../results/sweep.ts";
import type { SimulationSpec } from "./spec.ts";

/** So heavy that a watcher goes before the net's own immediate transitions, which might undo what it watches for. */
const WATCHER_WEIGHT = "1e200";

/** The name of what is added to the net for measure number `index`. */
const probeName = (index: number) => `petribook_measure_${index}`;
const PROBE_NAME = /\w+ petribook_measure_(\d+)/;

export const needsWatching = ({ kind }: Measure) => kind === "ever" || kind === "passage";
export const needsPath = ({ kind }: Measure) => ["min", "max", "average", "period"].includes(kind);
const namesColumn = ({ kind, of }: Measure) =>
  kind !== "probability" && isName(of.replace(/^#(.*)|^\[(.*)\]$/, "$1$2"));
const watcherPlaces = (watcher: string) => [`${watcher}_armed`, `${watcher}_time`];

/** What measure number `index` is read from: its quantity, or else whether its watcher is still armed and when it fired. */
export function columnNames(measure: Measure, index: number): string[] {
  if (needsWatching(measure)) return watcherPlaces(probeName(index));
  return [namesColumn(measure) ? measure.of : probeName(index)];
}

/** Refuses a measure that cannot be taken at any point. */
export function checkMeasures({ net, settings: { start, end } }: SimulationSpec, measures: readonly Measure[]): void {
  for (const measure of measures) {
    const refuse = (cause: string) => new InputError(`measure ${measureName(measure)}: ${cause}`);
    if (measure.time !== undefined && (needsPath(measure) || needsWatching(measure))) {
      throw refuse("only value and probability take a time");
    }
    const kind = net.transitions.find(({ name }) => name === measure.of)?.kind;
    if (needsPath(measure) && kind && kind !== "stochastic" && kind !== "continuous") {
      throw refuse(`${measure.of} is ${kind}, so it has no rate to follow. #${measure.of} counts its firings`);
    }
    if (measure.time !== undefined && !(measure.time >= start && measure.time <= end)) {
      throw refuse(`the time is outside the recorded span, ${start} to ${end}`);
    }
    try {
      if (!namesColumn(measure)) parseFormula(measure.of);
    } catch (error) {
      throw error instanceof InputError ? refuse(error.message) : error;
    }
  }
}

/** Puts the measure's name in a problem of what was added to the net for it. */
export function blameMeasure(problem: Problem, measures: readonly Measure[]): Problem {
  const message = problem.message.replace(PROBE_NAME, (_, index) => `measure ${measureName(measures[index])}`);
  return message === problem.message ? problem : { severity: problem.severity, message };
}

/**
 * An immediate transition that fires once, when the condition first holds: between rows too, however briefly. It takes
 * the token of one place and puts the time in another, so the run needs no listener, which would slow it.
 */
function withWatcher(net: Net, name: string, condition: string): Net {
  const tokens = (count: string) => (net.colours ? `${count}\`dot` : count);
  const [armed, time] = watcherPlaces(name);
  return {
    ...net,
    places: [
      ...net.places,
      { name: armed, kind: "discrete", marking: tokens("1") },
      { name: time, kind: "continuous", marking: tokens("0") },
    ],
    transitions: [...net.transitions, { name, kind: "immediate", rates: [WATCHER_WEIGHT], condition }],
    arcs: [
      ...net.arcs,
      { kind: "input", place: armed, transition: name, weight: tokens("1") },
      { kind: "output", place: time, transition: name, weight: tokens("_SimTime") },
    ],
  };
}

function withProbe(net: Net, name: string, measure: Measure, start: number): Net {
  const { kind, of } = measure;
  if (needsWatching(measure)) return withWatcher(net, name, start > 0 ? `(${of}) && _SimTime >= ${start}` : of);
  if (namesColumn(measure)) return net;
  const formula = kind === "probability" ? `if(${of}, 1, 0)` : of;
  return { ...net, observers: [...net.observers, { name, formula }] };
}

type Model = Omit<SimulationSpec, "values">;

/** The simulation from which these measures can be read. */
export function instrument(model: Model, measures: readonly Measure[]): Model {
  const { net, settings } = model;
  const probed = measures.reduce(
    (sofar, measure, index) => withProbe(sofar, probeName(index), measure, settings.start),
    net,
  );
  const columns = measures.flatMap(columnNames);
  // The first and the last row tell a meter the span.
  const times = settings.times && [...new Set([settings.start, ...settings.times, settings.end])];
  return { ...model, net: probed, settings: { ...settings, times }, columns: [...new Set(columns)] };
}

export function estimatesOf({ blocks, random }: Part, measures: readonly Measure[]): Estimate[] {
  return measures.map((_, index) => {
    const { runs: all, means, squares } = momentsOf(blocks, 2 * index, 1, 2);
    const runs = Math.round(means[0] * all);
    if (runs === 0) return { mean: Number.NaN, error: Number.NaN, runs };
    // Runs without a value were counted as 0: take them out again.
    const mean = runs === all ? means[1] : (means[1] * all) / runs;
    const square = runs === all ? squares[1] : Math.max(0, squares[1] - (mean * mean * runs * (all - runs)) / all);
    const error = runs > 1 ? Math.sqrt(square / (runs - 1) / runs) : Number.NaN;
    return { mean, error: random ? error : 0, runs };
  });
}

/** Only a passage or a period is expected to be missing from some runs, and has a column that counts them. */
export function gapWarnings({ blocks }: Part, measures: readonly Measure[], estimates: readonly Estimate[]): string[] {
  const all = blocks.reduce((total, { count }) => total + count, 0);
  return measures.flatMap((measure, index) => {
    const missing = all - estimates[index].runs;
    if (missing === 0 || mayLackValue(measure)) return [];
    const where = missing < all ? ` in ${missing} of ${all} runs, which its mean leaves out` : "";
    return [`measure ${measureName(measure)} is not a number${where}`];
  });
}
