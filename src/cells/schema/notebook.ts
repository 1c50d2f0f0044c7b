import * as z from "zod/mini";
import { FORMAT_VERSION } from "../migrate.ts";
import {
  ANALYSES,
  type Cell,
  type CellKind,
  type CellOf,
  type LogEntry,
  type Notebook,
  type Slider,
} from "../notebook.ts";
import { netSchema } from "./net.ts";
import { questionSchema } from "./question.ts";
import { planSchema, settingsSchema, valuesSchema } from "./run.ts";
import { maybeFlag, maybeList, maybeNumber, maybeOneOf, maybeText, objectOf, type Shape, texts } from "./shape.ts";
import { viewSchema } from "./view.ts";

const specInputs = { model: z.string(), values: maybeText, solver: maybeText };
const runInputs = { ...specInputs, manual: maybeFlag };

const FIELDS: { readonly [Kind in CellKind]: Shape<Omit<CellOf<Kind>, "kind" | "name">> } = {
  text: { text: z.string() },
  model: {
    net: netSchema,
    log: maybeList(objectOf<LogEntry>({ severity: z.enum(["error", "warning"]), message: z.string() })),
    draft: maybeText,
  },
  values: {
    model: z.string(),
    values: valuesSchema,
    sliders: maybeList(objectOf<Slider>({ name: z.string(), min: z.number(), max: z.number(), log: maybeFlag })),
  },
  solver: { settings: settingsSchema },
  simulation: runInputs,
  sweep: { ...runInputs, plan: planSchema, view: viewSchema },
  view: { sources: texts, view: viewSchema },
  game: { ...specInputs, question: z.optional(questionSchema) },
  analysis: { ...specInputs, analysis: maybeOneOf(ANALYSES), stateLimit: maybeNumber },
};

const [first, ...others] = Object.entries(FIELDS).map(([kind, fields]) =>
  z.strictObject({ kind: z.literal(kind), name: z.string().check(z.minLength(1)), ...fields }),
);

export const notebookSchema = objectOf<Notebook>({
  $schema: maybeText,
  format: z.literal("petribook"),
  version: z.literal(FORMAT_VERSION),
  title: z.string(),
  cells: z.array(z.discriminatedUnion("kind", [first, ...others]) as z.ZodMiniType as z.ZodMiniType<Cell>),
});
