// How names and signs are written, in formulas and colour expressions alike. The patterns need the `u` flag.

export const NAME_CHARACTERS = String.raw`\p{L}\p{M}\p{N}_`;
export const NAME_PATTERN = String.raw`[\p{L}_][${NAME_CHARACTERS}]*`;
/** A name that is not the tail of another, or of a number such as `1.e5`. */
export const WHOLE_NAME_PATTERN = `(?<![${NAME_CHARACTERS}.])${NAME_PATTERN}`;

const NAME = new RegExp(`^${NAME_PATTERN}$`, "u");
const NOT_IN_NAMES = new RegExp(`[^${NAME_CHARACTERS}]`, "gu");

export const isName = (text: string): boolean => NAME.test(text);

/** Puts `_` for each character that no name may hold. */
export const underscored = (text: string): string => text.replace(NOT_IN_NAMES, "_");

/** Other ways to write a sign: those of other languages, and of typeset text. */
export const SIGN_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["**", "^"],
  ["&&", "&"],
  ["||", "|"],
  ["==", "="],
  ["<>", "!="],
  ["−", "-"],
  ["–", "-"],
  ["×", "*"],
  ["·", "*"],
  ["≤", "<="],
  ["≥", ">="],
  ["≠", "!="],
]);

export const TYPESET_SIGNS = [...SIGN_SPELLINGS.keys()].filter((sign) => sign.length === 1).join("");

export const DECIMAL_POINT_ADVICE = "write decimals with a point, as in 0.5";

/** Text for a message, in quotes. A character that would not show goes by its number. */
export function quoted(text: string): string {
  if (!/^[\p{Cc}\p{Cf}]$/u.test(text)) return `"${text.slice(0, 40)}"`;
  return `the invisible character U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
}
