import type { Cell } from "../../src/cells/kinds/index.ts";
import { createNotebook, type Notebook } from "../../src/cells/notebook.ts";
import { DEFAULT_VIEW } from "../../src/engine/spec/view.ts";

/** A model's five cells, and five more per variant. The first sliders reach a text and a plot of every variant. */
export function longNotebook({ cells }: Notebook, variants = 39): Notebook {
  const [{ name: place }] = cells.find((cell) => cell.kind === "model").net.places;
  const more = Array.from({ length: variants }, (_, i): Cell[] => [
    { kind: "text", name: `text_${i}`, text: `## Variant ${i}\n\nThe first run ends at {{simulation.${place}}}.` },
    { kind: "values", name: `values_${i}`, model: "model", values: {} },
    { kind: "solver", name: `solver_${i}`, settings: { end: 10 + i, seed: i } },
    { kind: "simulation", name: `run_${i}`, model: "model", values: `values_${i}`, solver: `solver_${i}` },
    { kind: "view", name: `plot_${i}`, sources: [`run_${i}`, "simulation"], view: DEFAULT_VIEW },
  ]);
  return createNotebook("Long", [...cells, ...more.flat()]);
}
