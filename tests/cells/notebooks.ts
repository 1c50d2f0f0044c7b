import { readFileSync } from "node:fs";
import { replaceCell } from "../../src/cells/edits.ts";
import { notebookFromModel } from "../../src/cells/from-model.ts";
import type { CellKind, CellOf } from "../../src/cells/kinds/index.ts";
import type { Notebook } from "../../src/cells/notebook.ts";
import { createNotebook } from "../../src/cells/notebook.ts";
import { readNotebook } from "../../src/cells/read.ts";
import { findCell } from "../../src/cells/resolve.ts";
import { modelFileOf } from "../../src/cells/to-model.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { DEFAULT_VIEW } from "../../src/engine/spec/view.ts";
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

/** What a cell runs. */
export function specIn(notebook: Notebook, name?: string) {
  const { net, values = {}, settings } = modelFileOf(notebook, name);
  return { net, values, settings: completeSettings(settings) };
}

/**
 * `second` goes on from the end of `first`, and `other` has nothing to do with either. x decays at the rate k, A is
 * Poisson(5·t), and N counts every 3 units of time.
 */
export function chainNotebook(settings = {}): Notebook {
  const { net } = readAndl(`hpn [chain] {
    constants: all: double k = 0.1;
    places: continuous: x = 10; discrete: A = 0; N = 0;
    transitions: continuous: loss : : [x - 1] : k*x; stochastic: birth : : [A + 1] : 5; deterministic: tick : : [N + 1] : 3;
  }`);
  const run = { kind: "simulation", model: "model", solver: "solver" };
  return createNotebook("Chain", [
    { kind: "model", name: "model", net },
    { kind: "solver", name: "solver", settings: { end: 10, intervals: 10, rtol: 1e-8, runs: 5, ...settings } },
    { kind: "values", name: "before", model: "model", values: {} },
    { ...run, name: "first", values: "before" },
    { kind: "values", name: "after", model: "model", from: "first", values: {} },
    { ...run, name: "second", values: "after" },
    { ...run, name: "other" },
    { kind: "view", name: "plot", sources: ["first", "second"], view: DEFAULT_VIEW },
    { kind: "text", name: "text", text: "It ends at {{second.x}}, from {{after.x}}." },
  ]);
}
