import { dot, line, rect } from "@observablehq/plot";
import { InputError } from "../../engine/problem.ts";
import { timesOf } from "../../engine/results/table.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { counted } from "../../engine/wording.ts";
import { chooseBins, countInBins, edgeOf, MOST_BINS } from "./bins.ts";
import { type Chart, type ChartOptions, entryClass, type Range } from "./chart.ts";
import { distanceBetween, exactNote, exactOf } from "./exact.ts";
import { formatNumber } from "./numbers.ts";
import { drawable, extentOf, fitScale, within } from "./scale.ts";
import { quantityOf, rowAt, type Shown, type Source, shownSeries, stylesOf } from "./source.ts";

const MOST_SERIES = 12;
const EXACT = "Exact distribution";

function valuesOf({ source: { table }, series }: Shown, spec: ViewSpec): Float64Array {
  if (spec.histogram?.over !== "runs") return series.mean;
  const row = rowAt(timesOf(table), spec.time);
  if (table.runs === 1 || !table.random) return new Float64Array(table.runs).fill(series.mean[row]);
  return Float64Array.from(series.samples ?? [], (run) => run[row]);
}

function describe({ source: { table } }: Shown, size: number, spec: ViewSpec): string {
  if (spec.histogram?.over !== "runs") {
    return `Counts ${counted(size, "output time")}${table.runs > 1 && table.random ? ` of the mean over ${counted(table.runs, "run")}` : ""}.`;
  }
  const runs =
    size < table.runs ? `the first ${formatNumber(size)} of ${counted(table.runs, "run")}` : counted(size, "run");
  return `Counts ${runs} at time ${formatNumber(timesOf(table)[rowAt(timesOf(table), spec.time)], 8)}.`;
}

/** Bins for these values, and how to place and name them. On a log axis the width is in decades. */
function binsFor(data: readonly Float64Array[], spec: ViewSpec) {
  const log = spec.x?.log ?? false;
  const extent = extentOf(data, log);
  if (extent[0] > extent[1]) throw new InputError(`There are no ${log ? "positive " : ""}values to count.`);
  const { domain } = fitScale(spec.x, "", extent, { round: false });
  const ends = [Math.max(domain[0], extent[0]), Math.min(domain[1], extent[1])].sort((a, b) => a - b);
  const range: Range = log ? [Math.log10(ends[0]), Math.log10(ends[1])] : [ends[0], ends[1]];
  const whole = !log && data.every((values) => values.every((value) => Number.isInteger(value) || !drawable(value)));
  const bins = chooseBins(range, data[0].length, whole, spec.histogram?.binWidth);
  const edges = Array.from({ length: bins.count + 1 }, (_, bin) => (log ? 10 ** edgeOf(bins, bin) : edgeOf(bins, bin)));
  const single = whole && bins.width === 1;
  return {
    bins,
    edges,
    whole,
    /** A bin that holds one whole number is drawn around it. */
    drawnEdges: single ? edges.map((edge) => edge - 0.5) : edges,
    count: (values: Float64Array, weights?: Float64Array) =>
      countInBins(log ? values.map(Math.log10) : values, bins, weights),
    name: (bin: number) =>
      single ? formatNumber(edges[bin]) : `${formatNumber(edges[bin], 8)} to under ${formatNumber(edges[bin + 1], 8)}`,
  };
}

