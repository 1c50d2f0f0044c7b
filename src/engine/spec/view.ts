export const VIEWERS = ["xy", "table", "histogram", "heatmap", "survival"] as const;
export const LINE_STYLES = ["solid", "dashed", "dotted", "dash-dot"] as const;
export const MARK_STYLES = ["lines", "symbols", "both"] as const;
export const LEGEND_POSITIONS = [
  "top-left",
  "top",
  "top-right",
  "left",
  "centre",
  "right",
  "bottom-left",
  "bottom",
  "bottom-right",
  "none",
] as const;
export const LEGEND_ORDERS = ["selection", "ascending", "descending"] as const;
export const SPREADS = ["sd", "quantiles", "none"] as const;
export const NODE_CLASSES = ["places", "transitions", "observers", "all"] as const;
export const FOLDINGS = ["folded", "unfolded", "both"] as const;
export const SWEEP_DISPLAYS = ["curves", "response", "heatmap", "sensitivity", "survival", "table"] as const;

export type LineStyle = (typeof LINE_STYLES)[number];
export type LegendPosition = (typeof LEGEND_POSITIONS)[number];
export type SweepDisplay = (typeof SWEEP_DISPLAYS)[number];

export interface Axis {
  /** The empty label hides it. */
  readonly label?: string;
  /** An end that is absent follows the data. */
  readonly min?: number;
  readonly max?: number;
  readonly log?: boolean;
}

export interface LineSpec {
  /** In pixels. */
  readonly width?: number;
  readonly line?: LineStyle;
  readonly marks?: (typeof MARK_STYLES)[number];
}

export interface CurveStyle extends LineSpec {
  /** A column's name, or that of any other entry in the legend. */
  readonly name: string;
  /** What the legend calls it. */
  readonly label?: string;
  readonly axis?: "right";
  /** `#rrggbb`. */
  readonly colour?: string;
}

/** Which columns a view shows: those listed, in this order, and then those that match. Every place if neither is given. */
export interface Selection {
  readonly names?: readonly string[];
  /** A regular expression, found anywhere in a name. */
  readonly pattern?: string;
  /** The names that the pattern replaced, which come back when it is erased. */
  readonly earlier?: readonly string[];
  readonly invert?: boolean;
  /** What the pattern is tried on; places and observers if absent. */
  readonly nodes?: (typeof NODE_CLASSES)[number];
  /** For coloured nodes; if absent, folded, except where a small net shows all its places. */
  readonly colours?: (typeof FOLDINGS)[number];
}

export interface HistogramSpec {
  /** What is counted: the rows of the mean (the default), or the runs at the view's `time`. */
  readonly over?: "time" | "runs";
  /** Chosen from the data if absent. */
  readonly binWidth?: number;
  /** The percentage of a bin that its bars fill; 90 if absent. */
  readonly barWidth?: number;
  readonly frequency?: "count" | "percent";
  /** Over runs: also draw the solution of the master equation. */
  readonly exact?: boolean;
}

/** Each choice that is absent follows from the sweep. */
export interface SweepViewSpec {
  readonly display?: SweepDisplay;
  /** A measure's name. */
  readonly measure?: string;
  /** Names of what is varied. */
  readonly x?: string;
  readonly y?: string;
}

/** A value that a run was made with, as text. */
export interface Condition {
  readonly name: string;
  readonly value: string;
}

/** Curves that were frozen, to compare later ones with. */
export interface Reference {
  /** That of its entry in the legend. */
  readonly name: string;
  readonly conditions: readonly Condition[];
  readonly xColumn?: string;
  readonly curves: readonly {
    readonly name: string;
    /** The cell that gave it, if the view had several. */
    readonly source?: string;
    /** Numbers with spaces between them. */
    readonly x: string;
    readonly y: string;
    readonly steps?: boolean;
  }[];
}

/** How results are shown, as plain data. Its width, line and marks hold for every curve that has none of its own. */
export interface ViewSpec extends LineSpec {
  readonly viewer: (typeof VIEWERS)[number];
  readonly title?: string;
  readonly selection: Selection;
  readonly curves?: readonly CurveStyle[];
  /** The column on the X axis; time if absent. */
  readonly xColumn?: string;
  readonly x?: Axis;
  readonly y?: Axis;
  /** The axis on the right. */
  readonly y2?: Axis;
  /** The colour scale of a heat map. */
  readonly z?: Axis;
  readonly legend?: LegendPosition;
  readonly legendOrder?: (typeof LEGEND_ORDERS)[number];
  /** The legend uses the display names that the net has; true if absent. */
  readonly displayNames?: boolean;
  readonly references?: readonly Reference[];
  /** The band around a mean over runs; `sd` if absent. */
  readonly spread?: (typeof SPREADS)[number];
  /** How many single runs to draw behind the mean. */
  readonly singleRuns?: number;
  /** Draw one run of a discrete place in steps; true if absent. */
  readonly steps?: boolean;
  /** Mark the first run's firings below the plot. */
  readonly firings?: boolean;
  /** Show when `dynamic` ran each transition in which regime; true if absent. */
  readonly partition?: boolean;
  /** Mark the steps of a protocol; true if absent. */
  readonly protocol?: boolean;
  readonly histogram?: HistogramSpec;
  /** The moment that a heat map or a histogram over runs shows; the end if absent. */
  readonly time?: number;
  /** The moments that the heat map of a grid shows side by side, in the place of `time`. */
  readonly snapshots?: readonly number[];
  /** Takes the place of `viewer` when the source is a sweep. */
  readonly sweep?: SweepViewSpec;
}

export const DEFAULT_VIEW: ViewSpec = { viewer: "xy", selection: {} };
