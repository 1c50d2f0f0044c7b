import { timesOf } from "../../engine/results/table.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { formatNumber } from "./numbers.ts";
import { rowAt, type Shown } from "./source.ts";

/** The axis reaches the values that have this share of the likeliest one's probability. */
const VISIBLE_SHARE = 0.002;
/** Round-off alone may come to this. */
const LEAST_STATED = 1e-12;

export interface Exact {
  readonly values: Float64Array;
  readonly probabilities: Float64Array;
  /** The values that the axis should reach. */
  readonly likely: Float64Array;
  readonly lost: number;
}

/** A column's exact distribution at the view's time, if the view asks for it; or why there is none. */
export function exactOf({ source: { table }, series }: Shown, spec: ViewSpec): Exact | string | undefined {
  const { exact } = table;
  if (!spec.histogram?.exact || spec.histogram.over !== "runs") return undefined;
  if (typeof exact !== "object") return exact;
  const column = exact.columns.find(({ name }) => name === series.name);
  if (series.formula !== undefined) return `${series.name} has no exact distribution. Make it an observer of the net.`;
  if (!column) return exact.refused.find(({ name }) => name === series.name)?.reason;
  const row = rowAt(timesOf(table), spec.time);
  const probabilities = column.probabilities[row];
  if (!probabilities) return exact.stopped;
  const least = VISIBLE_SHARE * probabilities.reduce((most, each) => Math.max(most, each), 0);
  const likely = column.values.filter((_, k) => probabilities[k] > least);
  return { values: column.values, probabilities, likely, lost: exact.lost[row] };
}

/** The share of the runs that would have to change their bin to match: the total variation distance. */
export function distanceBetween(shares: Float64Array, probabilities: Float64Array): number {
  return shares.reduce((sum, share, bin) => sum + Math.max(0, share - probabilities[bin]), 0);
}

export function exactNote(drawn: readonly { name: string; lost: number; distance: number }[]): string[] {
  if (drawn.length === 0) return [];
  const lost = Math.max(LEAST_STATED, ...drawn.map(({ lost }) => lost));
  const bound = lost > 1e-3 ? `${Math.ceil(100 * lost)} %` : formatNumber(10 ** Math.ceil(Math.log10(lost) - 1e-9));
  const distances = drawn.map(
    ({ name, distance }) =>
      `${formatNumber(Number((100 * distance).toFixed(2)), 2)} %${drawn.length > 1 ? ` for ${name}` : ""}`,
  );
  return [
    `The dots solve the master equation; truncation lost at most ${bound} of the probability.`,
    `The runs differ from them by ${distances.join(", ")}.`,
  ];
}
