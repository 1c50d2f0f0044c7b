import { escapeTex } from "../../engine/expr/tex.ts";

const ACCENTS = new Map(
  Object.entries({
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0304": "=",
    "\u0306": "u",
    "\u0307": ".",
    "\u0308": '"',
    "\u030a": "r",
    "\u030b": "H",
    "\u030c": "v",
    "\u0327": "c",
    "\u0328": "k",
  }),
);

function commands(characters: string, names: string, spell: (name: string) => string): [string, string][] {
  return names.split(" ").map((name, i) => [[...characters][i], spell(name)]);
}

const maths = (name: string) => `\\ensuremath{${name.length > 1 ? "\\" : ""}${name}}`;
const SYMBOLS = new Map([
  ...commands(
    "αβγδεζηθικλμνξοπρςστυφχψω",
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon varphi chi psi omega",
    maths,
  ),
  ...commands(
    "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
    "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma T Upsilon Phi X Psi Omega",
    maths,
  ),
  ["µ", maths("mu")],
  ...commands(
    "×·±≤≥≠≈→←↔⇌∞∅−",
    "times cdot pm leq geq neq approx to leftarrow leftrightarrow rightleftharpoons infty emptyset -",
    maths,
  ),
  ...commands(
    "ßæÆœŒøØłŁðÐþÞ§°–—‘’“”«»©€",
    "ss ae AE oe OE o O l L dh DH th TH S textdegree textendash textemdash textquoteleft textquoteright textquotedblleft textquotedblright guillemotleft guillemotright copyright texteuro",
    (name) => `\\${name}{}`,
  ),
]);

/** Spells in ASCII what pdflatex cannot take as it is. A character that its fonts lack shows as its code. */
export function toAscii(tex: string, onMissing: (character: string) => void): string {
  return tex.normalize("NFC").replace(/[^\n\x20-\x7e]/gu, (character) => {
    const [letter, ...marks] = character.normalize("NFD");
    if (/[A-Za-z]/.test(letter))
      return marks.reduce((base, mark) => (ACCENTS.has(mark) ? `\\${ACCENTS.get(mark)}{${base}}` : base), letter);
    if (/[\s\p{Cc}\p{Cf}\p{M}]/u.test(character)) return /\s/.test(character) ? " " : "";
    const symbol = SYMBOLS.get(character) ?? SYMBOLS.get(letter);
    if (!symbol) onMissing(character);
    return symbol ?? `{[U+${character.codePointAt(0)?.toString(16).toUpperCase()}]}`;
  });
}

/** A user's text on one line. */
export function plain(text: string): string {
  return escapeTex(text.normalize("NFKC").replace(/\s+/g, " ").trim())
    .replace(/`/g, "\\textasciigrave{}")
    .replace(/([-,])(?=\1)/g, "$1{}")
    .replace(/[[\]*]/g, "{$&}");
}

/** A user's text with its line breaks. */
export function prose(text: string): string {
  return text.split("\n").map(plain).filter(Boolean).join("\\newline\n");
}

/** A name or a formula as it was typed, with places to break the line. */
export function code(text: string): string {
  const pieces =
    text
      .replace(/\s+/g, " ")
      .trim()
      .match(/.{0,23}?(?:[_+*/,&|(]+|$)|.{24}/gsu) ?? [];
  const spelt = pieces
    .filter(Boolean)
    .map((piece) => (piece.startsWith(" ") ? "\\ " : "") + plain(piece) + (/\S $/.test(piece) ? "\\ " : ""));
  return `\\texttt{${spelt.join("\\allowbreak{}")}}`;
}
