import type { Values } from "../../engine/net/values.ts";
import type { Problem } from "../../engine/problem.ts";
import type { Result } from "../../engine/results/result.ts";
import type { SolverSettings } from "../../engine/spec/settings.ts";
import type { ModelFile } from "../../formats/model-file.ts";
import type { JobContext } from "../kind.ts";
import type { Notebook } from "../notebook.ts";

/** A table that a file asks to have written. */
export interface Report {
  /** As the file gives it, and so not yet safe. */
  readonly path: string;
  readonly rows: Iterable<readonly (string | number)[]>;
  readonly separator?: string;
}

export interface ReportContext extends Pick<JobContext<object>, "runner" | "signal" | "onProgress"> {
  /** These hold for every run, over what the file says. */
  readonly settings: Partial<SolverSettings>;
  readonly values: Values;
  /** For runs that have none. It is asked for only if chance has a part. */
  seed(): number;
  tell(problem: Problem): void;
}

/** The notebook that was made of a file and those that it refers to. */
export interface Imported {
  readonly notebook: Notebook;
  readonly losses: readonly Problem[];
  /** The notebook was found whole. */
  readonly isStored?: boolean;
  /** If there was only a model. */
  readonly file?: ModelFile;
  /** Present if the file names its own outputs. They are worked out from the file, whatever a notebook can show of them. */
  readonly reports?: (context: ReportContext) => AsyncIterable<Report>;
}

export function tellWarnings({ warnings }: Result, where: string, { tell }: ReportContext): void {
  for (const { message } of warnings) tell({ severity: "warning", message: `in ${where}: ${message}` });
}
