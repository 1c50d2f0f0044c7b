import type { Axis, LineSpec, LineStyle } from "../../engine/spec/view.ts";
import { child, children, errorAt, type XmlElement } from "../xml.ts";
import { type Document, idOf, isTrue, membersOf, type Table, textOf } from "./document.ts";
import type { Generator } from "./generators.ts";

export interface Style extends LineSpec {
  readonly colour?: string;
}

export interface Column {
  readonly label: string;
  readonly generator: Generator;
}

/** A data set of a report, or a curve or surface of a plot. */
export interface Curve extends Column {
  readonly x?: Generator;
  readonly style?: Style;
  readonly isRight?: boolean;
}

export interface Output {
  readonly id: string;
  readonly kind: "report" | "plot2D" | "plot3D";
  readonly title?: string;
  readonly curves: readonly Curve[];
  /** Those of its CSV file. */
  readonly columns: readonly Column[];
  readonly axes: { readonly x?: Axis; readonly y?: Axis; readonly right?: Axis; readonly z?: Axis };
  readonly hasLegend: boolean;
}

export const LINE_TYPES: Readonly<Record<LineStyle, string>> = {
  solid: "solid",
  dashed: "dash",
  dotted: "dot",
  "dash-dot": "dashDot",
};

export const labelOf = ({ name, id }: Generator): string => name ?? id;

/** Without what is undefined or false; undefined if nothing is left. */
function given<Fields extends object>(fields: Fields): Fields | undefined {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined && value !== false);
  return entries.length > 0 ? (Object.fromEntries(entries) as Fields) : undefined;
}

function finite(element: XmlElement | undefined, attribute: string): number | undefined {
  const value = Number(textOf(element, attribute));
  return Number.isFinite(value) ? value : undefined;
}

export function stylesOf(document: Document): Table<Style> {
  const styles: Table<Style> = document.table("listOfStyles", "style", (element) => {
    const base = textOf(element, "baseStyle") ? styles.referredBy(element, "baseStyle") : {};
    const [line, marker] = [child(element, "line"), child(element, "marker")];
    const [type, symbol] = [textOf(line, "type"), textOf(marker, "type")];
    const hasLine = type ? type !== "none" : base.marks !== "symbols";
    const hasSymbols = symbol ? symbol !== "none" : (base.marks ?? "lines") !== "lines";
    const colour = /^#?([\da-f]{6})/i.exec(
      textOf(line, "color") ?? textOf(marker, "fill") ?? textOf(marker, "lineColor") ?? "",
    )?.[1];
    const own = given<Style>({
      colour: colour && `#${colour.toLowerCase()}`,
      width: Math.max(0, Math.min(10, finite(line, "thickness") ?? 0)) || undefined,
      line: (Object.keys(LINE_TYPES) as LineStyle[]).findLast((name) => type?.startsWith(LINE_TYPES[name])),
      marks: hasLine ? (hasSymbols ? "both" : base.marks && "lines") : "symbols",
    });
    return { ...base, ...own };
  });
  return styles;
}

const ERRORS = ["xErrorLower", "xErrorUpper", "yErrorLower", "yErrorUpper"];

export function readOutput(
  element: XmlElement,
  document: Document,
  generators: Table<Generator>,
  styles: Table<Style>,
): Output {
  const [id, kind] = [idOf(element), element.name];
  if (kind !== "report" && kind !== "plot2D" && kind !== "plot3D") throw errorAt(element, `<${kind}> is not supported`);
  const parts =
    kind === "report"
      ? children(element, "listOfDataSets", "dataSet")
      : membersOf(element, kind === "plot2D" ? "listOfCurves" : "listOfSurfaces").sort(
          (a, b) => (finite(a, "order") ?? 0) - (finite(b, "order") ?? 0),
        );
  const [curves, columns]: [Curve[], Column[]] = [[], []];

  function read(part: XmlElement): void {
    const columnAt = (attribute: string, label?: string): Column => {
      const generator = generators.referredBy(part, attribute);
      return { generator, label: label ?? labelOf(generator) };
    };
    if (kind === "report") {
      const column = columnAt(
        "dataReference",
        part.attributes.get("label") || (textOf(part, "name") ?? textOf(part, "id")),
      );
      curves.push(column);
      columns.push(column);
      return;
    }
    const present = (attributes: string[]) =>
      attributes.filter((each) => textOf(part, each)).map((each) => columnAt(each));
    const across = [columnAt("xDataReference"), ...(kind === "plot3D" ? [columnAt("yDataReference")] : [])];
    const isArea = part.name === "shadedArea";
    const own = isArea
      ? present(["yDataReferenceFrom", "yDataReferenceTo"])
      : [columnAt(kind === "plot3D" ? "zDataReference" : "yDataReference", textOf(part, "name"))];
    const [errors, type = "points"] = [present(ERRORS), textOf(part, "type")];
    const lack = isArea
      ? "a shaded area"
      : errors.length > 0
        ? "error bars"
        : kind === "plot2D" && type !== "points" && "bars";
    if (lack) document.warn(part, `The plot ${id} has plain curves in place of ${lack}.`);
    const style = textOf(part, "style")
      ? document.attempt({ ...part, name: "style of" }, () => styles.referredBy(part, "style"))
      : undefined;
    curves.push(
      ...own.map((column) => ({
        ...column,
        x: across[0].generator,
        style,
        isRight: textOf(part, "yAxis") === "right",
      })),
    );
    for (const column of [...across, ...own, ...errors])
      if (!columns.some(({ generator }) => generator === column.generator)) columns.push(column);
  }

  for (const part of parts) document.attempt(part, () => read(part));
  if (curves.length === 0) throw errorAt(element, "it has nothing to show");
  function axisOf(name: string, flag = ""): Axis | undefined {
    const axis = child(element, name);
    if (isTrue(axis, "reverse")) document.warn(element, `The ${name} of ${id} is not reversed.`);
    const log = axis ? /^log/.test(textOf(axis, "type") ?? "") : parts.some((part) => isTrue(part, flag));
    return given({ label: textOf(axis, "name"), min: finite(axis, "min"), max: finite(axis, "max"), log });
  }
  const axes = {
    x: axisOf("xAxis", "logX"),
    y: axisOf("yAxis", "logY"),
    z: axisOf("zAxis", "logZ"),
    right: axisOf("rightYAxis"),
  };
  const hasLegend = !textOf(element, "legend") || isTrue(element, "legend");
  return { id, kind, title: textOf(element, "name"), curves, columns, axes, hasLegend };
}
