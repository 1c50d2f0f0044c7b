import type { Cell } from "../../cells/kinds/index.ts";
import { type Spot, spotsOf } from "../../cells/layout.ts";
import type { Notebook } from "../../cells/notebook.ts";
import type { Output } from "../../cells/output.ts";
import type { Session } from "../../cells/session.ts";

/** A cell on the page. `key` stands for its element. */
export interface Seat {
  readonly key: object;
  readonly cell: Cell;
  readonly output: Output;
  readonly spot: Spot;
}

export interface Seating {
  readonly seats: readonly Seat[];
  /** Changes when the cells' names or order do, or the room for a side pane. */
  readonly outline: string;
  readonly layout?: Notebook["layout"];
  readonly wide?: boolean;
}

const idOf = ({ kind, name }: Cell) => `${kind} ${name}`;

/** A renamed cell keeps its element. So the focus, the page's height and a click that is under way all outlast the renaming. */
function reseated(notebook: Notebook, earlier: readonly Seat[], wide: boolean, output: Output): Seat[] {
  const { cells } = notebook;
  const spots = spotsOf(notebook, wide);
  const taken = new Map(earlier.map((seat) => [idOf(seat.cell), seat]));
  const present = new Set(cells.map(idOf));
  const vacated = (cell: Cell, seat?: Seat) =>
    earlier.length === cells.length && seat?.cell.kind === cell.kind && !present.has(idOf(seat.cell))
      ? seat
      : undefined;
  return cells.map((cell, position) => {
    const seat = taken.get(idOf(cell)) ?? vacated(cell, earlier[position]) ?? { key: {}, output };
    return { ...seat, cell, spot: spots.get(cell.name) as Spot };
  });
}

/** A seat that nothing has changed stays the same object. A cell keeps its output until it has one under a new name. */
export function seatingOf({ notebook, graph }: Session, earlier: Seating, wide: boolean): Seating {
  const { cells, layout } = notebook;
  const noOutput = graph.output("");
  const isUnmoved =
    layout === earlier.layout &&
    wide === earlier.wide &&
    cells.length === earlier.seats.length &&
    earlier.seats.every(
      ({ cell }, position) => cell.name === cells[position].name && cell.kind === cells[position].kind,
    );
  const seats = (isUnmoved ? earlier.seats : reseated(notebook, earlier.seats, wide, noOutput)).map(
    (seat, position) => {
      const cell = cells[position];
      const output = graph.output(cell.name) === noOutput ? seat.output : graph.output(cell.name);
      return cell === seat.cell && output === seat.output ? seat : { ...seat, cell, output };
    },
  );
  return { seats, layout, wide, outline: isUnmoved ? earlier.outline : `${wide} ${cells.map(idOf)}` };
}
