import type { Point } from "../../engine/net/graphics.ts";
import type { ArcKind, Net } from "../../engine/net/net.ts";
import { plain } from "../../formats/latex/text.ts";
import { dashesOf, emblemOf, isSolved } from "./emblem.ts";
import { midpoint } from "./geometry.ts";
import { type SceneLabel, textWidth } from "./labels.ts";
import { rounded } from "./route.ts";
import { itemsOf, type SceneArc, type SceneNode, sceneOf } from "./scene.ts";

/** The room on the report's page, in points. */
const WIDTH = 460;
const HEIGHT = 560;

/** `scale` is in points per unit of the drawing. */
function arrowTip(kind: ArcKind, scale: number): string {
  const size = `length=${rounded(6.5 * scale)}pt,width=${rounded(6 * scale)}pt`;
  const [arrow, disc] = [`Triangle[${size}]`, `Circle[${size}]`];
  const tips = {
    read: disc,
    equal: `${disc} ${disc}`,
    reset: `${arrow} ${arrow}`,
    inhibitor: `Circle[open,${size}]`,
    assign: `${arrow} Bar[width=${rounded(8.4 * scale)}pt]`,
  };
  return `-{${kind in tips ? tips[kind as keyof typeof tips] : arrow}}`;
}

function colour(hex: string | undefined, otherwise: string): string {
  if (!hex || !/^#[0-9a-f]{6}$/i.test(hex)) return otherwise;
  const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
  return `{rgb,255:red,${red};green,${green};blue,${blue}}`;
}

/** One page of a laid-out net as a TikZ picture that fits an A4 page. */
export function netToTikz(net: Net, page?: number): string {
  const scene = sceneOf(net, { page });
  const { left, top, right, bottom } = scene.bounds;
  const scale = Math.min(0.9, WIDTH / (right - left + 1), HEIGHT / (bottom - top + 1)) || 0.9;
  const length = (units: number) => `${rounded(units * scale)}pt`;
  const at = ({ x, y }: Point) => `(${rounded((x - left) * scale)},${rounded((top - y) * scale)})`;
  const text = (point: Point, lines: readonly string[], size: number, style: string) =>
    `\\node[scale=${Math.max(0.05, rounded(size * scale))}${style}] at ${at(point)} {${lines.map(plain).join("\\\\{}")}};`;

  function path({ points, spline }: SceneArc): string {
    if (!spline || points.length < 3) return points.map(at).join(" -- ");
    // A quadratic piece is a cubic one whose controls lie two thirds of the way to its own.
    const towards = (from: Point, to: Point) => at({ x: (from.x + 2 * to.x) / 3, y: (from.y + 2 * to.y) / 3 });
    const pieces = points.slice(1, -1).map((control, i) => {
      const start = i === 0 ? points[0] : midpoint(points[i], control);
      const end = i === points.length - 3 ? points[i + 2] : midpoint(control, points[i + 2]);
      return ` .. controls ${towards(start, control)} and ${towards(end, control)} .. ${at(end)}`;
    });
    return at(points[0]) + pieces.join("");
  }

  function arc(drawn: SceneArc): string {
    const { kind, graphic } = drawn.arc;
    const dashes = kind === "modifier" ? `,dash pattern=on ${length(3.5)} off ${length(2.5)}` : "";
    return `\\draw[draw=${colour(graphic?.pen, "black")},${arrowTip(kind, scale)}${dashes}] ${path(drawn)};`;
  }

  function node(drawn: SceneNode): string[] {
    const { kind, graphic, round, x, y, width, height, inside } = drawn;
    const outline = (inset: number) => {
      const [rx, ry] = [width / 2 - inset, height / 2 - inset];
      if (round) return `${at(drawn)} ellipse (${length(rx)} and ${length(ry)})`;
      return `${at({ x: x - rx, y: y - ry })} rectangle ${at({ x: x + rx, y: y + ry })}`;
    };
    const pen = colour(graphic.pen, kind === "continuous" ? "black!50" : "black");
    const solid = kind === "immediate" || kind === "deterministic";
    const fill = solid ? pen : kind === "scheduled" ? "black!50" : drawn.logical ? "black!15" : "white";
    const style = `draw=${pen},line width=${length(kind === "continuous" ? 3 : 1)}${drawn.border ? ",opacity=0.45" : ""}`;
    const dashes = isSolved(drawn) ? `,dash pattern=on ${dashesOf(drawn, 0).map(length).join(" off ")}` : "";
    return [
      `\\draw[${style}${dashes},fill=${colour(graphic.brush, fill)}] ${outline(0)};`,
      ...emblemOf(drawn).map((corners) => `\\fill ${corners.map(at).join(" -- ")} -- cycle;`),
      ...(kind === "coarse" ? [`\\draw[${style}] ${outline(4.5)};`] : []),
      ...(inside ? [text(drawn, [inside], Math.min(0.95, (width - 5) / textWidth(inside)), "")] : []),
    ];
  }

  const label = (each: SceneLabel) => text(each, each.lines, 1, each.role === "name" ? "" : ",text=black!65");
  return [
    `\\begin{tikzpicture}[x=1pt,y=1pt,line width=${length(0.8)},font=\\sffamily,align=center,inner sep=0pt]`,
    ...scene.arcs.map(arc),
    ...scene.nodes.flatMap(node),
    ...itemsOf(scene).flatMap((item) => item.labels.map(label)),
    "\\end{tikzpicture}",
  ].join("\n");
}
