import type { Point } from "../../engine/net/graphics.ts";

/** What a layout method sees of a net: node sizes with their labels, and one link per connected pair. */
export interface Graph {
  readonly sizes: readonly { readonly width: number; readonly height: number }[];
  readonly links: readonly (readonly [number, number])[];
}

export interface Arrangement {
  readonly centres: readonly Point[];
  /** Per link. */
  readonly bends?: readonly (readonly Point[])[];
}
