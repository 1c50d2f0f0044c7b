import { digestOf } from "../../engine/spec/saved.ts";
import { canonical } from "../canonical.ts";
import type { Notebook } from "../notebook.ts";
import { withoutSeeds } from "../seeds.ts";
import type { StoredNotebook } from "./database.ts";
import { isSameNotebook, type Library } from "./library.ts";
import { isOpen } from "./tabs.ts";

/** An example, a link or a page as it arrived, with what earlier visits have made of it. */
export interface Original {
  readonly text: string;
  /** The same at every visit. */
  readonly digest: string;
  /** Newest first. */
  readonly copies: readonly StoredNotebook[];
}

export async function originalOf(notebook: Notebook, library: Library): Promise<Original> {
  const text = canonical(notebook);
  const digest = digestOf(text);
  const stored = await library.list().catch(() => []);
  return { text, digest, copies: stored.filter(({ origin, deleted }) => origin === digest && !deleted) };
}

/** Without what a reader changes in trying it out: sliders, chosen sets, drawn seeds, and which cells are open. */
function untried(notebook: Notebook) {
  const { title, cells, layout = [] } = withoutSeeds(notebook);
  const placed = layout.flatMap(({ name, pinned, beside }) => (pinned || beside ? [[name, pinned, beside]] : []));
  return [title, placed, cells.map((cell) => (cell.kind === "values" ? { ...cell, values: cell.values.rates } : cell))];
}

/**
 * The copy that this visit continues, so that trying out an example again and again does not fill the home page.
 * It is one that was only tried out, and that no tab shows.
 */
export async function spareCopy({ text, copies }: Original, library: Library): Promise<StoredNotebook | undefined> {
  for (const { id } of copies) {
    const copy = await library.record(id).catch(() => undefined);
    if (copy && !copy.deleted && isSameNotebook(copy.text, text, untried) && !(await isOpen(id))) return copy;
  }
  return undefined;
}
