import * as z from "zod/mini";
import { maybeFlag, maybeList, maybeText, objectOf } from "../../formats/schema/shape.ts";
import { CELL_KINDS, type Cell } from "../kinds/index.ts";
import type { Placement } from "../layout.ts";
import { FORMAT_VERSION } from "../migrate.ts";
import type { Notebook } from "../notebook.ts";
import { SCHEMA_PARTS } from "./parts.ts";

const [first, ...others] = Object.entries(CELL_KINDS).map(([kind, { schema }]) =>
  z.strictObject({ kind: z.literal(kind), name: z.string().check(z.minLength(1)), ...schema(SCHEMA_PARTS) }),
);

export const notebookSchema = objectOf<Notebook>({
  $schema: maybeText,
  format: z.literal("petribook"),
  version: z.literal(FORMAT_VERSION),
  title: z.string(),
  cells: z.array(z.discriminatedUnion("kind", [first, ...others]) as z.ZodMiniType as z.ZodMiniType<Cell>),
  layout: maybeList(
    objectOf<Placement>({ name: z.string(), pinned: maybeFlag, beside: maybeText, collapsed: maybeFlag }),
  ),
});
