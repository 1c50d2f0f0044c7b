import { linesOf, MAX_CHARACTERS, splitLine } from "../engine/formula/spelling.ts";
import { replaceCell } from "./edits.ts";
import type { FormulaCell } from "./kinds/formula.ts";
import type { Notebook } from "./notebook.ts";
import { renameNumber } from "./renamer.ts";

function definitionsIn(text: string): Map<string, string> {
  const lines = text.length > MAX_CHARACTERS ? [] : linesOf(text).map(splitLine);
  return new Map(lines.flatMap(({ name, formula }) => (name ? [[name, formula.trim()]] : [])));
}

/** A name that has gone was renamed if exactly one new name has its formula. */
function renamesBetween(before: string, after: string): [from: string, to: string][] {
  const [old, now] = [definitionsIn(before), definitionsIn(after)];
  const added = [...now].filter(([name]) => !old.has(name));
  return [...old].flatMap(([from, formula]) => {
    const heirs = now.has(from) ? [] : added.filter(([, other]) => other === formula);
    return heirs.length === 1 ? [[from, heirs[0][0]]] : [];
  });
}

/** Hands a formula cell's draft to the other cells, which follow the lines that it renames. */
export function applyDraft(notebook: Notebook, { draft, ...cell }: FormulaCell): Notebook {
  if (draft === undefined) return notebook;
  return renamesBetween(cell.text, draft).reduce(
    (now, [from, to]) => renameNumber(now, cell.name, from, to, true),
    replaceCell(notebook, { ...cell, text: draft }),
  );
}
