import { dsvFormat } from "d3-dsv";
import type { Field } from "../../../engine/edit/fields.ts";
import { isName } from "../../../engine/expr/spelling.ts";
import { normaliseText } from "../../../formats/decode.ts";
import { hasDecimalCommas, tidyNumber } from "../numbers.ts";

/** A spreadsheet copies with tabs. Commas and semicolons also occur in formulas, so they count only after a name. */
function separatorOf(text: string, startsWithNames: boolean): string {
  const [, first = "", mark = "\t"] = /^([^\t\n,;]*)([,;])/.exec(text.trimStart()) ?? [];
  return startsWithNames && isName(first.replaceAll('"', "").trim()) ? mark : "\t";
}

/** The cells of text that was copied from a spreadsheet or, if it is pasted at the names, from a CSV file. */
export function cellsIn(copied: string, startsWithNames: boolean): string[][] {
  const [, declared, text = ""] = /^(?:sep=(.)\n)?(.*)/s.exec(normaliseText(copied).trimEnd()) ?? [];
  const separator = declared ?? separatorOf(text, startsWithNames);
  const spaced = separator === "," ? text.replace(/, +"/g, ',"') : text;
  return dsvFormat(separator)
    .parseRows(spaced)
    .map((row) =>
      row.map((cell) =>
        cell
          .replace(/[\u200b\ufeff]/g, "")
          .trim()
          .normalize(),
      ),
    );
}

/** Rewrites the numbers of a block. Those that could be read either way follow those that cannot. */
export function numberTidier(block: readonly (readonly string[])[]): (text: string, field: Field) => string {
  const commas = hasDecimalCommas(block.flat());
  return (text, field) => tidyNumber(text, field, commas);
}
