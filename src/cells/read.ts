import { InputError } from "../engine/problem.ts";
import { positionsIn } from "../formats/position.ts";
import { defaultLayout } from "./layout.ts";
import { migrate } from "./migrate.ts";
import type { Notebook } from "./notebook.ts";
import { describeIssue, explainIssue } from "./schema/explain.ts";
import { notebookSchema } from "./schema/notebook.ts";

const MAX_CELLS = 2000;

/** Where JSON.parse gave up. V8 names a position, or else quotes the ten characters on either side. */
function faultOffset(text: string, message: string): number | undefined {
  if (/end of (JSON|data)/i.test(message)) return text.length;
  const position = /position (\d+)/.exec(message)?.[1];
  if (position) return Number(position);
  const around = /, \.\.\."(.*)"(\.\.\.)? is not valid JSON$/s.exec(message)?.[1];
  return around && text.includes(around) ? text.indexOf(around) + 10 : undefined;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const offset = faultOffset(text, message);
    let cause = message.replace(/ in JSON at .*| is not valid JSON$/s, "").replace(/\s+/g, " ");
    if (offset !== undefined && offset >= text.trimEnd().length) cause = "it ends too early";
    else if (offset && /[\]}]/.test(text[offset]) && text.slice(0, offset).trimEnd().endsWith(",")) {
      cause = `no comma may stand before "${text[offset]}"`;
    }
    throw new InputError(
      `The notebook is not valid JSON: ${cause}`,
      offset === undefined ? {} : positionsIn(text)(offset),
    );
  }
}

/** Reads a notebook of any released version. A reference to a missing cell is left for that cell to report. */
export function readNotebook(text: string): Notebook {
  const parsed = Object(parseJson(text));
  if (parsed.format !== "petribook")
    throw new InputError('This JSON is not a notebook: its "format" must be exactly "petribook"');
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
  return { ...data, layout: data.layout ?? defaultLayout(data.cells) };
}
