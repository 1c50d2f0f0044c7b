import { tsvParseRows } from "d3-dsv";
import type { Field } from "../../../engine/edit/fields.ts";
import { formatDecimal, parseDecimal } from "../../controls/decimal.ts";

/** The cells of text that was copied from a spreadsheet. */
export function cellsIn(text: string): string[][] {
  return tsvParseRows(text.replace(/[\r\n]+$/, "")).map((row) => row.map((cell) => cell.trim()));
}

/** A number as a spreadsheet in any locale shows it, in the form that formulas need. */
export function tidyNumber(text: string, { kind, property, label }: Field): string {
  const isList = property === "definition" || label.startsWith("Schedule");
  const looksLocal = /^[+\-−]?\d[\d.,'’\s]*(e[+-]?\d+)?$/i.test(text) && Number.isNaN(Number(text));
  return kind === "formula" && !isList && looksLocal ? formatDecimal(parseDecimal(text)) : text;
}
