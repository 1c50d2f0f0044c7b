import { bisectRight } from "d3-array";
import type { Axis, LineStyle, ViewSpec } from "../../engine/spec/view.ts";
import { bandAround } from "./bands.ts";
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
import type { Band, Curve } from "./curve.ts";
import { readAtTime, readNearest } from "./curve-reading.ts";
import { pointMarks, pointNotes } from "./measured.ts";
import { bandMark, linesMark, type OwnMark, type Points } from "./paths.ts";
import { drawable, extentOf, fitScale, within } from "./scale.ts";
import { dashArray, FAINT, strokeWidthOf } from "./svg.ts";
import { symbolPath, symbolsMark } from "./symbols.ts";
import { pickRows, spaced, thinPath, thinRows } from "./thin.ts";

export interface CurveSet {
  readonly curves: readonly Curve[];
  readonly xLabel: string;
  readonly yLabel: string;
  /** Of the curves on the right. */
  readonly y2Label?: string;
  /** X increases, as time does. */
  readonly timed: boolean;
}

/** A curve, thinned to what can be seen of it. */
interface Outline {
  readonly curve: Curve;
  readonly rows: number[];
  readonly line: Points;
  /** The rows, where symbols go. */
  readonly points: Points;
  readonly runs: readonly Points[];
  readonly bands: readonly (Band & Pick<Points, "x">)[];
}

const PATH_STRETCHES = 4000;
const SYMBOL_SPACING = 9;

function lineOf({ line = "solid", marks, points }: Curve): LineStyle | undefined {
  return marks === "symbols" || points ? undefined : line;
}

function symbolOf({ marks = "lines", points }: Curve, index: number): LegendEntry["symbol"] {
  return points?.symbol ?? (marks === "lines" ? undefined : SYMBOLS[index % SYMBOLS.length]);
}

/** The part of a series that lies over the X axis. */
function visible(values: Float64Array, x: Float64Array, [from, to]: Range): Float64Array {
  // Thinning has left at most one row beyond each end.
  const first = x[0] >= from ? 0 : 1;
  const end = x.length - (x[x.length - 1] <= to ? 0 : 1);
  return end - first > 50 ? values.subarray(first, end) : values;
}

/** `time` is the X axis, if that is time. In a `crowd` of lines each gets fewer points. */
function outlineOf(curve: Curve, spec: ViewSpec, time: Scale | undefined, width: number, crowd: number): Outline {
  const pixels = Math.ceil(width / Math.max(1, crowd / 15));
  const rowsOf = (x: Float64Array, series: Float64Array[]) =>
    time ? thinRows(x, series, time, pixels) : thinPath(x, series[0], Math.ceil(PATH_STRETCHES / Math.sqrt(crowd)));
  const { log } = (curve.right ? spec.y2 : spec.y) ?? {};
  const thinned = ({ x, y, steps }: Points, rows = rowsOf(x, [y])): Points => {
    return { x: pickRows(x, rows, spec.x?.log), y: pickRows(y, rows, log), steps: steps && time !== undefined };
  };
  const reaches = curve.points && curve.sd ? [bandAround(curve.y, curve.sd)] : (curve.bands ?? []);
  const bands = reaches.map(({ low, high }) => {
    const rows = rowsOf(curve.x, [low, high]);
    return { x: pickRows(curve.x, rows, spec.x?.log), low: pickRows(low, rows), high: pickRows(high, rows) };
  });
  const rows = rowsOf(curve.x, [curve.y]);
  const points = thinned(curve, rows);
  const line = curve.course ? thinned(curve.course) : points;
  return { curve, rows, line, points, runs: curve.runs?.map((run) => thinned(run)) ?? [], bands };
}

function fitY(axis: Axis | undefined, label: string, timed: boolean, outlines: readonly Outline[], x: Scale): Scale {
  const log = axis?.log;
  const over = (values: Float64Array, xs: Float64Array) => (timed ? visible(values, xs, x.domain) : values);
  const [least, most] = extentOf(
    outlines.flatMap(({ curve, line }) => (curve.course ? [over(line.y, line.x)] : [])),
    log,
  );
  // An event is found a hair past its threshold, which should not cost a whole tick.
  const reach = [least, most - 1e-6 * (most - least)];
  const rows = outlines.flatMap(({ points, runs }) => [points, ...runs].map(({ x, y }) => over(y, x)));
  const lines = extentOf([reach, ...rows], log);
  const edges = outlines.flatMap(({ bands }) =>
    bands.flatMap((band) => [over(band.low, band.x), over(band.high, band.x)]),
  );
  const [low, high] = extentOf(edges, log);
  // Mean − sd may be negative where no run is: that is no reason to lower the axis.
  const floor = log ? lines[0] / 2 : lines[0] >= 0 ? 0 : -Infinity;
  return fitScale(axis, label, [Math.min(lines[0], Math.max(low, floor)), Math.max(lines[1], high)], {
    zero: timed,
  });
}

