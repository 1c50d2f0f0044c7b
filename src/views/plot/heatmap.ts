import { range } from "d3-array";
import { InputError } from "../../engine/problem.ts";
import type { Series } from "../../engine/results/result.ts";
import { type Quantity, type Table, timesOf } from "../../engine/results/table.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { counted } from "../../engine/wording.ts";
import type { Chart, Frame, Ramp, Reading } from "./chart.ts";
import { arrange, type Grid, MOST_SNAPSHOTS } from "./grid.ts";
import { formatNumber } from "./numbers.ts";
import { heatRamp, rampFraction, rasterMark } from "./raster.ts";
import { categoryScale, extentOf } from "./scale.ts";
import { isEnsemble, quantityOf, rowAt, type Source, withUnit } from "./source.ts";

const MOST_TIMES = 800;
const MOST_ROWS = 2000;
const EVEN = 1e-4;
/** Of its room in a strip. */
const SNAPSHOT_SHARE = 0.94;

/** The cell under the pointer, counted from the top left, and its outline. */
export function cellAt(px: number, py: number, frame: Frame, columns: number, rows: number) {
  const [width, height] = [(frame.right - frame.left) / columns, (frame.bottom - frame.top) / rows];
  const column = Math.min(columns - 1, Math.floor((px - frame.left) / width));
  const row = Math.min(rows - 1, Math.floor((py - frame.top) / height));
  const [left, top] = [frame.left + column * width, frame.top + row * height];
  return { column, row, box: { x: [left, left + width], y: [top, top + height] } satisfies Reading["box"] };
}

function readingRow(name: string, value: number, ramp: Ramp) {
  return { name, text: formatNumber(value), colour: ramp.colour(rampFraction(ramp)(value) || 0) };
}

function cellsAt(series: readonly Series[], { xs, ys, cells: places }: Grid, row: number): Float64Array {
  const cells = new Float64Array(xs.length * ys.length).fill(Number.NaN);
  for (const [instance, cell] of places.entries()) cells[cell] = (cells[cell] || 0) + series[instance].mean[row];
  return cells;
}

/** One colour scale for a grid at all these rows. */
export function gridRamp(spec: ViewSpec, series: readonly Quantity[], grid: Grid, rows: readonly number[]): Ramp {
  const extents = rows.map((row) => extentOf([cellsAt(series, grid, row)], spec.z?.log));
  const [low, high] = extentOf(extents);
  const label = withUnit(series[0].instanceOf ?? "", series.slice(0, 1));
  // A grid that has levelled out should look even, not show the solver's error in full colour.
  return heatRamp(spec.z, label, [high - low < EVEN * high ? low / 2 : low, high]);
}

/** The grid at one moment, or at several side by side. */
function gridChart(spec: ViewSpec, series: readonly Series[], grid: Grid, table: Table): Chart {
  const times = timesOf(table);
  const { xs, ys } = grid;
  const asked = spec.snapshots?.slice(0, MOST_SNAPSHOTS) ?? [];
  const isStrip = asked.length > 0;
  const rows = [...new Set((isStrip ? asked : [spec.time]).map((time) => rowAt(times, time)))];
  const node = series[0].instanceOf ?? "";
  const cells = rows.map((row) => cellsAt(series, grid, row));
  const ramp = gridRamp(spec, series, grid, rows);
  const moments = rows.map((row) => formatNumber(times[row], isStrip ? 5 : 8));
  const shape = Math.min(4, Math.max(0.5, xs.length / ys.length));
  const frameOf = (index: number, frame: Frame): Frame => {
    const [left, right] = [-1, 1].map((side) => frame.x(index + (side * SNAPSHOT_SHARE) / 2));
    return isStrip ? { ...frame, left, right } : frame;
  };
  const when = isStrip ? `${counted(rows.length, "time")}, on one colour scale` : `time ${moments[0]}`;
  return {
    x: isStrip
      ? categoryScale(spec.x?.label ?? withUnit("Time", table.keys), moments)
      : categoryScale(spec.x?.label ?? "First component", xs),
    y: categoryScale(spec.y?.label ?? (isStrip ? "" : "Second component"), ys, true),
    ramp,
    grid: "none",
    fixed: true,
    aspect: isStrip ? (rows.length * shape) / SNAPSHOT_SHARE : shape,
    notes: [`${node} at ${when}${grid.components > 2 ? ", summed over its later components" : ""}.`],
    marks: (frame) => cells.map((own, index) => rasterMark(own, xs.length, ramp, frameOf(index, frame))),
    read(px, py, frame) {
      const index = cellAt(px, py, frame, rows.length, 1).column;
      const own = frameOf(index, frame);
      const { column, row, box } = cellAt(Math.max(px, own.left), py, own, xs.length, ys.length);
      return {
        heading: `Time ${moments[index]}`,
        rows: [readingRow(`${node} (${xs[column]}, ${ys[row]})`, cells[index][row * xs.length + column], ramp)],
        box,
      };
    },
  };
}

