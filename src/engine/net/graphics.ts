// Drawing only: nothing here changes what a net means. Units are Snoopy's; y grows downwards.

/** The width and height of a node that has no size of its own. */
export const NODE_SIZE = 20;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where a label's centre sits, relative to its node's centre or its arc's middle. */
export interface Label {
  readonly dx?: number;
  readonly dy?: number;
  /** If absent, the default for this kind of label. */
  readonly shown?: boolean;
}

export type NodeLabel = "name" | "marking" | "rate" | "guard" | "colourSet" | "comment";

interface OnPage extends Point {
  /** The id of the subnet it is drawn in; the top page if absent. */
  readonly page?: number;
}

export interface NodeGraphic extends OnPage {
  readonly width?: number;
  readonly height?: number;
  /** `#rrggbb`; the theme's colours if absent. */
  readonly pen?: string;
  readonly brush?: string;
  readonly labels?: Readonly<Partial<Record<NodeLabel, Label>>>;
}

/** An arc whose ends lie on different pages is drawn to the coarse node that holds the inner end. */
export interface ArcGraphic {
  /** Which of a logical node's graphics the arc touches; the first if absent. */
  readonly placeCopy?: number;
  readonly transitionCopy?: number;
  /** In the arc's direction, without its ends. */
  readonly bends?: readonly Point[];
  readonly spline?: boolean;
  readonly pen?: string;
  readonly label?: Label;
}

/** A coarse node and the page it owns. */
export interface Subnet extends NodeGraphic {
  readonly id: number;
  readonly name: string;
  readonly kind: "place" | "transition";
  readonly comment?: string;
}

export interface Note extends OnPage {
  readonly text: string;
  /** The colour of its frame, if it has one. */
  readonly pen?: string;
}
