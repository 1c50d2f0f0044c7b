import { columnOf } from "../../../engine/results/observed.ts";
import { type Table, timesOf } from "../../../engine/results/table.ts";
import type { Column } from "../../../engine/spec/trace.ts";
import { LINE_STYLES, type ViewSpec } from "../../../engine/spec/view.ts";
import { counted } from "../../../engine/wording.ts";
import { bandsOf } from "../bands.ts";
import type { Chart, ChartOptions, Ramp } from "../chart.ts";
import type { Curve } from "../curve.ts";
import { curveChart } from "../curves.ts";
import { bears, pointCurves } from "../measured.ts";
import { formatNumber } from "../numbers.ts";
import { rampFraction } from "../raster.ts";
import { firstCurves, isData, isEnsemble, keyOf, quantityOf, type Shown, withUnit } from "../source.ts";
import { familyColumns, type SweepChoice } from "./choice.ts";
import { type Point, pointsOf } from "./point.ts";
import { factorAxis, formatLevel, pointName, progressNotes } from "./points.ts";

const MOST_NAMED = 10;
/** A family is drawn again at every partial table. */
const MOST_CURVES = 100;

/** Each point has its own, and the first stands for all, unless the note on all points has quoted it. */
function warningNotes(sweep: Table, columns: readonly Column[]): string[] {
  const told = progressNotes(sweep).join(" ");
  return columns.flatMap(({ name }) => {
    const warningAt = ({ curves }: Point) => curves?.series.find((each) => each.name === name)?.warning;
    const point = pointsOf(sweep).find(warningAt);
    const warning = point && warningAt(point);
    return warning && !told.includes(warning) ? `At ${pointName(sweep, point)}, ${warning}` : [];
  });
}

/** One curve per point, coloured by one factor. Simulations and data in the same view are drawn on top. */
export function familyChart(
  sweep: Table,
  companions: readonly Shown[],
  spec: ViewSpec,
  choice: SweepChoice,
  options: ChartOptions,
): Chart {
  const { theme } = options;
  const wanted = familyColumns(sweep, spec, choice);
  const columns = wanted.slice(0, LINE_STYLES.length);
  const stride = Math.ceil((pointsOf(sweep).length * columns.length) / MOST_CURVES);
  const points = pointsOf(sweep).filter((_, index) => index % stride === 0);
  const { scale, position } = factorAxis(sweep, choice.x, spec.z);
  const ramp: Ramp = { scale, colour: theme.ordered };
  const fraction = rampFraction(ramp);
  const named = points.length * columns.length <= MOST_NAMED;
  const colourOf = ({ at }: Point, index: number) => {
    if (named)
      return at.length === 1 && !scale.categories
        ? theme.ordered(index / Math.max(1, points.length - 1))
        : theme.series(index);
    return scale.categories ? theme.series(position(at[choice.x])) : theme.ordered(fraction(position(at[choice.x])));
  };
  const curves: Curve[] = [];
  for (const [order, column] of columns.entries()) {
    const prefix = columns.length > 1 ? `${column.name}, ` : "";
    const style = { width: spec.width, marks: spec.marks, line: order > 0 ? LINE_STYLES[order] : spec.line };
    for (const [index, point] of points.entries()) {
      const { curves: table, values, at } = point;
      const series = table?.series.find(({ name }) => name === column.name);
      if (!table || !series) continue;
      const colour = colourOf(point, index);
      const ensemble = isEnsemble(table);
      const group = scale.categories
        ? { name: prefix + formatLevel(at[choice.x]), colour }
        : { name: column.name, colour: theme.muted };
      curves.push({
        ...style,
        name: prefix + pointName(sweep, point),
        colour,
        x: timesOf(table),
        y: series.mean,
        steps: series.stepwise && !ensemble && spec.steps !== false,
        sd: ensemble ? series.sd : series.errors,
        bands: ensemble && spec.spread === "sd" ? bandsOf(series, "sd") : [],
        values,
        group: named ? undefined : group,
      });
    }
    for (const { source, series, label } of companions) {
      if (isData(source) || series.name !== column.name) continue;
      curves.push({ ...style, name: label, colour: theme.ink, width: 2.5, x: keyOf(source.table), y: series.mean });
    }
  }
  const data = companions.filter(
    ({ source, series }) => isData(source) && columns.some(({ name }) => name === columnOf(series)),
  );
  const colourOfData = (shown: Shown) => {
    const index = points.findIndex((point) => bears(pointName(sweep, point), shown) || bears(point.at.join(), shown));
    return index < 0 ? theme.ink : colourOf(points[index], index);
  };
  curves.push(...pointCurves(data, ({ source }) => ({ mean: keyOf(source.table) }), colourOfData));
  const chart = curveChart(
    { curves, xLabel: withUnit("Time", firstCurves(sweep)?.keys ?? []), yLabel: quantityOf(columns), timed: true },
    spec,
    options,
  );
  const ramped = !named && !scale.categories;
  const first = firstCurves(sweep);
  return {
    ...chart,
    overTime: true,
    ramp: ramped ? ramp : undefined,
    legend: ramped && chart.legend?.length === 1 ? [] : chart.legend,
    notes: [
      ...(first && isEnsemble(first)
        ? [
            `Each curve is the mean of ${counted(first.runs, "run")}${spec.spread === "sd" ? " ± standard deviation" : ""}.`,
          ]
        : []),
      ...(stride > 1
        ? [`${formatNumber(points.length)} of ${counted(pointsOf(sweep).length, "point")} are drawn.`]
        : []),
      ...(wanted.length > columns.length
        ? [`The first ${columns.length} of ${counted(wanted.length, "column")} are drawn.`]
        : []),
      ...warningNotes(sweep, columns),
      ...chart.notes,
    ],
  };
}
