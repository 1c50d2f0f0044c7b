import { decodeText } from "../formats/decode.ts";
import { refuseIfLarge } from "../formats/unpack.ts";
import { notebookFromModel } from "./from-model.ts";
import type { Notebook } from "./notebook.ts";
import { readNotebook } from "./read.ts";
import { notebookTextIn } from "./recognise.ts";

/** Any file that we read, as a notebook. */
export async function notebookFromFile(file: File): Promise<{ notebook: Notebook; imported: boolean }> {
  refuseIfLarge(file.size, "The file");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = decodeText(bytes);
  const json = notebookTextIn(text);
  if (json !== undefined) return { notebook: readNotebook(json), imported: json !== text };
  const { readModel } = await import("../formats/read.ts");
  return { notebook: notebookFromModel(readModel(bytes, file.name)), imported: true };
}
