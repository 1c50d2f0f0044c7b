import type { Cell } from "../../cells/kinds/index.ts";
import { type Spot, spotsOf } from "../../cells/layout.ts";
import type { Output } from "../../cells/output.ts";
import type { Session } from "../../cells/session.ts";

/** A cell on the page. `key` stands for its element. */
export interface Seat {
  readonly key: object;
  readonly cell: Cell;
  readonly output: Output;
  readonly spot: Spot;
}

export const idOf = ({ kind, name }: Cell) => `${kind} ${name}`;

/**
 * A renamed cell keeps its element, and its output until it has one under the new name. So the focus, the page's
 * height and a click that is under way all outlast the renaming.
 */
export function seatsOf({ notebook, graph }: Session, earlier: readonly Seat[], wide: boolean): Seat[] {
  const { cells } = notebook;
  const spots = spotsOf(notebook, wide);
  const taken = new Map(earlier.map((seat) => [idOf(seat.cell), seat]));
  const present = new Set(cells.map(idOf));
  const vacated = (cell: Cell, seat?: Seat) =>
    earlier.length === cells.length && seat?.cell.kind === cell.kind && !present.has(idOf(seat.cell))
      ? seat
      : undefined;
  const noOutput = graph.output("");
  return cells.map((cell, position) => {
    const seat = taken.get(idOf(cell)) ?? vacated(cell, earlier[position]);
    const output = graph.output(cell.name);
    return {
      key: seat?.key ?? {},
      cell,
      spot: spots.get(cell.name) as Spot,
      output: seat && output === noOutput ? seat.output : output,
    };
  });
}
