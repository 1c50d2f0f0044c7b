import type { Cell } from "../../cells/kinds/index.ts";
import { headingsIn } from "../cells/markdown.ts";
import { plainText } from "../cells/summary.ts";
import type { TextCellBody } from "../cells/text.ts";
import type { Desk } from "../notebook/desk.ts";

interface Heading {
  readonly level: number;
  readonly title: string;
}

const known = new WeakMap<Cell, readonly Heading[]>();

export function headingsOf(cell: Cell): readonly Heading[] {
  if (cell.kind !== "text") return [];
  const found =
    known.get(cell) ?? headingsIn(cell.text).map(({ level, source }) => ({ level, title: plainText(source) }));
  known.set(cell, found);
  return found;
}

/** Goes to a text's heading, by its place among them. */
export async function showHeading(desk: Desk, cell: string, index: number): Promise<void> {
  const body = await (await desk.reveal(cell, "start", true))?.opened<TextCellBody>();
  body?.showHeading(index);
}
