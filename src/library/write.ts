import { archiveOf, sedmlOf } from "../cells/exchange/export.ts";
import { notebookFromModel } from "../cells/from-model.ts";
import { petabOf } from "../cells/petab/export.ts";
import { lossOf } from "../engine/convert/losses.ts";
import { InputError } from "../engine/problem.ts";
import type { Result } from "../engine/results/result.ts";
import type { SweepResult } from "../engine/results/sweep.ts";
import { tableOf } from "../engine/results/table.ts";
import { type CsvOptions, tableCsv } from "../formats/csv/write.ts";
import type { Written } from "../formats/model-file.ts";
import { type WrittenProblem, zipped } from "../formats/petab/write.ts";
import { writerFor } from "../formats/write.ts";
import { EXPORTS, exportModel } from "../views/export.ts";
import { createLoneRunner } from "../workers/node.ts";
import type { Model } from "./read.ts";
import { notebooksRead } from "./source.ts";
import { notebookOf } from "./study.ts";

/** The fit of a model's notebook as the files of a PEtab problem: the first fit, unless `cell` names one. */
export function write(model: Model, format: "petab", options?: { readonly cell?: string }): Promise<WrittenProblem>;
/** The notebook that a model was read from, as a COMBINE archive or as SED-ML: its `files`, and their zip as `bytes`. */
export function write(
  model: Model,
  format: "omex" | "sedml" | `${string}.${"omex" | "sedml"}`,
): Promise<WrittenProblem & { readonly bytes: Uint8Array }>;
/** A model in a format given by its name or by a file name. `losses` names what the format cannot hold. */
export function write(model: Model, format: string): Promise<Written>;
/** A result as the CSV that the command writes. */
export function write(result: Result | SweepResult, format: "csv", options?: CsvOptions): Promise<Written>;
export async function write(
  data: Model | Result | SweepResult,
  format: string,
  options?: CsvOptions & { readonly cell?: string },
): Promise<Written | WrittenProblem> {
  if (!("net" in data)) {
    if (format !== "csv") throw new InputError(`A result can be written as csv, but not as ${format}`);
    return { text: [...tableCsv(tableOf(data), options)].join(""), losses: [] };
  }
  if (format === "petab") {
    const runner = createLoneRunner();
    return petabOf(notebookOf(data), options?.cell, runner).finally(() => runner.close());
  }
  if (/(^|\.)(omex|sedml)$/i.test(format)) return writeExperiment(data, /omex$/i.test(format));
  const { writer, extension } = writerFor(format, EXPORTS);
  return exportModel(data, writer, extension);
}

async function writeExperiment(model: Model, isArchive: boolean) {
  const whole = notebooksRead.get(model);
  const notebook = whole ?? notebookFromModel(model);
  const runner = createLoneRunner();
  const writing = isArchive ? archiveOf(notebook, runner) : sedmlOf(notebook, "experiment", runner);
  const { files, losses } = await writing.finally(() => runner.close());
  const left = !whole && model.valuesCell ? [model.valuesCell] : [];
  const all = [...lossOf("A changed model is written without the protocol and the start of", left), ...losses];
  return { files, losses: all, bytes: zipped({ files, losses }) };
}
