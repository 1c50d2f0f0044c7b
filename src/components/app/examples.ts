import type { Notebook } from "../../cells/notebook.ts";
import { readNotebook } from "../../cells/read.ts";
import { InputError } from "../../engine/problem.ts";

const files = import.meta.glob<string>("../../../notebooks/**/*.petribook.json", { query: "?raw", import: "default" });

/** By path within notebooks/, without the extension. */
const loaders = new Map(
  Object.entries(files).map(([path, load]) => [path.replace(/^.*?notebooks\/|\.petribook\.json$/g, ""), load]),
);

export const FIRST_EXAMPLE = "water-tank";

const names = [...loaders.keys()].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
export const LESSONS = names.filter((name) => name.startsWith("lessons/"));
export const GALLERY = [...new Set([FIRST_EXAMPLE, ...names.filter((name) => !LESSONS.includes(name))])];

export async function loadExample(name: string): Promise<Notebook> {
  const load = loaders.get(name);
  if (!load) throw new InputError(`There is no example named ${name}.`);
  return readNotebook(await load());
}
