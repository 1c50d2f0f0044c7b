// Redraws the gallery's pictures: one result of each example, small, and in the colours of both themes.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { outputsOf } from "../src/cells/graph/once.ts";
import { cellsOf, type Notebook } from "../src/cells/notebook.ts";
import { picturesOf } from "../src/cells/pictures.ts";
import { readNotebook } from "../src/cells/read.ts";
import { NOTEBOOK_EXTENSION } from "../src/cells/write.ts";
import { blankDocument } from "../src/cli/figure.ts";
import { drawChart } from "../src/views/plot/figure.ts";
import { chartFor, prepareFor } from "../src/views/plot/files.ts";
import { textWidth } from "../src/views/plot/svg.ts";
import { PAGE_THEME } from "../src/views/plot/theme.ts";
import { createRunner } from "../src/workers/create-runner.ts";
import { inlineExecutor } from "../src/workers/inline.ts";

const [WIDTH, FRAME_HEIGHT] = [380, 120];
const runner = createRunner(inlineExecutor());

/** An example with a study is about that, and any other about its first view. */
async function pictureOf(notebook: Notebook): Promise<string> {
  const { cells } = notebook;
  const cell =
    cells.find(({ kind }) => ["sweep", "fit", "steady"].includes(kind)) ?? cells.find(({ kind }) => kind === "view");
  const [shown] = cell ? picturesOf(cell, await outputsOf(notebook, [], { runner })(cell.name)).values() : [];
  if (typeof shown !== "object" || !("spec" in shown)) throw new Error(`${notebook.title} shows no result.`);
  await prepareFor(shown.spec);
  const options = { width: WIDTH, theme: PAGE_THEME, document: blankDocument() };
  const whole = chartFor(shown, options);
  // There is no legend to say where a fit's points come from.
  const data = cell?.kind === "fit" && cellsOf(notebook, "data")[0].name.replaceAll("_", " ");
  const x = { ...whole.x, label: data ? `${whole.x.label} (${data})` : whole.x.label };
  const y = { ...whole.y, label: textWidth(whole.y.label) > FRAME_HEIGHT ? "" : whole.y.label };
  const chart = { ...whole, x, y, height: FRAME_HEIGHT, notes: [], lanes: [], headroom: undefined };
  const { svg } = drawChart(chart, { ...shown.spec, title: undefined, legend: "none" }, options);
  svg.setAttribute("role", "img");
  return svg.outerHTML;
}

mkdirSync("notebooks/pictures", { recursive: true });
for (const file of readdirSync("notebooks").filter((name) => name.endsWith(NOTEBOOK_EXTENSION))) {
  const picture = await pictureOf(readNotebook(readFileSync(`notebooks/${file}`, "utf8")));
  writeFileSync(`notebooks/pictures/${file.replace(NOTEBOOK_EXTENSION, ".svg")}`, `${picture}\n`);
}
