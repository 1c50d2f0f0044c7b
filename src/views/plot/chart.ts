import type { Markish } from "@observablehq/plot";
import type { Values } from "../../engine/net/values.ts";
import type { LineStyle } from "../../engine/spec/view.ts";
import type { Sheet } from "./sheet.ts";
import type { Theme } from "./theme.ts";

export type Range = readonly [low: number, high: number];

export interface Scale {
  readonly label: string;
  readonly domain: Range;
  readonly log?: boolean;
  /** Ticks fall on whole numbers only. */
  readonly whole?: boolean;
  /** The names of the positions 0, 1, 2 and so on, which replace the numbers. */
  readonly categories?: readonly string[];
  /** It runs from the top down. */
  readonly reverse?: boolean;
}

export interface Projection {
  (value: number): number;
  invert(pixel: number): number;
}

/** Where the data is drawn, in the figure's pixels. */
export interface Frame {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  readonly x: Projection;
  readonly y: Projection;
  readonly y2?: Projection;
}

export const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star", "wye"] as const;

export interface LegendEntry {
  readonly name: string;
  /** What it reads, if not its name. */
  readonly label?: string;
  readonly colour: string;
  readonly faint?: boolean;
  /** With neither a line nor a symbol, the swatch is a block. */
  readonly line?: LineStyle;
  readonly symbol?: (typeof SYMBOLS)[number];
  readonly hidden?: boolean;
}

/** A legend for colours that stand for numbers. */
export interface Ramp {
  readonly scale: Scale;
  colour(fraction: number): string;
}

/** A strip below the time axis. A span of no length is a tick. */
export interface Lane {
  readonly name: string;
  readonly spans: readonly { readonly from: number; readonly to: number; readonly colour: string }[];
}

/** What is under the pointer. Positions are in pixels. */
export interface Reading {
  readonly heading: string;
  readonly rows: readonly { readonly name: string; readonly text: string; readonly colour?: string }[];
  readonly dots?: readonly { readonly x: number; readonly y: number; readonly colour: string }[];
  readonly rule?: number;
  readonly box?: { readonly x: Range; readonly y: Range };
  /** The values of a sweep's point, which a click adopts. */
  readonly values?: Values;
  /** What a click does with them instead. */
  readonly click?: string;
}

/** What a viewer makes of results: everything but the layout. */
export interface Chart {
  readonly x: Scale;
  readonly y: Scale;
  /** A second axis, on the right. */
  readonly y2?: Scale;
  marks(frame: Frame): Markish[];
  read(x: number, y: number, frame: Frame): Reading | undefined;
  readonly legend?: readonly LegendEntry[];
  readonly ramp?: Ramp;
  /** X is time, so a protocol's steps can be marked on it. */
  readonly overTime?: boolean;
  /** How many pixels its marks need above the frame. */
  headroom?(span: Pick<Frame, "left" | "right" | "x">): number;
  readonly lanes?: readonly Lane[];
  /** Sentences below the plot: what a band means, and what was left out. */
  readonly notes: readonly string[];
  /** Which axis has grid lines; `y` if absent. */
  readonly grid?: "x" | "y" | "none";
  /** The frame's width over its height, where cells should be square. */
  readonly aspect?: number;
  /** The frame's height, where it follows from the number of rows. */
  readonly height?: number;
  /** Brushing it would show nothing new. */
  readonly fixed?: boolean;
  /** The numbers drawn, where they are not simply the chosen columns. */
  readonly table?: Sheet;
}

export interface ChartOptions {
  readonly theme: Theme;
  /** Of the whole figure, in pixels. */
  readonly width: number;
  /** Legend entries that are switched off. */
  readonly hidden?: ReadonlySet<string>;
}

/** The class of the marks that belong to a legend entry. */
export const entryClass = (index: number) => `entry-${index}`;
