import type { Formula } from "./net.ts";

/** The text with whatever stands in brackets blanked out. */
function outermost(text: string): string {
  let depth = 0;
  return text.replace(/./gs, (character) => {
    if (")]".includes(character)) depth--;
    const kept = depth > 0 ? " " : character;
    if ("([".includes(character)) depth++;
    return kept;
  });
}

const EQUALS = /(?<![<>!=])==?/;

/** What a constraint holds at 0, from `left = right`. `offsetOf` leads from that formula back to the equation. */
export function fromEquation(text: string): { formula: Formula; offsetOf(offset: number): number } {
  const sign = EQUALS.exec(outermost(text));
  if (!sign) return { formula: text, offsetOf: (offset) => offset };
  const [left, right] = [text.slice(0, sign.index).trimEnd(), text.slice(sign.index + sign[0].length).trimStart()];
  const rightAt = text.length - right.length;
  if (right === "0") return { formula: left, offsetOf: (offset) => offset };
  if (left === "0") return { formula: right, offsetOf: (offset) => rightAt + offset };
  const isLoose = /[<>&|≤≥≠]|!=/.test(outermost(left));
  const head = isLoose ? `(${left}) - (` : `${left} - (`;
  const offsetOf = (offset: number) =>
    offset < head.length ? Math.max(0, offset - Number(isLoose)) : rightAt + offset - head.length;
  return { formula: `${head}${right})`, offsetOf };
}

/** A constraint's formula as an equation, from which `fromEquation` gets it back. */
export function toEquation(formula: Formula): string {
  const outer = outermost(formula);
  if (EQUALS.test(outer)) return `(${formula}) = 0`;
  const minus = /(?<=[\p{L}\p{N}_.)\]]) - \( *\)$/u.exec(outer)?.index;
  const sides = minus && `${formula.slice(0, minus)} = ${formula.slice(minus + " - (".length, -1)}`;
  return sides && fromEquation(sides).formula === formula ? sides : `${formula} = 0`;
}
