import { addCell, replaceCell } from "./edits.ts";
import { type Cell, type CellKind, kindOf } from "./kinds/index.ts";
import type { Notebook } from "./notebook.ts";
import { namesIn } from "./resolve.ts";

/** A cell, or two, that could follow another. */
export interface Suggestion {
  readonly kind: CellKind;
  readonly label: string;
  readonly hint: string;
  add(notebook: Notebook): Notebook;
}

const FIRST: readonly CellKind[] = ["model", "data"];
const FOLLOWERS: { readonly [Kind in CellKind]?: readonly CellKind[] } = {
  model: ["values", "simulation", "game", "analysis"],
  values: ["simulation", "sweep", "steady", "sensitivity"],
  solver: ["simulation", "sweep"],
  simulation: ["view", "formula", "values", "sweep"],
  view: ["view", "sweep", "data", "figure"],
  sweep: ["view", "formula", "figure"],
  data: ["view", "fit"],
  formula: ["view"],
  steady: ["view", "values"],
  sensitivity: ["view", "sweep"],
  fit: ["view", "values"],
  game: ["analysis", "simulation"],
  analysis: ["game", "simulation"],
};

const quoted = (name: string) => (/^[A-Za-z_]\w*$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`);

/** Undefined if the notebook lacks one of the inputs that it needs. */
function suggest(notebook: Notebook, position: number, kind: CellKind, after?: Cell, column?: string) {
  const added = (now: Notebook) => addCell(now, position, kind, after?.name);
  const cell = added(notebook).cells[position];
  const { label, hint, slots } = kindOf(cell);
  if (slots.some((slot) => !slot.none && !namesIn(cell, slot).some(Boolean))) return undefined;
  const filled = (fields: object) => (now: Notebook) => {
    const grown = added(now);
    return replaceCell(grown, { ...grown.cells[position], ...fields });
  };
  const start = after && kindOf(after).gives.values;
  if (kind === "values" && start) {
    const add = filled({ from: after.name });
    return { kind, label: `Values from the ${start}${after.name}`, hint: "To go on from there", add };
  }
  if (kind === "formula" && after && column) {
    const add = filled({ text: `peak = max(${quoted(after.name)}.${quoted(column)})` });
    return { kind, label: `Formula on ${after.name}`, hint, add };
  }
  if (kind === "figure" && after)
    return { kind, label: `Figure of ${after.name}`, hint, add: filled({ panels: [{ cell: after.name }] }) };
  const [input] = slots.flatMap((slot) => namesIn(cell, slot).map((name) => ` ${slot.before} ${name}`));
  if (kind !== "simulation") return { kind, label: label + (input ?? ""), hint, add: added };
  const plotted = (now: Notebook) => addCell(added(now), position + 1, "view", cell.name);
  return { kind, label: `${label}${input}, with a plot`, hint, add: plotted };
}

/** The cell that a new one follows on: the chosen one, or else the nearest above that is no text. */
export function leaderAt({ cells }: Notebook, position: number, chosen?: string): Cell | undefined {
  const candidates = [...cells.filter(({ name }) => name === chosen), ...cells.slice(0, position).reverse()];
  return candidates.find(({ kind }) => kind !== "text");
}

/** What makes sense after a cell, connected to it. `column` is one of its table's. */
export function suggestionsAt(notebook: Notebook, position: number, after?: Cell, column?: string): Suggestion[] {
  const kinds = [...(after ? (FOLLOWERS[after.kind] ?? []) : FIRST), "text" as const];
  return kinds.flatMap((kind) => suggest(notebook, position, kind, after, column) ?? []);
}
