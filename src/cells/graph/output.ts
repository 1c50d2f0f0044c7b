import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import type { Net } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import { InputError } from "../../engine/problem.ts";
import type { Result } from "../../engine/results/result.ts";
import type { SweepResult } from "../../engine/results/sweep.ts";
import type { Column } from "../../engine/spec/trace.ts";
import type { Progress } from "../../workers/runner.ts";

export type Status = "fresh" | "running" | "stale" | "failed";
export type Outcome = { readonly result: Result } | { readonly sweep: SweepResult };

export interface RunState {
  readonly status: Status;
  readonly error?: string;
  /** Unless the status is `fresh`, it is partial or out of date. */
  readonly outcome?: Outcome;
  /** Those that could be recorded. */
  readonly columns?: readonly Column[];
  readonly progress?: Progress;
  /** Milliseconds that the run has taken. */
  readonly elapsed?: number;
  /** The outcome was stored by an earlier run. */
  readonly cached?: boolean;
  readonly stopped?: boolean;
}

/** What the graph works out for a cell. Each kind has the parts that apply to it. */
export interface CellOutput extends RunState {
  readonly model?: { readonly net: Net; readonly values: Values };
  /** What a game or an analysis works on. */
  readonly spec?: SimulationSpec;
  readonly sources?: readonly (Outcome & { readonly name: string })[];
  /** Why a view is stale. */
  readonly reason?: string;
  /** A text's live values, by their source. */
  readonly live?: ReadonlyMap<string, number | string | InputError>;
}

export function messageOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  return `Something went wrong: ${error instanceof Error ? error.message : String(error)}`;
}
