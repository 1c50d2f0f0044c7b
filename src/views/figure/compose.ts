import { groups } from "d3-array";
import type { Net } from "../../engine/net/net.ts";
import { InputError } from "../../engine/problem.ts";
import { DEFAULT_VIEW, type ViewSpec } from "../../engine/spec/view.ts";
import { FONT_SIZE as NET_FONT_SIZE } from "../net/labels.ts";
import { withLayout } from "../net/layout.ts";
import { netToSvg } from "../net/svg.ts";
import { MM_PER_INCH, POINTS_PER_INCH } from "../picture/size.ts";
import type { Chart } from "../plot/chart.ts";
import { drawChart } from "../plot/figure.ts";
import { prepareFor } from "../plot/files.ts";
import type { Fit } from "../plot/layout.ts";
import { FONTS, layoutOf, PADDING } from "../plot/plain-figure.ts";
import { append, appendText, assign, FONT_SIZE, SVG_NAMESPACE, shorten, textWidth, wrap } from "../plot/svg.ts";
import { PAGE_THEME, PRINT_THEME, type Theme } from "../plot/theme.ts";
import { footnotesOf, provisionalNotes } from "./notes.ts";
import { type Content, columnsOf, exhibitIn, type Panel, panelsOf, viewIn } from "./panels.ts";
import { type FigureSpec, letterOf, sizeOf } from "./spec.ts";

/** Lengths are in the plots' pixels, of which `FONT_SIZE` make the type size. */
const MARGIN = 4;
const GAP = { across: 18, down: 10 };
const HEADING = 22;
const LETTER_SIZE = 15;
const LINE = 16;
const NARROWEST = 150;
/** A frame's height over its column's width. */
const SHAPE = 0.55;
/** In points. */
const SMALLEST_LEGIBLE = 5;

export interface Composed {
  readonly svg: Element;
  readonly isProvisional: boolean;
  /** For the author, and no part of the picture. */
  readonly advice: readonly string[];
  /** The entries of each panel's legend. */
  readonly legends: readonly Chart["legend"][];
}

const layouts = new WeakMap<Net, Promise<Net>>();

async function prepared(content: Content): Promise<Content> {
  if (typeof content === "string" || !("net" in content)) return content;
  const layout = layouts.get(content.net) ?? withLayout(content.net);
  layouts.set(content.net, layout);
  return { net: await layout };
}

function writeLines(parent: Element, text: string, width: number, { muted }: Theme): number {
  const lines = wrap(text, width, FONT_SIZE);
  for (const [index, line] of lines.entries())
    appendText(parent, line, { y: (index + 0.5) * LINE, fill: muted, "text-anchor": "start" });
  return lines.length * LINE;
}

/** No larger than gives its labels the figure's type size, and in the middle of its room. */
function drawNet(parent: Element, net: Net, width: number, height: number | undefined, onPage: boolean) {
  parent.innerHTML = netToSvg(net, { theme: onPage ? "inherit" : "light" });
  const drawing = parent.firstElementChild as Element;
  const [x, y, across, down] = (drawing.getAttribute("viewBox") ?? "").split(" ").map(Number);
  const scale = Math.min(FONT_SIZE / NET_FONT_SIZE, width / across, Math.max(height ?? 0, 1.25 * width) / down);
  const corner = [(width - scale * across) / 2, Math.max(0, (height ?? 0) - scale * down) / 2];
  const group = append(parent, "g", {
    transform: `translate(${corner}) scale(${scale}) translate(${-x},${-y})`,
    "font-size": NET_FONT_SIZE,
  });
  group.append(...[...drawing.children].filter(({ localName }) => localName !== "title"));
  drawing.remove();
  return { height: scale * down, share: (scale * NET_FONT_SIZE) / FONT_SIZE };
}

/** Each plot calls its clip and its gradient the same. */
function makeIdsUnique(panel: Element, suffix: number): void {
  for (const element of panel.querySelectorAll("[id]")) element.setAttribute("id", `${element.id}-${suffix}`);
  for (const name of ["clip-path", "fill"])
    for (const element of panel.querySelectorAll(`[${name}^="url(#"]`))
      element.setAttribute(name, (element.getAttribute(name) ?? "").replace(")", `-${suffix})`));
}

function plotIn({ chart, content }: Panel): { chart: Chart; spec: ViewSpec } | undefined {
  const spec = exhibitIn(content)?.spec;
  return chart && spec && { chart: { ...chart, notes: [] }, spec: { ...spec, title: undefined } };
}

/** The frames of a row begin at one height, and those of a column have the same sides. */
function fitsOf(panels: readonly Panel[], height: number): Fit[] {
  const frames = panels.map((panel) => {
    const plot = plotIn(panel);
    return plot && layoutOf(plot.chart, plot.spec, panel.options.width, PADDING, { height }).frame;
  });
  const among = (test: (other: Panel) => boolean) =>
    frames.flatMap((frame, index) => (frame && test(panels[index]) ? { ...frame, ...panels[index] } : []));
  return panels.map(({ row, column, span, chart, options: { width } }) => {
    const top = Math.max(...among((other) => other.row === row).map(({ top }) => top));
    if (chart?.aspect) return { height, top };
    const lefts = among((other) => !other.chart?.aspect && other.column === column);
    const rights = among((other) => !other.chart?.aspect && other.column + other.span === column + span);
    const margin = Math.max(...rights.map(({ right, options }) => options.width - right));
    return { height, top, left: Math.max(...lefts.map(({ left }) => left)), right: width - margin };
  });
}

