import { quantileCurves } from "../../engine/results/quantiles.ts";
import type { Series } from "../../engine/results/result.ts";
import { timesOf } from "../../engine/results/table.ts";
import { LINE_STYLES, type ViewSpec } from "../../engine/spec/view.ts";
import { counted } from "../../engine/wording.ts";
import type { Chart, ChartOptions } from "./chart.ts";
import type { Band, Curve } from "./curve.ts";
import { curveChart } from "./curves.ts";
import { firingLanes, type Lanes, partitionLanes } from "./lanes.ts";
import { formatNumber } from "./numbers.ts";
import { isEnsemble, quantityOf, type Shown, type Source, seriesNamed, shownSeries, stylesOf } from "./source.ts";

/** More lines than these are unreadable, and slow to draw. */
const MOST_CURVES = 200;
const MOST_BANDS = 12;
const MOST_SINGLE_RUNS = 300;

const knownBands = { sd: new WeakMap<Series, Band[]>(), quantiles: new WeakMap<Series, Band[]>() };

function deviationBands({ mean, sd }: Series): Band[] {
  const [low, high] = [mean.slice(), mean.slice()];
  for (let row = 0; row < mean.length; row++) {
    low[row] -= sd[row];
    high[row] += sd[row];
  }
  return [{ low, high }];
}

function quantileBands({ samples }: Series): Band[] {
  if (!samples?.length) return [];
  const [p5, p25, p75, p95] = quantileCurves(samples, [0.05, 0.25, 0.75, 0.95]);
  return [
    { low: p5, high: p95 },
    { low: p25, high: p75 },
  ];
}

export function bandsOf(series: Series, spread: ViewSpec["spread"] = "sd"): Band[] {
  if (spread === "none") return [];
  const bands = knownBands[spread].get(series) ?? (spread === "sd" ? deviationBands : quantileBands)(series);
  knownBands[spread].set(series, bands);
  return bands;
}

/** Colour tells columns apart and the line style simulations, unless there is only one column. */
function curvesOf(
  spec: ViewSpec,
  shown: readonly Shown[],
  sources: readonly Source[],
  { theme }: ChartOptions,
): Curve[] {
  const styles = stylesOf(spec);
  const names = [...new Set(shown.map(({ series }) => series.name))];
  const bySource = names.length === 1 && sources.length > 1;
  const singleRuns = Math.min(Math.max(0, spec.singleRuns ?? 0), Math.floor(MOST_SINGLE_RUNS / shown.length));
  return shown.map(({ source, series, label }) => {
    const style = styles.get(series.name);
    const place = sources.indexOf(source);
    const ensemble = isEnsemble(source.table);
    const steps = series.stepwise && spec.steps !== false;
    const x = spec.xColumn === undefined ? undefined : seriesNamed(spec.xColumn, source);
    const own = style?.colour && !(bySource && place > 0) ? theme.legible(style.colour) : undefined;
    return {
      name: label,
      colour: own ?? theme.series(bySource ? place : names.indexOf(series.name)),
      width: style?.width ?? spec.width,
      line: place > 0 && !bySource ? LINE_STYLES[place % LINE_STYLES.length] : (style?.line ?? spec.line),
      marks: style?.marks ?? spec.marks,
      x: x?.mean ?? timesOf(source.table),
      y: series.mean,
      steps: steps && !ensemble,
      sd: ensemble ? series.sd : undefined,
      bands: ensemble && !x && shown.length <= MOST_BANDS ? bandsOf(series, spec.spread) : [],
      runs: (ensemble ? (series.samples ?? []) : [])
        .slice(0, x ? Math.min(singleRuns, x.samples?.length ?? 0) : singleRuns)
        .map((y, run) => ({ x: x?.samples?.[run] ?? timesOf(source.table), y, steps })),
    };
  });
}

function ensembleNotes(spec: ViewSpec, shown: readonly Shown[], curves: readonly Curve[]): string[] {
  const notes = new Map<string, string>();
  for (const [index, { source, series }] of shown.entries()) {
    if (!isEnsemble(source.table)) continue;
    const { bands = [], runs = [] } = curves[index];
    const kept = series.samples?.length ?? 0;
    const basis = kept < source.table.runs ? `the first ${formatNumber(kept)}` : "them";
    const quantiles = bands.length > 0 && spec.spread === "quantiles";
    const note = [
      `${bands.length > 0 && !quantiles ? "Mean ± standard deviation" : "Mean"} of ${counted(source.table.runs, "run")}`,
      ...(quantiles ? [`the bands hold the middle 50 % and 90 % of ${basis}`] : []),
      ...(runs.length > 0 ? [`${counted(runs.length, "single run")} behind`] : []),
    ];
    notes.set(source.name, `${note.join("; ")}.`);
  }
  const alike = new Set(notes.values()).size === 1 && notes.size === new Set(shown.map(({ source }) => source)).size;
  return alike ? [...notes.values()].slice(0, 1) : [...notes].map(([name, note]) => `${name}: ${note}`);
}

function timelines(spec: ViewSpec, sources: readonly Source[], { theme }: ChartOptions): Lanes[] {
  if (spec.xColumn !== undefined) return [];
  const named = ({ name }: Source, { lanes, note }: Lanes) => ({
    lanes,
    note: sources.length > 1 ? `${name}: ${note}` : note,
  });
  const partitioned = spec.partition === false ? undefined : sources.find(({ table }) => table.partition?.length);
  const logged = spec.firings ? sources.find(({ table }) => table.firings) : undefined;
  return [
    ...(partitioned ? [named(partitioned, partitionLanes(partitioned.table, theme))] : []),
    ...(logged ? [named(logged, firingLanes(logged.table, theme))] : []),
  ];
}

export function xyChart(spec: ViewSpec, sources: readonly Source[], options: ChartOptions): Chart {
  const selected = shownSeries(spec, sources);
  const others = selected.filter(({ series }) => series.name !== spec.xColumn);
  const all = others.length > 0 ? others : selected;
  const shown = all.slice(0, MOST_CURVES);
  const curves = curvesOf(spec, shown, sources, options);
  const yLabel = quantityOf(shown.map(({ series }) => series));
  const chart = curveChart(
    { curves, xLabel: spec.xColumn ?? "Time", yLabel, timed: spec.xColumn === undefined },
    spec,
    options,
  );
  const lanes = timelines(spec, sources, options);
  return {
    ...chart,
    lanes: lanes.flatMap((each) => each.lanes),
    notes: [
      ...ensembleNotes(spec, shown, curves),
      ...(all.length > shown.length
        ? [`The first ${MOST_CURVES} of ${formatNumber(all.length)} curves are drawn.`]
        : []),
      ...chart.notes,
      ...lanes.map((each) => each.note),
    ],
  };
}
