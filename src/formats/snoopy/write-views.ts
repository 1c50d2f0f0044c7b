import type { Net } from "../../engine/net/net.ts";
import type { Selection } from "../../engine/spec/view.ts";
import type { ModelFile } from "../model-file.ts";
import type { Tag } from "../xml-writer.ts";
import type { Elements } from "./elements.ts";
import { typedObservers } from "./observer-types.ts";
import { type ResultColumn, resultColumns } from "./result-matrix.ts";
import {
  CURVE_COLOURS,
  keyOf,
  LEGEND_COLUMNS,
  LEGEND_ROWS,
  OWN_CURVES,
  PEN_STYLES,
  VIEWER_TYPES,
} from "./vocabulary.ts";
import type { Lose } from "./write-colours.ts";

type View = NonNullable<ModelFile["views"]>[number];

interface Listing {
  readonly nodeClass: ResultColumn["nodeClass"];
  readonly rows: readonly string[][];
  /** Present if `rows` are not the view's curves. */
  readonly own?: readonly string[][];
  readonly pattern: string;
  readonly colours: Selection["colours"];
}

export function viewsMetadata(net: Net, views: readonly View[], elements: Elements, lose: Lose): Tag[] {
  const columns = views.length > 0 ? resultColumns(net, typedObservers(net)) : new Map();
  return views.map((view, index) => {
    reportLosses(view, lose);
    return viewMetadata(view, index, listingOf(view, net, columns, lose), elements);
  });
}

function listingOf(
  { name: view, spec }: View,
  net: Net,
  columns: ReadonlyMap<string, ResultColumn>,
  lose: Lose,
): Listing {
  const { names, pattern, nodes, colours } = spec.selection;
  const curves = (names ?? []).map((name, i) => {
    const { colour, width = -1, line } = spec.curves?.find((curve) => curve.name === name) ?? {};
    const pen = (colour ?? CURVE_COLOURS[i % CURVE_COLOURS.length]).toUpperCase();
    const style = ["1", pen, String(width), (line && keyOf(PEN_STYLES, line)) || "-1"];
    return { name, turn: i, style, column: columns.get(name) };
  });
  const onlyRates = !pattern && curves.length > 0 && curves.every(({ column }) => column?.nodeClass === "Transition");
  const nodeClass = nodes === "transitions" || onlyRates ? "Transition" : "Place";
  const shown = curves.filter(({ column }) => (column ? column.nodeClass === nodeClass : net.colours));
  for (const { name } of curves.filter((curve) => !shown.includes(curve))) {
    lose(
      "Snoopy shows either places or transitions in a view, so only Petribook reads these curves",
      `${name} in ${view}`,
    );
  }
  // Where only Snoopy's own unfolding would tell the positions, it finds the curves by a pattern.
  const byPattern = shown.some(({ column }) => column?.position === undefined);
  if (byPattern && spec.curves?.length)
    lose("Snoopy picks the curves of these views by name, without their styles", view);
  const kind = net.colours ? "Colored" : "Unfolded";
  const rows = byPattern
    ? []
    : shown.map(({ style, column }) => [String(column?.position), kind, ...style, column?.name ?? ""]);
  const isFaithful = rows.length === curves.length && rows.every((row, i) => row.at(-1) === curves[i].name);
  const alternatives = shown.map(({ name, column }) => (column?.name ?? name).replace(/[^\p{L}\p{M}\p{N}_]/gu, "."));
  return {
    nodeClass,
    rows,
    ...(!isFaithful && { own: curves.map(({ name, turn, style }) => [String(turn), kind, ...style, name]) }),
    pattern: pattern ?? (byPattern ? `^(${alternatives.join("|")})$` : names ? "" : "."),
    colours: colours ?? (byPattern ? "both" : undefined),
  };
}

function reportLosses({ name, spec }: View, lose: Lose): void {
  const { selection, x, y, histogram } = spec;
  if (!keyOf(VIEWER_TYPES, spec.viewer)) lose("Snoopy lacks the viewer of these views, which become XY plots", name);
  if (x?.log || y?.log) lose("The logarithmic axes of these views are not kept", name);
  const options = (
    ["z", "legendOrder", "spread", "singleRuns", "steps", "firings", "partition", "time"] as const
  ).filter((option) => spec[option] !== undefined);
  const lost = [
    ...options,
    [x, y].some((axis) => (axis?.min === undefined) !== (axis?.max === undefined)) && "an axis with one fixed end",
    spec.curves?.some(({ marks }) => marks) && "a curve's own marks",
    spec.curves?.some((curve) => !selection.names?.includes(curve.name)) && "the style of an unlisted curve",
    (histogram?.over ?? histogram?.barWidth ?? histogram?.frequency) && "histogram options",
    selection.names?.length && selection.pattern && "a pattern beside a list",
    (selection.nodes === "observers" || selection.nodes === "all") && `selecting among ${selection.nodes}`,
  ];
  for (const option of lost) if (option) lose("Snoopy's views lack these options", `${option} in ${name}`);
}

function viewMetadata({ name, spec }: View, index: number, listing: Listing, elements: Elements): Tag {
  const { selection, x, y, legend = "right", marks = "lines" } = spec;
  const viewer = keyOf(VIEWER_TYPES, spec.viewer);
  const side = (table: ReadonlyMap<string, string>) => [...table].find(([, word]) => legend.includes(word))?.[0] ?? "1";
  const axes = Object.entries({ X: x, Y: y }).map(([letter, axis]) =>
    elements.values({
      [`${letter}AxisTitle`]: axis?.label,
      [`Fixed${letter}Adjustment`]: axis?.min !== undefined && axis.max !== undefined,
      [`${letter}_Axis_Min`]: axis?.min,
      [`${letter}_Axis_Max`]: axis?.max,
    }),
  );
  return elements.metadata(
    elements.values({
      Name: name,
      ID: index,
      Nodeclass: listing.nodeClass,
      ViewerType: viewer ?? "xyPlot",
      RegEx: listing.pattern,
      RegExInvert: selection.invert ?? false,
      IsCurrent: index === 0,
      ViewTitle: spec.title,
      DefaultLineWidth: spec.width,
      DefaultLineStyle: spec.line && keyOf(PEN_STYLES, spec.line),
      ShowLegend: legend !== "none",
      LegendHorizontalPosition: side(LEGEND_COLUMNS),
      LegendVerticalPosition: side(LEGEND_ROWS),
      ShowLines: marks !== "symbols",
      ShowSymbols: marks !== "lines",
      IntervalWidth: spec.histogram?.binWidth,
      XAxisVariable: spec.xColumn && "Place",
      XAxisVariableName: spec.xColumn,
      OutputType: listing.colours && { folded: "Colored", unfolded: "Unfolded", both: "Both" }[listing.colours],
    }),
    axes,
    elements.table("CurveInfo", Array(7).fill(""), listing.rows),
    listing.own && elements.table(OWN_CURVES, Array(7).fill(""), listing.own),
  );
}
