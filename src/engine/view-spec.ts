export interface Axis {
  readonly label?: string;
  readonly min?: number;
  readonly max?: number;
  readonly log?: boolean;
}

export interface CurveStyle {
  /** A column's name. */
  readonly name: string;
  /** `#rrggbb`. */
  readonly colour?: string;
  readonly width?: number;
  readonly line?: "solid" | "dashed" | "dotted" | "dash-dot";
}

/** Which columns a view shows: those listed, in this order, and then those that match. Every place if neither is given. */
export interface Selection {
  readonly names?: readonly string[];
  /** A regular expression, found anywhere in a name. */
  readonly pattern?: string;
  readonly invert?: boolean;
  /** What the pattern is tried on; places and observers if absent. */
  readonly nodes?: "places" | "transitions" | "observers";
  /** For coloured nodes; folded if absent. */
  readonly colours?: "folded" | "unfolded" | "both";
}

/** How results are shown, as plain data. */
export interface ViewSpec {
  readonly viewer: "xy" | "table" | "histogram" | "heatmap";
  readonly title?: string;
  readonly selection: Selection;
  readonly curves?: readonly CurveStyle[];
  /** The column on the X axis; time if absent. */
  readonly xColumn?: string;
  readonly x?: Axis;
  readonly y?: Axis;
  readonly legend?: "top" | "bottom" | "left" | "right" | "none";
  readonly marks?: "lines" | "symbols" | "both";
}
