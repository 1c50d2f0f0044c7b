// Rewrites the published JSON Schema from the one that the reader uses.
import { writeFileSync } from "node:fs";
import { notebookJsonSchema } from "../src/cells/schema/json-schema.ts";

writeFileSync("docs/notebook.schema.json", `${JSON.stringify(notebookJsonSchema())}\n`);
