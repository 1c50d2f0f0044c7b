import { createNet } from "../engine/net/net.ts";
import { DEFAULT_VIEW } from "../engine/spec/view.ts";
import type { Cell, CellKind, CellOf } from "./notebook.ts";

/** A field of a cell that holds other cells' names. */
export interface Input {
  readonly field: "model" | "values" | "solver" | "sources";
  readonly kinds: readonly CellKind[];
  readonly optional?: boolean;
}

interface KindEntry<Kind extends CellKind> {
  readonly label: string;
  readonly hint: string;
  readonly inputs: readonly Input[];
  /** A new cell, before it is named and connected. */
  readonly blank: Omit<CellOf<Kind>, "kind" | "name">;
}

const MODEL: Input = { field: "model", kinds: ["model"] };
const VALUES: Input = { field: "values", kinds: ["values"], optional: true };
const SOLVER: Input = { field: "solver", kinds: ["solver"], optional: true };
const SOURCES: Input = { field: "sources", kinds: ["simulation", "sweep"] };

/** In the order of the Add menu. */
export const CELL_KINDS: { readonly [Kind in CellKind]: KindEntry<Kind> } = {
  text: { label: "Text", hint: "Markdown, TeX and live values", inputs: [], blank: { text: "" } },
  model: { label: "Model", hint: "A net to draw or type", inputs: [], blank: { net: createNet() } },
  values: {
    label: "Values",
    hint: "Sliders, value sets and rate sets",
    inputs: [MODEL],
    blank: { model: "", values: {} },
  },
  solver: { label: "Solver", hint: "Method, interval, runs and seed", inputs: [], blank: { settings: {} } },
  simulation: {
    label: "Simulation",
    hint: "Runs a model whenever it changes",
    inputs: [MODEL, VALUES, SOLVER],
    blank: { model: "" },
  },
  view: {
    label: "View",
    hint: "A plot, table, histogram or heat map",
    inputs: [SOURCES],
    blank: { sources: [], view: DEFAULT_VIEW },
  },
  sweep: {
    label: "Sweep",
    hint: "Varies constants and measures the effect",
    inputs: [MODEL, VALUES, SOLVER],
    blank: { model: "", plan: { factors: [] }, view: DEFAULT_VIEW },
  },
  game: {
    label: "Token game",
    hint: "Steps through a run, and may ask a question",
    inputs: [MODEL, VALUES, SOLVER],
    blank: { model: "" },
  },
  analysis: {
    label: "Analysis",
    hint: "Invariants, states, equations and advice",
    inputs: [MODEL, VALUES, SOLVER],
    blank: { model: "" },
  },
};

/** The names in one of a cell's input fields. */
export function namesIn(cell: Cell, { field }: Input): readonly string[] {
  const held: string | readonly string[] | undefined = Reflect.get(cell, field);
  return typeof held === "string" ? [held] : (held ?? []);
}

export function withInput<C extends Cell>(cell: C, { field, optional }: Input, names: readonly string[]): C {
  return { ...cell, [field]: field === "sources" ? names : (names[0] ?? (optional ? undefined : "")) };
}
