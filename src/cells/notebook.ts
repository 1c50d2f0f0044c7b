import type { Cell, CellKind, CellOf } from "./kinds/index.ts";
import { type Arranged, defaultLayout } from "./layout.ts";
import { FORMAT_VERSION } from "./migrate.ts";

/** A notebook as it is stored: plain, immutable data, with no code and no results. */
export interface Notebook extends Arranged {
  /** Lets a text editor find the JSON Schema. */
  readonly $schema?: string;
  readonly format: "petribook";
  readonly version: number;
  readonly title: string;
}

export function createNotebook(title: string, cells: readonly Cell[] = []): Notebook {
  return { format: "petribook", version: FORMAT_VERSION, title, cells, layout: defaultLayout(cells) };
}

export function cellsOf<Kind extends CellKind>(notebook: Notebook, ...kinds: readonly Kind[]): CellOf<Kind>[] {
  return notebook.cells.filter((cell): cell is CellOf<Kind> => kinds.includes(cell.kind as Kind));
}
