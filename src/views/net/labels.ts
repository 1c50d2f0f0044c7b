import type { Label, NodeGraphic, NodeLabel, Point } from "../../engine/net/graphics.ts";
import { type Arc, inSet, type Place, type Transition } from "../../engine/net/net.ts";
import { type Box, boxAround, type Shape } from "./geometry.ts";

export const FONT_SIZE = 10;
export const LINE_HEIGHT = 12;
const LONGEST_LINE = 60;
const MOST_LINES = 6;

export interface SceneLabel extends Point {
  readonly role: NodeLabel | "weight" | "note";
  readonly lines: readonly string[];
}

export type LabelTexts = readonly (readonly [NodeLabel, string])[];

/** An estimate, since drawing must work without a browser. */
export function textWidth(line: string): number {
  const narrow = line.replace(/[^ijlftr.,:;'`()[\]| ]/g, "").length;
  const wide = line.replace(/[^A-Zmw]/g, "").length;
  return FONT_SIZE * (0.6 * line.length - 0.25 * narrow + 0.12 * wide);
}

const widthOf = (lines: readonly string[]): number => lines.reduce((most, line) => Math.max(most, textWidth(line)), 0);

export const labelBox = (label: SceneLabel): Box =>
  boxAround(label, widthOf(label.lines), label.lines.length * LINE_HEIGHT);

/** A label's lines, cut short where they would bury the drawing. */
function linesOf(text: string): string[] {
  const lines = text.trim().split(/\s*\n\s*/);
  const kept = lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), "…"] : lines;
  return kept.map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE - 1)}…` : line));
}

export function shownByDefault(role: NodeLabel, kind: string): boolean {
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

export const fitsInside = (text: string, shape: Shape): boolean => textWidth(text) * 0.7 <= shape.width - 4;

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
  const rates = { deterministic: `<${rate}>`, scheduled: `[${rate}]`, immediate: rate === "1" ? "" : rate };
  const tests = [transition.guard, transition.condition].filter((test) => test?.trim() && test.trim() !== "true");
  return [
    ["name", transition.name],
    ["rate", transition.kind === "stochastic" || transition.kind === "continuous" ? rate : rates[transition.kind]],
    ["guard", tests.map((test) => `[${test}]`).join("\n")],
    ["comment", transition.comment ?? ""],
  ];
}

const SIDES: readonly Point[] = [
  { x: 0, y: 1 },
  { x: 0, y: -1 },
  { x: 1, y: 0 },
  { x: -1, y: 0 },
];

/** Below, above, right or left: the first where a block of text is crossed by the fewest arcs. */
function freeCentre(shape: Shape, width: number, height: number, exits: readonly Point[]): Point {
  const options = SIDES.map((side) => {
    const x = side.x * ((shape.width + width) / 2 + 5);
    const y = side.y * ((shape.height + height) / 2 + 3);
    const crossings = exits.filter((exit) => {
      const reach = side.x
        ? (Math.abs(x) - width / 2) / (exit.x * side.x)
        : (Math.abs(y) - height / 2) / (exit.y * side.y);
      return reach > 0 && Math.abs(reach * (side.x ? exit.y : exit.x)) < (side.x ? height : width) / 2 + 2;
    });
    return { x: shape.x + x, y: shape.y + y, crossings: crossings.length };
  });
  return options.reduce((best, option) => (option.crossings < best.crossings ? option : best));
}

const hasOffset = (label: Label | undefined): boolean => Boolean(label?.dx || label?.dy);

/** Labels with a stored offset go there; the others are stacked on a side that the arcs (`exits`) leave free. */
export function nodeLabels(
  texts: LabelTexts,
  shape: Shape & { readonly kind: string },
  graphic: NodeGraphic,
  exits: readonly Point[],
): SceneLabel[] {
  const shown = texts
    .filter(([role, text]) => text.trim() && isShown(role, shape.kind, graphic))
    .map(([role, text]) => ({ role, lines: linesOf(text), stored: graphic.labels?.[role] }));
  const stacked = shown.filter(({ stored }) => !hasOffset(stored)).flatMap(({ lines }) => lines);
  const pinned = shown.flatMap(({ stored }) => (hasOffset(stored) ? [{ x: stored?.dx ?? 0, y: stored?.dy ?? 0 }] : []));
  const centre = freeCentre(shape, widthOf(stacked), stacked.length * LINE_HEIGHT, [...exits, ...pinned, ...pinned]);
  let top = centre.y - (stacked.length * LINE_HEIGHT) / 2;
  return shown.map(({ role, lines, stored }) => {
    if (hasOffset(stored)) return { role, lines, x: shape.x + (stored?.dx ?? 0), y: shape.y + (stored?.dy ?? 0) };
    top += lines.length * LINE_HEIGHT;
    return { role, lines, x: centre.x, y: top - (lines.length * LINE_HEIGHT) / 2 };
  });
}

/** An arc's inscription, beside its middle on the side that `normal` points to. Weight 1 is not drawn. */
export function arcLabels(arc: Arc, coloured: boolean, middle: Point, normal: Point): SceneLabel[] {
  const text = arc.weight.trim();
  const stored = arc.graphic?.label;
  const unweighted = !coloured && (arc.kind === "reset" || arc.kind === "modifier");
  const trivial = text === "" || (coloured ? /^(1`)?dot$/.test(text) : Number(text) === 1);
  if (unweighted || trivial || stored?.shown === false) return [];
  const lines = linesOf(text);
  const clearance = (Math.abs(normal.x) * widthOf(lines) + Math.abs(normal.y) * lines.length * LINE_HEIGHT) / 2 + 2;
  const dx = hasOffset(stored) ? (stored?.dx ?? 0) : normal.x * clearance;
  const dy = hasOffset(stored) ? (stored?.dy ?? 0) : normal.y * clearance;
  return [{ role: "weight", lines, x: middle.x + dx, y: middle.y + dy }];
}
