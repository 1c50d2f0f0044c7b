import {
  type Axis,
  type CurveStyle,
  LEGEND_POSITIONS,
  type LineSpec,
  type Selection,
  type ViewSpec,
} from "../../engine/spec/view.ts";
import type { ModelFile } from "../model-file.ts";
import type { XmlElement } from "../xml.ts";
import { attribute, isSet, type SnoopyDocument, tableOf, textOf } from "./document.ts";
import { CURVE_COLOURS, LEGEND_COLUMNS, LEGEND_ROWS, OWN_CURVES, PEN_STYLES, VIEWER_TYPES } from "./vocabulary.ts";

/** The stored views. What is at Snoopy's default is left out, so that our own look applies. */
export function readViews(document: SnoopyDocument): NonNullable<ModelFile["views"]> {
  return document.metadata("Plot").map((element, i) => {
    const name = textOf(element, "Name") || `View ${i + 1}`;
    const type = textOf(element, "ViewerType") || "xyPlot";
    const viewer = [...VIEWER_TYPES].find(([known]) =>
      type.toLowerCase().startsWith(known.slice(0, 2).toLowerCase()),
    )?.[1];
    if (!viewer) document.lose(element, "These views have a viewer that we lack, and are drawn as XY plots", name);
    if (isSet(element, "SumOfNodes")) document.lose(element, "These views show their curves, and not the sum", name);
    return { name, spec: specOf(element, viewer ?? "xy", document.coloured) };
  });
}

function specOf(element: XmlElement, viewer: ViewSpec["viewer"], coloured: boolean): ViewSpec {
  const text = (name: string) => textOf(element, name);
  const shown = tableOf(element, attribute(element, OWN_CURVES) ? OWN_CURVES : "CurveInfo").rows.filter(
    (row) => row[2] === "1" && row[6],
  );
  const curves = shown.map(curveOf).filter((curve) => Object.keys(curve).length > 1);
  const title = /^(Default View|Untitled)?$/.test(text("ViewTitle")) ? "" : text("ViewTitle");
  const xColumn = /^(Time)?$/.test(text("XAxisVariable")) ? "" : text("XAxisVariableName");
  const [x, y] = [axisOf(element, "X"), axisOf(element, "Y")];
  const { width, line } = lineOf(text("DefaultLineWidth"), text("DefaultLineStyle"));
  const marks = text("ShowLines") === "0" ? "symbols" : "both";
  const legend = legendOf(element);
  const binWidth = Number(text("IntervalWidth"));
  return {
    viewer,
    ...(title && { title }),
    selection: selectionOf(element, [...new Set(shown.map((row) => row[6]))], coloured),
    ...(curves.length > 0 && { curves }),
    ...(xColumn && xColumn !== "Simulation Time" && { xColumn }),
    ...(x && { x }),
    ...(y && { y }),
    ...(width && width !== 2 ? { width } : {}),
    ...(line && line !== "solid" && { line }),
    ...(isSet(element, "ShowSymbols") && { marks }),
    ...(legend !== "right" && { legend }),
    ...(viewer === "histogram" && binWidth > 0 && Number.isFinite(binWidth) && { histogram: { binWidth } }),
  };
}

/** Snoopy has applied its pattern to the listed curves already. */
function selectionOf(element: XmlElement, names: string[], coloured: boolean): Selection {
  const output = coloured ? textOf(element, "OutputType") : "";
  const colours = output === "Both" ? "both" : "unfolded";
  const scope: Selection = {
    ...(/transition/i.test(textOf(element, "Nodeclass")) && { nodes: "transitions" }),
    ...((output === "Both" || output === "Unfolded") && { colours }),
  };
  if (names.length > 0) return { names, ...scope };
  const pattern = textOf(element, "RegEx") || ".";
  if (pattern === "." && !scope.nodes) return scope;
  return { pattern, ...(isSet(element, "RegExInvert") && { invert: true }), ...scope };
}

function lineOf(widthText: string | undefined, style: string | undefined): LineSpec {
  const [width, line] = [Number(widthText), PEN_STYLES.get(style ?? "")];
  return { ...(width > 0 && width <= 20 && { width }), ...(line && { line }) };
}

function curveOf([index, , , written, width, style, name]: readonly string[], position: number): CurveStyle {
  const colour = written.toLowerCase();
  const dealt = [position, Number(index)].map((turn) => CURVE_COLOURS[turn % CURVE_COLOURS.length]);
  const chosen = /^#[0-9a-f]{6}$/.test(colour) && !dealt.includes(colour);
  return { name, ...(chosen && { colour }), ...lineOf(width, style) };
}

function axisOf(element: XmlElement, letter: "X" | "Y"): Axis | undefined {
  const label = textOf(element, `${letter}AxisTitle`);
  const [min, max] = ["Min", "Max"].map((end) => Number(textOf(element, `${letter}_Axis_${end}`).replace(",", ".")));
  const fixed = isSet(element, `Fixed${letter}Adjustment`) && min < max && Number.isFinite(max - min);
  const axis = { ...(label && !(letter === "X" && label === "Time") && { label }), ...(fixed && { min, max }) };
  return Object.keys(axis).length > 0 ? axis : undefined;
}

function legendOf(element: XmlElement): ViewSpec["legend"] {
  if (textOf(element, "ShowLegend") === "0") return "none";
  const row = LEGEND_ROWS.get(textOf(element, "LegendVerticalPosition"));
  const column = LEGEND_COLUMNS.get(textOf(element, "LegendHorizontalPosition") || "32");
  return LEGEND_POSITIONS.find((position) => position === [row, column].filter(Boolean).join("-")) ?? "centre";
}
