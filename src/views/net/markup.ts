import type { Point } from "../../engine/net/graphics.ts";
import type { ArcKind } from "../../engine/net/net.ts";
import { dashesOf, emblemOf, isSolved } from "./emblem.ts";
import { along, direction, distance, normalOf, type Shape } from "./geometry.ts";
import { FONT_SIZE, LINE_HEIGHT, labelBox, type SceneLabel, textWidth } from "./labels.ts";
import { coordinates, pathData, rounded } from "./route.ts";
import type { SceneArc, SceneItem, SceneNode, SceneNote } from "./scene.ts";
import { brushOf, inkOn, penOf, type Theme } from "./theme.ts";

const TOKEN_SPOTS = [
  [[0, 0]],
  [
    [-3.4, 0],
    [3.4, 0],
  ],
  [
    [0, -3.6],
    [-3.3, 2.2],
    [3.3, 2.2],
  ],
  [
    [-3, -3],
    [3, -3],
    [-3, 3],
    [3, 3],
  ],
];

/** User text as XML character data, without the control characters that XML forbids. */
export function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`).replace(/[^\P{Cc}\t\n]|\p{Cs}|[\ufffe\uffff]/gu, "");
}

export function shapeMarkup({ round, x, y, width, height }: Shape, inset: number, attributes: string): string {
  const [rx, ry] = [rounded(Math.max(1, width / 2 - inset)), rounded(Math.max(1, height / 2 - inset))];
  if (round) return `<ellipse cx="${rounded(x)}" cy="${rounded(y)}" rx="${rx}" ry="${ry}" ${attributes}/>`;
  const corner = inset < 0 ? ` rx="${-inset}"` : "";
  return `<rect x="${rounded(x - rx)}" y="${rounded(y - ry)}" width="${2 * rx}" height="${2 * ry}"${corner} ${attributes}/>`;
}

function dot({ x, y }: Point, radius: number, attributes: string): string {
  return `<circle cx="${rounded(x)}" cy="${rounded(y)}" r="${radius}" ${attributes}/>`;
}

/** Enlarges markup about a point. */
function magnified(markup: string, { x, y }: Point, scale: number): string {
  if (scale === 1) return markup;
  return `<g transform="translate(${coordinates({ x: x * (1 - scale), y: y * (1 - scale) })}) scale(${scale})">${markup}</g>`;
}

function labelMarkup({ role, lines, x, y, scale = 1 }: SceneLabel, theme: Theme): string {
  const top = y - ((lines.length - 1) * LINE_HEIGHT) / 2 + 0.35 * FONT_SIZE;
  const spans = lines.map(
    (line, i) => `<tspan x="${rounded(x)}" y="${rounded(top + i * LINE_HEIGHT)}">${escaped(line)}</tspan>`,
  );
  const fill = role === "name" || role === "marking" ? theme.ink : theme.muted;
  const slant = role === "comment" || role === "note" || role === "colourSet" ? ' font-style="italic"' : "";
  const halo = `stroke="${theme.paper}" stroke-width="2.5" stroke-linejoin="round" paint-order="stroke"`;
  return magnified(
    `<text data-label="${role}" fill="${fill}"${slant} ${halo}>${spans.join("")}</text>`,
    { x, y },
    scale,
  );
}

function markingMarkup({ inside, kind, x, y, width }: SceneNode, ink: string): string {
  if (!inside) return "";
  const spots = kind === "discrete" ? TOKEN_SPOTS[Number(inside) - 1] : undefined;
  if (spots) return spots.map(([dx, dy]) => dot({ x: x + dx, y: y + dy }, 2.3, `fill="${ink}"`)).join("");
  const size = FONT_SIZE * Math.min(0.95, (width - 5) / textWidth(inside));
  return `<text x="${rounded(x)}" y="${rounded(y + 0.35 * size)}" font-size="${rounded(size)}" fill="${ink}">${escaped(inside)}</text>`;
}

function levelMarkup(node: SceneNode, theme: Theme): string {
  if (!node.level || node.level <= 0) return "";
  const fill = `fill="${theme.level}"`;
  if (node.level >= 0.999) return shapeMarkup(node, 1, fill);
  const [rx, ry] = [node.width / 2 - 1, node.height / 2 - 1];
  const depth = 1 - 2 * node.level;
  const [half, y] = [rx * Math.sqrt(1 - depth * depth), node.y + ry * depth];
  const [from, to] = [coordinates({ x: node.x - half, y }), coordinates({ x: node.x + half, y })];
  return `<path d="M${from}A${rx} ${ry} 0 ${depth < 0 ? 1 : 0} 0 ${to}Z" ${fill}/>`;
}

/** A node without its labels. */
export function nodeMarkup(node: SceneNode, theme: Theme): string {
  const { kind, graphic } = node;
  const solid = kind === "immediate" || kind === "deterministic";
  const pen = penOf(graphic.pen, theme) ?? (kind === "continuous" ? theme.shade : theme.ink);
  const brush = brushOf(graphic.brush);
  const plain = solid ? pen : kind === "scheduled" ? theme.shade : node.logical ? theme.logical : theme.paper;
  const thickness = kind === "continuous" ? 3.2 : 1.1;
  const dashes = isSolved(node) ? ` stroke-dasharray="${dashesOf(node, 0.6).map(rounded).join(" ")}"` : "";
  const ink = brush ? inkOn(brush) : theme.ink;
  const outline = `fill="${brush ?? plain}" stroke="${pen}" stroke-width="${thickness}"${dashes}`;
  const foot = node.y + node.height / 2 + 1.2;
  return [
    // A thick outline grows mostly outwards, to leave room for the marking.
    shapeMarkup(node, kind === "continuous" ? 0.6 : 0, outline),
    kind === "coarse" ? shapeMarkup(node, 4.5, `fill="none" stroke="${pen}" stroke-width="1.1"`) : "",
    node.logical && (solid || kind === "scheduled") ? dot(node, 2, `fill="${theme.logical}"`) : "",
    "fixed" in node.node && node.node.fixed
      ? `<path d="M${coordinates({ x: node.x - 7, y: foot })}h14" stroke="${theme.ink}" stroke-width="1.6"/>`
      : "",
    levelMarkup(node, theme),
    markingMarkup(node, ink),
    ...emblemOf(node).map((corners) => `<path d="M${corners.map(coordinates).join(" ")}Z" fill="${ink}"/>`),
  ].join("");
}

/** A line with the head of its kind of arc, whose tip is the last point. */
export function arrowMarkup(
  kind: ArcKind,
  points: readonly Point[],
  spline: boolean,
  pen: string,
  theme: Theme,
): string {
  const [before, tip] = points.slice(-2);
  const back = direction(tip, before);
  const arrow = (start: number) => {
    const base = along(tip, back, start + 7);
    const corners = [along(tip, back, start), along(base, normalOf(back), 2.8), along(base, normalOf(back), -2.8)];
    return `<path class="head" d="M${corners.map(coordinates).join(" ")}Z" fill="${pen}"/>`;
  };
  const disc = (start: number) => dot(along(tip, back, start + 3.1), 3.1, `class="head" fill="${pen}"`);
  const heads: Partial<Record<ArcKind, () => string>> = {
    read: () => disc(0),
    equal: () => disc(0) + disc(6.6),
    reset: () => arrow(0) + arrow(6),
    assign: () => {
      const ends = [4.2, -4.2].map((side) => coordinates(along(along(tip, back, 1.6), normalOf(back), side)));
      return `${arrow(2)}<path class="line" d="M${ends.join(" ")}" stroke="${pen}"/>`;
    },
    inhibitor: () => dot(along(tip, back, 3.6), 3.1, `class="line" fill="${theme.paper}" stroke="${pen}"`),
  };
  const line = pathData([...points.slice(0, -1), along(tip, back, Math.min(5, distance(tip, before)))], spline);
  const dashes = kind === "modifier" ? ' stroke-dasharray="3.5 2.5"' : "";
  return `<path class="line" d="${line}" fill="none" stroke="${pen}"${dashes}/>${heads[kind]?.() ?? arrow(0)}`;
}

function arcMarkup({ arc, points, spline, target }: SceneArc, theme: Theme): string {
  const [before, end] = points.slice(-2);
  const { scale, kind } = target;
  const tip = along(end, direction(end, before), scale * (kind === "continuous" ? 1 : 0.4));
  const shrunk = [...points.slice(0, -1), tip].map(({ x, y }) => ({ x: x / scale, y: y / scale }));
  const pen = penOf(arc.graphic?.pen, theme) ?? theme.line;
  return magnified(arrowMarkup(arc.kind, shrunk, spline, pen, theme), { x: 0, y: 0 }, scale);
}

/** The shape that a note's text fills. */
export function noteShape(note: SceneNote) {
  const { left, top, right, bottom } = labelBox(note.labels[0]);
  return { ...note, round: false, width: right - left, height: bottom - top };
}

function noteMarkup(note: SceneNote, theme: Theme): string {
  const pen = penOf(note.pen, theme);
  return (
    (pen ? shapeMarkup(noteShape(note), -2, `fill="none" stroke="${pen}"`) : "") + labelMarkup(note.labels[0], theme)
  );
}

export function bodyMarkup(item: SceneItem, theme: Theme): string {
  if (item.type === "note") return noteMarkup(item, theme);
  if (item.type === "arc") return arcMarkup(item, theme);
  const { width, height, scale } = item;
  const node = magnified(nodeMarkup({ ...item, width: width / scale, height: height / scale }, theme), item, scale);
  return item.border ? `<g opacity="0.45">${node}</g>` : node;
}

export function labelsMarkup(item: SceneItem, theme: Theme): string {
  return item.type === "note" ? "" : item.labels.map((label) => labelMarkup(label, theme)).join("");
}
