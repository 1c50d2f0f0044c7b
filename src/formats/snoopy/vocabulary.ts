import type { ArcKind, PlaceKind, TransitionKind } from "../../engine/net/net.ts";
import type { AlgorithmName, LinearSolverName, SolverName } from "../../engine/spec/settings.ts";
import type { LineStyle, ViewSpec } from "../../engine/spec/view.ts";

export const PLACE_CLASSES: Readonly<Record<PlaceKind, string>> = {
  discrete: "Place",
  continuous: "Place, Continuous",
};

export type SnoopyKind = Exclude<TransitionKind, "event">;

/** Each kind's node class, the attribute that holds its rates, and the rate it starts with. */
export const TRANSITION_CLASSES: Readonly<Record<SnoopyKind, { name: string; list: string; initial: string }>> = {
  stochastic: { name: "Transition", list: "FunctionList", initial: "MassAction(1)" },
  continuous: { name: "Transition, Continuous", list: "FunctionList", initial: "MassAction(1)" },
  immediate: { name: "Immediate Transition", list: "FunctionList", initial: "1" },
  deterministic: { name: "Deterministic Transition", list: "DelayList", initial: "1" },
  scheduled: { name: "Scheduled Transition", list: "PeriodicList", initial: "_SimStart, 1, _SimEnd" },
};

/** `Edge` is an input or an output arc, by its direction. */
export const EDGE_CLASSES: Readonly<Record<Exclude<ArcKind, "output" | "assign">, string>> = {
  input: "Edge",
  read: "Read Edge",
  inhibitor: "Inhibitor Edge",
  equal: "Equal Edge",
  reset: "Reset Edge",
  modifier: "Modifier Edge",
};

/** Snoopy's own spelling. */
export const OBSERVER_CLASS = "Oberserver Class";

/** By the number that a hybrid net stores. Snoopy's defaults, exact and BDF, stand for our automatic choice. */
export const SIMULATORS: readonly AlgorithmName[] = [
  "auto",
  "accelerated",
  "hrssa",
  "dynamic",
  "continuous",
  "stochastic",
];
export const ODE_SOLVERS: readonly SolverName[] = ["ark", "auto", "adams"];
export const LINEAR_SOLVER_NAMES = new Map<string, LinearSolverName>([
  ["CVDense", "auto"],
  ["CVDiag", "diagonal"],
  ["CVSpbcg", "bicgstab"],
  ["CVSptfqmr", "tfqmr"],
]);

/** The rows of the tables of simulator properties, in Snoopy's order. */
export const PROPERTIES = {
  display: ["InBetweenVisualization", "Refreshrate"],
  runs: ["RunCount", "ThreadCount"],
  seeding: ["Seed"],
  ode: [
    "IntegratorStepSize",
    "LinearSolverType",
    "CalculateStepSize",
    "CheckValues",
    "OutputNoiseValues",
    "UseODEsReduction",
    "RelativeTol",
    "AbsTol",
  ],
} as const;

/** Our own table of a view's curves, laid out like `CurveInfo`, for when that cannot list them as they are. */
export const OWN_CURVES = "PetribookCurves";

/** Our own table of a bool constant's values, beside the numbers that an uncoloured net must give Snoopy. */
export const OWN_TRUTHS = "PetribookBoolList";

export const VIEWER_TYPES = new Map<string, ViewSpec["viewer"]>([
  ["xyPlot", "xy"],
  ["Tabular", "table"],
  ["Histogram", "histogram"],
]);

/** The pen styles and alignment flags are those of wxWidgets. */
export const PEN_STYLES = new Map<string, LineStyle>([
  ["100", "solid"],
  ["101", "dotted"],
  ["102", "dashed"],
  ["103", "dashed"],
  ["104", "dash-dot"],
]);
export const LEGEND_COLUMNS = new Map([
  ["16", "left"],
  ["32", "right"],
]);
export const LEGEND_ROWS = new Map([
  ["64", "top"],
  ["128", "bottom"],
]);

/** The colours that Snoopy deals out to curves in turn. */
export const CURVE_COLOURS = "#ff0000 #00ff00 #0000ff #c86464 #c8c864 #00c864 #c80064 #c8c800 #c8c8c8 #000000".split(
  " ",
);

/** Looks a table up backwards. */
export function keyOf<Key, Value>(table: ReadonlyMap<Key, Value>, value: Value): Key | undefined {
  return [...table].find(([, each]) => each === value)?.[0];
}
