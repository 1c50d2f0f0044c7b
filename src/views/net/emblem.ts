import type { Point } from "../../engine/net/graphics.ts";
import type { PageNode } from "./page.ts";

/** Outlines as x, y, x, y, …, for a node of size 20. */
const BOLT = [[2.2, -7, -4.4, 1.1, -0.6, 1.1, -2.2, 7, 4.4, -1.1, 0.6, -1.1]];
const CHEVRONS = [-4.6, 0.2].map((x) => [x, -4, x + 4.6, 0, x, 4]);

/** The filled shapes inside an event or a fast transition. */
export function emblemOf({ kind, node, x, y, width, height }: PageNode): Point[][] {
  const outlines = kind === "event" ? BOLT : "fast" in node && node.fast ? CHEVRONS : [];
  const scale = Math.min(width, height) / 20;
  return outlines.map((numbers) =>
    numbers.flatMap((dx, i) => (i % 2 ? [] : [{ x: x + scale * dx, y: y + scale * numbers[i + 1] }])),
  );
}

export const isSolved = ({ node }: PageNode): boolean => "solved" in node && node.solved === true;

/** The length of a solved place's dashes, and of their gaps, which go round it ten times. */
export function dashesOf({ width, height }: PageNode, inset: number): [number, number] {
  const period = (Math.PI * ((width + height) / 2 - 2 * inset)) / 10;
  return [0.7 * period, 0.3 * period];
}
