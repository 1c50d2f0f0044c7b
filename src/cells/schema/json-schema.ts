import * as z from "zod/mini";
import { graphicSchema, labelSchema, netSchema } from "../../formats/schema/net.ts";
import { notebookSchema } from "./notebook.ts";
import { viewSchema } from "./view.ts";

const DEFINITIONS = { net: netSchema, graphic: graphicSchema, label: labelSchema, view: viewSchema };

/** The notebook format as JSON Schema, for editors and other programs. */
export function notebookJsonSchema(): object {
  const metadata = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(DEFINITIONS)) metadata.add(schema, { id });
  return { title: "Petribook notebook", ...z.toJSONSchema(notebookSchema, { metadata }) };
}
