import type { LineStyle } from "../../engine/spec/view.ts";
import type { Range } from "./chart.ts";
import { FORMULA, runsOf, withoutTex } from "./tex.ts";

export const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
export const FONT_SIZE = 12;

/** The id of the clip path around a figure's frame. */
export const FRAME_CLIP = "frame";

export type Attributes = Readonly<Record<string, string | number | undefined>>;

export function assign(element: Element, attributes: Attributes): void {
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(key, String(typeof value === "number" ? +value.toFixed(2) : value));
  }
}

export function append(parent: Element, name: string, attributes: Attributes = {}): Element {
  const element = parent.ownerDocument.createElementNS(SVG_NAMESPACE, name);
  assign(element, attributes);
  parent.appendChild(element);
  return element;
}

/** XML cannot hold control characters or half a surrogate pair, even escaped. */
export const printable = (text: string) => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ");

/** From the middle of a line down to its baseline, in ems. */
const DROP = 0.34;

/** Writes one line whose middle is at `y`. It may hold TeX between dollars. */
export function appendText(parent: Element, text: string, attributes: Attributes): void {
  const line = append(parent, "text", { dy: `${DROP}em`, ...attributes });
  const runs = runsOf(text);
  if (!runs) line.textContent = printable(text);
  const em = Number(attributes["font-size"] ?? FONT_SIZE);
  let height = DROP;
  for (const { text, size, rise, italic, bold } of runs ?? []) {
    const style = { "font-style": italic ? "italic" : undefined, "font-weight": bold ? 600 : undefined };
    const span = append(line, "tspan", { dy: (height - rise) * em, "font-size": size * em, ...style });
    // Renderers differ in what they make of a space at the end of a span.
    span.textContent = printable(text).replace(/^ | $/g, "\u00a0");
    height = rise;
  }
}

function characterWidth(character: string): number {
  if (/[ijl.,:;'|! ⁰-⁻¹²³\u00a0\u2009]/.test(character)) return 0.32;
  if (/[frt()[\]I-]/.test(character)) return 0.39;
  if (/[mwMW%×−±#=]/.test(character)) return 0.86;
  if (/[A-Z]/.test(character)) return 0.69;
  return character > "\u2e7f" ? 1 : 0.59;
}

const ASCII_WIDTHS = Array.from({ length: 128 }, (_, code) => characterWidth(String.fromCharCode(code)));

/** A slightly generous estimate, since there is nothing to measure with outside a browser. */
export function textWidth(text: string, size = FONT_SIZE): number {
  const runs = text.includes("$") && runsOf(text);
  return runs ? runs.reduce((sum, run) => sum + plainWidth(run.text, run.size * size), 0) : plainWidth(text, size);
}

function plainWidth(text: string, size: number): number {
  let width = 0;
  for (const character of text) width += ASCII_WIDTHS[character.charCodeAt(0)] ?? characterWidth(character);
  return width * size;
}

export function widest(texts: Iterable<string>): number {
  let width = 0;
  for (const text of texts) width = Math.max(width, textWidth(text));
  return width;
}

/** Cuts the middle, because the names of instances differ at their ends. */
export function shorten(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  const characters = [...withoutTex(text)];
  for (let half = Math.min(characters.length >> 1, Math.ceil(width / 7)); half > 0; half--) {
    const short = `${characters.slice(0, half).join("")}…${characters.slice(-half).join("")}`;
    if (textWidth(short) <= width) return short;
  }
  return "…";
}

/** Reads upwards, unless it is short enough to stand: a p on its side is a d. */
export function appendSideLabel(parent: Element, text: string, x: number, [top, bottom]: Range, fill: string): void {
  const transform = `translate(${x.toFixed(1)},${(top + bottom) / 2})${textWidth(text) < 18 ? "" : " rotate(-90)"}`;
  if (text) appendText(parent, shorten(text, bottom - top + 20), { transform, fill });
}

const WORD = new RegExp(`(?:${FORMULA.source}|\\S)+`, "g");

export function wrap(text: string, width: number, size: number): string[] {
  const lines: string[] = [];
  for (const word of text.match(WORD) ?? []) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(shorten(word, (width * FONT_SIZE) / size));
  }
  return lines;
}

const DASHES: Readonly<Record<LineStyle, readonly number[]>> = {
  solid: [],
  dashed: [3, 2.8],
  dotted: [0.01, 2.2],
  "dash-dot": [3.5, 2.2, 0.01, 2.2],
};

/** The opacity of a faint line. */
export const FAINT = 0.45;
export const DEFAULT_WIDTH = 1.75;
export const WIDTHS = { min: 0.25, max: 12 };

/** A file may hold any number. */
export const strokeWidthOf = (width = DEFAULT_WIDTH) => Math.min(WIDTHS.max, Math.max(WIDTHS.min, width));

/** For lines with round caps. */
export function dashArray(line: LineStyle, width: number): string | undefined {
  return DASHES[line].map((length) => +(length * Math.max(1.5, width)).toFixed(2)).join(" ") || undefined;
}
