import { reportFiles } from "../cells/exchange/report-files.ts";
import { outputsOf } from "../cells/graph/once.ts";
import { withOptionsEverywhere } from "../cli/support/everywhere.ts";
import type { WriteFile } from "../cli/support/notebook-files.ts";
import { InputError, type Problem } from "../engine/problem.ts";
import { failureNotes } from "../views/plot/sweep/points.ts";
import { createLoneRunner, createNodeRunner } from "../workers/node.ts";
import type { Runner } from "../workers/runner.ts";
import type { CommonOptions } from "./options.ts";
import type { ReadOptions } from "./read.ts";
import { sourceOf } from "./source.ts";
import { checkOptions, valuesOf } from "./study.ts";

export type RunAllOptions = Omit<CommonOptions, "columns" | "at" | "steps" | "data" | "onProgress"> &
  Pick<ReadOptions, "files">;

export interface Results {
  /** The text of each CSV and SVG file, by its path. */
  readonly files: Record<string, string>;
  /** The PDF and PNG files of figure cells. */
  readonly pictures: Record<string, Uint8Array>;
  /** What was not carried over, the warnings of the runs, and an error for each that has failed. */
  readonly problems: Problem[];
  /** If one was drawn. */
  seed?: number;
}

/** All that a file asks for, as `petribook run --all` writes it. It takes the content, as `read` does. */
export async function runAll(content: Uint8Array | string, options: RunAllOptions = {}): Promise<Results> {
  const { files, set, valueSets, rateSet, threads, signal, ...settings } = options;
  checkOptions(settings, threads);
  const { notebook, losses, reports } = sourceOf(content, files);
  const values = valuesOf(options);
  const results: Results = { files: {}, pictures: {}, problems: [...losses] };
  const tell = (problem: Problem) => void results.problems.push(problem);

  async function addCells(runner: Runner): Promise<void> {
    const { asked, writeWith } = (await import("../cli/support/notebook-files.ts")).filesOf(notebook);
    const flags = {
      ...settings,
      ...((set || valueSets || rateSet) && { set: values.overrides, valueSet: values.valueSets, rateSet }),
    };
    const outputOf = outputsOf(
      withOptionsEverywhere(notebook, flags),
      asked,
      { runner, signal },
      ({ name }, { warnings, error, table }) => {
        for (const { cell, message } of warnings)
          if (cell === name) tell({ severity: "warning", message: `in ${name}: ${message}` });
        for (const message of [...(error ? [error] : []), ...(table?.rows ? failureNotes(table) : [])])
          tell({ severity: "error", message: `in ${name}: ${message}` });
      },
    );
    const write: WriteFile = async ({ name }, file, content) => {
      try {
        const chunks = [...(await content())];
        if (/\.(pdf|png)$/.test(file)) results.pictures[file] = chunks[0] as Uint8Array;
        else
          results.files[file] = chunks
            .map((chunk) => (typeof chunk === "string" ? chunk : new TextDecoder().decode(chunk)))
            .join("");
        return true;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        tell({ severity: "error", message: `in ${name}: ${error.message}` });
        return false;
      }
    };
    await writeWith(write, outputOf, {});
  }

  const runner = threads === 1 && !signal ? createLoneRunner() : createNodeRunner(threads);
  try {
    if (!reports) await addCells(runner);
    const written = reports
      ? reportFiles(reports, { runner, signal, settings, values, tell }, {}, (seed) => (results.seed = seed))
      : [];
    for await (const { path, chunks } of written) results.files[path] = [...chunks].join("");
    return results;
  } finally {
    await runner.close();
  }
}
