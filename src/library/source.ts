import type { Imported } from "../cells/exchange/imported.ts";
import { openBundle } from "../cells/exchange/open.ts";
import { notebookFromModel } from "../cells/from-model.ts";
import type { Notebook } from "../cells/notebook.ts";
import { readNotebook } from "../cells/read.ts";
import { notebookTextIn } from "../cells/recognise.ts";
import { bundleOrText } from "../formats/bundle.ts";
import { filesGiven } from "../formats/files.ts";
import { readModel } from "../formats/read.ts";

/** The notebook of a file of any kind. */
export function sourceOf(
  content: Uint8Array | string,
  beside: Readonly<Record<string, Uint8Array | string>> = {},
): Imported {
  const files = filesGiven(Object.entries(beside));
  const found = bundleOrText(content, "", files);
  if (typeof found !== "string") return openBundle(found);
  const json = notebookTextIn(found);
  if (json !== undefined) return { notebook: readNotebook(json), losses: [], isStored: true };
  const file = readModel(content, "", files);
  return { notebook: notebookFromModel(file), file, losses: file.losses };
}

/** The notebook that each model was read from. A copy that the caller has changed has none. */
export const notebooksRead = new WeakMap<object, Notebook>();