function curveMarks(outline: Outline, index: number, x: Scale, y: Scale, frame: Frame, crowd: number) {
  const { curve, line, points, runs } = outline;
  const className = entryClass(index);
  if (curve.points) return { behind: [], front: pointMarks(curve, x, y, frame, className, outline.rows) };
  const behind = outline.bands.map((band) => {
    const edges = [band.low, band.high].map((edge) => edge.map((value) => Math.max(value, y.domain[0])));
    return bandMark(band.x, edges, frame, { class: className, fill: curve.colour, "fill-opacity": 0.15 }, points.steps);
  });
  const pen = { class: className, stroke: curve.colour };
  if (runs.length > 0) {
    const opacity = Math.max(0.1, 0.5 / runs.length ** 0.3);
    behind.push(linesMark(runs, frame, { ...pen, "stroke-width": 0.8, "stroke-opacity": opacity }));
  }
  const [style, symbol, strokeWidth] = [
    lineOf(curve),
    symbolOf(curve, index),
    strokeWidthOf(curve.width ?? (crowd > 30 && !curve.runs?.length ? 1.1 : undefined)),
  ];
  const front: OwnMark[] = [];
  if (style) {
    const stroke = { "stroke-width": strokeWidth, "stroke-dasharray": dashArray(style, strokeWidth) };
    front.push(linesMark([line], frame, { ...pen, ...stroke, "stroke-opacity": curve.faint ? FAINT : undefined }));
  }
  if (symbol) {
    const inside = (row: number) => within(points.x[row], x.domain) && within(points.y[row], y.domain);
    const spacing = (style ? SYMBOL_SPACING : 3) * Math.max(1, crowd / 10);
    const rows = spaced(points.x, points.y, [...points.x.keys()].filter(inside), frame, spacing);
    front.push(
      symbolsMark(points, rows, symbolPath(symbol, 1.9 + strokeWidth / 2), frame, {
        class: className,
        fill: curve.colour,
      }),
    );
  }
  return { behind, front };
}

/** Lines with their bands and single runs, over time or over another column. */
export function curveChart(set: CurveSet, spec: ViewSpec, { hidden, width }: ChartOptions): Chart {
  const { timed } = set;
  const entryName = (curve: Curve) => (curve.group ?? curve).name;
  const entries = new Map(set.curves.map((curve) => [entryName(curve), curve]));
  const names = [...entries.keys()];
  const curves = set.curves.filter((curve) => !hidden?.has(entryName(curve)));
  const crowd = curves.reduce((sum, curve) => sum + 1 + (curve.runs?.length ?? 0), 0);
  const fitX = (values: ArrayLike<number>[]) =>
    fitScale(spec.x, set.xLabel, extentOf(values, spec.x?.log), {
      round: !timed || curves.every(({ points }) => points),
      zero: false,
    });
  // A log axis begins at the first positive time.
  const time = timed ? fitX(curves.map(({ x }) => [x[0], x[bisectRight(x, 0)], x[x.length - 1]])) : undefined;
  const outlines = curves.map((curve) => outlineOf(curve, spec, time, width, crowd));
  const x = time ?? fitX(outlines.flatMap(({ line, runs }) => [line, ...runs].map((points) => points.x)));
  const [lefts, rights] = [false, true].map((side) => outlines.filter(({ curve }) => !!curve.right === side));
  const y = fitY(spec.y, set.yLabel, timed, lefts, x);
  const y2 = rights.length > 0 ? fitY(spec.y2, set.y2Label ?? "", timed, rights, x) : undefined;
  const scaleOf = ({ right }: Curve) => (right && y2) || y;
  const lost = curves.some((curve) => scaleOf(curve).log && extentOf([curve.y])[0] <= 0);
  const endless = curves.filter((curve) => curve.y.length > 0 && !curve.y.some((value) => drawable(value)));
  return {
    x,
    y,
    y2,
    legend: [...entries].map(([name, curve], index) => ({
      name,
      label: (curve.group ?? curve).label,
      colour: (curve.group ?? curve).colour,
      faint: curve.faint,
      line: lineOf(curve),
      symbol: symbolOf(curve, index),
      hidden: hidden?.has(name),
    })),
    notes: [
      ...(lost ? ["The log scale leaves out values of 0 and below."] : []),
      ...(endless.length > 0 ? [`${endless[0].name} has no finite value.`] : []),
      ...pointNotes(curves, x),
    ],
    marks(frame) {
      const layers = outlines.map((outline) => {
        const { curve } = outline;
        const own = curve.right && frame.y2 ? { ...frame, y: frame.y2 } : frame;
        return curveMarks(outline, names.indexOf(entryName(curve)), x, scaleOf(curve), own, crowd);
      });
      return [...layers.flatMap((layer) => layer.behind), ...layers.flatMap((layer) => layer.front)];
    },
    read: (px, py, frame) => (timed ? readAtTime(curves, x, px, py, frame) : readNearest(curves, x, px, py, frame)),
  };
}
