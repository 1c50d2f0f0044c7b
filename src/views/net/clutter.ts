import type { Point } from "../../engine/net/graphics.ts";
import { along, type Box, direction, distance } from "./geometry.ts";

const CELL = 6;
/** Of a long line, only this many cells at either end are noted. */
const MOST_STEPS = 60;

const cellOf = (coordinate: number) => Math.round(coordinate / CELL);
/** Cells far apart may share a key, which does no harm. */
const keyOf = (column: number, row: number) => ((column & 0x7fff) << 15) | (row & 0x7fff);

/** A coarse map of where there is ink, for finding room for labels. */
export class Clutter {
  private readonly ink = new Map<number, number>();

  addLine(points: readonly Point[]): void {
    for (let i = 1; i < points.length; i++) {
      const unit = direction(points[i - 1], points[i]);
      const steps = Math.min(1e6, Math.ceil(distance(points[i - 1], points[i]) / CELL));
      for (let step = 0; step < steps; step++) {
        if (step === MOST_STEPS) step = Math.max(step, steps - MOST_STEPS);
        const { x, y } = along(points[i - 1], unit, step * CELL);
        this.add(keyOf(cellOf(x), cellOf(y)), 1);
      }
    }
  }

  addBox(box: Box): void {
    this.over(box, (key) => this.add(key, 2));
  }

  within(box: Box): number {
    let sum = 0;
    this.over(box, (key) => {
      sum += this.ink.get(key) ?? 0;
    });
    return sum;
  }

  private add(key: number, amount: number): void {
    this.ink.set(key, (this.ink.get(key) ?? 0) + amount);
  }

  private over({ left, top, right, bottom }: Box, visit: (key: number) => void): void {
    const [column, row] = [cellOf(left + 1), cellOf(top + 1)];
    const [columns, rows] = [cellOf(right - 1) - column, cellOf(bottom - 1) - row].map((count) =>
      Math.min(count, MOST_STEPS),
    );
    for (let i = 0; i <= columns; i++) for (let j = 0; j <= rows; j++) visit(keyOf(column + i, row + j));
  }
}
