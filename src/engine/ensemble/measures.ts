import { parseFormula } from "../expr/parse.ts";
import type { Net } from "../net/net.ts";
import { InputError, type Problem } from "../problem.ts";
import type { Simulation, SimulationSpec } from "../simulate/trace.ts";
import { type Curve, extentOf, periodOf, timeAverage, valueAt } from "./curve.ts";
import { momentsOf } from "./moments.ts";
import type { Part, PartOptions } from "./part.ts";
import { type Estimate, type Measure, measureName } from "./sweep.ts";

/** Measures are read from rows, so a coarse output grid is refined to at least this. */
const LEAST_INTERVALS = 1000;

/** So heavy that a watcher goes before the net's own immediate transitions, which might undo what it watches for. */
const WATCHER_WEIGHT = "1e200";

/** The name of what is added to the net for measure number `index`. */
const probeName = (index: number) => `petribook_measure_${index}`;
const PROBE_NAME = /\w+ petribook_measure_(\d+)/;

export const needsWatching = ({ kind }: Measure) => kind === "ever" || kind === "passage";
const namesColumn = ({ kind, of }: Measure) => kind !== "probability" && /^(#?[\p{L}_][\p{L}\d_]*|\[\w+\])$/u.test(of);
const columnName = (measure: Measure, index: number) => (namesColumn(measure) ? measure.of : probeName(index));

/** Refuses a measure that cannot be taken at any point. */
export function checkMeasures({ settings: { start, end } }: SimulationSpec, measures: readonly Measure[]): void {
  for (const measure of measures) {
    const refuse = (cause: string) => new InputError(`measure ${measureName(measure)}: ${cause}`);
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

/** An immediate transition that fires once, when the condition first holds: between rows too, however briefly. */
function withWatcher(net: Net, name: string, condition: string): Net {
  const token = net.colours ? "1`dot" : "1";
  const place = `${name}_armed`;
  return {
    ...net,
    places: [...net.places, { name: place, kind: "discrete", marking: token }],
    transitions: [...net.transitions, { name, kind: "immediate", rates: [WATCHER_WEIGHT], condition }],
    arcs: [...net.arcs, { kind: "input", place, transition: name, weight: token }],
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
export function instrument({ net, settings }: Model, measures: readonly Measure[]): Model {
  const probed = measures.reduce(
    (sofar, measure, index) => withProbe(sofar, probeName(index), measure, settings.start),
    net,
  );
  const columns = measures.flatMap((measure, index) => (needsWatching(measure) ? [] : [columnName(measure, index)]));
  const intervals = settings.intervals * Math.ceil(LEAST_INTERVALS / settings.intervals);
  return { net: probed, settings: { ...settings, intervals }, columns: [...new Set(columns)] };
}

function read({ kind, time }: Measure, curve: Curve, stepwise: boolean): number {
  if (kind === "min" || kind === "max") return extentOf(curve)[kind === "min" ? 0 : 1];
  if (kind === "average") return timeAverage(curve);
  if (kind === "period") return periodOf(curve);
  return valueAt(curve, time ?? curve.times[curve.times.length - 1], stepwise || kind === "probability");
}

/** Reduces each run of an instrumented simulation to two numbers per measure: whether it has a value, and which. */
export function gaugeOf({ columns, times }: Simulation, measures: readonly Measure[]): PartOptions {
  const passages = measures.map(() => new Map<number, number>());
  const watchers = new Map(measures.map((_, index) => [probeName(index), passages[index]]));
  const offsets = measures.map((measure, index) =>
    columns.findIndex(({ name }) => name === columnName(measure, index)),
  );
  const cells = new Float64Array(2 * measures.length);

  const take = (index: number, values: Float64Array, run: number): number => {
    const measure = measures[index];
    if (needsWatching(measure)) {
      const time = passages[index].get(run);
      passages[index].delete(run);
      return measure.kind === "ever" ? Number(time !== undefined) : (time ?? Number.NaN);
    }
    const offset = offsets[index];
    return read(measure, { times, at: (row) => values[row * columns.length + offset] }, columns[offset].stepwise);
  };
  return {
    onFiring: measures.some(needsWatching)
      ? ({ time, transition }, run) => watchers.get(transition)?.set(run, time)
      : undefined,
    reduce({ values }, run) {
      for (let index = 0; index < measures.length; index++) {
        const value = take(index, values, run);
        cells[2 * index] = Number.isNaN(value) ? 0 : 1;
        cells[2 * index + 1] = Number.isNaN(value) ? 0 : value;
      }
      return cells;
    },
  };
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
