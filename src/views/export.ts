import { lostDescriptions } from "../engine/convert/classic.ts";
import { lossOf } from "../engine/convert/losses.ts";
import { warning } from "../engine/problem.ts";
import type { ModelFile, Written } from "../formats/model-file.ts";
import { extensionFor, WRITERS, type Writer } from "../formats/write.ts";
import { withLayout } from "./net/layout.ts";
import { netToSvg } from "./net/svg.ts";
import { netToTikz } from "./net/tikz.ts";

const SVG: Writer = {
  name: "svg",
  label: "Drawing (SVG)",
  extensions: [".svg"],
  layout: true,
  write: ({ net }) => ({ text: netToSvg(net), losses: [] }),
};

/** Every text format that a model can be written in. */
export const EXPORTS: readonly Writer[] = [...WRITERS, SVG];

/** Writes a model, in the class that the extension stands for, and laid out if the format has a drawing. */
export async function exportModel(
  file: ModelFile,
  writer: Writer,
  extension = extensionFor(writer, file.net),
): Promise<Written & { readonly extension: string }> {
  const fitted = writer.fit?.(file, extension) ?? { ...file, losses: [] };
  const net = writer.layout ? await withLayout(fitted.net) : fitted.net;
  const { text, losses } = writer.write({ ...fitted, net }, extension, netToTikz);
  const start = file.from
    ? [warning("The start from the end of another simulation is not kept, nor are its values.")]
    : [];
  const protocol = lossOf(
    "The protocol, and what is taken from other cells, are not kept",
    file.valuesCell ? [file.valuesCell] : [],
  );
  const { name } = file.net.amountUnit ?? {};
  const unit = lossOf("The unit of the amounts is not kept", writer.losesUnit && name ? [name] : []);
  const notes = writer.losesUnit
    ? lostDescriptions(fitted.net, "notes and annotations", "notes", "annotation", "sbo")
    : [];
  return { text, losses: [...start, ...protocol, ...unit, ...notes, ...fitted.losses, ...losses], extension };
}
