import * as z from "zod/mini";
import type { Check, Question } from "../../engine/game/question.ts";
import { maybeNumber, maybeText, objectOf } from "../../formats/schema/shape.ts";
import { measureSchema, overridesSchema } from "./run.ts";

const check = objectOf<Check>({
  goal: maybeText,
  measure: measureSchema,
  min: maybeNumber,
  max: maybeNumber,
  given: overridesSchema,
});

export const questionSchema = objectOf<Question>({
  prompt: z.string(),
  checks: z.array(check),
  runs: maybeNumber,
  hint: maybeText,
  explanation: maybeText,
});
