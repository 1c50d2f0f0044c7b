import * as z from "zod/mini";
import { netSchema } from "../../formats/schema/net.ts";
import {
  maybeFlag,
  maybeList,
  maybeNumber,
  maybeOneOf,
  maybeText,
  objectOf,
  texts,
} from "../../formats/schema/shape.ts";
import { questionSchema } from "./question.ts";
import { measureSchema, planSchema, settingsSchema, valuesSchema } from "./run.ts";
import { viewSchema } from "./view.ts";

/** What the kinds of cell build their schemas from. */
export const SCHEMA_PARTS = {
  ...{ maybeFlag, maybeList, maybeNumber, maybeOneOf, maybeText, objectOf, texts },
  maybe: z.optional,
  orNull: z.nullable,
  list: z.array,
  oneOf: z.enum,
  text: z.string(),
  number: z.number(),
  settle: z.optional(z.union([z.literal(true), z.number()])),
  net: netSchema,
  values: valuesSchema,
  settings: settingsSchema,
  measure: measureSchema,
  plan: planSchema,
  view: viewSchema,
  question: questionSchema,
};

export type SchemaParts = typeof SCHEMA_PARTS;
