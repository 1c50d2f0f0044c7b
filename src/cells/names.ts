import type { Named } from "./kind.ts";

/** A cell's name as it may be typed, and as live values spell it. */
export const CELL_NAME = /[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]*/u;

export function cellNameProblem(name: string, others: readonly Named[]): string | undefined {
  if (CELL_NAME.exec(name)?.[0] !== name) return "A cell's name is made of letters, digits, _ and -.";
  return others.some((cell) => cell.name === name) ? `Another cell is named ${name}.` : undefined;
}

/** A valid name, as near to `wish` as can be, that none of `cells` has. */
export function freeCellName(wish: string, cells: readonly Named[]): string {
  const cleaned = wish.match(new RegExp(CELL_NAME, "gu"))?.join("_") ?? "cell";
  const taken = new Set(cells.map((cell) => cell.name));
  let name = cleaned;
  for (let count = 2; taken.has(name); count++) name = `${cleaned.replace(/_\d+$/, "")}_${count}`;
  return name;
}
