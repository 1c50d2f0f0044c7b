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
