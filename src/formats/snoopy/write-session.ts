import { DEFAULT_SETTINGS, type SolverSettings } from "../../engine/spec/settings.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import type { Tag } from "../xml-writer.ts";
import type { SnoopyClass } from "./classes.ts";
import type { Elements } from "./elements.ts";
import {
  CURVE_COLOURS,
  keyOf,
  LEGEND_COLUMNS,
  LEGEND_ROWS,
  LINEAR_SOLVER_NAMES,
  ODE_SOLVERS,
  PEN_STYLES,
  SIMULATORS,
  VIEWER_TYPES,
} from "./vocabulary.ts";
import type { Lose } from "./write-colours.ts";

const rowsOf = (record: Record<string, string | number | undefined>) =>
  Object.entries(record).flatMap(([key, value]) => (value === undefined ? [] : [[key, String(value)]]));

export function settingsMetadata(
  given: Partial<SolverSettings>,
  { timing }: SnoopyClass,
  elements: Elements,
  lose: Lose,
): Tag {
  const settings = { ...DEFAULT_SETTINGS, ...given };
  const { algorithm, solver, linearSolver, semantics } = settings;
  const hybrid = timing === "hpn";
  const [simulator, odeSolver] = hybrid ? [SIMULATORS.indexOf(algorithm), ODE_SOLVERS.indexOf(solver)] : [-1, -1];
  const linear = keyOf(LINEAR_SOLVER_NAMES, linearSolver);
  const natural = { pn: "auto", xpn: "auto", spn: "stochastic", cpn: "continuous", hpn: "exact" }[timing];
  const unsaid = [
    simulator < 0 && !["auto", "exact", natural].includes(algorithm) && `algorithm ${algorithm}`,
    odeSolver < 0 && solver !== "auto" && solver !== "bdf" && `solver ${solver}`,
    !linear && linearSolver !== "dense" && `linear solver ${linearSolver}`,
    timing !== "cpn" && semantics === "adaptive" && "adaptive semantics",
  ];
  for (const setting of unsaid) if (setting) lose("This class of Snoopy file cannot store the settings", setting);

  const runs = rowsOf({ RunCount: settings.runs, Seed: settings.seed });
  const ode = rowsOf({
    IntegratorStepSize: settings.initialStep,
    LinearSolverType: linear ?? "CVDense",
    RelativeTol: settings.rtol,
    AbsTol: settings.atol,
  });
  return elements.metadata(
    elements.values({
      "interval start": settings.start,
      "interval end": settings.end,
      "output step": settings.intervals,
      simulator: Math.max(0, simulator),
      "ODE Solver": hybrid ? (odeSolver < 0 ? 1 : odeSolver) : undefined,
      "simulator Semantics": timing === "cpn" ? semantics === "adaptive" : undefined,
    }),
    elements.table("simulator properties", ["", ""], timing === "cpn" ? ode : runs),
    hybrid && elements.table("ODE Solver properties", ["", ""], ode),
  );
}

export function viewMetadata(name: string, spec: ViewSpec, index: number, elements: Elements, lose: Lose): Tag {
  const { selection, x, y, legend = "right", marks = "lines" } = spec;
  const viewer = keyOf(VIEWER_TYPES, spec.viewer);
  if (!viewer) lose("Snoopy lacks the viewer of these views, which become XY plots", name);
  if (x?.log || y?.log) lose("The logarithmic axes of these views are not kept", name);
  const kind = selection.colours === "unfolded" ? "Unfolded" : "Colored";
  const curves = (selection.names ?? []).map((column, i) => {
    const { colour, width = -1, line } = spec.curves?.find((curve) => curve.name === column) ?? {};
    const pen = (colour ?? CURVE_COLOURS[i % CURVE_COLOURS.length]).toUpperCase();
    return [String(i), kind, "1", pen, String(width), (line && keyOf(PEN_STYLES, line)) || "-1", column];
  });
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
      Nodeclass: selection.nodes === "transitions" ? "Transition" : "Place",
      ViewerType: viewer ?? "xyPlot",
      RegEx: selection.pattern ?? (selection.names ? "" : "."),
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
      OutputType: selection.colours && (selection.colours === "both" ? "Both" : kind),
    }),
    axes,
    elements.table("CurveInfo", Array(7).fill(""), curves),
  );
}