/** Lettered panels as one SVG element. A file is on white and has its size in millimetres; `onPage` follows the page. */
export async function compose(
  spec: FigureSpec,
  given: readonly Content[],
  document: Document,
  onPage = false,
): Promise<Composed> {
  if (spec.panels.length === 0) throw new InputError("The figure has no panels.");
  const contents = await Promise.all(given.map(prepared));
  for (const [index, panel] of spec.panels.entries())
    await prepareFor(viewIn(panel, exhibitIn(contents[index])?.spec ?? DEFAULT_VIEW));
  const theme = onPage ? PAGE_THEME : PRINT_THEME;
  const typeSize = sizeOf(spec, "typeSize");
  const perMm = (POINTS_PER_INCH * FONT_SIZE) / (MM_PER_INCH * typeSize);
  const width = sizeOf(spec, "width") * perMm;
  const pitch = (width - 2 * MARGIN + GAP.across) / columnsOf(spec);
  if (pitch < NARROWEST)
    throw new InputError(
      `The panels are too narrow for type of ${typeSize} pt. Make the figure wider, or use fewer columns or smaller type.`,
    );
  // A drawing's warnings are among its notes only if it stands alone.
  const panels = panelsOf(spec, contents, (span) => ({ theme, width: span * pitch - GAP.across, standalone: true }));
  const chosenHeight = sizeOf(spec, "height");
  const fits = fitsOf(panels, Math.round(chosenHeight ? chosenHeight * perMm : SHAPE * Math.min(pitch, 520)));
  const svg = document.createElementNS(SVG_NAMESPACE, "svg");
  const paper = onPage ? undefined : append(svg, "rect", { width, fill: theme.paper });
  const isLettered = (spec.letters ?? (panels.length > 1 ? "upper" : "none")) !== "none";
  const titleOf = ({ spec, content }: Panel) => spec.title ?? exhibitIn(content)?.spec.title ?? "";
  const advice: string[] = [];

  /** Gives its height. A net is told that of the plots beside it. */
  function drawPanel(panel: Panel, top: number, heading: number, beside?: number): number {
    const { content, options } = panel;
    const index = panels.indexOf(panel);
    const letter = letterOf(index, spec);
    const left = MARGIN + panel.column * pitch;
    const group = append(svg, "g", {
      "data-panel": letter,
      transform: `translate(${left.toFixed(2)},${top + heading})`,
    });
    const body = append(group, "g");
    const line = { y: -HEADING / 2, fill: theme.ink, "text-anchor": "start" };
    const indent = isLettered ? textWidth(letter, LETTER_SIZE) + 10 : 0;
    if (isLettered) appendText(group, letter, { ...line, "font-size": LETTER_SIZE, "font-weight": 700 });
    if (titleOf(panel)) appendText(group, shorten(titleOf(panel), options.width - indent), { ...line, x: indent });
    if (typeof content === "string") return writeLines(body, content, options.width, theme);
    if ("net" in content) {
      const { height, share } = drawNet(body, content.net, options.width, beside, onPage);
      const points = (share * typeSize).toFixed(1);
      if (share * typeSize < Math.min(SMALLEST_LEGIBLE, typeSize - 0.1))
        advice.push(`The net in panel ${letter} had to shrink, so its type is ${points} pt. Let it span more columns.`);
      return height;
    }
    const { chart, spec: view } = plotIn(panel) as { chart: Chart; spec: ViewSpec };
    const drawn = drawChart(chart, view, { document, theme, width: options.width, fit: fits[index] });
    body.append(...drawn.svg.children);
    makeIdsUnique(body, index);
    return drawn.height;
  }

  let height = MARGIN;
  for (const [, row] of groups(panels, ({ row }) => row)) {
    const heading = isLettered || row.some(titleOf) ? HEADING : 0;
    const plots = Math.max(0, ...row.filter(({ chart }) => chart).map((panel) => drawPanel(panel, height, heading)));
    const others = row.filter(({ chart }) => !chart).map((panel) => drawPanel(panel, height, heading, plots));
    height += heading + Math.ceil(Math.max(plots, ...others)) + GAP.down;
  }
  const foot = append(svg, "g", { "aria-label": "notes", transform: `translate(${MARGIN},${height - GAP.down / 2})` });
  height +=
    writeLines(foot, footnotesOf(spec, panels, isLettered, onPage), width - 2 * MARGIN, theme) - GAP.down + 2 * MARGIN;
  paper?.setAttribute("height", String(height));
  const size = onPage
    ? { width, height }
    : { xmlns: SVG_NAMESPACE, width: `${sizeOf(spec, "width")}mm`, height: `${(height / perMm).toFixed(3)}mm` };
  const text = { "font-family": onPage ? "inherit" : FONTS, "font-size": FONT_SIZE, "text-anchor": "middle" };
  assign(svg, { ...size, viewBox: `0 0 ${width.toFixed(3)} ${height}`, fill: "currentColor", ...text });
  const isProvisional = panels.some(({ content }) => provisionalNotes(content).length > 0);
  return { svg, isProvisional, advice, legends: panels.map(({ chart }) => chart?.legend) };
}
