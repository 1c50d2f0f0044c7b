import type { Intervention } from "../engine/experiment/spec.ts";
import type { Definition } from "../engine/net/define.ts";
import type { Net } from "../engine/net/net.ts";
import type { Values } from "../engine/net/values.ts";
import { InputError } from "../engine/problem.ts";
import type { Scalar } from "../engine/results/scalar.ts";
import type { Table } from "../engine/results/table.ts";
import type { SavedRuns } from "../engine/spec/saved.ts";
import type { SolverSettings } from "../engine/spec/settings.ts";
import type { Column } from "../engine/spec/trace.ts";
import type { ViewSpec } from "../engine/spec/view.ts";
import { isFailedLoad, NOT_LOADED } from "../workers/failed-load.ts";
import type { Progress } from "../workers/runner.ts";

/** What a net is run with. */
export interface Setup {
  readonly values: Values;
  readonly settle?: true | number;
  readonly interventions?: readonly Intervention[];
  readonly definitions?: readonly Definition[];
  /** The names in those that the net does not have. `values` sets them. */
  readonly ownConstants?: readonly string[];
  /** The simulation whose runs it goes on from. Its `ends` are absent until it has them. */
  readonly after?: { readonly cell: string; readonly values: Values; readonly ends?: SavedRuns };
}

/** The kinds of value that travel between cells. A cell asks for one of these, never for a kind of cell. */
export interface Ports {
  readonly net: Net;
  readonly values: Setup;
  readonly settings: SolverSettings;
  readonly table: Table;
  /** What a figure can show, besides a table: a net, or a view of the cell's `sources`. */
  readonly picture: Net | ViewSpec;
  /** Text stands for a choice or a mere bound, and an error for a number that there is no way to have. */
  readonly numbers: ReadonlyMap<string, number | Scalar | string | InputError>;
}

export type Port = keyof Ports;
export type Status = "fresh" | "running" | "stale" | "failed";

export interface Warning {
  /** Where it arose. */
  readonly cell: string;
  readonly message: string;
  /** The one number or column of that cell that it concerns. */
  readonly about?: string;
  /** The numbers of that cell that it does not concern. */
  readonly spares?: readonly string[];
}

/** How far an output can be trusted. Whatever is made from it inherits this. */
export interface Trust {
  /** Unless it is `fresh`, what the ports hold is partial or out of date. */
  readonly status: Status;
  /** Why it is not fresh, naming the cell where that began. */
  readonly reason?: string;
  /** Absent if chance had no part in it. */
  readonly seed?: number;
  readonly warnings: readonly Warning[];
}

/** How a cell's job is going. */
export interface JobStatus {
  readonly progress?: Progress;
  /** In milliseconds. */
  readonly elapsed?: number;
  /** An earlier job's result was stored. */
  readonly cached?: boolean;
  readonly stopped?: boolean;
  /** What it gives was found for other inputs than the present ones. */
  readonly outdated?: boolean;
}

/** What any kind may give. */
export interface Given extends Partial<Ports> {
  /** What its table could hold, if that were asked for. */
  readonly columns?: readonly Column[];
  /** The cell has failed, and no other takes from it, but its element still gets the rest. */
  readonly fault?: InputError;
}

/** What the graph works out for a cell. Its kind may add more, for its own element. */
export interface Output extends Given, Trust, JobStatus {
  /** A fault of the cell itself. */
  readonly error?: string;
  /** The status is that of an input. */
  readonly inherited?: boolean;
}

export function messageOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  if (isFailedLoad(error)) return NOT_LOADED;
  return `Something went wrong: ${error instanceof Error ? error.message : String(error)}`;
}
