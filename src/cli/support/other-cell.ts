import { type Cell, kindOf } from "../../cells/kinds/index.ts";
import type { Notebook } from "../../cells/notebook.ts";

/** The cell of this name, if it shows something and is not just a sweep, a simulation, or a view of either's own columns. */
export function otherCell({ cells }: Notebook, name: string | undefined): Cell | undefined {
  const named = (name?: string) => cells.find((cell) => cell.name === name);
  const cell = named(name);
  if (!cell || cell.kind === "simulation" || cell.kind === "sweep") return undefined;
  if (cell.kind === "figure") return cell;
  if (cell.kind !== "view") return kindOf(cell).gives.table === undefined ? undefined : cell;
  if (cell.view.viewer === "survival") return cell;
  const kinds = cell.sources.map((source) => named(source)?.kind);
  return kinds.join() === "sweep" || kinds.every((kind) => kind === "simulation") ? undefined : cell;
}
