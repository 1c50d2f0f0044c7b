import type { Net } from "../engine/net/net.ts";
import type { Values } from "../engine/net/values.ts";
import { InputError } from "../engine/problem.ts";
import { drawSeed } from "../workers/create-runner.ts";
import { upstreamOf, wiringOf } from "./graph/wiring.ts";
import { CELL_KINDS, type Cell, type CellKind, kindOf } from "./kinds/index.ts";
import type { LogEntry } from "./kinds/model.ts";
import { layoutAfter } from "./layout.ts";
import { cellNameProblem, freeCellName } from "./names.ts";
import type { Notebook } from "./notebook.ts";
import { modelNameOf, namesIn, withNames } from "./resolve.ts";
import { withSeed } from "./seeds.ts";

export const positionOf = (notebook: Notebook, name: string) => notebook.cells.findIndex((cell) => cell.name === name);

export function replaceCell(notebook: Notebook, cell: Cell): Notebook {
  return { ...notebook, cells: notebook.cells.map((each) => (each.name === cell.name ? cell : each)) };
}

/** The cell gets another name if its own is taken. */
export function insertCell(notebook: Notebook, position: number, cell: Cell): Notebook {
  const name = freeCellName(cell.name, notebook.cells);
  return { ...notebook, cells: notebook.cells.toSpliced(position, 0, { ...cell, name }) };
}

/** Adds a blank cell. Its inputs are `leader` and what that takes, or else the nearest that fit, above it for preference. */
export function addCell(notebook: Notebook, position: number, kind: CellKind, leader = ""): Notebook {
  const wiring = wiringOf(notebook);
  const related = [leader, ...upstreamOf(wiring, leader).keys()].flatMap((name) => wiring.get(name)?.cell ?? []);
  const nearest = [...related, ...notebook.cells.slice(0, position).reverse(), ...notebook.cells.slice(position)];
  let cell = { kind, name: kind, ...CELL_KINDS[kind].blank } as Cell;
  for (const slot of kindOf(cell).slots.filter(({ byChoice }) => !byChoice)) {
    const model = modelNameOf(cell);
    const fits = (other: Cell) =>
      Object.keys(kindOf(other).gives)[0] === slot.port &&
      (slot.firstKind ?? other.kind) === other.kind &&
      (!model || (modelNameOf(other) ?? model) === model);
    cell = withNames(
      cell,
      slot,
      nearest
        .filter(fits)
        .slice(0, 1)
        .map(({ name }) => name),
    );
  }
  return insertCell(notebook, position, withSeed(cell, drawSeed()));
}

/** Adds a model below the one that it was made from. */
export function addDerivedModel(notebook: Notebook, origin: string, suffix: string, net: Net, log?: LogEntry[]) {
  return insertCell(notebook, positionOf(notebook, origin) + 1, {
    kind: "model",
    name: `${origin}_${suffix}`,
    net,
    log,
  });
}

export function duplicateCell(notebook: Notebook, name: string): Notebook {
  const position = positionOf(notebook, name);
  return insertCell(notebook, position + 1, withSeed(notebook.cells[position], drawSeed()));
}

/** Cells that name it keep doing so, and say that it is missing. */
export function deleteCell(notebook: Notebook, name: string): Notebook {
  return {
    ...notebook,
    cells: notebook.cells.filter((cell) => cell.name !== name),
    layout: layoutAfter(notebook, name),
  };
}

/** `position` is where the cell ends up. */
export function moveCell(notebook: Notebook, name: string, position: number): Notebook {
  const from = positionOf(notebook, name);
  if (from < 0 || position === from || position < 0 || position >= notebook.cells.length) return notebook;
  return { ...notebook, cells: notebook.cells.toSpliced(from, 1).toSpliced(position, 0, notebook.cells[from]) };
}

function withReferencesRenamed(cell: Cell, from: string, to: string): Cell {
  const { slots, mentions } = kindOf(cell);
  return slots.reduce(
    (changed, slot) => {
      const names = namesIn(cell, slot);
      return names.includes(from)
        ? withNames(
            changed,
            slot,
            names.map((name) => (name === from ? to : name)),
          )
        : changed;
    },
    mentions?.retarget(cell, from, to) ?? cell,
  );
}

export function renameCell(notebook: Notebook, from: string, to: string): Notebook {
  if (from === to) return notebook;
  const problem = cellNameProblem(to, notebook.cells);
  if (problem) throw new InputError(problem);
  const renamed = notebook.cells.map((cell) => (cell.name === from ? { ...cell, name: to } : cell));
  return {
    ...notebook,
    cells: renamed.map((cell) => withReferencesRenamed(cell, from, to)),
    layout: layoutAfter(notebook, from, to),
  };
}

/** `base` with whatever `changes` sets. */
export function mergeValues(base: Values, changes: Values): Values {
  const merge = <Item>(a: readonly Item[] = [], b: readonly Item[] = [], key: keyof Item) => {
    const items = [...new Map([...a, ...b].map((item) => [item[key], item])).values()];
    return items.length > 0 ? items : undefined;
  };
  return {
    valueSets: merge(base.valueSets, changes.valueSets, "group"),
    rateSet: changes.rateSet ?? base.rateSet,
    overrides: merge(base.overrides, changes.overrides, "name"),
    rates: merge(base.rates, changes.rates, "transition"),
  };
}
