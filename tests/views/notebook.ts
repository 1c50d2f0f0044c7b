import { notebookFromModel } from "../../src/cells/from-model.ts";
import { outputsOf } from "../../src/cells/graph/once.ts";
import type { Cell } from "../../src/cells/kinds/index.ts";
import type { ViewOutput } from "../../src/cells/kinds/view.ts";
import type { Notebook } from "../../src/cells/notebook.ts";
import type { SolverSettings } from "../../src/engine/spec/settings.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { createRunner } from "../../src/workers/create-runner.ts";
import { inlineExecutor } from "../../src/workers/inline.ts";

export const notebookOf = (andl: string, settings: Partial<SolverSettings>) =>
  notebookFromModel({ ...readAndl(andl), settings });

export const withCells = (notebook: Notebook, ...cells: Cell[]) => ({
  ...notebook,
  cells: [...notebook.cells, ...cells],
});

export const outputIn = (notebook: Notebook, name: string) =>
  outputsOf(notebook, [], { runner: createRunner(inlineExecutor()) })(name);

/** What the view `plot` is given. */
export async function sourcesIn(notebook: Notebook) {
  const output = await outputIn(notebook, "plot");
  if (output.status !== "fresh") throw new Error(output.reason);
  return [...((output as Partial<ViewOutput>).sources ?? [])];
}

/** x rises at k, and falls to 0 on reaching `top`. Its twin y goes on. */
export const sawtooth = (top = 5, k = 1) => `hpn [saw] {
  constants: all: double k = ${k};
  places: continuous: x {label "Level", unit "mM"} = 0; y {unit "g"} = 0;
  transitions:
    continuous: rise : : [x + 1] & [y + 40] : k;
    immediate: reset : [x >= ${top}] : [x = 0] : 1;
}`;
