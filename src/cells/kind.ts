import type { SimulationSpec } from "../engine/experiment/spec.ts";
import type { Derived } from "../engine/experiment/vetting.ts";
import type { Question } from "../engine/game/question.ts";
import type { Values } from "../engine/net/values.ts";
import type { Measure } from "../engine/results/measure.ts";
import type { SweepPlan } from "../engine/results/sweep.ts";
import type { ViewSpec } from "../engine/spec/view.ts";
import type { Shape } from "../formats/schema/shape.ts";
import type { Progress, Runner, SimulateOptions } from "../workers/runner.ts";
import type { Given, Output, Port, Ports, Warning } from "./output.ts";
import type { SchemaParts } from "./schema/parts.ts";

export interface Named<Name extends string = string> {
  readonly kind: Name;
  /** Unique in the notebook. Cells refer to each other by it. */
  readonly name: string;
}

/** What a script asks of a run, in place of what views would. */
export type Script = Pick<SimulationSpec & Derived, "columns" | "formulas"> &
  Pick<SimulateOptions, "keep" | "onFiring">;

/** What is asked of a cell, so that it need work out no more. */
export interface Want {
  /** Any one of them will do. */
  readonly ports: readonly Port[];
  readonly view?: ViewSpec;
  /** A column or a number that is quoted. */
  readonly name?: string;
  readonly script?: (spec: SimulationSpec) => Script | Promise<Script>;
}

/** Whether a warning bears on what is asked of its cell. */
export const concerns = ({ about, spares }: Warning, { name, view }: Omit<Want, "ports">): boolean => {
  if (about === undefined) return name === undefined || !spares?.includes(name);
  return view ? about === view.xColumn || (view.selection.names?.includes(about) ?? true) : (name ?? about) === about;
};

export interface Ref extends Want {
  readonly cell: string;
}

/** A field that holds the names of other cells. Its picker reads as a phrase: "of model with values by solver". */
export interface Slot<C> {
  readonly field: keyof C & string;
  readonly port: Port;
  readonly label: string;
  readonly before: string;
  /** What stands for no cell, if the field may be absent. */
  readonly none?: string;
  readonly many?: boolean;
  /** A new cell leaves it empty. */
  readonly byChoice?: boolean;
  /** A new cell takes only a cell of this kind. */
  readonly firstKind?: string;
  view?(cell: C): ViewSpec;
}

export interface Inputs {
  /** What the cells downstream ask of this one. */
  readonly wants: readonly Want[];
  /** That of the chance upstream. */
  readonly seed?: number;
  /** The cell's own, if its kind draws one. */
  readonly drawnSeed?: number;
  /** Throws an `InputError` if no cell of that name gives one of these ports. */
  output(cell: string, ...ports: Port[]): Output;
  /** The same, and it ends the evaluation if that cell has failed. */
  take<P extends Port>(port: P, cell: string): Ports[P];
}

/** Follows the renames of one edit of a net through whatever names its elements. */
export interface Renamer {
  /** Whether the names that this cell gives are the net's. */
  follows(cell: string): boolean;
  /** Whether it has a net or data of its own, in which the old names may live on. */
  hasOtherNames(cell: string): boolean;
  column(name: string): string;
  formula(text: string): string;
  /** A measure's name, such as `max(A)`, or else a column, a constant or a group of constants. */
  label(name: string): string;
  values(values: Values): Values;
  measure(measure: Measure): Measure;
  plan(plan: SweepPlan): SweepPlan;
  question(question: Question): Question;
  view(view: ViewSpec): ViewSpec;
}

export interface JobContext<Found> {
  readonly runner: Runner;
  readonly signal?: AbortSignal;
  /** For when neither the settings nor the inputs have one. Without it, the runner draws one. */
  readonly seed?: number;
  /** What the last job with this key found. */
  readonly earlier?: Found;
  readonly onProgress?: (progress: Progress) => void;
  /** Absent if nobody looks. */
  readonly onPartial?: (found: Partial<Found>) => void;
}

/** What a job adds to the trust in its inputs. */
export interface Verdict {
  readonly seed?: number;
  readonly warnings?: readonly (string | Omit<Warning, "cell">)[];
  readonly error?: string;
  /** Another try might go better, so it is not stored. */
  readonly unsound?: boolean;
}

/** Work that takes time. It runs once all inputs are fresh. `Found` is plain data, and is stored by the key. */
export interface Job<Out = Given, Found extends object = object> {
  /** Equal exactly when the numbers must be. It is not asked for while inputs are provisional. */
  key(): string;
  /** It waits for a click. */
  readonly manual?: boolean;
  /** Whether that has, or is going to have, all that is wanted. */
  serves(found: Partial<Found>): boolean;
  /** A quick first part, which waits for no click. */
  prepare?(context: JobContext<Found>): Promise<Partial<Found>>;
  run(context: JobContext<Found>, prepared: Partial<Found>): Promise<Found>;
  /** `found` may be empty, partial, or left by an earlier job. */
  give(found: Partial<Found>): Out;
  judge?(found: Partial<Found>): Verdict;
}

export const isJob = (made: Given | Job): made is Job => "run" in made;

/** All that the notebook knows of a kind of cell. `Shown` is what it works out for its own element. */
export interface Kind<C extends Named, Gives extends Port = never, Shown = unknown> {
  readonly label: string;
  readonly hint: string;
  /** A new cell, before it is named and connected. */
  readonly blank: Omit<C, keyof Named>;
  /** It is handed its parts, so that a command that reads no notebook need not load them. */
  schema(parts: SchemaParts): Shape<Omit<C, keyof Named>>;
  /** With the words that a picker puts before the cell's name. New cells are connected to the first port only. */
  readonly gives: { readonly [P in Gives]: string };
  /** It keeps a `seed`, which is drawn when it is made and at each Run again. */
  readonly drawsSeed?: boolean;
  readonly slots: readonly Slot<C>[];
  /** References that stand in no slot. */
  readonly mentions?: { refs(cell: C): Ref[]; retarget(cell: C, from: string, to: string): C };
  rename(cell: C, renamer: Renamer): C;
  /** A job's ports may stay empty until it has found something. A fault is thrown, or given with what is needed to mend it. */
  evaluate(
    cell: C,
    inputs: Inputs,
  ): (Pick<Ports, Gives> & Pick<Given, "fault"> & Shown) | Job<Partial<Pick<Ports, Gives>> & Shown>;
}

export const isWanted = (port: Port, { wants }: Inputs): boolean => wants.some(({ ports }) => ports.includes(port));
