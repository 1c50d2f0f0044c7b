import {
  type Estimate,
  factorName,
  mayLackValue,
  measureName,
  type SweepPoint,
  type SweepResult,
} from "../../../engine/results/sweep.ts";
import { SWEEP_DISPLAYS, type SweepDisplay, type ViewSpec } from "../../../engine/spec/view.ts";
import { formatNumber } from "../numbers.ts";
import { rowAt } from "../source.ts";

/** One number per point: a measure, or, where curves are kept, a column at the view's time. */
export interface Outcome {
  readonly name: string;
  readonly label: string;
  /** Some runs may have no value. */
  readonly mayLack?: boolean;
  of(point: SweepPoint): Estimate | undefined;
}

/** A view's choices for a sweep, with whatever is absent or no longer possible filled in. */
export interface SweepChoice {
  readonly display: SweepDisplay;
  readonly displays: readonly SweepDisplay[];
  /** Absent until a sweep that keeps curves has its first point. */
  readonly outcome?: Outcome;
  readonly outcomes: readonly Outcome[];
  /** Positions among the factors. */
  readonly x: number;
  readonly y: number;
}

export const firstResult = ({ points }: SweepResult) => points.find((point) => point.result && !point.failure)?.result;

function outcomesOf(sweep: SweepResult, spec: ViewSpec): Outcome[] {
  if (sweep.plan.measures?.length) {
    return sweep.plan.measures.map((measure, i) => {
      const name = measureName(measure);
      return { name, label: name, mayLack: mayLackValue(measure), of: (point) => point.estimates?.[i] };
    });
  }
  const first = firstResult(sweep);
  if (!first) return [];
  const row = rowAt(first.times, spec.time);
  return first.series.map(({ name }, column) => ({
    name,
    label: `${name} at time ${formatNumber(first.times[row], 8)}`,
    of({ result, failure }) {
      // Points differ in their columns where a varied constant shapes a colour set.
      const series =
        result?.series[column]?.name === name
          ? result.series[column]
          : result?.series.find((each) => each.name === name);
      if (!result || !series || failure) return undefined;
      const error = !result.random ? 0 : result.runs > 1 ? series.sd[row] / Math.sqrt(result.runs) : Number.NaN;
      return { mean: series.mean[row], error, runs: result.runs };
    },
  }));
}

export function chooseDisplay(sweep: SweepResult, spec: ViewSpec): SweepChoice {
  const { factors, measures } = sweep.plan;
  const wanted = spec.sweep ?? {};
  const possible: Record<SweepDisplay, boolean> = {
    curves: !measures?.length,
    response: true,
    heatmap: factors.length > 1,
    sensitivity: factors.length > 1,
    table: true,
  };
  const natural = possible.curves
    ? "curves"
    : factors.length === 1
      ? "response"
      : factors.length === 2
        ? "heatmap"
        : "sensitivity";
  const names = factors.map(factorName);
  const x = Math.max(0, names.indexOf(wanted.x ?? ""));
  const y = names.indexOf(wanted.y ?? "");
  const outcomes = outcomesOf(sweep, spec);
  const named = (name?: string) => outcomes.find((outcome) => outcome.name === name);
  return {
    display: wanted.display && possible[wanted.display] ? wanted.display : natural,
    displays: SWEEP_DISPLAYS.filter((display) => possible[display]),
    outcome: named(wanted.measure) ?? named(spec.selection.names?.[0]) ?? outcomes[0],
    outcomes,
    x,
    y: y >= 0 && y !== x ? y : x === 0 ? 1 : 0,
  };
}
