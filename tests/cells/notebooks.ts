import { readFileSync } from "node:fs";
import { replaceCell } from "../../src/cells/edits.ts";
import { notebookFromModel } from "../../src/cells/from-model.ts";
import type { CellKind, CellOf, Notebook } from "../../src/cells/notebook.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { findCell } from "../../src/cells/resolve.ts";
import { readAndl } from "../../src/formats/andl/read.ts";

export const galleryNotebook = (name: string) => readNotebook(readFileSync(`notebooks/${name}.petribook.json`, "utf8"));

/** x' = −k·x from x = 10, so x(t) = 10·exp(−k·t). The rate set Fast doubles the rate. */
export function decayNotebook(): Notebook {
  const { net } = readAndl(`cpn [decay] {
    constants: all: double k = 0.1;
    places: continuous: x = 10;
    transitions: continuous: loss : : [x - 1] : k*x;
  }`);
  const transitions = [{ ...net.transitions[0], rates: ["k*x", "2*k*x"] }];
  const settings = { end: 10, intervals: 10, rtol: 1e-8 };
  return notebookFromModel({ net: { ...net, rateSets: ["Main", "Fast"], transitions }, settings, losses: [] });
}

export function withCell<Kind extends CellKind>(
  notebook: Notebook,
  kind: Kind,
  name: string,
  change: (cell: CellOf<Kind>) => Partial<CellOf<Kind>>,
): Notebook {
  const cell = findCell(notebook, name, [kind]);
  return replaceCell(notebook, { ...cell, ...change(cell) });
}
