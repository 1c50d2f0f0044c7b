import type { LegendPosition, ViewSpec } from "../../engine/spec/view.ts";
import type { Chart, Frame, Scale } from "./chart.ts";
import { LANE_HEIGHT, LANE_LABEL_WIDTH } from "./lanes.ts";
import { isColumn, type LegendLayout, layOutLegend, rampWidth } from "./legend.ts";
import { project, ticksOf } from "./scale.ts";
import { shorten, widest, wrap } from "./svg.ts";

export const TITLE_SIZE = 15;
export const TITLE_LINE = 22;
export const NOTE_SIZE = 11;
export const NOTE_LINE = 16;
const LABEL_ROOM = 22;
const RAMP_ROOM = 130;
const NARROW = 480;

/** What a figure's surroundings ask of its frame, in pixels. An edge can only be moved inwards. */
export interface Fit extends Partial<Pick<Frame, "left" | "right" | "top">> {
  readonly height?: number;
}

/** Where each part of a figure goes. */
export interface Layout {
  readonly height: number;
  readonly frame: Frame;
  readonly title: readonly string[];
  readonly notes: { readonly lines: readonly string[]; readonly y: number };
  readonly legend?: LegendLayout & { readonly x: number; readonly y: number; readonly align: number };
  readonly xTicks: ReadonlyMap<number, string>;
  readonly yTicks: ReadonlyMap<number, string>;
  readonly y2Ticks: ReadonlyMap<number, string>;
  readonly lanesY: number;
  readonly xLabelY: number;
  readonly yLabelX: number;
  readonly y2LabelX: number;
}

function fittingTicks(chart: Chart, room: number): Map<number, string> {
  const spacing = chart.x.categories ? 36 : 85;
  for (let count = Math.floor(room / spacing); ; count--) {
    const ticks = ticksOf(chart.x, count);
    if (ticks.size * (widest(ticks.values()) + 12) <= room) return ticks;
    if (count <= 2) return new Map([...ticks].map(([at, text]) => [at, shorten(text, room / ticks.size + 8)]));
  }
}

function legendPosition({ legend = "top-left" }: ViewSpec, width: number): LegendPosition {
  return width < NARROW && (legend === "left" || legend === "right") ? "top-left" : legend;
}

export function layOut(chart: Chart, spec: ViewSpec, width: number, padding: number, fit: Fit = {}): Layout {
  const inner = width - 2 * padding;
  const position = legendPosition(spec, width);
  const entries = position === "none" ? [] : (chart.legend ?? []);
  const legend = layOutLegend(entries, spec.legendOrder, isColumn(position), isColumn(position) ? inner / 3 : inner);
  const room = (side: string, size: number) => (entries.length > 0 && position.startsWith(side) ? size : 0);
  const title = wrap(spec.title ?? "", inner / 1.08, TITLE_SIZE).slice(0, 3);
  const lanes = chart.lanes ?? [];

  const legendTop = padding + title.length * TITLE_LINE + (title.length > 0 ? 4 : 0);
  let height =
    chart.height ??
    fit.height ??
    Math.round(Math.min(chart.aspect ? 420 : 340, Math.max(210, inner * (chart.aspect ? 0.7 : 0.42))));
  const ticksFor = (size: number, scale = chart.y) =>
    new Map(
      [...ticksOf(scale, Math.floor(size / (scale.categories ? 22 : size < 200 ? 36 : 52)))].map(([at, text]) => [
        at,
        shorten(text, inner / 3),
      ]),
    );
  const gutterOf = (scale: Scale) =>
    Math.ceil(widest(ticksFor(height, scale).values())) + 10 + (scale.label ? LABEL_ROOM : 0);
  const [gutter, rightGutter] = [gutterOf(chart.y), chart.y2 ? gutterOf(chart.y2) : 0];
  const laneGutter = Math.min(LANE_LABEL_WIDTH, widest(lanes.map((lane) => lane.name))) + 10;
  let left = padding + Math.ceil(room("left", legend.width + 16) + Math.max(gutter, laneGutter));
  // A grid stays put while its time slider changes the labels of its colours.
  const reserved = chart.aspect ? Math.min(RAMP_ROOM, inner / 4) : 0;
  const aside = chart.ramp && position !== "none" ? Math.max(reserved, rampWidth(chart.ramp)) : rightGutter;
  const overhang = widest(fittingTicks(chart, width - left).values()) / 2;
  let right = width - padding - Math.ceil(Math.max(overhang, 8, aside + room("right", legend.width + 20)));
  [left, right] = [Math.max(left, fit.left ?? left), Math.min(right, fit.right ?? right)];
  const { aspect } = chart;
  if (aspect) {
    height = Math.round(Math.min(height, (right - left) / aspect));
    const spare = Math.round((right - left - height * aspect) / 2);
    [left, right] = [left + spare, right - spare];
  }
  const x = project(chart.x, [left, right]);
  const headroom = room("top", legend.height + 4) + 10 + (chart.headroom?.({ left, right, x }) ?? 0);
  const top = Math.max(legendTop + headroom, fit.top ?? 0);
  const bottom = top + height;
  const lanesY = bottom + 28;
  const xLabelY = lanesY + lanes.length * LANE_HEIGHT + (lanes.length > 0 ? 14 : 8);
  const foot = xLabelY + (chart.x.label ? 14 : -8);
  const notes = {
    lines: wrap(chart.notes.join(" "), inner, NOTE_SIZE),
    y: foot + room("bottom", legend.height + 4) + 2,
  };

  const middle = top + Math.max(0, height - legend.height) / 2;
  const align = position.endsWith("-right") ? 1 : position === "top" || position === "bottom" ? 0.5 : 0;
  const columnX =
    position === "left" ? padding : position === "right" ? right + aside + 20 : (left + right - legend.width) / 2;
  const corner = isColumn(position)
    ? { x: columnX, y: middle }
    : { x: padding + align * inner, y: position.startsWith("top") ? legendTop : foot };
  return {
    height: Math.ceil(Math.max(notes.y + notes.lines.length * NOTE_LINE, corner.y + legend.height) + padding),
    frame: {
      left,
      right,
      top,
      bottom,
      x,
      y: project(chart.y, chart.y.reverse ? [top, bottom] : [bottom, top]),
      y2: chart.y2 && project(chart.y2, [bottom, top]),
    },
    title,
    notes,
    legend: entries.length > 0 ? { ...legend, ...corner, align } : undefined,
    xTicks: fittingTicks(chart, right - left),
    yTicks: ticksFor(height),
    y2Ticks: chart.y2 ? ticksFor(height, chart.y2) : new Map(),
    lanesY,
    xLabelY,
    yLabelX: left - gutter + 7,
    y2LabelX: right + rightGutter - 7,
  };
}
