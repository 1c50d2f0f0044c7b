import { rollup } from "d3-array";
import { InputError } from "../../engine/problem.ts";
import { columnOf, conditionOf } from "../../engine/results/observed.ts";
import type { Quantity, Table } from "../../engine/results/table.ts";
import { LINE_STYLES, type ViewSpec } from "../../engine/spec/view.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { counted } from "../../engine/wording.ts";
import { bandAround, bandsOf } from "./bands.ts";
import type { Chart, ChartOptions } from "./chart.ts";
import type { Curve } from "./curve.ts";
import { curveChart } from "./curves.ts";
import { firingLanes, type Lanes, partitionLanes } from "./lanes.ts";
import { BARS, bears, partnerOf, pointCurves } from "./measured.ts";
import { formatNumber } from "./numbers.ts";
import { keptCurves, referenceCurve } from "./references.ts";
import {
  isData,
  isEnsemble,
  isRun,
  keyOf,
  quantityOf,
  refusalOf,
  type Shown,
  type Source,
  sameKey,
  shownSeries,
  stylesOf,
  unusedNotes,
  withUnit,
} from "./source.ts";

/** More lines than these are unreadable, and slow to draw. */
const MOST_CURVES = 200;
const MOST_BANDS = 12;
const MOST_SINGLE_RUNS = 300;

/** The sources that have the X axis: its column, or else the key of the first that is not data. */
export function plottable({ xColumn }: ViewSpec, sources: readonly Source[]): Source[] {
  const { table, name } = sources.find(isRun) ?? sources[0];
  if (xColumn === undefined) return sources.filter((source) => sameKey(table.keys[0], source.table.keys[0]));
  const namesIn = (table: Table) => [table.keys[0].name, ...table.series.map(columnOf)];
  const able = sources.filter((source) => namesIn(source.table).includes(xColumn));
  if (able.length > 0) return able;
  const absence = `${name} has no column ${xColumn} for the X axis.${didYouMean(xColumn, namesIn(table))}`;
  throw new InputError(refusalOf(xColumn, sources) ?? absence, { field: "xColumn" });
}

/** What a column is drawn against. Under its condition, data may have no value of the X axis's column. */
function acrossOf({ xColumn }: ViewSpec, shown: Shown): Pick<Quantity, "mean" | "errors" | "samples" | "course"> {
  const { table } = shown.source;
  const isKey = xColumn === undefined || xColumn === table.keys[0].name;
  const partner = xColumn === undefined ? undefined : partnerOf(shown, xColumn);
  const times = isKey ? shown.series.course?.times : undefined;
  return partner ?? { mean: isKey ? keyOf(table) : new Float64Array(0), course: times && { times, values: times } };
}

/** A column's rows, and its course through the events between them. Without steps, a discrete one only joins its rows. */
export function lineOf(spec: ViewSpec, shown: Shown): Pick<Curve, "x" | "y" | "steps" | "course"> {
  const { mean, course, stepwise, errors } = shown.series;
  const across = acrossOf(spec, shown);
  const steps = stepwise && spec.steps !== false && !(isEnsemble(shown.source.table) && !errors);
  const x = steps === stepwise ? across.course?.values : undefined;
  return { x: across.mean, y: mean, steps, course: x && course && { x, y: course.values, steps } };
}

/** What the view, or else the net, calls a column. Display names that two columns share tell nothing. */
function namer(spec: ViewSpec, sources: readonly Source[]): (column: string) => string {
  const styles = stylesOf(spec);
  const labelled =
    spec.displayNames === false ? [] : sources.flatMap(({ table }) => table.series.filter(({ label }) => label));
  const labels = new Map(labelled.map(({ name, label }) => [name, label]));
  const uses = rollup(
    labels.values(),
    ({ length }) => length,
    (label) => label,
  );
  return (column) => {
    const label = labels.get(column);
    return styles.get(column)?.label ?? (label && uses.get(label) !== 1 ? `${label} (${column})` : label) ?? column;
  };
}

/** Colour tells columns apart and the line style simulations, unless there is only one column. */
function curvesOf(spec: ViewSpec, lines: readonly Shown[], data: readonly Shown[], { theme }: ChartOptions) {
  const styles = stylesOf(spec);
  const names = [...new Set([...lines, ...data].map(({ series }) => columnOf(series)))];
  // One table may hold a column under several conditions, which are then compared like simulations.
  const caseOf = ({ source, series }: Shown) => JSON.stringify([source.name, conditionOf(series)]);
  const cases = [...new Map(lines.map((shown) => [caseOf(shown), conditionOf(shown.series) ?? shown.source.name]))];
  const areCompared = new Set(lines.map(({ series }) => columnOf(series))).size < lines.length;
  const bySource = names.length === 1;
  const colourOf = (name: string, place: number) => {
    const own = bySource && place > 0 ? undefined : styles.get(name)?.colour;
    return own ? theme.legible(own) : theme.series(bySource ? place : names.indexOf(name));
  };
  const singleRuns = Math.min(Math.max(0, spec.singleRuns ?? 0), Math.floor(MOST_SINGLE_RUNS / lines.length));
  const curves = lines.map((shown): Curve => {
    const { source, series, label } = shown;
    const style = styles.get(columnOf(series));
    const place = areCompared ? cases.findIndex(([key]) => key === caseOf(shown)) : 0;
    const ensemble = isEnsemble(source.table) && !series.errors;
    const steps = series.stepwise && spec.steps !== false;
    const x = acrossOf(spec, shown);
    const banded = spec.xColumn === undefined && lines.length <= MOST_BANDS && spec.spread !== "none";
    const reach = banded && (series.interval ?? (series.errors && bandAround(series.mean, series.errors)));
    return {
      name: label,
      colour: colourOf(columnOf(series), place),
      width: style?.width ?? spec.width,
      line: place > 0 && !bySource ? LINE_STYLES[place % LINE_STYLES.length] : (style?.line ?? spec.line),
      marks: style?.marks ?? spec.marks,
      ...lineOf(spec, shown),
      sd: ensemble ? series.sd : series.errors,
      bands: ensemble && banded ? bandsOf(series, spec.spread) : reach ? [reach] : [],
      runs: (ensemble ? (series.samples ?? []) : [])
        .slice(0, spec.xColumn === undefined ? singleRuns : Math.min(singleRuns, x.samples?.length ?? 0))
        .map((y, run) => ({ x: x.samples?.[run] ?? x.mean, y, steps })),
    };
  });
  const bearerOf = (shown: Shown) => cases.findIndex(([, name]) => bears(name, shown));
  const areBorne = data.some((shown) => bearerOf(shown) >= 0);
  const placeOf = (shown: Shown, variant: number) => {
    if (bearerOf(shown) >= 0) return bearerOf(shown);
    // Where colours stand for conditions, one that has no curve must not borrow another's.
    return areBorne || cases.length === 0 ? cases.length + variant : 0;
  };
  const points = pointCurves(
    data,
    (shown) => acrossOf(spec, shown),
    (shown, variant) => colourOf(columnOf(shown.series), placeOf(shown, variant)),
  );
  const { kept, notes } = keptCurves(spec, [...new Set(lines.map(({ source }) => source))], names);
  const references = kept.map((each) => {
    const colour = colourOf(each.column, cases.length + each.index);
    return { ...referenceCurve(each, colour, bySource, theme), column: each.column };
  });
  return { curves: [...curves, ...points], references, notes };
}

