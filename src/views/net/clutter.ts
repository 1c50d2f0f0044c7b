import type { Point } from "../../engine/net/graphics.ts";
import { along, type Box, direction, distance } from "./geometry.ts";

const CELL = 6;
/** Cells are kept in square tiles, of 2^TILE_BITS a side. */
const TILE_BITS = 4;
const IN_TILE = 2 ** TILE_BITS - 1;
/** Of a long line, only this many cells at either end are noted. */
const MOST_STEPS = 60;

const cellOf = (coordinate: number) => Math.round(coordinate / CELL);

/** A coarse map of where there is ink, for finding room for labels. */
export class Clutter {
  private readonly tiles = new Map<number, Uint16Array>();
  private last?: { readonly key: number; readonly tile: Uint16Array };

  addLine(points: readonly Point[]): void {
    for (let i = 1; i < points.length; i++) {
      const unit = direction(points[i - 1], points[i]);
      const steps = Math.min(1e6, Math.ceil(distance(points[i - 1], points[i]) / CELL));
      for (let step = 0; step < steps; step++) {
        if (step === MOST_STEPS) step = Math.max(step, steps - MOST_STEPS);
        const { x, y } = along(points[i - 1], unit, step * CELL);
        this.add(cellOf(x), cellOf(y), 1);
      }
    }
  }

  addBox(box: Box): void {
    this.over(box, (column, row) => this.add(column, row, 2));
  }

  within(box: Box): number {
    let sum = 0;
    this.over(box, (column, row) => {
      sum += this.add(column, row, 0);
    });
    return sum;
  }

  /** Gives the ink that the cell then has. */
  private add(column: number, row: number, amount: number): number {
    // Tiles far apart may share a key, which does no harm.
    const key = (((column >> TILE_BITS) & 0x7fff) << 15) | ((row >> TILE_BITS) & 0x7fff);
    if (this.last?.key !== key) {
      this.last = { key, tile: this.tiles.get(key) ?? new Uint16Array(4 ** TILE_BITS) };
      this.tiles.set(key, this.last.tile);
    }
    const cell = ((column & IN_TILE) << TILE_BITS) | (row & IN_TILE);
    this.last.tile[cell] += amount;
    return this.last.tile[cell];
  }

  private over({ left, top, right, bottom }: Box, visit: (column: number, row: number) => void): void {
    const [column, row] = [cellOf(left + 1), cellOf(top + 1)];
    const [columns, rows] = [cellOf(right - 1) - column, cellOf(bottom - 1) - row].map((count) =>
      Math.min(count, MOST_STEPS),
    );
    for (let i = 0; i <= columns; i++) for (let j = 0; j <= rows; j++) visit(column + i, row + j);
  }
}
