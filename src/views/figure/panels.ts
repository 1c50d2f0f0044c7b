import { groups } from "d3-array";
import type { Net } from "../../engine/net/net.ts";
import { InputError } from "../../engine/problem.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import type { Chart, ChartOptions } from "../plot/chart.ts";
import { chartFor, type Exhibit } from "../plot/files.ts";
import { extentOf } from "../plot/scale.ts";
import { type FigureSpec, type PanelSpec, sizeOf } from "./spec.ts";

/** What a panel shows. Text says why it has nothing. */
export type Content = Exhibit | { readonly net: Net } | string;

export interface Panel {
  readonly spec: PanelSpec;
  readonly row: number;
  readonly column: number;
  readonly span: number;
  readonly options: ChartOptions;
  content: Content;
  chart?: Chart;
}

export const exhibitIn = (content: Content) => (typeof content === "object" && "spec" in content ? content : undefined);

/** The view as the panel has it. The figure writes the title itself, beside the letter. */
export function viewIn({ title, xLabel, yLabel, legend, names = [] }: PanelSpec, view: ViewSpec): ViewSpec {
  const styles = new Map(view.curves?.map((style) => [style.name, style]));
  for (const { name, label } of names) styles.set(name, { ...styles.get(name), name, label });
  return {
    ...view,
    title: title ?? view.title,
    x: xLabel === undefined ? view.x : { ...view.x, label: xLabel },
    y: yLabel === undefined ? view.y : { ...view.y, label: yLabel },
    legend: legend ?? view.legend,
    curves: [...styles.values()],
  };
}

function chartIn({ options }: Panel, exhibit: Exhibit): Chart {
  const chart = chartFor(exhibit, options);
  // A cell's own drawing may not look at the view.
  const [x, y] = (["x", "y"] as const).map((axis) => ({
    ...chart[axis],
    label: exhibit.spec[axis]?.label ?? chart[axis].label,
  }));
  return { ...chart, x, y };
}

/** Gives one range to the panels that have the same key. One that cannot take a range keeps its own. */
function share(panels: readonly Panel[], axis: "x" | "y", keyOf: (panel: Panel, chart: Chart) => unknown): void {
  const able = panels.flatMap((panel) => {
    const [{ chart }, exhibit] = [panel, exhibitIn(panel.content)];
    return chart && exhibit && !chart.fixed && !chart[axis].categories ? { panel, chart, exhibit } : [];
  });
  for (const [, group] of groups(able, ({ panel, chart }) => `${!chart[axis].log} ${keyOf(panel, chart)}`)) {
    const [min, max] = extentOf(group.map(({ chart }) => chart[axis].domain));
    for (const { panel, exhibit } of group.length > 1 ? group : []) {
      panel.content = { ...exhibit, spec: { ...exhibit.spec, [axis]: { ...exhibit.spec[axis], min, max } } };
      panel.chart = chartIn(panel, panel.content);
    }
  }
}

/** An axis has no label where its neighbour's, below it or on its left, says the same. */
function withoutRepeats(panel: Panel, panels: readonly Panel[], { shareX, shareY }: FigureSpec): Chart | undefined {
  const { chart, row, column, span } = panel;
  if (!chart) return undefined;
  const scaleBeside = (axis: "x" | "y", neighbour?: Panel) =>
    JSON.stringify(neighbour?.chart?.[axis]) === JSON.stringify(chart[axis])
      ? { ...chart[axis], label: "" }
      : chart[axis];
  const below = panels.find((each) => shareX && each.row === row + 1 && each.column === column && each.span === span);
  const left = panels.find((each) => shareY && each.row === row && each.column + each.span === column);
  return { ...chart, x: scaleBeside("x", below), y: scaleBeside("y", left) };
}

export const columnsOf = (spec: FigureSpec) =>
  Math.floor(spec.columns === undefined && spec.panels.length < 2 ? 1 : sizeOf(spec, "columns"));

/** Puts the panels in their rows and makes their charts. */
export function panelsOf(spec: FigureSpec, contents: readonly Content[], optionsFor: (span: number) => ChartOptions) {
  const columns = columnsOf(spec);
  let taken = 0;
  const panels = spec.panels.map((own, index): Panel => {
    const span = Math.floor(Math.min(columns, Math.max(1, own.span ?? 1)));
    if ((taken % columns) + span > columns) taken += columns - (taken % columns);
    const place = { row: Math.floor(taken / columns), column: taken % columns, span };
    taken += span;
    const panel: Panel = { spec: own, ...place, options: optionsFor(span), content: contents[index] };
    const exhibit = exhibitIn(panel.content);
    if (!exhibit) return panel;
    const content = { ...exhibit, spec: viewIn(own, exhibit.spec) };
    try {
      return { ...panel, content, chart: chartIn(panel, content) };
    } catch (error) {
      if (error instanceof InputError) return { ...panel, content: error.message };
      throw error;
    }
  });
  if (spec.shareX) share(panels, "x", (_, { overTime, x }) => overTime || /^Time\b/.test(x.label) || x.label);
  if (spec.shareY) share(panels, "y", ({ row }) => spec.shareY === "all" || row);
  return panels.map((panel): Panel => ({ ...panel, chart: withoutRepeats(panel, panels, spec) }));
}
