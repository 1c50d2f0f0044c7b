import { basename, dirname, join } from "node:path";
import { archiveOf, sedmlOf } from "../cells/exchange/export.ts";
import type { Notebook } from "../cells/notebook.ts";
import { zipped } from "../formats/petab/write.ts";
import { createLoneRunner } from "../workers/node.ts";
import { UsageError } from "./support/messages.ts";
import { checkWritable, withOutputs, writeOutput } from "./support/output.ts";
import type { Source } from "./support/source.ts";

/** The content of a COMBINE archive or a SED-ML file. The files that the latter refers to are written beside `output`. */
export async function experimentFor(format: "omex" | "sedml", notebook: Notebook, source: Source, output: string) {
  if (format === "sedml" && (output === "-" || output.startsWith("/dev/")))
    throw new UsageError("SED-ML needs its model in a file beside it. Name a file, or write omex");
  const runner = createLoneRunner();
  try {
    if (format === "omex") {
      const written = await archiveOf(notebook, runner);
      return { content: zipped(written), losses: written.losses };
    }
    // Not every tool reads an escaped path.
    const stem = basename(output)
      .replace(/\.[^.]*$/, "")
      .replace(/[^\w.-]+/g, "_");
    const { files, losses } = await sedmlOf(notebook, stem, runner);
    const { [`${stem}.sedml`]: content, ...others } = files;
    const beside = Object.entries(others).map(([name, text]) => [join(dirname(output), name), text]);
    for (const [path] of beside) for (const part of source.parts) checkWritable(path, part);
    await withOutputs([output, ...beside.map(([path]) => path)], source.path, async () => {
      for (const [path, text] of beside) await writeOutput(path, [text]);
    });
    return { content, losses };
  } finally {
    await runner.close();
  }
}
