import type { SpecInputs } from "../../cells/experiments/inputs.ts";
import { type Cell, kindOf } from "../../cells/kinds/index.ts";
import { freeCellName } from "../../cells/names.ts";
import { cellsOf, type Notebook } from "../../cells/notebook.ts";
import { overrideSettings, SETTING_NAMES } from "../../engine/spec/settings.ts";
import { UsageError } from "./messages.ts";
import { type RunFlags, valuesWith } from "./run-options.ts";

const VALUE_FLAGS = ["set", "valueSet", "rateSet"];
const OUTPUT_FLAGS = ["output", "dpi", "threads", "queue", "separator", "sd"];

/** Refuses an option that is about one run, and so has no meaning for `subject`. */
export function refuseOthers(flags: RunFlags, allowed: readonly string[], subject: string): void {
  const known = [...SETTING_NAMES, ...VALUE_FLAGS, ...OUTPUT_FLAGS, ...allowed];
  const other = Object.keys(flags).find((name) => !known.includes(name));
  if (other) throw new UsageError(`--${other.replace(/[A-Z]/g, "-$&").toLowerCase()} does not go with ${subject}`);
}

const computes = (cell: Cell): cell is Extract<Cell, { solver?: string }> & SpecInputs =>
  kindOf(cell).gives.table !== undefined && kindOf(cell).slots.some(({ port }) => port === "settings");

/** Whether these values go on from the end of another cell's run. */
function goOn(notebook: Notebook, name?: string): boolean {
  const links = new Map(cellsOf(notebook, "values").map((cell) => [cell.name, cell.from]));
  for (let left = links.size; name !== undefined && links.has(name) && left > 0; left--) name = links.get(name);
  return name !== undefined;
}

/** The notebook with the options' settings in every cell that computes, and their values at the head of every chain. */
export function withOptionsEverywhere(notebook: Notebook, flags: RunFlags): Notebook {
  const given = Object.fromEntries(SETTING_NAMES.filter((name) => name in flags).map((name) => [name, flags[name]]));
  const added: Cell[] = [];
  const add = (cell: Cell) => {
    const name = freeCellName(cell.name, [...notebook.cells, ...added]);
    added.push({ ...cell, name });
    return name;
  };
  const cells = notebook.cells.map((cell) => {
    if (!computes(cell) || !cellsOf(notebook, "model").some(({ name }) => name === cell.model)) return cell;
    let { solver, values } = cell;
    const stored =
      solver === undefined ? {} : cellsOf(notebook, "solver").find(({ name }) => name === solver)?.settings;
    if (stored && Object.keys(given).length > 0)
      solver = add({ kind: "solver", name: "options", settings: overrideSettings(stored, given) });
    if (VALUE_FLAGS.some((name) => name in flags) && !goOn(notebook, values))
      values = add({ kind: "values", name: "options", model: cell.model, from: values, values: valuesWith({}, flags) });
    return { ...cell, solver, values };
  });
  return { ...notebook, cells: [...cells, ...added] };
}
