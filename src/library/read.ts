import { cellsOf } from "../cells/notebook.ts";
import { modelFileOf } from "../cells/to-model.ts";
import type { ModelFile } from "../formats/model-file.ts";
import { notebooksRead, sourceOf } from "./source.ts";

/** A net with the values and settings that its file stores, as plain data. `losses` names what was not carried over. */
export type Model = Omit<ModelFile, "locate"> & {
  /** The notebook that it was read from, if runs need that. Pass it on as it is. */
  readonly notebook?: object;
};

export interface ReadOptions {
  readonly cell?: string;
  /** The contents of the files that it refers to, by their paths from its folder. */
  readonly files?: Readonly<Record<string, Uint8Array | string>>;
}

/**
 * Reads the content (not the path) of a model, a notebook or an experiment. Of the latter two it gives the model of
 * `cell`, or of the first simulation. Throws an `InputError` for what it cannot read faithfully.
 */
export function read(content: Uint8Array | string, { cell, files }: ReadOptions = {}): Model {
  const { notebook, losses, file } = sourceOf(content, files);
  const { locate: _, ...plain } = file ?? { ...modelFileOf(notebook, cell), losses };
  const model =
    plain.valuesCell === undefined && cellsOf(notebook, "fit").length === 0 ? plain : { ...plain, notebook };
  notebooksRead.set(model, notebook);
  return model;
}
