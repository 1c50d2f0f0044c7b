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
  return text.replace(/"[^"]*"/g, " ").match(/(?<![\p{L}\p{M}\p{N}_])[\p{L}_][\p{L}\p{M}\p{N}_]*/gu) ?? [];
}

export function bracketed(formula: string): string {
  return /^[\p{L}\p{M}\p{N}_.]*(\( *\))?$/u.test(outline(formula)) ? formula : `(${formula})`;
}

/** A colour expression as CANDL spells it. */
export function fromSnoopy(text: string): string {
  return text.replace(/"[^"]*"|(?<![\p{L}\p{M}\p{N}_])(all|auto)\s*\(\s*\)|<>/gu, (token, word) =>
    token === "<>" ? "!=" : (word ?? token),
  );
}

export function toSnoopy(text: string): string {
  return text.replace(/"[^"]*"|(?<![\p{L}\p{M}\p{N}_])(all|auto)(?![\p{L}\p{M}\p{N}_]|\s*\()|!=/gu, (token, word) => {
    if (word) return `${word}()`;
    return token === "!=" ? "<>" : token;
  });
}
