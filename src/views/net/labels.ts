import type { Label, NodeGraphic, NodeLabel, Point } from "../../engine/net/graphics.ts";
import { type Arc, inSet, type Place, type Transition, type TransitionKind } from "../../engine/net/net.ts";
import type { Clutter } from "./clutter.ts";
import { type Box, boxAround, type Shape } from "./geometry.ts";
import type { Route } from "./route.ts";

export const FONT_SIZE = 10;
export const LINE_HEIGHT = 12;
const LONGEST_LINE = 60;
const MOST_LINES = 6;
const NARROW = new Set("ijlftr.,:;'`()[]| ");
const WIDE = new Set("ABCDEFGHIJKLMNOPQRSTUVWXYZmw");

export interface SceneLabel extends Point {
  readonly role: NodeLabel | "weight" | "note";
  readonly lines: readonly string[];
  /** Of the font; 1 if absent. */
  readonly scale?: number;
}

export type LabelTexts = readonly (readonly [NodeLabel, string])[];

/** An estimate, since drawing must work without a browser. */
export function textWidth(line: string): number {
  let narrow = 0;
  let wide = 0;
  for (const letter of line) {
    if (NARROW.has(letter)) narrow++;
    else if (WIDE.has(letter)) wide++;
  }
  return FONT_SIZE * (0.6 * line.length - 0.25 * narrow + 0.12 * wide);
}

const widthOf = (lines: readonly string[]): number => lines.reduce((most, line) => Math.max(most, textWidth(line)), 0);

export const labelBox = ({ x, y, lines, scale = 1 }: SceneLabel): Box =>
  boxAround({ x, y }, scale * widthOf(lines), scale * lines.length * LINE_HEIGHT);

/** A label's lines, cut short where they would bury the drawing. */
function linesOf(text: string): string[] {
  const lines = text.trim().split(/\s*\n\s*/);
  const kept = lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), "…"] : lines;
  return kept.map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE - 1)}…` : line));
}

function shownByDefault(role: NodeLabel, kind: string): boolean {
  if (role === "rate") return kind !== "stochastic" && kind !== "continuous";
  return role !== "comment";
}

export function isShown(role: NodeLabel, kind: string, graphic: NodeGraphic | undefined): boolean {
  return graphic?.labels?.[role]?.shown ?? shownByDefault(role, kind);
}

/** An initial marking as it is drawn: nothing for an empty place. */
export function markingText({ marking }: Place): string {
  const text = marking.trim();
  if (/^0(\.0*)?`(all(\(\))?|\w+)$/.test(text) || Number(text) === 0) return "";
  if (text === "1`dot") return "1";
  return Number.isNaN(Number(text)) ? text : String(Number(Number(text).toPrecision(10)));
}

export const fitsInside = (text: string, shape: Shape): boolean =>
  !text.includes("`") && textWidth(text) * 0.7 <= shape.width - 4;

export function placeTexts(place: Place, markingOutside: string): LabelTexts {
  return [
    ["name", place.name],
    ["colourSet", place.colourSet === "Dot" ? "" : (place.colourSet ?? "")],
    ["marking", markingOutside],
    ["comment", place.comment ?? ""],
  ];
}

export function transitionTexts(transition: Transition, rateSet: number): LabelTexts {
  const rate = inSet(transition.rates, rateSet).trim();
  const { name, kind, guard, condition, comment = "" } = transition;
  const rates: Partial<Record<TransitionKind, string>> = {
    deterministic: `<${rate}>`,
    scheduled: `[${rate}]`,
    immediate: rate === "1" ? "" : rate,
    event: rate && `after ${rate}`,
  };
  const tests = [guard, condition].flatMap((test, i) => {
    if (kind === "event" && i > 0 && test?.trim()) return `when ${test}`;
    return test?.trim() && test.trim() !== "true" ? `[${test}]` : [];
  });
  const timing: LabelTexts = [
    ["rate", rates[kind] ?? rate],
    ["guard", tests.join("\n")],
  ];
  return [["name", name], ...(kind === "event" ? timing.toReversed() : timing), ["comment", comment]];
}

