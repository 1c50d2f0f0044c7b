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

/** One page of the picture's own size, with its text as text and the fonts embedded. */
export function pdfOf(svg: string, fonts: Fonts): Promise<Uint8Array<ArrayBuffer>> {
  const { width, height } = inchesOf(svg);
  const size = [width * POINTS_PER_INCH, height * POINTS_PER_INCH];
  const document = new PDFDocument({ size, font: fonts.regular, info: { Creator: "Petribook" } });
  const bytes = toBytes(document);
  for (const [face, font] of Object.entries(fonts)) document.registerFont(face, font);
  drawSvg(document, withHalosBehind(svg), 0, 0, {
    fontCallback: (_, bold, italic) => (bold ? "bold" : italic ? "italic" : "regular"),
    warningCallback(warning) {
      throw new Error(warning);
    },
  });
  document.end();
  return bytes;
}
