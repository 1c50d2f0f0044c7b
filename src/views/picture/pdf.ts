import PDFDocument from "pdfkit";
import { toBytes } from "pdfkit/output";
import drawSvg from "svg-to-pdfkit";
import type { Fonts } from "./fonts.ts";
import { inchesOf, POINTS_PER_INCH } from "./size.ts";

/** The converter always strokes a text last, so its halo becomes a text of its own, behind it. */
const withHalosBehind = (svg: string) =>
  svg.replace(
    /<text[^>]* paint-order="stroke"[^>]*>.*?<\/text>/gs,
    (text) => text + text.replace(/ stroke="[^"]*"/, ' stroke="none"'),
  );

/** Viewers show the paper between shapes that only touch, so a heat map's cells lie on two slightly shifted copies. */
const withoutSeams = (svg: string) =>
  svg.replace(/<g[^>]* aria-label="cells".*?<\/g>/gs, (cells) => {
    const shifts = cells.includes("<image") ? [] : [-0.6, 0.6];
    return shifts.map((shift) => `<g transform="translate(${shift},${shift})">${cells}</g>`).join("") + cells;
  });

/** The converter leaves out a glyph that has no width, such as the bar of a mean. */
function keepAccents({ _font: font }: PDFDocument): void {
  const encode = font.encode.bind(font);
  font.encode = (text) => {
    const [glyphs, positions] = encode(text);
    for (const position of positions) position.advanceWidth ||= 1;
    return [glyphs, positions];
  };
}

/** One page of the picture's own size, with its text as text and the fonts embedded. */
export function pdfOf(svg: string, fonts: Fonts): Promise<Uint8Array<ArrayBuffer>> {
  const { width, height } = inchesOf(svg);
  const size = [width * POINTS_PER_INCH, height * POINTS_PER_INCH];
  const document = new PDFDocument({ size, font: fonts.regular, info: { Creator: "Petribook" } });
  const bytes = toBytes(document);
  for (const [face, font] of Object.entries(fonts)) {
    document.registerFont(face, font);
    keepAccents(document.font(face));
  }
  drawSvg(document, withoutSeams(withHalosBehind(svg)), 0, 0, {
    fontCallback: (_, bold, italic) => (bold ? "bold" : italic ? "italic" : "regular"),
    warningCallback(warning) {
      throw new Error(warning);
    },
  });
  document.end();
  return bytes;
}
