import regular from "dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf?url";
import bold from "dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Bold.ttf?url";
import italic from "dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Oblique.ttf?url";
import { InputError } from "../../engine/problem.ts";
import { glyphWarnings } from "../../views/picture/fonts.ts";
import { pdfOf } from "../../views/picture/pdf.ts";
import { toast } from "../controls/toast.ts";

async function load(address: string): Promise<Uint8Array> {
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok) throw new InputError("The fonts could not be loaded. Check the connection, and try again.");
  return new Uint8Array(await response.arrayBuffer());
}

export async function pdfBlob(svg: string): Promise<Blob> {
  const faces = await Promise.all([regular, bold, italic].map(load));
  const fonts = { regular: faces[0], bold: faces[1], italic: faces[2] };
  for (const text of await glyphWarnings(svg, fonts)) toast({ text, error: true });
  return new Blob([await pdfOf(svg, fonts)], { type: "application/pdf" });
}
