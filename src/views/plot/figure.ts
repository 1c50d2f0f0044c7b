import { axisX, axisY, frame as border, gridX, gridY, type Markish, plot, type ScaleOptions } from "@observablehq/plot";
import type { ViewSpec } from "../../engine/spec/view.ts";
import type { Chart, ChartOptions, Frame, Scale } from "./chart.ts";
import { drawLanes } from "./lanes.ts";
import { type Layout, layOut, NOTE_LINE, NOTE_SIZE, TITLE_LINE, TITLE_SIZE } from "./layout.ts";
import { drawLegend, drawRamp } from "./legend.ts";
import {
  append,
  appendSideLabel,
  appendText,
  FONT_SIZE,
  FRAME_CLIP,
  printable,
  SVG_NAMESPACE,
  shorten,
} from "./svg.ts";
import type { Theme } from "./theme.ts";

export interface FigureOptions extends ChartOptions {
  readonly document: Document;
  /** A file of its own has a background and a margin. */
  readonly standalone?: boolean;
}

export interface Figure {
  readonly svg: Element;
  readonly frame: Frame;
  readonly width: number;
  readonly height: number;
}

/** Of a figure in a file, in pixels. */
export const FILE_WIDTH = 840;
/** A line along the top or bottom of the frame is drawn whole. */
const BLEED = 2;
const FONTS = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";

function scaleOptions({ domain, log, reverse }: Scale): ScaleOptions {
  return { type: log ? "log" : "linear", domain: [...domain], reverse, axis: null };
}

function axes({ grid = "y" }: Chart, { xTicks, yTicks }: Layout, theme: Theme): Markish[] {
  const lines = { stroke: theme.grid, strokeOpacity: 1 };
  const text = { label: null, fill: theme.muted, stroke: theme.rule, tickPadding: 4, fontVariant: "tabular-nums" };
  const labelled = (ticks: Layout["xTicks"]) => ({ ...text, text: (at: number) => printable(ticks.get(at) ?? "") });
  return [
    grid === "y" ? gridY([...yTicks.keys()], lines) : grid === "x" ? gridX([...xTicks.keys()], lines) : null,
    grid === "none" ? null : border({ anchor: "bottom", stroke: theme.rule }),
    axisX([...xTicks.keys()], { ...labelled(xTicks), tickSize: 4 }),
    axisY([...yTicks.keys()], { ...labelled(yTicks), tickSize: 0, tickPadding: 8 }),
  ];
}

function drawTexts(svg: Element, { x, y }: Chart, layout: Layout, padding: number, theme: Theme): void {
  const { left, right, top, bottom } = layout.frame;
  const start = { x: padding, "text-anchor": "start" };
  for (const [i, line] of layout.title.entries()) {
    const style = { fill: theme.ink, "font-size": TITLE_SIZE, "font-weight": 600 };
    appendText(svg, line, { ...start, ...style, y: padding + (i + 0.5) * TITLE_LINE });
  }
  for (const [i, line] of layout.notes.lines.entries()) {
    appendText(svg, line, {
      ...start,
      y: layout.notes.y + (i + 0.5) * NOTE_LINE,
      fill: theme.muted,
      "font-size": NOTE_SIZE,
    });
  }
  if (x.label)
    appendText(svg, shorten(x.label, right - left), { x: (left + right) / 2, y: layout.xLabelY, fill: theme.ink });
  appendSideLabel(svg, y.label, layout.yLabelX, [top, bottom], theme.ink);
}

/** One SVG element with the title, legend and notes in it, so that an export is what the page shows. */
export function drawChart(chart: Chart, spec: ViewSpec, { document, width, theme, standalone }: FigureOptions): Figure {
  const padding = standalone ? 20 : 2;
  const layout = layOut(chart, spec, width, padding);
  const { frame, height, legend } = layout;
  const svg: Element = plot({
    document,
    width,
    height,
    marginLeft: frame.left,
    marginRight: width - frame.right,
    marginTop: frame.top,
    marginBottom: height - frame.bottom,
    x: scaleOptions(chart.x),
    y: scaleOptions(chart.y),
    color: { type: "identity" },
    marks: [...axes(chart, layout, theme), ...chart.marks(frame)],
  });
  svg.querySelector("style")?.remove();
  svg.removeAttribute("class");
  svg.setAttribute("font-size", String(FONT_SIZE));
  svg.setAttribute("font-family", standalone ? FONTS : "inherit");
  if (standalone) {
    svg.setAttribute("xmlns", SVG_NAMESPACE);
    svg.insertBefore(append(svg, "rect", { width, height, fill: theme.paper }), svg.firstChild);
  }
  append(append(svg, "clipPath", { id: FRAME_CLIP }), "rect", { x: frame.left, width: frame.right - frame.left });
  for (const clip of svg.querySelectorAll("clipPath > rect")) {
    clip.setAttribute("y", String(frame.top - BLEED));
    clip.setAttribute("height", String(frame.bottom - frame.top + 2 * BLEED));
  }
  drawTexts(svg, chart, layout, padding, theme);
  if (chart.lanes?.length) drawLanes(svg, chart.lanes, chart.x, frame, layout.lanesY, theme);
  if (chart.ramp && spec.legend !== "none") drawRamp(svg, chart.ramp, frame, theme);
  if (legend && spec.legend === "centre") {
    const box = { x: legend.x - 8, y: legend.y - 4, width: legend.width + 16, height: legend.height + 8, rx: 6 };
    append(svg, "rect", { ...box, fill: theme.paper, "fill-opacity": 0.9, stroke: theme.grid });
  }
  if (legend) drawLegend(svg, legend, legend.x, legend.y, legend.align, theme);
  return { svg, frame, width, height };
}
