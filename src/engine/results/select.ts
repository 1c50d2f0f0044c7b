import { isName } from "../expr/spelling.ts";
import type { Column } from "../spec/trace.ts";
import type { Selection, ViewSpec } from "../spec/view.ts";
import { compilePattern } from "./pattern.ts";

const TYPES: Readonly<Record<NonNullable<Selection["nodes"]>, readonly Column["type"][]>> = {
  places: ["place"],
  transitions: ["transition"],
  observers: ["observer"],
  all: ["place", "transition", "observer"],
};

/** A view may list a formula, such as `A/B`, as it does a column such as `A`, `#T` or `[S]`. */
export const isFormula = (name: string): boolean => !isName(name.replace(/^#(.*)|^\[(.*)\]$/, "$1$2"));

/** More curves than these are a tangle. */
const MOST_UNFOLDED = 24;

export function hasFewInstances(columns: readonly Column[]): boolean {
  let count = 0;
  for (const { type, instanceOf, folded, instances = Infinity } of columns)
    if (type === "place" && !instanceOf) count += folded ? instances : 1;
  return count <= MOST_UNFOLDED;
}

/** A small net shows its instances unless asked otherwise, since their totals are often conserved. */
export function foldingOf({ colours, pattern }: Selection, available: readonly Column[]) {
  if (colours || pattern) return colours ?? "folded";
  const unfolds =
    hasFewInstances(available) && available.some(({ type, instanceOf }) => type === "place" && instanceOf);
  return unfolds ? "unfolded" : "folded";
}

export function hasFolding(column: Column, colours: Selection["colours"] = "folded"): boolean {
  if (colours === "both") return true;
  return colours === "folded" ? column.instanceOf === undefined : !column.folded;
}

/** The chosen columns, without repeats. A listed name that is not available is left out. */
export function selectColumns<C extends Column>(selection: Selection, available: readonly C[]): C[] {
  const { names, pattern, invert = false, nodes } = selection;
  const wanted = new Map<string, C | undefined>(names?.map((name) => [name, undefined]));
  for (const column of available) if (wanted.has(column.name)) wanted.set(column.name, column);
  if (pattern || !names) {
    const colours = foldingOf(selection, available);
    const hasPlaces = available.some(({ type }) => type === "place");
    const types = nodes ? TYPES[nodes] : pattern || !hasPlaces ? ["place", "observer"] : TYPES.places;
    const matches = pattern ? compilePattern(pattern) : () => !invert;
    for (const column of available) {
      // A formula belongs to the view that lists it.
      if (column.formula !== undefined) continue;
      if (types.includes(column.type) && hasFolding(column, colours) && matches(column.name) !== invert) {
        wanted.set(column.name, column);
      }
    }
  }
  return [...wanted.values()].filter((column) => column !== undefined);
}

/** What a view draws. A heat map takes every instance of the first coloured node chosen, if there is one. */
export function shownColumns<C extends Column>(spec: ViewSpec, available: readonly C[]): C[] {
  const chosen = selectColumns(spec.selection, available);
  if (spec.viewer !== "heatmap") return chosen;
  const owners = new Set(available.map((column) => column.instanceOf));
  const candidates = [...(spec.selection.names ?? []), ...chosen.map((column) => column.instanceOf ?? column.name)];
  const node = candidates.find((name) => owners.has(name));
  return node === undefined ? chosen : available.filter((column) => column.instanceOf === node);
}
