import type { LegendPosition } from "../../engine/spec/view.ts";

export const LETTERINGS = ["upper", "lower", "none"] as const;
export const Y_SHARINGS = ["rows", "all"] as const;

/** A panel shows its cell's picture. The labels that it has replace that picture's own. */
export interface PanelSpec {
  readonly cell: string;
  /** Which one, of a cell that has several. */
  readonly picture?: string;
  /** How many columns it covers. */
  readonly span?: number;
  readonly title?: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly legend?: LegendPosition;
  /** For the legend's entries. */
  readonly names?: readonly { readonly name: string; readonly label: string }[];
}

export interface FigureSpec {
  readonly panels: readonly PanelSpec[];
  /** In millimetres. */
  readonly width?: number;
  /** Of a plot's frame, in millimetres; it follows the width if absent. */
  readonly height?: number;
  /** In points. */
  readonly typeSize?: number;
  readonly columns?: number;
  readonly letters?: (typeof LETTERINGS)[number];
  /** Plots against the same thing cover the same range of it. */
  readonly shareX?: boolean;
  readonly shareY?: (typeof Y_SHARINGS)[number];
  /** The plots' notes stand at the foot; true if absent. Warnings always do. */
  readonly notes?: boolean;
  /** Of a bitmap. */
  readonly dpi?: number;
}

/** The least, the usual and the greatest of each. */
export const SIZES = {
  width: { min: 30, usual: 180, max: 1200 },
  height: { min: 10, usual: undefined, max: 600 },
  typeSize: { min: 4, usual: 8, max: 48 },
  columns: { min: 1, usual: 2, max: 8 },
  dpi: { min: 30, usual: 300, max: 2400 },
} as const;

/** A file may hold any number. */
export function sizeOf<Name extends keyof typeof SIZES>(spec: FigureSpec, name: Name) {
  const { min, usual, max } = SIZES[name];
  const size = spec[name];
  return size === undefined ? (usual as (typeof SIZES)[Name]["usual"]) : Math.min(max, Math.max(min, size));
}

export function letterOf(index: number, { letters = "upper" }: FigureSpec): string {
  const letter = String.fromCharCode(65 + (index % 26)).repeat(1 + Math.floor(index / 26));
  return letters === "lower" ? letter.toLowerCase() : letter;
}
