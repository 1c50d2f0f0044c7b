import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { basename } from "node:path";
import type { Imported } from "../../cells/exchange/imported.ts";
import { notebookFromModel } from "../../cells/from-model.ts";
import type { Notebook } from "../../cells/notebook.ts";
import { notebookTextIn } from "../../cells/recognise.ts";
import { modelFileOf } from "../../cells/to-model.ts";
import { InputError, type Problem } from "../../engine/problem.ts";
import type { Table } from "../../engine/results/table.ts";
import { bundleOrText } from "../../formats/bundle.ts";
import type { ModelFile } from "../../formats/model-file.ts";
import { readModel } from "../../formats/read.ts";
import { refuseIfLarge } from "../../formats/unpack.ts";
import { filesBeside } from "./folder.ts";
import { FileError, systemCause } from "./messages.ts";

/** The FILE of a command. */
export interface Source extends Pick<Imported, "reports"> {
  readonly path: string;
  /** A model file is wrapped in the notebook that the app would make of it. */
  readonly notebook: Notebook;
  /** Present if the file is a model and not a notebook. */
  readonly file?: ModelFile;
  /** What was not carried over in reading it. */
  readonly losses: readonly Problem[];
  /** The files beside it that were read too. */
  readonly parts: readonly string[];
  /** The table of `--data`, which plots show too. */
  readonly data?: { readonly name: string; readonly table: Table };
  /** Adds the line and column, where they are known. */
  readonly locate: (problem: Problem) => Problem;
}

const CHUNK_BYTES = 2 ** 20;

/** In pieces, since a pipe does not tell its size. */
function readBytes(path: string): Uint8Array {
  const descriptor = path === "-" ? 0 : openSync(path, "r");
  try {
    refuseIfLarge(fstatSync(descriptor).size, "The file");
    const chunks: Buffer[] = [];
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let size = 0, count = readSync(descriptor, buffer); count > 0; count = readSync(descriptor, buffer)) {
      size += count;
      refuseIfLarge(size, "The file");
      chunks.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(descriptor);
  }
}

export function bytesOf(path: string): Uint8Array {
  try {
    return readBytes(path);
  } catch (error) {
    throw systemCause(error) ? new InputError(`Cannot read it: ${systemCause(error)}`) : error;
  }
}

async function loadSource(path: string): Promise<Source> {
  const bytes = bytesOf(path);
  const parts: string[] = [];
  const files = filesBeside(path, (part) => parts.push(part));
  const found = bundleOrText(bytes, basename(path), files);
  const unlocated = { path, parts, locate: (problem: Problem) => problem };
  if (typeof found !== "string") {
    const { openBundle } = await import("../../cells/exchange/open.ts");
    return { ...unlocated, ...openBundle(found, path === "-" ? "" : path) };
  }
  const json = notebookTextIn(found);
  if (json !== undefined) {
    // The schema takes long to load, and most runs are of model files.
    const { readNotebook } = await import("../../cells/read.ts");
    return { ...unlocated, notebook: readNotebook(json), losses: [] };
  }
  const file = readModel(bytes, basename(path), files);
  const locate = (problem: Problem) => (problem.line === undefined && file.locate ? file.locate(problem) : problem);
  return { path, parts, notebook: notebookFromModel(file), file, losses: file.losses, locate };
}

/** Reads a file and works on it. Any input error is blamed on the file, with its line and column. */
export async function withSource<T>(path: string, work: (source: Source) => T | Promise<T>): Promise<T> {
  let source: Source | undefined;
  try {
    source = await loadSource(path);
    return await work(source);
  } catch (error) {
    throw error instanceof InputError ? new FileError(path, source?.locate(error.problem) ?? error.problem) : error;
  }
}

/** The model that a cell uses, with its values and settings; without a name, the file's own or its first. */
export function modelOf({ notebook, file, losses }: Source, cell?: string): ModelFile {
  return file && cell === undefined ? file : { ...modelFileOf(notebook, cell), losses };
}
