import type { Chart } from "./chart.ts";
import type { Layout } from "./layout.ts";
import { append, appendText } from "./svg.ts";
import type { Theme } from "./theme.ts";

/** In pixels. */
const TICK = 4;
const GAP = 8;

/** A line one pixel wide is sharp only in the middle of a pixel. */
const crisp = (at: number) => Math.round(at) + 0.5;

export function drawAxes(
  svg: Element,
  { grid = "y" }: Chart,
  { frame, xTicks, yTicks, y2Ticks }: Layout,
  theme: Theme,
): void {
  const { left, right, top, bottom } = frame;
  const [xs, ys] = [[...xTicks.keys()].map(frame.x).map(crisp), [...yTicks.keys()].map(frame.y).map(crisp)];
  function lines(label: string, stroke: string, ends: readonly (readonly number[])[]): void {
    const group = append(svg, "g", { "aria-label": label, stroke });
    for (const [x1, y1, x2, y2] of ends) append(group, "line", { x1, y1, x2, y2 });
  }
  if (grid === "y")
    lines(
      "y-grid",
      theme.grid,
      ys.map((y) => [left, y, right, y]),
    );
  if (grid === "x")
    lines(
      "x-grid",
      theme.grid,
      xs.map((x) => [x, top, x, bottom]),
    );
  if (grid !== "none") lines("frame", theme.rule, [[left, crisp(bottom), right, crisp(bottom)]]);
  lines(
    "x-axis tick",
    theme.rule,
    xs.map((x) => [x, bottom, x, bottom + TICK]),
  );

  const style = { fill: theme.muted, "font-variant": "tabular-nums" };
  const below = append(svg, "g", { "aria-label": "x-axis tick label", ...style });
  for (const [at, text] of xTicks) appendText(below, text, { x: frame.x(at), y: bottom + TICK + GAP + 1 });
  const beside = append(svg, "g", { "aria-label": "y-axis tick label", ...style, "text-anchor": "end" });
  for (const [at, text] of yTicks) appendText(beside, text, { x: left - GAP, y: frame.y(at) });
  if (!frame.y2) return;
  const second = append(svg, "g", { "aria-label": "second y-axis", ...style, "text-anchor": "start" });
  append(second, "path", { d: `M${crisp(right)},${top}V${bottom}`, stroke: theme.rule });
  for (const [at, text] of y2Ticks) {
    append(second, "path", { d: `M${right},${crisp(frame.y2(at))}h${TICK}`, stroke: theme.rule });
    appendText(second, text, { x: right + GAP, y: frame.y2(at) });
  }
}
