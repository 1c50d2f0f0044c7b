import { group } from "d3-array";
import { type Table, timesOf } from "../../engine/results/table.ts";
import { MAX_KEPT_FIRINGS } from "../../engine/spec/limits.ts";
import { counted } from "../../engine/wording.ts";
import type { Frame, Lane, Scale } from "./chart.ts";
import { formatNumber } from "./numbers.ts";
import { append, appendText, shorten } from "./svg.ts";
import type { Theme } from "./theme.ts";

export const LANE_HEIGHT = 16;
export const LANE_LABEL_WIDTH = 110;
const MOST_LANES = 12;

export interface Lanes {
  readonly lanes: readonly Lane[];
  readonly note: string;
}

function limited(lanes: readonly Lane[], note: string): Lanes {
  const rest = lanes.length - MOST_LANES;
  return {
    lanes: lanes.slice(0, MOST_LANES),
    note: rest > 0 ? `${note} Not shown: ${counted(rest, "more transition")}.` : note,
  };
}

/** One lane per transition that fired, the rarest first, since those say the most. */
export function firingLanes({ firings = [], runs }: Table, theme: Theme): Lanes {
  const lanes = [...group(firings, (firing) => firing.transition)]
    .sort(([, a], [, b]) => a.length - b.length)
    .map(([name, own]) => ({ name, spans: own.map(({ time }) => ({ from: time, to: time, colour: theme.muted })) }));
  const last = firings.at(-1);
  if (!last) return { lanes, note: "No firings were recorded." };
  const cut = firings.length >= MAX_KEPT_FIRINGS ? `, up to time ${formatNumber(last.time)}` : "";
  return limited(lanes, `Ticks mark ${counted(firings.length, "firing")}${runs > 1 ? " of the first run" : ""}${cut}.`);
}

/** One lane per transition that `dynamic` partitions, those that switch most first. */
export function partitionLanes(table: Table, theme: Theme): Lanes {
  const { partition = [], runs } = table;
  const times = timesOf(table);
  const end = times[times.length - 1];
  const lanes = [...group(partition, (change) => change.transition)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([name, changes]) => ({
      name,
      spans: changes.map(({ time, regime }, i) => ({
        from: time,
        to: changes[i + 1]?.time ?? end,
        colour: regime === "continuous" ? theme.muted : theme.grid,
      })),
    }));
  return limited(
    lanes,
    `Solid bars show when a transition ran continuously${runs > 1 ? " in the first run" : ""}, faint ones stochastically.`,
  );
}

export function drawLanes(
  svg: Element,
  lanes: readonly Lane[],
  { domain }: Scale,
  frame: Frame,
  top: number,
  theme: Theme,
): void {
  const parent = append(svg, "g", { "aria-label": "timeline" });
  for (const [index, { name, spans }] of lanes.entries()) {
    const y = top + (index + 0.5) * LANE_HEIGHT;
    appendText(parent, shorten(name, LANE_LABEL_WIDTH), {
      x: frame.left - 8,
      y,
      fill: theme.muted,
      "text-anchor": "end",
    });
    const visible = spans.filter(({ from, to }) => to >= domain[0] && from <= domain[1]);
    for (const [fill, own] of group(visible, (span) => span.colour)) {
      // Spans that round to the same pixels are drawn once.
      const boxes = new Set<string>();
      for (const { from, to } of own) {
        const left = Math.round(frame.x(Math.max(from, domain[0])));
        boxes.add(`M${left},${y - 5}H${Math.max(left + 1, Math.round(frame.x(Math.min(to, domain[1]))))}v10H${left}z`);
      }
      append(parent, "path", { d: [...boxes].join(""), fill });
    }
  }
}
