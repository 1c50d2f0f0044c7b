import { decodeText } from "../formats/decode.ts";
import { readModel } from "../formats/read.ts";
import { notebookFromModel } from "./from-model.ts";
import type { Notebook } from "./notebook.ts";
import { readNotebook } from "./read.ts";
import { isNotebook } from "./recognise.ts";

/** Any file that we read, as a notebook. */
export function notebookFromFile(bytes: Uint8Array, fileName: string): { notebook: Notebook; imported: boolean } {
  const text = decodeText(bytes);
  if (isNotebook(text)) return { notebook: readNotebook(text), imported: false };
  return { notebook: notebookFromModel(readModel(text, fileName)), imported: true };
}
