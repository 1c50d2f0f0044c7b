import type { Question } from "../engine/game/question.ts";
import type { Net } from "../engine/net/net.ts";
import type { Values } from "../engine/net/values.ts";
import type { Problem } from "../engine/problem.ts";
import type { SweepPlan } from "../engine/results/sweep.ts";
import type { SolverSettings } from "../engine/spec/settings.ts";
import type { ViewSpec } from "../engine/spec/view.ts";
import { FORMAT_VERSION } from "./migrate.ts";

interface Named<Kind> {
  readonly kind: Kind;
  /** Unique in the notebook. Cells refer to each other by it. */
  readonly name: string;
}

/** Markdown with TeX and live values. */
export interface TextCell extends Named<"text"> {
  readonly text: string;
}

export type LogEntry = Pick<Problem, "severity" | "message">;

export interface ModelCell extends Named<"model"> {
  readonly net: Net;
  /** What imports and conversions could not carry over. */
  readonly log?: readonly LogEntry[];
  /** ANDL or CANDL that was typed, and has not become the net because it cannot be read yet. */
  readonly draft?: string;
}

/** The range of the slider for a constant or an initial marking. */
export interface Slider {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly log?: boolean;
}

export interface ValuesCell extends Named<"values"> {
  readonly model: string;
  readonly values: Values;
  readonly sliders?: readonly Slider[];
}

export interface SolverCell extends Named<"solver"> {
  /** Whatever is absent has its default. */
  readonly settings: Partial<SolverSettings>;
}

/** A model and the numbers to take it with: its `Main` values if no values cell is named. */
export interface ModelInputs {
  readonly model: string;
  readonly values?: string;
}

export interface SpecInputs extends ModelInputs {
  readonly solver?: string;
}

interface RunInputs extends SpecInputs {
  /** Wait for a click instead of running at every change. */
  readonly manual?: boolean;
}

export interface SimulationCell extends Named<"simulation">, RunInputs {}

export interface SweepCell extends Named<"sweep">, RunInputs {
  readonly plan: SweepPlan;
  readonly view: ViewSpec;
}

export interface ViewCell extends Named<"view"> {
  /** Simulations or sweeps. */
  readonly sources: readonly string[];
  readonly view: ViewSpec;
}

/** The token game, and its question if it is an exercise. */
export interface GameCell extends Named<"game">, SpecInputs {
  readonly question?: Question;
}

export const ANALYSES = ["invariants", "states", "equations", "advice"] as const;

export interface AnalysisCell extends Named<"analysis">, SpecInputs {
  /** The one on show; the first if absent. */
  readonly analysis?: (typeof ANALYSES)[number];
  /** The most states to visit. */
  readonly stateLimit?: number;
}

export type Cell =
  TextCell | ModelCell | ValuesCell | SolverCell | SimulationCell | SweepCell | ViewCell | GameCell | AnalysisCell;
export type CellKind = Cell["kind"];
export type CellOf<Kind extends CellKind> = Extract<Cell, { kind: Kind }>;
export type RunCell = SimulationCell | SweepCell;

/** A notebook as it is stored: plain, immutable data, with no code and no results. */
export interface Notebook {
  /** Lets a text editor find the JSON Schema. */
  readonly $schema?: string;
  readonly format: "petribook";
  readonly version: number;
  readonly title: string;
  readonly cells: readonly Cell[];
}

export function createNotebook(title: string, cells: readonly Cell[] = []): Notebook {
  return { format: "petribook", version: FORMAT_VERSION, title, cells };
}

export function cellsOf<Kind extends CellKind>(notebook: Notebook, ...kinds: readonly Kind[]): CellOf<Kind>[] {
  return notebook.cells.filter((cell): cell is CellOf<Kind> => kinds.includes(cell.kind as Kind));
}
