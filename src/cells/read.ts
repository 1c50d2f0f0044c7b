import { InputError } from "../engine/problem.ts";
import { positionsIn } from "../formats/position.ts";
import { migrate } from "./migrate.ts";
import type { Notebook } from "./notebook.ts";
import { describeIssue, explainIssue } from "./schema/explain.ts";
import { notebookSchema } from "./schema/notebook.ts";

export const MAX_CELLS = 2000;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const offset = /end of (JSON|data)/i.test(message) ? text.length : Number(/position (\d+)/.exec(message)?.[1]);
    const cause =
      offset >= text.trimEnd().length
        ? "it ends too early"
        : message.replace(/ in JSON at .*| is not valid JSON$/s, "");
    throw new InputError(
      `The notebook is not valid JSON: ${cause.replace(/\s+/g, " ")}`,
      Number.isNaN(offset) ? {} : positionsIn(text)(offset),
    );
  }
}

/** Reads a notebook of any released version. A reference to a missing cell is left for that cell to report. */
export function readNotebook(text: string): Notebook {
  const parsed = Object(parseJson(text));
  if (parsed.format !== "petribook")
    throw new InputError('This JSON is not a notebook: it lacks "format": "petribook"');
  if (parsed.cells?.length > MAX_CELLS)
    throw new InputError(`The notebook has more than the limit of ${MAX_CELLS} cells`);
  const document = migrate(parsed);
  const { data, error } = notebookSchema.safeParse(document, { error: explainIssue, jitless: true });
  if (error) throw new InputError(describeIssue(document, error.issues[0]));
  const names = new Set<string>();
  for (const { name } of data.cells) {
    if (names.has(name)) throw new InputError(`The notebook has two cells named ${name}`);
    names.add(name);
  }
  return data;
}