function peakRow(values: Float64Array, starts: readonly number[], column: number): number {
  let peak = starts[column];
  for (let row = peak + 1; row < starts[column + 1]; row++)
    if (Math.abs(values[row]) > Math.abs(values[peak])) peak = row;
  return peak;
}

/** For each cell along the time axis, its first row; and the axis's ends. Uneven rows fill the cells nearest to them. */
function timeCells(times: Float64Array): { starts: number[]; domain: [number, number] } {
  const [first, last] = [times[0], times[times.length - 1]];
  const gap = times.length > 1 ? (last - first) / (times.length - 1) : 1;
  const isEven = times.every((time, row) => Math.abs(time - first - row * gap) < 1e-6 * gap);
  const width = isEven ? Math.min(times.length, MOST_TIMES) : MOST_TIMES;
  const startOf = (column: number) =>
    isEven ? Math.floor((column * times.length) / width) : rowAt(times, first + (column * (last - first)) / width);
  const margin = isEven ? gap / 2 : 0;
  return { starts: [...range(width).map(startOf), times.length], domain: [first - margin, last + margin] };
}

/** One row per column, over time. Where times share a cell, it shows the value farthest from 0. */
function timeChart(spec: ViewSpec, all: readonly Series[], table: Table): Chart {
  const times = timesOf(table);
  const series = all.slice(0, MOST_ROWS);
  const { starts, domain } = timeCells(times);
  const width = starts.length - 1;
  const cells = new Float64Array(width * series.length);
  for (const [row, { mean }] of series.entries()) {
    for (let column = 0; column < width; column++) cells[row * width + column] = mean[peakRow(mean, starts, column)];
  }
  const ramp = heatRamp(spec.z, series[0].instanceOf ?? quantityOf(series), cells);
  return {
    x: { label: spec.x?.label ?? withUnit("Time", table.keys), domain },
    overTime: true,
    y: categoryScale(
      spec.y?.label ?? "",
      series.map(({ name }) => name),
      true,
    ),
    ramp,
    grid: "none",
    fixed: true,
    height: Math.min(380, Math.max(140, 30 * series.length)),
    notes:
      all.length > series.length
        ? [`The first ${formatNumber(MOST_ROWS)} of ${counted(all.length, "column")} are drawn.`]
        : [],
    marks: (frame) => [rasterMark(cells, width, ramp, frame)],
    read(px, py, frame) {
      const { column, row, box } = cellAt(px, py, frame, width, series.length);
      const heading = `Time ${formatNumber(times[peakRow(series[row].mean, starts, column)], 8)}`;
      return { heading, rows: [readingRow(series[row].name, cells[row * width + column], ramp)], box };
    },
  };
}

/** A place coloured by a grid at one time, or else any columns over time. */
export function heatmapChart(spec: ViewSpec, sources: readonly Source[]): Chart {
  const [{ table, name }] = sources;
  if (timesOf(table).length === 0) throw new InputError("There are no rows to show yet.");
  const { series, grid } = arrange(spec, sources[0]);
  const chart = grid ? gridChart(spec, series, grid, table) : timeChart(spec, series, table);
  const notes = [
    ...chart.notes,
    ...(isEnsemble(table) ? [`Mean of ${counted(table.runs, "run")}.`] : []),
    ...(sources.length > 1 ? [`A heat map shows one simulation: this is ${name}.`] : []),
  ];
  return { ...chart, notes };
}
