import type { Notebook } from "./notebook.ts";

export const NOTEBOOK_EXTENSION = ".petribook.json";

/** These keys come first, in this order, and the others alphabetically. */
const LEADING = [
  "$schema",
  "format",
  "version",
  "kind",
  "name",
  "title",
  "model",
  "values",
  "solver",
  "sources",
].concat(["place", "places", "transition", "transitions", "x", "y", "start", "end", "min", "max", "from", "to"]);
const TRAILING = ["comment", "graphic", "graphics"];
const SHORT = 80;

function rank(key: string): number {
  return LEADING.includes(key) ? LEADING.indexOf(key) - LEADING.length : TRAILING.indexOf(key) + 1;
}

function entriesOf(object: object): [string, unknown][] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => rank(a) - rank(b) || (a < b ? -1 : 1));
}

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

/** JSON on one line, the same for equal data whatever the order of its keys. */
export function canonical(value: unknown): string {
  if (!isObject(value)) return JSON.stringify(value) ?? "null";
  if (Array.isArray(value)) return `[${value.map(canonical).join(", ")}]`;
  const fields = entriesOf(value).map(([key, field]) => `${JSON.stringify(key)}: ${canonical(field)}`);
  return `{${fields.join(", ")}}`;
}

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