/** In order of preference: below, above, beside, and at the corners. */
const SIDES = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
].map(([dx, dy]) => ({ dx, dy }));

/** At a corner, the middle of a wider label would be nearer to the next node than to its own. */
const WIDEST_AT_CORNER = 80;

/** A node's labels before room is found for them: those with a stored offset, and a block of the others. */
export interface LabelBlock {
  readonly pinned: readonly SceneLabel[];
  readonly free: readonly Pick<SceneLabel, "role" | "lines">[];
  readonly width: number;
  readonly height: number;
  readonly scale: number;
}

const hasOffset = (label: Label | undefined): boolean => Boolean(label?.dx || label?.dy);

export function labelBlock(
  texts: LabelTexts,
  { x, y, kind, scale }: Shape & { readonly kind: string; readonly scale: number },
  graphic: NodeGraphic,
): LabelBlock {
  const shown = texts
    .filter(([role, text]) => text.trim() && isShown(role, kind, graphic))
    .map(([role, text]) => ({ role, lines: linesOf(text), stored: graphic.labels?.[role] }));
  const pinned = shown
    .filter(({ stored }) => hasOffset(stored))
    .map(({ role, lines, stored }) => ({ role, lines, scale, x: x + (stored?.dx ?? 0), y: y + (stored?.dy ?? 0) }));
  const free = shown.filter(({ stored }) => !hasOffset(stored));
  const lines = free.flatMap((label) => label.lines);
  return { pinned, free, scale, width: scale * widthOf(lines), height: scale * LINE_HEIGHT * lines.length };
}

/** Where a block of text goes beside a shape: the first side with the least ink. */
export function freeCentre(shape: Shape, { width, height }: LabelBlock, clutter: Clutter): Point {
  let best = { x: shape.x, y: shape.y, ink: Infinity };
  for (const { dx, dy } of width > WIDEST_AT_CORNER ? SIDES.slice(0, 4) : SIDES) {
    const x = shape.x + dx * ((shape.width + width) / 2 + (dy ? -4 : 6));
    const y = shape.y + dy * ((shape.height + height) / 2 + 4);
    // Beside a node, a label needs a gap at its far end too, or it would seem to belong to the next.
    const gap = dy === 0 ? 14 : 0;
    const ink = clutter.within(boxAround({ x: x + (dx * gap) / 2, y }, width + gap, height));
    if (ink < best.ink) best = { x, y, ink };
    if (ink === 0) break;
  }
  return best;
}

/** The free labels of a block, one under another around a centre. */
export function stacked({ free, height, scale }: LabelBlock, { x, y }: Point): SceneLabel[] {
  let top = y - height / 2;
  return free.map(({ role, lines }) => {
    const own = lines.length * scale * LINE_HEIGHT;
    top += own;
    return { role, lines, scale, x, y: top - own / 2 };
  });
}

/** An arc's inscription, beside its middle on the side that `normal` points to. Weight 1 is not drawn. */
export function arcLabels(arc: Arc, coloured: boolean, { middle, normal }: Route, scale: number): SceneLabel[] {
  const text = arc.kind === "assign" ? `:= ${arc.weight.trim() || 1}` : arc.weight.trim();
  const stored = arc.graphic?.label;
  const unweighted = !coloured && (arc.kind === "reset" || arc.kind === "modifier");
  const trivial = text === "" || (coloured ? /^(1`)?dot$/.test(text) : Number(text) === 1);
  if (unweighted || trivial || stored?.shown === false) return [];
  const lines = linesOf(text);
  const extent = Math.abs(normal.x) * widthOf(lines) + Math.abs(normal.y) * lines.length * LINE_HEIGHT;
  const clearance = scale * (extent / 2 + 2);
  const dx = hasOffset(stored) ? (stored?.dx ?? 0) : normal.x * clearance;
  const dy = hasOffset(stored) ? (stored?.dy ?? 0) : normal.y * clearance;
  return [{ role: "weight", lines, scale, x: middle.x + dx, y: middle.y + dy }];
}
