import type { Values } from "../../engine/net/values.ts";
import type { LineSpec } from "../../engine/spec/view.ts";
import type { LegendEntry } from "./chart.ts";
import type { Points } from "./paths.ts";

export interface Band {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

export interface Curve extends LineSpec, Pick<LegendEntry, "name" | "label" | "colour" | "faint"> {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly steps?: boolean;
  /** What the line goes through, if that is more than the rows. */
  readonly course?: Points;
  /** It belongs to the second axis. */
  readonly right?: boolean;
  readonly bands?: readonly Band[];
  /** Drawn faintly behind. */
  readonly runs?: readonly { readonly x: Float64Array; readonly y: Float64Array; readonly steps: boolean }[];
  /** It is measured: points with bars of ± `sd`, and no line. */
  readonly points?: {
    readonly symbol: LegendEntry["symbol"];
    readonly bars?: "sd" | "se";
    readonly xErrors?: Float64Array;
  };
  /** Shown after the value on hover. */
  readonly sd?: Float64Array;
  readonly values?: Values;
  /** The legend entry that it shares with other curves. */
  readonly group?: Pick<LegendEntry, "name" | "label" | "colour">;
}
