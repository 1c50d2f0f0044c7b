import { canonical, entriesOf, isObject } from "./canonical.ts";
import type { Notebook } from "./notebook.ts";

export const NOTEBOOK_EXTENSION = ".petribook.json";

const SHORT = 80;

function hasRows(value: unknown): boolean {
  return Array.isArray(value) ? value.some(isObject) : isObject(value) && Object.values(value).some(hasRows);
}

/** The lines of the list items that were written before. Notebooks are immutable, so an edit leaves most as they were. */
export type WrittenLines = WeakMap<object, string>;

function lineOf(item: unknown, written: WrittenLines | undefined): string {
  if (!written || !isObject(item)) return canonical(item);
  const line = written.get(item) ?? canonical(item);
  written.set(item, line);
  return line;
}

/** Each cell is a block, and each item of any other list of objects is a line. */
function layOut(value: unknown, indent: string, written?: WrittenLines, role?: "cells" | "cell"): string {
  if (!isObject(value)) return canonical(value);
  if (role !== "cell" && !hasRows(value)) {
    const line = canonical(value);
    if (Array.isArray(value) || line.length <= SHORT) return line;
  }
  const inner = `${indent}  `;
  const block = (open: string, lines: string[], close: string) =>
    `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
  if (Array.isArray(value)) {
    return block(
      "[",
      value.map((item) => (role === "cells" ? layOut(item, inner, written, "cell") : lineOf(item, written))),
      "]",
    );
  }
  const field = ([key, item]: [string, unknown]) =>
    `${JSON.stringify(key)}: ${layOut(item, inner, written, key === "cells" ? key : undefined)}`;
  return block("{", entriesOf(value).map(field), "}");
}

/** The text of a notebook file: a stable key order and one net element per line, so that it diffs well. */
export function writeNotebook(notebook: Notebook, written?: WrittenLines): string {
  return `${layOut(notebook, "", written)}\n`;
}
