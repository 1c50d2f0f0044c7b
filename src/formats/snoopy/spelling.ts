import { NAME_CHARACTERS, NAME_PATTERN } from "../../engine/expr/spelling.ts";

const WORD = new RegExp(`(?<![${NAME_CHARACTERS}])${NAME_PATTERN}`, "gu");
const NEEDS_NO_BRACKETS = new RegExp(String.raw`^[${NAME_CHARACTERS}.]*(\( *\))?$`, "u");
const SNOOPY_SPELLING = new RegExp(String.raw`"[^"]*"|(?<![${NAME_CHARACTERS}])(all|auto)\s*\(\s*\)|<>`, "gu");
const OUR_SPELLING = new RegExp(
  String.raw`"[^"]*"|(?<![${NAME_CHARACTERS}])(all|auto)(?![${NAME_CHARACTERS}]|\s*\()|!=`,
  "gu",
);

/** Splits at a separator that is outside brackets and quotes, and trims the pieces. */
export function splitOutside(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  const flat = outline(text);
  for (let at = flat.indexOf(separator); at >= 0; at = flat.indexOf(separator, start)) {
    pieces.push(text.slice(start, at).trim());
    start = at + separator.length;
  }
  return [...pieces, text.slice(start).trim()];
}

/** The text with everything inside brackets and quotes blanked out. */
export function outline(text: string): string {
  let depth = 0;
  return text.replace(/"[^"]*"|./gs, (token) => {
    if (")]}".includes(token)) depth--;
    const shown = depth <= 0 && token.length === 1;
    if ("([{".includes(token)) depth++;
    return shown ? token : " ".repeat(token.length);
  });
}

/** Takes `[predicate]` off the front. */
export function splitPredicate(text: string): { predicate?: string; rest: string } {
  const end = text.startsWith("[") ? outline(text).indexOf("]") : -1;
  return end < 0 ? { rest: text } : { predicate: text.slice(1, end).trim(), rest: text.slice(end + 1).trim() };
}

export function wordsIn(text: string): string[] {
  return text.replace(/"[^"]*"/g, " ").match(WORD) ?? [];
}

export function bracketed(formula: string): string {
  return NEEDS_NO_BRACKETS.test(outline(formula)) ? formula : `(${formula})`;
}

/** A colour expression as CANDL spells it. */
export function fromSnoopy(text: string): string {
  return text.replace(SNOOPY_SPELLING, (token, word) => (token === "<>" ? "!=" : (word ?? token)));
}

export function toSnoopy(text: string): string {
  return text.replace(OUR_SPELLING, (token, word) => {
    if (word) return `${word}()`;
    return token === "!=" ? "<>" : token;
  });
}
