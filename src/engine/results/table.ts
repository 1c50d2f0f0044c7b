import type { Values } from "../net/values.ts";
import { mayLackValue, measureName } from "./measure.ts";
import type { Result, Series } from "./result.ts";
import { factorName, type SweepPoint, type SweepResult } from "./sweep.ts";

/** A column that tells rows apart: the time, or something that was varied. */
export interface Key {
  readonly name: string;
  readonly cells: Float64Array | readonly (number | string)[];
  readonly isTime?: boolean;
  /** Its cells are spaced evenly on a log scale. */
  readonly log?: boolean;
  readonly unit?: string;
}

/** A column of numbers. Where they are estimates, it has their standard errors. */
export interface Quantity extends Series {
  readonly errors?: Float64Array;
  /** Of measured data: whether `errors` are standard deviations or standard errors. */
  readonly bars?: "sd" | "se";
  /** As the data state it, or a formula gives it. */
  readonly unit?: string;
  /** A name for display. */
  readonly label?: string;
  /** Of a prediction: its 95 % band, which is NaN where there is none. */
  readonly interval?: { readonly low: Float64Array; readonly high: Float64Array };
  /** Per row: the truth is at least this. */
  readonly lowerBounds?: readonly boolean[];
  /** It is in its nature that some runs have none. */
  readonly mayLack?: boolean;
  /** Of measured data: the model's column that it stands for, and the condition that it was measured under. */
  readonly observes?: { readonly column: string; readonly condition?: string };
}

/** What is known of a row that was worked out on its own. */
export interface RowNotes extends Pick<Result, "survival"> {
  /** What it was worked out with. */
  readonly values?: Values;
  readonly pending?: boolean;
  /** Why it has no numbers. */
  readonly failure?: string;
  readonly warnings?: readonly string[];
  /** A table over time for this row. */
  readonly curves?: Table;
}

/** Named columns, with their spread where there is one. Whatever computes gives this; views and exports take it. */
export interface Table
  extends Pick<
      Result,
      "runs" | "random" | "failure" | "partition" | "firings" | "survival" | "refused" | "steps" | "exact"
    >,
    Pick<SweepResult, "doseResponses"> {
  readonly keys: readonly Key[];
  /** None, if each row has `curves` instead. */
  readonly series: readonly Quantity[];
  readonly rows?: readonly RowNotes[];
  /** The keys are scattered samples, and form no grid. */
  readonly scattered?: boolean;
  /** Data, not results: one key, in rising order, and NaN where there is no point. `samples` are the replicates. */
  readonly measured?: boolean;
}

export const isOverTime = ({ keys }: Table): boolean => keys[0]?.isTime === true;
export const hasCurves = (table: Table): boolean => !isOverTime(table) && table.series.length === 0;
/** Of a table over time. */
export const timesOf = ({ keys }: Table): Float64Array => keys[0].cells as Float64Array;

/** Whatever draws a table keeps work by its identity. */
const made = new WeakMap<Result | SweepResult, Table>();

function runTable({
  times,
  series,
  runs,
  random,
  failure,
  partition,
  firings,
  survival,
  refused,
  steps,
  exact,
}: Result): Table {
  const keys = [{ name: "time", cells: times, isTime: true }];
  return { keys, series, runs, random, failure, partition, firings, survival, refused, steps, exact };
}

function rowNotes({ values, result, estimates, failure, warnings, survival }: SweepPoint): RowNotes {
  const pending = !result && !estimates && failure === undefined;
  return { values, pending, failure, warnings, survival, curves: result && tableOf(result) };
}

function sweepTable({ plan, points, runs, random, doseResponses }: SweepResult): Table {
  const keys = plan.factors.map((factor, k) => ({
    name: factorName(factor),
    cells: points.map(({ at }) => at[k]),
    log: factor.kind === "range" && factor.log,
  }));
  const series = (plan.measures ?? []).map((measure, m): Quantity => {
    const [mean, errors, counts] = (["mean", "error", "runs"] as const).map((part) =>
      Float64Array.from(points, ({ estimates }) => estimates?.[m][part] ?? Number.NaN),
    );
    const sd = errors.map((error, row) => error * Math.sqrt(counts[row]));
    const mayLack = mayLackValue(measure);
    const lowerBounds = mayLack ? points.map(({ estimates }) => estimates?.[m].isLowerBound === true) : undefined;
    const name = measureName(measure);
    return { name, type: "observer", stepwise: false, mean, sd, errors, counts, mayLack, lowerBounds };
  });
  const refused = points.find(({ result }) => result?.refused)?.result?.refused;
  const scattered = plan.hypercube !== undefined;
  return { keys, series, runs, random, rows: points.map(rowNotes), scattered, refused, doseResponses };
}

export function tableOf(outcome: Result | SweepResult): Table {
  const table = made.get(outcome) ?? ("points" in outcome ? sweepTable(outcome) : runTable(outcome));
  made.set(outcome, table);
  return table;
}
