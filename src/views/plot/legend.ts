import type { LegendPosition, ViewSpec } from "../../engine/spec/view.ts";
import type { Frame, LegendEntry, Ramp } from "./chart.ts";
import { project, ticksOf } from "./scale.ts";
import { append, appendSideLabel, appendText, dashArray, FAINT, shorten, textWidth, widest } from "./svg.ts";
import { symbolPath } from "./symbols.ts";
import type { Theme } from "./theme.ts";

const ROW = 20;
const SWATCH = 24;
const GAP = 14;
const MOST_ROWS = 4;
const MOST_IN_COLUMN = 14;
const RAMP_STOPS = 17;

interface Item {
  /** Absent for the item that counts what did not fit. */
  readonly entry?: LegendEntry;
  readonly index: number;
  readonly text: string;
  readonly width: number;
}

export interface LegendLayout {
  readonly rows: readonly (readonly Item[])[];
  readonly width: number;
  readonly height: number;
}

const rowWidth = (row: readonly Item[]) => row.reduce((sum, item) => sum + item.width + GAP, -GAP);

export function isColumn(position: LegendPosition): boolean {
  return position === "left" || position === "right" || position === "centre";
}

/** Breaks the entries into rows no wider than `room`, or into one column. */
export function layOutLegend(
  entries: readonly LegendEntry[],
  order: ViewSpec["legendOrder"],
  column: boolean,
  room: number,
): LegendLayout {
  const sorted = [...entries.entries()];
  if (order === "ascending" || order === "descending") {
    const { compare } = new Intl.Collator("en", { numeric: true });
    sorted.sort(([, a], [, b]) => compare(a.label ?? a.name, b.label ?? b.name));
  }
  if (order === "descending") sorted.reverse();
  const rows: Item[][] = [];
  for (const [placed, [index, entry]] of sorted.entries()) {
    const text = shorten(entry.label ?? entry.name, Math.min(room - SWATCH, 280));
    const item = { entry, index, text, width: SWATCH + textWidth(text) };
    const last = rows.at(-1);
    if (last && !column && rowWidth([...last, item]) <= room) last.push(item);
    else if (!last || rows.length < (column ? MOST_IN_COLUMN : MOST_ROWS)) rows.push([item]);
    else {
      const dropped = last.splice(last[last.length - 1].width < 80 ? -2 : -1).length;
      const more = `and ${sorted.length - placed + dropped} more`;
      last.push({ index: -1, text: more, width: textWidth(more) });
      break;
    }
  }
  return { rows, width: Math.max(0, ...rows.map(rowWidth)), height: rows.length * ROW };
}

function drawSwatch(parent: Element, { colour, line, symbol, faint }: LegendEntry): void {
  if (line) {
    const stroke = {
      stroke: colour,
      "stroke-width": 2,
      "stroke-linecap": "round",
      "stroke-opacity": faint ? FAINT : undefined,
    };
    append(parent, "path", { d: "M1,0H18", ...stroke, "stroke-dasharray": dashArray(line, 1.5) });
  }
  if (symbol) append(parent, "path", { d: symbolPath(symbol, 3.6), transform: "translate(9.5)", fill: colour });
  if (!line && !symbol) append(parent, "rect", { x: 6, y: -6, width: 12, height: 12, rx: 2, fill: colour });
}

/** `align` runs from 0 for rows that start at `x` to 1 for rows that end there. */
export function drawLegend(
  svg: Element,
  layout: LegendLayout,
  x: number,
  y: number,
  align: number,
  theme: Theme,
): void {
  const legend = append(svg, "g", { "aria-label": "legend", "text-anchor": "start" });
  for (const [line, row] of layout.rows.entries()) {
    let left = x - align * rowWidth(row);
    for (const { entry, index, text, width } of row) {
      const item = append(legend, "g", {
        transform: `translate(${left.toFixed(1)},${y + (line + 0.5) * ROW})`,
        "data-entry": entry && index,
        opacity: entry?.hidden ? 0.4 : undefined,
      });
      if (entry) {
        append(item, "rect", {
          x: -3,
          y: -ROW / 2,
          width: width + 6,
          height: ROW,
          rx: 4,
          fill: "none",
          "pointer-events": "all",
        });
        drawSwatch(item, entry);
      }
      appendText(item, text, { x: entry ? SWATCH : 0, fill: entry ? theme.ink : theme.muted });
      left += width + GAP;
    }
  }
}

export function rampWidth({ scale }: Ramp): number {
  return 34 + widest(ticksOf(scale, 5).values()) + (scale.label ? 20 : 0);
}

/** A colour bar to the right of the frame. */
export function drawRamp(svg: Element, ramp: Ramp, { right, top, bottom }: Frame, theme: Theme): void {
  const group = append(svg, "g", { "aria-label": "colour scale" });
  const gradient = append(group, "linearGradient", { id: "ramp", x2: 0, y1: 1, y2: 0 });
  for (let stop = 0; stop < RAMP_STOPS; stop++) {
    const fraction = stop / (RAMP_STOPS - 1);
    append(gradient, "stop", { offset: fraction, "stop-color": ramp.colour(fraction) });
  }
  append(group, "rect", { x: right + 14, y: top, width: 10, height: bottom - top, fill: "url(#ramp)" });
  const y = project(ramp.scale, [bottom, top]);
  for (const [tick, label] of ticksOf(ramp.scale, 5)) {
    append(group, "path", { d: `M${right + 24},${y(tick).toFixed(1)}h3`, stroke: theme.rule });
    appendText(group, label, { x: right + 30, y: y(tick), fill: theme.muted, "text-anchor": "start" });
  }
  appendSideLabel(group, ramp.scale.label, right + rampWidth(ramp) - 8, [top, bottom], theme.ink);
}