function ensembleNotes(spec: ViewSpec, shown: readonly Shown[], curves: readonly Curve[]): string[] {
  const notes = new Map<string, string>();
  for (const [index, { source, series }] of shown.entries()) {
    if (!isEnsemble(source.table) || series.errors) continue;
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

const rises = (values: Float64Array) => values.every((value, row) => row === 0 || value >= values[row - 1]);

export function xyChart(spec: ViewSpec, offered: readonly Source[], options: ChartOptions): Chart {
  const sources = plottable(spec, offered);
  const selected = shownSeries(spec, sources);
  const others = selected.filter(({ series }) => columnOf(series) !== spec.xColumn);
  const all = others.length > 0 ? others : selected;
  const [lines, data] = [isRun, isData].map((is) => all.filter(({ source }) => is(source)).slice(0, MOST_CURVES));
  const { curves, references, notes } = curvesOf(spec, lines, data, options);
  const drawn = [...lines, ...data];
  const nameOf = namer(spec, sources);
  const styles = stylesOf(spec);
  const hasLeft = drawn.some(({ series }) => !styles.get(columnOf(series))?.axis);
  const isRight = (column: string) => hasLeft && styles.get(column)?.axis === "right";
  const [yLabel, y2Label] = [false, true].map((right) =>
    quantityOf(
      drawn.map(({ series }) => series).filter((series) => isRight(columnOf(series)) === right),
      (series) => nameOf(columnOf(series)),
    ),
  );
  const named = curves.map((curve, index) => {
    const { series } = drawn[index];
    const column = columnOf(series);
    const right = isRight(column);
    // A unit that its axis cannot state stands beside the name.
    const unit = series.unit && !(right ? y2Label : yLabel).endsWith(`(${series.unit})`) && series.unit;
    const remarks = [unit, right && "right axis"].filter(Boolean).join(", ");
    const label = curve.name.replace(column, () => nameOf(column)) + (remarks && ` (${remarks})`);
    return { ...curve, label, right };
  });
  const key = spec.xColumn === undefined ? (sources.find(isRun) ?? sources[0]).table.keys[0] : undefined;
  const xLabel = spec.xColumn === undefined ? (key?.isTime ? "Time" : (key?.name ?? "")) : nameOf(spec.xColumn);
  const across = key
    ? sources.filter((source) => !isData(source) || source.table.keys[0].unit).map(({ table }) => table.keys[0])
    : sources.flatMap(({ table }) => table.series.filter((series) => columnOf(series) === spec.xColumn));
  // A branch of steady states may turn back.
  const timed = key !== undefined && (key.isTime || sources.every(({ table }) => rises(keyOf(table))));
  const chart = curveChart(
    {
      curves: [...named, ...references.map((curve) => ({ ...curve, right: isRight(curve.column) }))],
      xLabel: withUnit(xLabel, across),
      yLabel,
      y2Label,
      timed,
    },
    { ...spec, x: { ...spec.x, log: spec.x?.log ?? key?.log } },
    options,
  );
  const lanes = key?.isTime ? timelines(spec, sources, options) : [];
  const banded = lines.filter(({ series }, index) => series.errors && curves[index].bands?.length);
  const reaches = [...new Set(banded.map(({ series }) => BARS[series.bars ?? "se"]))];
  return {
    ...chart,
    overTime: key?.isTime,
    lanes: lanes.flatMap((each) => each.lanes),
    notes: [
      ...notes,
      ...ensembleNotes(spec, lines, curves),
      ...(reaches.length > 0 ? [`Bands show one ${reaches.join(" or ")}.`] : []),
      ...(lines.some(({ series }, index) => series.interval && curves[index].bands?.length)
        ? ["Bands show where the fitted curve lies, with 95 % confidence."]
        : []),
      ...(all.length > curves.length
        ? [`The first ${curves.length} of ${formatNumber(all.length)} curves are drawn.`]
        : []),
      ...chart.notes,
      ...lanes.map((each) => each.note),
      ...unusedNotes(`A plot against ${key?.isTime ? "time" : xLabel}`, offered, sources),
    ],
  };
}
