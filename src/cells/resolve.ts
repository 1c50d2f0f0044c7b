import { InputError } from "../engine/problem.ts";
import { didYouMean } from "../engine/suggest.ts";
import type { Ref, Slot } from "./kind.ts";
import { CELL_KINDS, type Cell, type CellKind, type CellOf, kindOf } from "./kinds/index.ts";
import { cellsOf, type Notebook } from "./notebook.ts";
import type { Port } from "./output.ts";

/** The cell of this name, which must be of one of these kinds; without a name, the first of the first kind there is. */
export function findCell<Kind extends CellKind>(
  notebook: Notebook,
  name: string | undefined,
  kinds: readonly Kind[],
): CellOf<Kind> {
  // Every input of every cell is looked up at each change, so the usual case is spared the lists.
  const named = notebook.cells.find((cell) => cell.name === name);
  if (named && kinds.includes(named.kind as Kind)) return named as CellOf<Kind>;
  const candidates = kinds.flatMap((kind) => cellsOf(notebook, kind));
  if (name === undefined && candidates.length > 0) return candidates[0];
  const isFew = kinds.length <= 2;
  const wanted = isFew ? `${kinds.join(" or ")} cell` : "cell";
  if (name === undefined) throw new InputError(`The notebook has no ${kinds.join(" or ")} cell.`);
  if (name === "") throw new InputError(`Choose a ${wanted}.`);
  if (named) {
    const instead = isFew ? `a ${wanted}` : `one of these kinds: ${kinds.join(", ")}`;
    throw new InputError(`${name} is a ${named.kind} cell, not ${instead}.`);
  }
  const names = candidates.map((cell) => cell.name);
  throw new InputError(`There is no ${wanted} named ${name}.${didYouMean(name, names)}`);
}

export function kindsGiving(...ports: readonly Port[]): CellKind[] {
  return (Object.keys(CELL_KINDS) as CellKind[]).filter((kind) => ports.some((port) => port in CELL_KINDS[kind].gives));
}

/** The names in one of a cell's slots. */
export function namesIn(cell: Cell, { field }: Slot<Cell>): readonly string[] {
  const held: string | readonly string[] | undefined = cell[field];
  return typeof held === "string" ? [held] : (held ?? []);
}

export function withNames(cell: Cell, { field, many, none }: Slot<Cell>, names: readonly string[]): Cell {
  return { ...cell, [field]: many ? names : (names[0] ?? (none ? undefined : "")) };
}

/** What a cell asks of others, whether or not there are such cells. */
export function refsOf(cell: Cell): Ref[] {
  const { slots, mentions } = kindOf(cell);
  const slotted = slots.flatMap((slot) =>
    namesIn(cell, slot).map((name) => ({ cell: name, ports: [slot.port], view: slot.view?.(cell) })),
  );
  return [...slotted, ...(mentions?.refs(cell) ?? [])];
}

/** The name of the cell that gives this one its net. */
export const modelNameOf = (cell: Cell): string | undefined =>
  refsOf(cell).find(({ ports }) => ports.includes("net"))?.cell;
