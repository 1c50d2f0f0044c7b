import type { Ref } from "../../cells/kind.ts";
import { type Cell, kindOf } from "../../cells/kinds/index.ts";
import type { Notebook } from "../../cells/notebook.ts";
import type { Output } from "../../cells/output.ts";
import { InputError } from "../../engine/problem.ts";
import { DEFAULT_VIEW } from "../../engine/spec/view.ts";
import type { CsvOptions } from "../../formats/csv/write.ts";
import { piecesOf } from "./exhibits.ts";
import { FileNames } from "./file-names.ts";
import type { Chunk } from "./output.ts";

/** Gives whether the file could be made. */
export type WriteFile = (cell: Cell, file: string, content: () => Promise<Iterable<Chunk>>) => Promise<boolean>;

/** The files of all that a notebook shows. `asked` must be wanted of the cells that `outputOf` works out. */
export function filesOf(notebook: Notebook) {
  const cells = notebook.cells.filter(
    (cell) =>
      cell.kind === "view" ||
      (cell.kind === "figure" && cell.panels.length > 0) ||
      kindOf(cell).gives.table !== undefined,
  );
  if (cells.length === 0) throw new InputError("The notebook has no view, and no cell that gives a table");
  const asked = cells
    .filter((cell) => !("view" in cell) && cell.kind !== "figure")
    .map(({ name }): Ref => ({ cell: name, ports: ["table"], view: DEFAULT_VIEW }));

  async function writeWith(
    write: WriteFile,
    outputOf: (name: string) => Promise<Output>,
    options: CsvOptions & { readonly dpi?: number },
  ): Promise<void> {
    const names = new FileNames();
    for (const cell of cells) {
      for (const { stem, csv, picture, isFigure } of piecesOf(cell, await outputOf(cell.name), notebook)) {
        const name = names.take(stem);
        if (csv && !(await write(cell, `${name}.csv`, () => csv(options)))) continue;
        if (!isFigure || !picture) continue;
        for (const format of cell.kind === "figure" ? (["svg", "pdf", "png"] as const) : (["svg"] as const))
          if (!(await write(cell, `${name}.${format}`, async () => [await picture(format, options.dpi)]))) break;
      }
    }
  }
  return { asked, writeWith };
}
