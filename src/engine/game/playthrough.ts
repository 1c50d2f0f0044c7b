import type { SimulationSpec } from "../experiment/spec.ts";
import type { Expr } from "../expr/expr.ts";
import type { ArcKind, EventOptions, PlaceKind, TransitionKind } from "../net/net.ts";

export const DEFAULT_GAME_SEED = 1;

interface Instance {
  readonly name: string;
  /** The name of the node in the drawing, which differs in a coloured net. */
  readonly drawn: string;
}

export interface BoardPlace extends Instance {
  readonly kind: PlaceKind;
  readonly fixed: boolean;
  readonly solved?: boolean;
  readonly colour?: string;
}

export interface BoardArc {
  readonly kind: ArcKind;
  readonly place: number;
  readonly weight: Expr;
}

export interface BoardTransition extends Instance {
  readonly kind: TransitionKind;
  /** Such as `x = a, y = b`. */
  readonly binding?: string;
  readonly arcs: readonly BoardArc[];
  readonly condition: Expr;
  /** Its rate as a flow, without the tests that switch it, if it may flow. */
  readonly flow?: Expr;
  readonly fast?: boolean;
  readonly event?: EventOptions;
}

/** An unfolded net, numbered as the engine numbers it. Its formulas read places, constants and time. */
export interface Board {
  readonly places: readonly BoardPlace[];
  readonly transitions: readonly BoardTransition[];
  readonly constants: readonly { readonly name: string; readonly value: number }[];
}

/** How a transition stands. One that runs as a flow never fires, so it is neither of the others. */
export const Mode = { DISABLED: 0, ENABLED: 1, FLOW: 2 } as const;

export interface Timer {
  readonly transition: number;
  readonly since: number;
  readonly due: number;
}

/** The state of the run at one moment. */
export interface Frame {
  readonly time: number;
  /** How many steps of the engine lead here. */
  readonly steps: number;
  readonly marking: readonly number[];
  /** Per transition. */
  readonly modes: readonly number[];
  /** Per transition: its rate, weight or delay, and 0 while it is disabled. */
  readonly values: readonly number[];
  readonly timers: readonly Timer[];
  /** The events that have been set off. One may be here several times. */
  readonly pending: readonly Timer[];
  /** The events whose triggers were true when they were last looked at. */
  readonly spent: readonly number[];
  /** The integral of the hazards, and the value at which it causes a firing; if the algorithm keeps one. */
  readonly hazard?: { readonly integral: number; readonly target: number };
  /** Places that are exactly at a threshold: just above it (1), just below it (−1), or held there by flows (0). */
  readonly edges: readonly { readonly place: number; readonly side: number }[];
}

/** Why a transition fired: by the rules of the run, by hand, or as its script said. */
export type Cause = "firing" | "click" | "script";

export type Happening =
  | { readonly kind: Cause | "miss"; readonly transition: number }
  /** Of an event with a delay; one that is `starved` was due, but lacked the tokens that it takes. */
  | ({ readonly kind: "set off" | "cancelled" | "starved" } & Timer)
  /** Without a place, it is a test of time or of a formula that changed. */
  | { readonly kind: "crossing"; readonly place?: number };

/** `frame` shows what it left, and the frame before that what it found. */
export type GameEvent = Happening & { readonly frame: number };

export const isFiring = (event?: GameEvent): event is GameEvent & { kind: Cause; transition: number } =>
  event?.kind === "firing" || event?.kind === "click" || event?.kind === "script";

/** How a game opens. The names are those of the unfolded net. */
export interface Script {
  /** Takes the place of these places' initial markings. */
  readonly marking?: readonly { readonly name: string; readonly value: number }[];
  /** Transitions that fire first, in this order and in no time, whatever their kinds, rates and priorities. */
  readonly firings?: readonly string[];
}

/** A firing by hand, at a frame's `steps` and `time`. */
export interface Move {
  readonly steps: number;
  readonly time: number;
  readonly transition: number;
}

export interface GameSpec extends SimulationSpec {
  readonly script?: Script;
  readonly moves?: readonly Move[];
}

/** A whole run, as plain data. */
export interface Playthrough {
  readonly board: Board;
  readonly frames: readonly Frame[];
  readonly events: readonly GameEvent[];
  /** Whether the seed makes a difference. */
  readonly random: boolean;
  /** Why it stops before the end. */
  readonly stopped?: string;
}
