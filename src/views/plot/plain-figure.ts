import type { ViewSpec } from "../../engine/spec/view.ts";
import { drawAxes } from "./axes.ts";
import type { Chart, ChartOptions, Frame } from "./chart.ts";
import { drawLanes } from "./lanes.ts";
import { type Fit, type Layout, layOut, NOTE_LINE, NOTE_SIZE, TITLE_LINE, TITLE_SIZE } from "./layout.ts";
import { drawLegend, drawRamp } from "./legend.ts";
import type { OwnMark } from "./paths.ts";
import { append, appendSideLabel, appendText, assign, FONT_SIZE, FRAME_CLIP, SVG_NAMESPACE, shorten } from "./svg.ts";
import { texNotes } from "./tex.ts";
import type { Theme } from "./theme.ts";

export interface FigureOptions extends ChartOptions {
  readonly document: Document;
  /** A file of its own has a background and a margin. */
  readonly standalone?: boolean;
  readonly fit?: Fit;
}

export interface Figure {
  readonly svg: Element;
  readonly frame: Frame;
  readonly width: number;
  readonly height: number;
}

/** A line along the top or bottom of the frame is drawn whole. */
const BLEED = 2;
export const PADDING = 2;
export const FONTS = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";

function drawTexts(svg: Element, { x, y, y2 }: Chart, layout: Layout, padding: number, theme: Theme): void {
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
  if (y2) appendSideLabel(svg, y2.label, layout.y2LabelX, [top, bottom], theme.ink);
}

/** The layout of a chart with the names that the view gives to its legend's entries. */
export function layoutOf(chart: Chart, spec: ViewSpec, width: number, padding: number, fit?: Fit): Layout {
  const labels = new Map(spec.curves?.map(({ name, label }) => [name, label]));
  const legend = chart.legend?.map((entry) => ({ ...entry, label: labels.get(entry.name) ?? entry.label }));
  return layOut({ ...chart, legend, notes: [...chart.notes, ...texNotes(spec)] }, spec, width, padding, fit);
}

/** One SVG element with the title, legend and notes in it, so that an export is what the page shows. */
export function drawFigure(
  chart: Chart,
  spec: ViewSpec,
  { document, width, theme, standalone, fit }: FigureOptions,
  drawMarks: (layout: Layout) => readonly Element[],
): Figure {
  const padding = standalone ? 20 : PADDING;
  const layout = layoutOf(chart, spec, width, padding, fit);
  const { frame, height, legend } = layout;
  const svg = document.createElementNS(SVG_NAMESPACE, "svg");
  const text = { "font-family": standalone ? FONTS : "inherit", "font-size": FONT_SIZE, "text-anchor": "middle" };
  assign(svg, { width, height, viewBox: `0 0 ${width} ${height}`, fill: "currentColor", ...text });
  if (standalone) {
    svg.setAttribute("xmlns", SVG_NAMESPACE);
    append(svg, "rect", { width, height, fill: theme.paper });
  }
  drawAxes(svg, chart, layout, theme);
  svg.append(...drawMarks(layout));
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

/** For an XY chart, whose marks are all our own. Observable Plot would be a fifth of all that a first plot loads. */
export function drawPlainChart(chart: Chart, spec: ViewSpec, options: FigureOptions): Figure {
  return drawFigure(chart, spec, options, ({ frame }) =>
    (chart.marks(frame) as OwnMark[]).map((mark) => mark.draw(options.document)),
  );
}
