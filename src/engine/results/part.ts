import { MAX_KEPT_FIRINGS, SAMPLE_BUDGET } from "../spec/limits.ts";
import { joinSaved, type SavedLayout, type SavedRuns } from "../spec/saved.ts";
import type { Firing, Incident, RunHooks, Simulation, Trace, Work } from "../spec/trace.ts";
import { type Course, CourseTracer } from "./course.ts";
import { formulaCells, formulaSeries } from "./formula-columns.ts";
import { appendBlock, appendRun, type Block, momentsOf } from "./moments.ts";
import { type Readings, type RunMeter, readerFor } from "./readings.ts";
import type { Keep, Result, Series } from "./result.ts";

export interface MeasuredSimulation extends Simulation, Pick<Result, "refused"> {
  /** How many of the first columns are wanted, if the others only serve measures. */
  readonly shown?: number;
  readonly meter?: RunMeter;
}

/** What is known of an ensemble from its first run. */
export type Heading = Pick<MeasuredSimulation, "columns" | "times" | "algorithm" | "shown" | "refused" | "steps"> &
  Pick<Result, "solver" | "partition" | "firings"> & { readonly course?: Course };

/** Consecutive runs of an ensemble, as plain data. It ends with the first run that fails. */
export interface Part {
  random: boolean;
  /** Present if the part begins with the first run. */
  heading?: Heading;
  readonly blocks: Block[];
  readonly samples: Float64Array[];
  readings?: Readings;
  /** The states in which the runs ended, some runs to an array; the layout comes with the first run. */
  readonly ends: Float64Array[];
  layout?: SavedLayout;
  readonly work: Work;
  readonly warnings: Incident[];
  failure?: { readonly incident: Incident; readonly run: number; readonly rows: number };
}

export interface PartOptions extends RunHooks {
  readonly keep?: Keep;
  readonly onRun?: (run: number) => void;
}

const MAX_WARNINGS = 100;
const NO_MORE_RUNS = Symbol("no more runs");
const TOO_MANY_JUMPS = Symbol("too many jumps");

export function emptyPart(random: boolean): Part {
  const work = { firings: 0, restarts: 0, steps: 0, rejectedSteps: 0 };
  const calls = { rateEvaluations: 0, jacobianEvaluations: 0, factorisations: 0 };
  return { random, blocks: [], samples: [], ends: [], work: { ...work, ...calls }, warnings: [] };
}

function addWork(total: Work, work: Work): void {
  for (const key in total) total[key as keyof Work] += work[key as keyof Work];
}

const topicOf = ({ kind, subject }: Incident) => `${kind} ${JSON.stringify(subject)}`;

/** Keeps the first warning of each kind per node. */
function addWarnings(known: Incident[], warnings: readonly Incident[]): void {
  if (warnings.length === 0 || known.length >= MAX_WARNINGS) return;
  const topics = new Set(known.map(topicOf));
  const fresh = warnings.filter((warning) => topics.size < topics.add(topicOf(warning)).size);
  known.push(...fresh.slice(0, MAX_WARNINGS - known.length));
}

/** Simulates runs `first` to `first + count − 1`. A net without chance is run only once, as run 0. */
export function runPart(
  simulation: MeasuredSimulation,
  seed: number,
  first: number,
  count: number,
  options: PartOptions,
): Part {
  const { algorithm, random, meter, shown, refused, steps } = simulation;
  // Measures need neither the rows nor the columns that they were read from.
  const { columns, times } = meter && shown === 0 ? { columns: [], times: new Float64Array() } : simulation;
  const { keep = {}, onRun, onFiring, onStretch, onProgress } = options;
  const part = emptyPart(random);
  const samples = Math.min(keep.samples ?? 0, Math.floor(SAMPLE_BUDGET / (times.length * columns.length)));
  const firings: Firing[] | undefined = keep.firings && first === 0 ? [] : undefined;
  const isAlone = keep.course === "always" || (keep.course && (!random || algorithm === "continuous"));
  const tracer = isAlone && first === 0 && times.length > 0 ? new CourseTracer(times, columns.length) : undefined;
  const spare: Float64Array[] = [];
  const end = random ? first + count : 1;
  const layout = keep.ends ? simulation.savedLayout() : undefined;
  if (layout) part.ends.push(new Float64Array(Math.max(0, end - first) * layout.width));
  if (first === 0) part.layout = layout;
  const cellsOf = formulaCells(columns, times.length);
  const reader = meter && readerFor(meter, first, end);
  part.readings = reader?.readings;

  const take = (trace: Trace, run: number) => {
    if (run === 0) {
      const { solver, partition } = trace;
      part.heading = {
        columns,
        times,
        algorithm,
        solver,
        partition,
        firings,
        course: tracer?.courseOf(trace),
        shown,
        ...(refused && { refused }),
        ...(steps && { steps }),
      };
    }
    appendRun(part.blocks, run, times.length > 0 ? cellsOf(trace.values) : times, spare);
    reader?.add(run);
    if (run < samples) part.samples.push(trace.values.slice());
    if (trace.end) part.ends[0].set(trace.end, (run - first) * trace.end.length);
    addWork(part.work, trace.work);
    addWarnings(part.warnings, trace.warnings);
    if (trace.failure) {
      part.failure = { incident: trace.failure, run, rows: trace.rows };
      throw NO_MORE_RUNS;
    }
    onRun?.(run);
    if (run > 0 || !trace.isCertain) return;
    part.random = false;
    if (trace.end) part.ends[0] = trace.end;
    if (part.readings) part.readings.samples[0] = part.readings.samples[0].slice(0, part.readings.measures.length);
    throw NO_MORE_RUNS;
  };
  const keepFiring = (firing: Firing, run: number) => {
    if (firings && firings.length < MAX_KEPT_FIRINGS) firings.push(firing);
    onFiring?.(firing, run);
  };

  const follow: RunHooks["onStretch"] = (from, to, valuesAt) => {
    if (tracer?.follow(from, to, valuesAt)) return true;
    // The fastest path takes no listener, so a long run of jumps does better to begin again.
    if (algorithm === "stochastic" && !meter && !onFiring) throw TOO_MANY_JUMPS;
    return false;
  };

  const hooks = { onFiring, onStretch, onProgress, savesEnd: keep.ends };
  // Listening is slow, so the run that is listened to goes alone.
  const listeners = { ...(firings && { onFiring: keepFiring }), ...(tracer && { onStretch: follow }) };
  const rest = firings || tracer ? 1 : first;
  try {
    if (rest > first) simulation.run(seed, 0, 1, take, { ...hooks, ...listeners });
    if (rest < end) simulation.run(seed, rest, end - rest, take, hooks);
  } catch (error) {
    if (error === TOO_MANY_JUMPS)
      return runPart(simulation, seed, first, count, { ...options, keep: { ...keep, course: undefined } });
    if (error !== NO_MORE_RUNS) throw error;
  }
  return part;
}

