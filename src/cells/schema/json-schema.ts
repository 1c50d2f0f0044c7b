import * as z from "zod/mini";
import { notebookSchema } from "./notebook.ts";

/** The notebook format as JSON Schema, for editors and other programs. */
export function notebookJsonSchema(): object {
  return { title: "Petribook notebook", ...z.toJSONSchema(notebookSchema) };
}
