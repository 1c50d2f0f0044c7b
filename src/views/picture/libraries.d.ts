declare module "gifenc" {
  type Palette = number[][];
  export function quantize(rgba: Uint8ClampedArray | Uint8Array, colours: number): Palette;
  export function applyPalette(rgba: Uint8ClampedArray | Uint8Array, palette: Palette): Uint8Array;
  export function GIFEncoder(): {
    writeFrame(indices: Uint8Array, width: number, height: number, options: { palette: Palette; delay?: number }): void;
    finish(): void;
    bytes(): Uint8Array<ArrayBuffer>;
  };
}

declare module "fontkit" {
  export function create(font: Uint8Array): { hasGlyphForCodePoint(point: number): boolean };
}

declare module "pdfkit" {
  export default class PDFDocument {
    constructor(options: { size: number[]; font: Uint8Array; info: Record<string, string> });
    registerFont(name: string, font: Uint8Array): void;
    font(name: string): this;
    /** The font in use, which the converter reads too. */
    readonly _font: { encode(text: string): [glyphs: string[], positions: { advanceWidth: number }[]] };
    end(): void;
  }
}

declare module "pdfkit/output" {
  export function toBytes(document: import("pdfkit").default): Promise<Uint8Array<ArrayBuffer>>;
}

declare module "svg-to-pdfkit" {
  interface Options {
    fontCallback(family: string, bold: boolean, italic: boolean): string;
    warningCallback(warning: string): void;
  }
  export default function draw(to: import("pdfkit").default, svg: string, x: number, y: number, options: Options): void;
}