/** Adds to `part` the runs that follow it. */
export function extendPart(part: Part, next: Part): void {
  for (const block of next.blocks) appendBlock(part.blocks, block);
  for (const sample of next.samples) part.samples.push(sample);
  part.ends.push(...next.ends);
  for (const block of next.readings?.blocks ?? []) appendBlock(part.readings?.blocks ?? [], block);
  part.readings?.samples.push(...(next.readings?.samples.filter(({ length }) => length > 0) ?? []));
  addWork(part.work, next.work);
  addWarnings(part.warnings, next.warnings);
  part.failure = next.failure;
}

function columnOf(values: Float64Array, column: number, width: number, rows: number): Float64Array {
  const picked = new Float64Array(rows);
  for (let row = 0; row < rows; row++) picked[row] = values[row * width + column];
  return picked;
}

/** The statistics of a part that begins with the first run, over its first `filled` rows. */
export function resultOf(part: Part, seed: number, filled = part.failure?.rows): Result {
  const { columns, times, shown, course, ...firstRun } = part.heading as Heading;
  const { blocks, samples, failure, random } = part;
  const width = columns.length;
  const rows = Math.min(filled ?? Infinity, times.length);
  const runs = blocks.reduce((total, block) => total + block.count, 0);
  const series = columns.slice(0, shown).map((column, index): Series => {
    const kept = samples.map((sample) => columnOf(sample, index, width, rows));
    // What a timed transition shows is its firings from row to row.
    const isTraced = course && runs === 1 && !(column.type === "transition" && column.stepwise);
    const sampled = {
      ...column,
      ...(kept.length > 0 && { samples: kept }),
      ...(isTraced && { course: { ...course, values: columnOf(course.values, index, width, course.times.length) } }),
    };
    if (column.formula !== undefined) return { ...sampled, ...formulaSeries(blocks, columns, index, times, rows) };
    const { means, squares } = momentsOf(blocks, index, width, rows);
    if (runs > 1) for (let row = 0; row < rows; row++) squares[row] = Math.sqrt(squares[row] / (runs - 1));
    return { ...sampled, mean: means, sd: squares };
  });
  return {
    ...firstRun,
    times: times.slice(0, rows),
    series,
    runs,
    seed,
    random,
    work: { ...part.work },
    warnings: [...part.warnings],
    ...(failure && { failure: { ...failure.incident, run: failure.run } }),
  };
}

/** The first run, while it is under way. */
export function previewOf(simulation: MeasuredSimulation, seed: number, values: Float64Array, rows: number): Result {
  const { columns, times, algorithm, random, shown, refused, steps } = simulation;
  const blocks = [{ first: 0, count: 1, sums: formulaCells(columns, times.length)(values) }];
  return resultOf(
    { ...emptyPart(random), heading: { columns, times, algorithm, shown, refused, steps }, blocks },
    seed,
    rows,
  );
}

/** Of a part that has all the runs. */
export function endsOf({ layout, random, ends, failure }: Part): SavedRuns | undefined {
  return layout && !failure ? joinSaved(layout, random, ends) : undefined;
}
