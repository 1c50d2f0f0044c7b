import { MAX_KEPT_FIRINGS, SAMPLE_BUDGET } from "../spec/limits.ts";
import { joinSaved, type SavedLayout, type SavedRuns } from "../spec/saved.ts";
import type { Firing, Incident, RunHooks, Simulation, Trace, Work } from "../spec/trace.ts";
import { appendBlock, appendRun, type Block, momentsOf } from "./moments.ts";
import type { Keep, Result, Series } from "./result.ts";

/** What is known of an ensemble from its first run. */
export type Heading = Pick<Simulation, "columns" | "times" | "algorithm"> &
  Pick<Result, "solver" | "partition" | "firings">;

/** Consecutive runs of an ensemble, as plain data. It ends with the first run that fails. */
export interface Part {
  random: boolean;
  /** Present if the part begins with the first run. */
  heading?: Heading;
  readonly blocks: Block[];
  readonly samples: Float64Array[];
  /** The states in which the runs ended, some runs to an array; the layout comes with the first run. */
  readonly ends: Float64Array[];
  layout?: SavedLayout;
  readonly work: Work;
  readonly warnings: Incident[];
  failure?: { readonly incident: Incident; readonly run: number; readonly rows: number };
}

export interface PartOptions extends RunHooks {
  readonly keep?: Keep;
  /** Gives the numbers to take statistics of, in place of the trace's own. */
  readonly reduce?: (trace: Trace) => Float64Array;
  readonly onRun?: (run: number) => void;
}

const MAX_WARNINGS = 100;
const NO_MORE_RUNS = Symbol("no more runs");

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
  known.push(...warnings.filter((warning) => !topics.has(topicOf(warning))).slice(0, MAX_WARNINGS - known.length));
}

/** Simulates runs `first` to `first + count − 1`. A net without chance is run only once, as run 0. */
export function runPart(
  simulation: Simulation,
  seed: number,
  first: number,
  count: number,
  options: PartOptions,
): Part {
  const { columns, times, algorithm, random } = simulation;
  const { keep = {}, reduce, onRun, onFiring, onStretch, onProgress } = options;
  const part = emptyPart(random);
  const samples = Math.min(keep.samples ?? 0, Math.floor(SAMPLE_BUDGET / (times.length * columns.length)));
  const firings: Firing[] | undefined = keep.firings && first === 0 ? [] : undefined;
  const spare: Float64Array[] = [];
  const end = random ? first + count : 1;
  const layout = keep.ends ? simulation.savedLayout() : undefined;
  if (layout) part.ends.push(new Float64Array(Math.max(0, end - first) * layout.width));
  if (first === 0) part.layout = layout;

  const take = (trace: Trace, run: number) => {
    if (run === 0) {
      part.heading = { columns, times, algorithm, solver: trace.solver, partition: trace.partition, firings };
    }
    appendRun(part.blocks, run, reduce?.(trace) ?? trace.values, spare);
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
    throw NO_MORE_RUNS;
  };
  const keepFiring = (firing: Firing, run: number) => {
    if (firings && firings.length < MAX_KEPT_FIRINGS) firings.push(firing);
    onFiring?.(firing, run);
  };

  const hooks = { onFiring, onStretch, onProgress, savesEnd: keep.ends };
  // Listening is slow, so the run whose firings are kept goes alone.
  const rest = firings ? 1 : first;
  try {
    if (firings) simulation.run(seed, 0, 1, take, { ...hooks, onFiring: keepFiring });
    if (rest < end) simulation.run(seed, rest, end - rest, take, hooks);
  } catch (error) {
    if (error !== NO_MORE_RUNS) throw error;
  }
  return part;
}

/** Adds to `part` the runs that follow it. */
export function extendPart(part: Part, next: Part): void {
  for (const block of next.blocks) appendBlock(part.blocks, block);
  for (const sample of next.samples) part.samples.push(sample);
  part.ends.push(...next.ends);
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
  const { columns, times, ...firstRun } = part.heading as Heading;
  const { blocks, samples, failure, random } = part;
  const width = columns.length;
  const rows = filled ?? times.length;
  const series = columns.map((column, index): Series => {
    const { runs, means, squares } = momentsOf(blocks, index, width, rows);
    if (runs > 1) for (let row = 0; row < rows; row++) squares[row] = Math.sqrt(squares[row] / (runs - 1));
    const kept = samples.map((sample) => columnOf(sample, index, width, rows));
    return { ...column, mean: means, sd: squares, ...(kept.length > 0 && { samples: kept }) };
  });
  return {
    ...firstRun,
    times: times.slice(0, rows),
    series,
    runs: blocks.reduce((total, block) => total + block.count, 0),
    seed,
    random,
    work: { ...part.work },
    warnings: [...part.warnings],
    ...(failure && { failure: { ...failure.incident, run: failure.run } }),
  };
}

/** Of a part that has all the runs. */
export function endsOf({ layout, random, ends, failure }: Part): SavedRuns | undefined {
  return layout && !failure ? joinSaved(layout, random, ends) : undefined;
}
