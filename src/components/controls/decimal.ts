import { InputError } from "../../engine/problem.ts";

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const COMMA_EITHER_WAY = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const GROUPED_BY_COMMAS = /^[+-]?[1-9]\d{0,2}(,\d{3}){1,}\.\d*$|^[+-]?[1-9]\d{0,2}(,\d{3}){2,}$/;
const GROUPED_BY_POINTS = /^[+-]?[1-9]\d{0,2}(\.\d{3}){1,},\d*$|^[+-]?[1-9]\d{0,2}(\.\d{3}){2,}$/;
const GROUPING_SPACE = /(?<=\d)[\s'’](?=\d{3}(?!\d))/g;

/** A number as people type it or paste it from a spreadsheet, with a decimal point or a decimal comma. */
export function parseDecimal(typed: string): number {
  let text = typed.trim().replaceAll("−", "-").replace(GROUPING_SPACE, "");
  if (COMMA_EITHER_WAY.test(text)) {
    const [whole, fraction] = [text.replace(",", ""), Number(text.replace(",", "."))];
    throw new InputError(`${text} could mean ${whole} or ${fraction}. Type one of these.`);
  }
  if (GROUPED_BY_COMMAS.test(text)) text = text.replaceAll(",", "");
  else if (GROUPED_BY_POINTS.test(text)) text = text.replaceAll(".", "");
  text = text.replace(",", ".");
  if (!PLAIN.test(text)) throw new InputError("Type a number, such as 0.25 or 1e-3.");
  if (!Number.isFinite(Number(text))) throw new InputError("This number is too large.");
  return Number(text);
}

/** The shortest text that reads back as `value`, with an exponent where zeros would pile up. */
export function formatDecimal(value: number): string {
  const plain = String(value);
  return /^-?0\.0000|0{7}$/.test(plain) ? value.toExponential().replace("e+", "e") : plain;
}

export const formatList = (values: readonly number[]) => values.map(formatDecimal).join(", ");

/** Commas separate numbers, unless semicolons, tabs or spaces already do: then a comma inside a number is a decimal one. */
export function parseList(text: string): number[] {
  const typed = text.trim().replace(/[,;]$/, "");
  const items = typed.split(/[;\s]/.test(typed) ? /\s*;\s*|\s*,\s+|\s+/ : ",");
  if (typed === "") throw new InputError("Type some numbers, such as 1, 2, 4.");
  if (/,\s/.test(typed) && /,\S/.test(typed)) {
    throw new InputError("Put a space after every comma, or semicolons between numbers with decimal commas.");
  }
  return items.map((item) => {
    try {
      return parseDecimal(item);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`"${item.trim()}": ${error.message}`) : error;
    }
  });
}
