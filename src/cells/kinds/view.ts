import { DEFAULT_VIEW, type ViewSpec } from "../../engine/spec/view.ts";
import { counted } from "../../engine/wording.ts";
import type { Source } from "../../views/plot/source.ts";
import type { Kind, Named } from "../kind.ts";
import type { Given, Output } from "../output.ts";

export interface ViewCell extends Named<"view"> {
  /** Cells that give tables. */
  readonly sources: readonly string[];
  readonly view: ViewSpec;
}

export interface ViewOutput extends Pick<Given, "columns"> {
  /** Those that have a table by now. */
  readonly sources: readonly Source[];
}

/** A table with what a picture of it must say. Rows that were worked out apart have their warnings in the table. */
export function sourceOf(name: string, { table, warnings, reason }: Output): Source | undefined {
  const untold = warnings.filter(({ cell }) => cell !== name || !table?.rows);
  const [first] = untold;
  const more = untold.length > 1 ? ` (and ${counted(untold.length - 1, "more warning")})` : "";
  const notes = first ? [`Warning from ${first.cell}: ${first.message.replace(/\.$/, "")}${more}.`] : [];
  return table && { name, table, notes, caveat: reason };
}

export const view: Kind<ViewCell, never, ViewOutput> = {
  label: "View",
  hint: "A plot, table, histogram or heat map",
  blank: { sources: [], view: DEFAULT_VIEW },
  schema: ({ texts, view }) => ({ sources: texts, view }),
  gives: {},
  slots: [{ field: "sources", port: "table", label: "Sources", before: "of", many: true, view: (cell) => cell.view }],
  rename(cell, renamer) {
    const view = renamer.view(cell.view);
    if (cell.sources.every(renamer.follows) || !view.selection.names) return { ...cell, view };
    // Another model in the same view still has the old names.
    const names = [...new Set([...view.selection.names, ...(cell.view.selection.names ?? [])])];
    return { ...cell, view: { ...view, selection: { ...view.selection, names } } };
  },
  evaluate(cell, inputs) {
    const names = cell.sources.length > 0 ? cell.sources : [""];
    const outputs = names.map((name) => inputs.output(name, "table"));
    const merged = () => new Map(outputs.flatMap(({ columns = [] }) => columns).map((column) => [column.name, column]));
    return {
      sources: outputs.flatMap((output, i) => sourceOf(names[i], output) ?? []),
      columns: outputs.length === 1 ? outputs[0].columns : [...merged().values()],
    };
  },
};
