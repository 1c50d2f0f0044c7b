import { InputError } from "../../engine/problem.ts";
import { isObserving, offeredBy } from "../../engine/results/observed.ts";
import { DEFAULT_VIEW, type ViewSpec } from "../../engine/spec/view.ts";
import { counted } from "../../engine/wording.ts";
import type { Source } from "../../views/plot/source.ts";
import { describe } from "../experiments/describe.ts";
import { concerns, type Inputs, type Kind, type Named } from "../kind.ts";
import type { Given, Output } from "../output.ts";
import type { SimulationOutput } from "./simulation.ts";
import type { SweepOutput } from "./sweep.ts";

export interface ViewCell extends Named<"view"> {
  /** Cells that give tables. */
  readonly sources: readonly string[];
  readonly view: ViewSpec;
}

export interface ViewOutput extends Pick<Given, "columns" | "fault"> {
  /** Those that have a table by now. */
  readonly sources: readonly Source[];
}

/** A table with what a picture of it must say. Rows that were worked out apart have their warnings in the table. */
export function sourceOf(name: string, output: Output, view?: ViewSpec): Source | undefined {
  const { table, warnings, reason, outdated, inherited, spec, result, sweep } = output as Output &
    Partial<SimulationOutput & SweepOutput>;
  const untold = warnings.filter((each) => concerns(each, { view }) && (each.cell !== name || !table?.rows));
  const [first] = untold;
  const more = untold.length > 1 ? ` (and ${counted(untold.length - 1, "more warning")})` : "";
  const notes = first ? [`Warning from ${first.cell}: ${first.message.replace(/\.$/, "")}${more}.`] : [];
  if (!table) return undefined;
  const described = spec && (result || sweep) && describe(table, spec, outdated || inherited);
  return { name, table, notes, caveat: reason, ...described };
}

function outputOf(name: string, inputs: Inputs): { name: string; output: Output } | InputError {
  try {
    return { name, output: inputs.output(name, "table") };
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export const view: Kind<ViewCell, "picture", ViewOutput> = {
  label: "View",
  hint: "A plot, table, histogram or heat map",
  blank: { sources: [], view: DEFAULT_VIEW },
  schema: ({ texts, view }) => ({ sources: texts, view }),
  gives: { picture: "" },
  slots: [{ field: "sources", port: "table", label: "Sources", before: "of", many: true, view: (cell) => cell.view }],
  rename(cell, renamer) {
    const view = renamer.view(cell.view);
    if (!cell.sources.some(renamer.hasOtherNames) || !view.selection.names) return { ...cell, view };
    // Another model in the same view still has the old names.
    const names = [...new Set([...view.selection.names, ...(cell.view.selection.names ?? [])])];
    return { ...cell, view: { ...view, selection: { ...view.selection, names } } };
  },
  evaluate(cell, inputs) {
    const asked = (cell.sources.length > 0 ? cell.sources : [""]).map((name) => outputOf(name, inputs));
    const faults = asked.filter((each) => each instanceof InputError);
    const found = asked.flatMap((each) => (each instanceof InputError ? [] : [each]));
    // A picture that lacks one of its curves is not the picture that was meant.
    const lack = faults[0]?.message ?? found.find(({ output }) => !output.table && output.reason)?.output.reason;
    const lists = found.map(({ output: { table, columns } }) =>
      table && (isObserving(table) || !columns) ? offeredBy(table) : (columns ?? []),
    );
    // The first to have a column says what it is.
    const names = new Set<string>();
    return {
      sources: found
        .flatMap(({ name, output }) => sourceOf(name, output, cell.view) ?? [])
        .map((source) => ({ ...source, caveat: source.caveat ?? lack })),
      picture: cell.view,
      columns: lists.length === 1 ? lists[0] : lists.flat().filter(({ name }) => names.size < names.add(name).size),
      fault: faults.length > 1 ? new InputError(faults.map(({ message }) => message).join(" ")) : faults[0],
    };
  },
};
