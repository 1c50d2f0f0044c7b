import { hasRoomBeside, pinCell, placeCell, type Side } from "../../cells/arrange.ts";
import type { Notebook } from "../../cells/notebook.ts";
import { WIDE } from "./wide.ts";

/** Where a dragged cell would land: by another cell, or in a side pane that has none yet. */
export type Landing = { readonly side: Side; readonly other: string } | "pane";

/** The share of a cell's width, at its right, where another lands beside it. */
const EDGE = 0.25;
const LEAST_SHARED_WIDTH = 300;

/** By the nearest of the seats, which have their cells' names as `data-name`. */
export function landingAt({ x, y }: DragEvent, seats: HTMLElement[], notebook: Notebook, dragged: string) {
  const boxes = seats.map((seat) => {
    const box = seat.getBoundingClientRect();
    const [across, down] = [Math.max(box.left - x, x - box.right, 0), Math.max(box.top - y, y - box.bottom, 0)];
    return { box, other: seat.dataset.name ?? "", distance: 1000 * across + down };
  });
  const { box, other } = boxes.reduce((best, each) => (each.distance < best.distance ? each : best));
  const isAtEdge = x > box.right - EDGE * box.width && y < box.bottom && box.width > LEAST_SHARED_WIDTH;
  const side: Side = y < box.top + box.height / 2 ? "above" : "below";
  return { other, side: isAtEdge && hasRoomBeside(notebook, dragged, other) ? "right" : side } satisfies Landing;
}

export function landed(notebook: Notebook, name: string, landing: Landing): Notebook {
  return landing === "pane"
    ? pinCell(notebook, name, true)
    : placeCell(notebook, name, landing.side, landing.other, WIDE.matches);
}
