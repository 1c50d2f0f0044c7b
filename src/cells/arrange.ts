import { isSame } from "./compare.ts";
import { moveCell, positionOf } from "./edits.ts";
import type { Cell } from "./kinds/index.ts";
import { defaultLayout, layoutAfter, MOST_IN_A_ROW, spotsOf, startsCollapsed, withPlacement } from "./layout.ts";
import type { Notebook } from "./notebook.ts";

export type Side = "above" | "below" | "right";

export function collapseCell(notebook: Notebook, cell: Cell, collapsed: boolean): Notebook {
  return withPlacement(notebook, cell.name, { collapsed: collapsed === startsCollapsed(cell) ? undefined : collapsed });
}

/** Takes a cell out of its row, which closes up. */
function lifted(notebook: Notebook, name: string): Notebook {
  const { pinned, collapsed } = notebook.layout?.find((each) => each.name === name) ?? {};
  const others = { ...notebook, layout: layoutAfter(notebook, name) };
  return withPlacement(others, name, { pinned, collapsed });
}

export function pinCell(notebook: Notebook, name: string, pinned: boolean): Notebook {
  return withPlacement(lifted(notebook, name), name, { pinned: pinned || undefined });
}

/** An edit that changes nothing is no undo step. */
function unlessSame(before: Notebook, after: Notebook): Notebook {
  const isSameOrder = before.cells.every((cell, position) => cell === after.cells[position]);
  return isSameOrder && isSame([...spotsOf(before)], [...spotsOf(after)]) ? before : after;
}

export const resetLayout = (notebook: Notebook): Notebook =>
  unlessSame(notebook, { ...notebook, layout: defaultLayout(notebook.cells) });

export function hasRoomBeside(notebook: Notebook, name: string, other: string): boolean {
  const spot = spotsOf(notebook).get(other);
  return !!spot && !spot.pinned && other !== name && spot.row.filter((each) => each !== name).length < MOST_IN_A_ROW;
}

/** Puts a cell next to another, or above or below that one's row. On a `wide` screen it joins the other's column. */
export function placeCell(notebook: Notebook, name: string, side: Side, other: string, wide = true): Notebook {
  const spot = spotsOf(notebook, wide).get(other);
  if (!spot || name === other || positionOf(notebook, name) < 0) return notebook;
  const row = spot.row.filter((each) => each !== name);
  const neighbour = positionOf(notebook, { above: row[0], below: row[row.length - 1], right: other }[side]);
  const gap = neighbour + (side === "above" ? 0 : 1);
  let placed = moveCell(lifted(notebook, name), name, gap > positionOf(notebook, name) ? gap - 1 : gap);
  if (wide) placed = withPlacement(placed, name, { pinned: spot.pinned || undefined });
  if (side === "right") {
    const next = row[row.indexOf(other) + 1];
    placed = withPlacement(next ? withPlacement(placed, next, { beside: name }) : placed, name, { beside: other });
  }
  return unlessSame(notebook, placed);
}

/** The cell before or after this one in its column. */
export function neighbourOf(notebook: Notebook, name: string, step: -1 | 1, wide = true): string | undefined {
  const spots = spotsOf(notebook, wide);
  const column = [...spots].filter(([, { pinned }]) => pinned === spots.get(name)?.pinned).map(([each]) => each);
  return column[column.indexOf(name) + step];
}
