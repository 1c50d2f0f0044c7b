import { rect, ruleX, text } from "@observablehq/plot";
import { InputError } from "../../../engine/problem.ts";
import { sensitivities } from "../../../engine/results/rank-correlation.ts";
import type { Table } from "../../../engine/results/table.ts";
import type { ViewSpec } from "../../../engine/spec/view.ts";
import { counted } from "../../../engine/wording.ts";
import type { Chart, ChartOptions } from "../chart.ts";
import { formatNumber } from "../numbers.ts";
import { categoryScale } from "../scale.ts";
import type { SweepChoice } from "./choice.ts";
import { pointsOf } from "./point.ts";

const BAR = 0.32;

/** The factors in order of their partial rank correlation with a measure. */
export function rankingChart(sweep: Table, spec: ViewSpec, { outcome }: SweepChoice, { theme }: ChartOptions): Chart {
  const factors = sweep.keys;
  const known = pointsOf(sweep)
    .map((point) => ({ at: point.at, value: outcome?.of(point)?.mean ?? Number.NaN }))
    .filter(({ value }) => Number.isFinite(value));
  const needed = factors.length + 2;
  if (known.length < needed)
    throw new InputError(
      `Ranking ${factors.length} factors takes at least ${needed} points with a value, and there are ${known.length}.`,
    );
  const inputs = factors.map((_, k) => known.map(({ at }) => at[k]));
  const ranked = sensitivities(
    inputs,
    known.map(({ value }) => value),
  ).map(({ input, correlation }, row) => ({
    name: factors[input].name,
    correlation,
    row,
    colour: theme.series(correlation < 0 ? 1 : 0),
    text: Number.isNaN(correlation)
      ? "undefined"
      : correlation
          .toFixed(2)
          .replace(/^-(?=0\.00)/, "")
          .replace("-", "−"),
  }));
  const [falling, rising] = [
    ranked.filter((bar) => bar.correlation < 0),
    ranked.filter((bar) => !(bar.correlation < 0)),
  ];
  const label = { x: 0, y: "row", text: "text", fill: theme.muted };
  const undefinedNote = "A correlation is undefined where nothing is left to explain, or for more than two named sets.";
  return {
    x: { label: spec.x?.label ?? `Partial rank correlation with ${outcome?.label}`, domain: [-1, 1] },
    y: categoryScale(
      spec.y?.label ?? "",
      ranked.map(({ name }) => name),
      true,
    ),
    grid: "x",
    fixed: true,
    height: Math.max(120, 36 * ranked.length),
    notes: [
      `From ${counted(known.length, "point")}. It measures steady rises and falls, and misses an effect that turns around.`,
      ...(ranked.some(({ correlation }) => Number.isNaN(correlation)) ? [undefinedNote] : []),
    ],
    table: [
      { name: "factor", cells: ranked.map(({ name }) => name) },
      { name: "correlation", cells: ranked.map(({ correlation }) => correlation) },
    ],
    marks: () => [
      rect(ranked, {
        x1: 0,
        x2: "correlation",
        y1: ({ row }) => row - BAR,
        y2: ({ row }) => row + BAR,
        fill: "colour",
        r: 2,
      }),
      ruleX([0], { stroke: theme.rule }),
      text(rising, { ...label, dx: -8, textAnchor: "end" }),
      text(falling, { ...label, dx: 8, textAnchor: "start" }),
    ],
    read(_, py, frame) {
      const bar = ranked[Math.round(frame.y.invert(py))];
      if (!bar) return undefined;
      return {
        heading: bar.name,
        rows: [{ name: "Partial rank correlation", text: formatNumber(bar.correlation, 4), colour: bar.colour }],
        box: { x: [frame.left, frame.right], y: [frame.y(bar.row - 0.5), frame.y(bar.row + 0.5)] },
      };
    },
  };
}