export function histogramChart(spec: ViewSpec, sources: readonly Source[], { theme, hidden }: ChartOptions): Chart {
  const { frequency = "count", barWidth = 90, binWidth, over } = spec.histogram ?? {};
  const all = shownSeries(spec, sources);
  const styles = stylesOf(spec);
  const series = all.slice(0, MOST_SERIES).map((shown, index) => {
    const own = sources.length === 1 ? styles.get(shown.series.name)?.colour : undefined;
    const colour = own ? theme.legible(own) : theme.series(index);
    const [name, solved] = [shown.label, exactOf(shown, spec)];
    const exact = typeof solved === "object" && !hidden?.has(EXACT) ? solved : undefined;
    return { shown, index, name, colour, values: valuesOf(shown, spec), hidden: hidden?.has(name), solved, exact };
  });
  const visible = series.filter((each) => !each.hidden);
  const binning = binsFor(
    (visible.length > 0 ? visible : series).flatMap(({ values, exact }) => (exact ? [values, exact.likely] : [values])),
    spec,
  );
  const { bins, edges, drawnEdges } = binning;
  const percent = frequency === "percent";
  const bars = visible.map((each) => {
    const { values, exact } = each;
    const counts = binning.count(values);
    const chances = exact && binning.count(exact.values, exact.probabilities);
    return {
      ...each,
      heights: counts.map((count) => (percent ? (100 * count) / values.length : count)),
      expected: chances?.map((chance) => chance * (percent ? 100 : values.length)),
      distance: chances
        ? distanceBetween(
            counts.map((count) => count / values.length),
            chances,
          )
        : 0,
    };
  });
  /** Each column's bars, and then its dots. */
  const numbers = bars.flatMap(({ name, colour, heights, expected }) => [
    { name, colour, cells: heights },
    ...(expected ? [{ name: `${name} exact`, colour: theme.ink, cells: expected }] : []),
  ]);
  const xLabel = quantityOf(series.map(({ shown }) => shown.series));
  const x = {
    ...fitScale(spec.x, xLabel, [drawnEdges[0], drawnEdges[bins.count]], { round: false }),
    whole: binning.whole,
  };
  const [least] = extentOf(
    bars.map(({ heights }) => heights),
    true,
  );
  const [, most] = extentOf(
    numbers.map(({ cells }) => cells),
    true,
  );
  const unit = over === "runs" ? "runs" : "output times";
  const yLabel = percent ? `Percent of ${unit}` : `Number of ${unit}`;
  const y = { ...fitScale(spec.y, yLabel, [spec.y?.log ? least / 2 : 0, most]), whole: !percent };
  return {
    x,
    y,
    legend: [
      ...series.map(({ name, colour, hidden }) => ({ name, colour, hidden })),
      ...(series.some(({ solved }) => typeof solved === "object")
        ? [{ name: EXACT, colour: theme.ink, symbol: "circle" as const, hidden: hidden?.has(EXACT) }]
        : []),
    ],
    notes: [
      ...new Set(series.map(({ shown, values }) => describe(shown, values.length, spec))),
      ...(binWidth && binWidth !== bins.width
        ? [`A width of ${formatNumber(binWidth)} would give over ${formatNumber(MOST_BINS)} bins.`]
        : []),
      `Bins are ${x.log ? `${formatNumber(bins.width)} ${bins.width === 1 ? "decade" : "decades"}` : formatNumber(bins.width)} wide.`,
      ...exactNote(bars.flatMap(({ name, exact, distance }) => (exact ? { name, distance, lost: exact.lost } : []))),
      ...new Set(visible.flatMap(({ solved }) => (typeof solved === "string" ? solved : []))),
      ...(visible.some(({ values }) => values.some((value) => !drawable(value, x.log)))
        ? ["Values that the axis cannot show are left out."]
        : []),
      ...(all.length > series.length
        ? [`The first ${MOST_SERIES} of ${formatNumber(all.length)} columns are drawn.`]
        : []),
    ],
    table: [
      { name: "from", cells: edges.slice(0, -1) },
      { name: "to", cells: edges.slice(1) },
      ...numbers.map(({ name, cells }) => ({ name, cells })),
    ],
    marks: (frame) =>
      bars.flatMap(({ heights, expected, colour, index }, slot) => {
        const side = (offset: number) => (bin: number) => {
          const [left, right] = [frame.x(drawnEdges[bin]), frame.x(drawnEdges[bin + 1])];
          return frame.x.invert(
            left +
              (right - left) *
                (0.5 + Math.min(1, Math.max(0.01, barWidth / 100)) * ((slot + offset) / bars.length - 0.5)),
          );
        };
        const filled = [...heights.keys()].filter((bin) => heights[bin] > Math.max(0, y.domain[0]));
        const y2 = (bin: number) => heights[bin];
        const base = Math.max(0, y.domain[0]);
        const bar = rect(filled, {
          x1: side(0),
          x2: side(1),
          y1: base,
          y2,
          fill: colour,
          fillOpacity: 0.88,
          className: entryClass(index),
          clip: true,
        });
        if (!expected) return [bar];
        const middle = side(0.5);
        const dots = [...expected.keys()].filter(
          (bin) => within(expected[bin], y.domain) && within(middle(bin), x.domain),
        );
        const at = { x: middle, y: (bin: number) => expected[bin], className: entryClass(series.length) };
        const r = Math.max(1.5, Math.min(3.5, (frame.right - frame.left) / (3 * bins.count * bars.length)));
        return [
          bar,
          line(dots, { ...at, stroke: bars.length > 1 ? colour : theme.ink, strokeWidth: 1, strokeOpacity: 0.45 }),
          dot(dots, { ...at, r, fill: theme.ink }),
        ];
      }),
    read(px, _, frame) {
      const bin = drawnEdges.findIndex(
        (edge, i) => i < bins.count && within(frame.x.invert(px), [edge, drawnEdges[i + 1]]),
      );
      if (bin < 0) return undefined;
      return {
        heading: binning.name(bin),
        rows: numbers.map(({ name, colour, cells }) => ({
          name,
          colour,
          text: formatNumber(cells[bin], 4) + (percent ? " %" : ""),
        })),
        box: { x: [frame.x(drawnEdges[bin]), frame.x(drawnEdges[bin + 1])], y: [frame.top, frame.bottom] },
      };
    },
  };
}
