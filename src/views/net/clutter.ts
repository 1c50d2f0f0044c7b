import type { Point } from "../../engine/net/graphics.ts";
import { along, type Box, direction, distance } from "./geometry.ts";

const CELL = 6;
/** Cells are kept in square tiles, of 2^TILE_BITS a side. */
const TILE_BITS = 4;
const IN_TILE = 2 ** TILE_BITS - 1;
/** Of a long line, only this many cells at either end are noted. */
const MOST_STEPS = 60;

const cellOf = (coordinate: number) => Math.round(coordinate / CELL);
const indexOf = (column: number, row: number) => ((row & IN_TILE) << TILE_BITS) | (column & IN_TILE);

/** A coarse map of where there is ink, for finding room for labels. */
export class Clutter {
  private readonly tiles = new Map<number, Uint16Array>();

  addLine(points: readonly Point[]): void {
    for (let i = 1; i < points.length; i++) {
      const unit = direction(points[i - 1], points[i]);
      const steps = Math.min(1e6, Math.ceil(distance(points[i - 1], points[i]) / CELL));
      for (let step = 0; step < steps; step++) {
        if (step === MOST_STEPS) step = Math.max(step, steps - MOST_STEPS);
        const { x, y } = along(points[i - 1], unit, step * CELL);
        this.tileOf(cellOf(x), cellOf(y))[indexOf(cellOf(x), cellOf(y))]++;
      }
    }
  }

  addBox(box: Box): void {
    this.over(box, 2);
  }

  within(box: Box): number {
    return this.over(box, 0);
  }

  private tileOf(column: number, row: number): Uint16Array {
    // Tiles far apart may share a key, which does no harm.
    const key = (((column >> TILE_BITS) & 0x7fff) << 15) | ((row >> TILE_BITS) & 0x7fff);
    const known = this.tiles.get(key);
    if (known) return known;
    const tile = new Uint16Array(4 ** TILE_BITS);
    this.tiles.set(key, tile);
    return tile;
  }

  /** Adds `amount` to each cell of a box, and gives the ink that they then have. */
  private over({ left, top, right, bottom }: Box, amount: number): number {
    const firstColumn = cellOf(left + 1);
    const firstRow = cellOf(top + 1);
    const columns = Math.min(cellOf(right - 1) - firstColumn, MOST_STEPS);
    const rows = Math.min(cellOf(bottom - 1) - firstRow, MOST_STEPS);
    let sum = 0;
    for (let j = 0; j <= rows; j++) {
      const row = firstRow + j;
      let tile = this.tileOf(firstColumn, row);
      for (let i = 0; i <= columns; i++) {
        const column = firstColumn + i;
        if ((column & IN_TILE) === 0) tile = this.tileOf(column, row);
        const cell = indexOf(column, row);
        tile[cell] += amount;
        sum += tile[cell];
      }
    }
    return sum;
  }
}
