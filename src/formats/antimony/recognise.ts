import { CLASSES } from "../andl/syntax.ts";

const COMMENT = /(?:\/\/|#).*|\/\*[\s\S]*?(?:\*\/|$)/g;
const ANDL_HEADING = new RegExp(String.raw`^\s*(?:${CLASSES.join("|")})\s*[[{]`, "i");
const ANTIMONY_WORDS =
  /[-=]>|:=|'[ \t]*=|^[ \t]*(?:model|module|function|species|compartment|import)[ \t]+[*$"\p{L}_]/mu;

/** Tells Antimony from ANDL, by its content or else by the file's name. */
export function isAntimony(text: string, fileName = ""): boolean {
  const code = text.replace(COMMENT, "");
  if (ANDL_HEADING.test(code) || (/\.c?andl$/i.test(fileName) && code.includes("{"))) return false;
  return /\.ant(imony)?$/i.test(fileName) || ANTIMONY_WORDS.test(code);
}
