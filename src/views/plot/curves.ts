import { areaY, dot, line, type Markish } from "@observablehq/plot";
import { bisectLeft, bisectRight } from "d3-array";
import type { Values } from "../../engine/net/values.ts";
import type { LineSpec, LineStyle, ViewSpec } from "../../engine/view-spec.ts";
import {
  type Chart,
  type ChartOptions,
  entryClass,
  type Frame,
  type LegendEntry,
  type Range,
  type Scale,
  SYMBOLS,
} from "./chart.ts";
import { readAtTime, readNearest } from "./curve-reading.ts";
import { drawable, extentOf, fitScale, within } from "./scale.ts";
import { dashArray, strokeWidthOf } from "./svg.ts";
import { pickRows, thinPath, thinRows } from "./thin.ts";

export interface Band {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

export interface Curve extends LineSpec {
  readonly name: string;
  readonly colour: string;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly steps?: boolean;
  readonly bands?: readonly Band[];
  /** Drawn faintly behind. */
  readonly runs?: readonly { readonly x: Float64Array; readonly y: Float64Array; readonly steps: boolean }[];
  /** Shown after the value on hover. */
  readonly sd?: Float64Array;
  readonly values?: Values;
  /** The legend entry that it shares with other curves. */
  readonly group?: Pick<LegendEntry, "name" | "colour">;
}

export interface CurveSet {
  readonly curves: readonly Curve[];
  readonly xLabel: string;
  readonly yLabel: string;
  /** X is time, and so increases. */
  readonly timed: boolean;
}

const PATH_POINTS = 8000;
const SYMBOL_SPACING = 9;

function lineOf({ line = "solid", marks }: LineSpec): LineStyle | undefined {
  return marks === "symbols" ? undefined : line;
}

function symbolOf({ marks = "lines" }: LineSpec, index: number): LegendEntry["symbol"] {
  return marks === "lines" ? undefined : SYMBOLS[index % SYMBOLS.length];
}

/** The part of a series that lies over the X axis. */
function visible(values: Float64Array, x: Float64Array, [from, to]: Range): Float64Array {
  const [first, end] = [bisectLeft(x, from), bisectRight(x, to)];
  return end - first > 50 ? values.subarray(first, end) : values.subarray(Math.max(0, first - 1), end + 1);
}

function fitY(spec: ViewSpec, { timed, yLabel }: CurveSet, curves: readonly Curve[], x: Scale): Scale {
  const log = spec.y?.log;
  const over = (values: Float64Array, curve: Curve) => (timed ? visible(values, curve.x, x.domain) : values);
  const lines = extentOf(
    curves.flatMap((curve) => [curve, ...(curve.runs ?? [])].map(({ y }) => over(y, curve))),
    log,
  );
  const edges = curves.flatMap(
    (curve) => curve.bands?.flatMap(({ low, high }) => [over(low, curve), over(high, curve)]) ?? [],
  );
  const [low, high] = extentOf(edges, log);
  // Mean − sd may be negative where no run is: that is no reason to lower the axis.
  const floor = log ? lines[0] / 2 : lines[0] >= 0 ? 0 : -Infinity;
  return fitScale(spec.y, yLabel, [Math.min(lines[0], Math.max(low, floor)), Math.max(lines[1], high)], {
    zero: timed,
  });
}

/** Keeps the rows whose symbols do not sit on top of one already kept. */
function spaced(x: Float64Array, y: Float64Array, frame: Frame, spacing: number): number[] {
  const taken = new Set<string>();
  return [...x.keys()].filter((row) => {
    const cell = `${Math.round(frame.x(x[row]) / spacing)},${Math.round(frame.y(y[row]) / spacing)}`;
    return !cell.includes("NaN") && taken.size < taken.add(cell).size;
  });
}

function curveMarks(curve: Curve, index: number, x: Scale, y: Scale, frame: Frame, timed: boolean, crowd: number) {
  const common = { className: entryClass(index), clip: true };
  const pixels = Math.ceil((frame.right - frame.left) / Math.max(1, crowd / 25));
  const thinned = (xs: Float64Array, ys: Float64Array) => {
    const rows = timed ? thinRows(xs, [ys], x, pixels) : thinPath(xs, ys, Math.ceil(PATH_POINTS / Math.sqrt(crowd)));
    return { x: pickRows(xs, rows, x.log), y: pickRows(ys, rows, y.log) };
  };
  const shape = (steps?: boolean) => (steps && timed ? "step-after" : "linear");
  const bands = (curve.bands ?? []).map(({ low, high }) => {
    const rows = thinRows(curve.x, [low, high], x, pixels);
    const [y1, y2] = [low, high].map((edge) => pickRows(edge, rows).map((value) => Math.max(value, y.domain[0])));
    return areaY(rows, { ...common, x: pickRows(curve.x, rows, x.log), y1, y2, fill: curve.colour, fillOpacity: 0.15 });
  });
  const runs = (curve.runs ?? []).map((run, _, all) => {
    const points = thinned(run.x, run.y);
    const strokeOpacity = Math.max(0.1, 0.5 / all.length ** 0.3);
    return line(points.x, {
      ...common,
      ...points,
      curve: shape(run.steps),
      stroke: curve.colour,
      strokeWidth: 0.8,
      strokeOpacity,
    });
  });
  const points = thinned(curve.x, curve.y);
  const [style, symbol, strokeWidth] = [
    lineOf(curve),
    symbolOf(curve, index),
    strokeWidthOf(curve.width ?? (crowd > 30 && !curve.runs?.length ? 1.1 : undefined)),
  ];
  const front: Markish[] = [];
  if (style) {
    const stroke = { stroke: curve.colour, strokeWidth, strokeDasharray: dashArray(style, strokeWidth) };
    front.push(line(points.x, { ...common, ...points, ...stroke, curve: shape(curve.steps) }));
  }
  if (symbol) {
    const inside = (row: number) => within(points.x[row], x.domain) && within(points.y[row], y.domain);
    const rows = spaced(points.x, points.y, frame, (style ? SYMBOL_SPACING : 3) * Math.max(1, crowd / 10)).filter(
      inside,
    );
    const at = { x: pickRows(points.x, rows), y: pickRows(points.y, rows) };
    front.push(dot(rows, { className: common.className, ...at, symbol, r: 1.9 + strokeWidth / 2, fill: curve.colour }));
  }
  return { behind: [...bands, ...runs], front };
}

/** Lines with their bands and single runs, over time or over another column. */
export function curveChart(set: CurveSet, spec: ViewSpec, { hidden }: ChartOptions): Chart {
  const { timed } = set;
  const entryName = (curve: Curve) => (curve.group ?? curve).name;
  const entries = new Map(set.curves.map((curve) => [entryName(curve), curve]));
  const names = [...entries.keys()];
  const curves = set.curves.filter((curve) => !hidden?.has(entryName(curve)));
  const xs = new Set(curves.flatMap((curve) => [curve, ...(curve.runs ?? [])].map(({ x }) => x)));
  // The second time is the first on a log axis.
  const ends = [...xs].map((values) => (timed ? [values[0], values[1], values[values.length - 1]] : values));
  const x = fitScale(spec.x, set.xLabel, extentOf(ends, spec.x?.log), { round: !timed, zero: false });
  const y = fitY(spec, set, curves, x);
  const crowd = curves.reduce((sum, curve) => sum + 1 + (curve.runs?.length ?? 0), 0);
  const lost = y.log && curves.some((curve) => curve.y.some((value) => value <= 0));
  const endless = curves.filter((curve) => curve.y.length > 0 && !curve.y.some((value) => drawable(value)));
  return {
    x,
    y,
    legend: [...entries].map(([name, curve], index) => ({
      name,
      colour: (curve.group ?? curve).colour,
      line: lineOf(curve),
      symbol: symbolOf(curve, index),
      hidden: hidden?.has(name),
    })),
    notes: [
      ...(lost ? ["The log scale leaves out values of 0 and below."] : []),
      ...(endless.length > 0 ? [`${endless[0].name} has no finite value.`] : []),
    ],
    marks(frame) {
      const layers = curves.map((curve) =>
        curveMarks(curve, names.indexOf(entryName(curve)), x, y, frame, timed, crowd),
      );
      return [...layers.flatMap((layer) => layer.behind), ...layers.flatMap((layer) => layer.front)];
    },
    read: (px, py, frame) => (timed ? readAtTime(curves, x, y, px, py, frame) : readNearest(curves, x, px, py, frame)),
  };
}
