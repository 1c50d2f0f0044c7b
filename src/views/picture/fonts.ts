/** The faces of DejaVu Sans Condensed, as TrueType. It has Greek, Cyrillic and the signs of mathematics. */
export type Fonts = Readonly<Record<"regular" | "bold" | "italic", Uint8Array>>;

const MOST_NAMED = 8;

/** Names the characters of a picture that the fonts cannot draw. */
export async function glyphWarnings(svg: string, { regular }: Fonts): Promise<string[]> {
  const unusual = new Set(svg.replace(/<[^>]*>/g, "").match(/[^\0-\u017f\u0391-\u03a1\u2070\u2074-\u207b−…\p{Cf}]/gu));
  if (unusual.size === 0) return [];
  const font = (await import("fontkit")).create(regular);
  const lacking = [...unusual].filter((character) => !font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0));
  if (lacking.length === 0) return [];
  const named = lacking.slice(0, MOST_NAMED).join(" ") + (lacking.length > MOST_NAMED ? " …" : "");
  return [`The font has no glyph for ${named}, so a box stands there. An SVG file leaves the font to its viewer.`];
}
