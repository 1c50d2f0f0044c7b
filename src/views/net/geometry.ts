import type { Point } from "../../engine/net/graphics.ts";

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Shape extends Point {
  readonly round: boolean;
  readonly width: number;
  readonly height: number;
}

export const distance = (a: Point, b: Point): number => Math.hypot(b.x - a.x, b.y - a.y);
export const midpoint = (a: Point, b: Point): Point => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
export const along = (from: Point, unit: Point, length: number): Point => ({
  x: from.x + unit.x * length,
  y: from.y + unit.y * length,
});

/** The unit vector from `a` to `b`; rightwards if they coincide. */
export function direction(a: Point, b: Point): Point {
  const length = distance(a, b);
  return length > 0 ? { x: (b.x - a.x) / length, y: (b.y - a.y) / length } : { x: 1, y: 0 };
}

export const normalOf = (unit: Point): Point => ({ x: unit.y, y: -unit.x });

/** Where the ray from a shape's centre to `target` leaves the shape. */
export function outlinePoint(shape: Shape, target: Point): Point {
  const unit = direction(shape, target);
  const u = Math.abs(unit.x) / (shape.width / 2);
  const v = Math.abs(unit.y) / (shape.height / 2);
  return along(shape, unit, 1 / (shape.round ? Math.hypot(u, v) : Math.max(u, v)));
}

export function distanceToSegment(point: Point, a: Point, b: Point): number {
  const unit = direction(a, b);
  const reach = (point.x - a.x) * unit.x + (point.y - a.y) * unit.y;
  return distance(point, along(a, unit, Math.max(0, Math.min(distance(a, b), reach))));
}

const turn = (a: Point, b: Point, c: Point) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

/** Whether the segments ab and cd cross, other than at their ends. */
export const crosses = (a: Point, b: Point, c: Point, d: Point): boolean =>
  turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;

export function boxAround({ x, y }: Point, width = 0, height = width): Box {
  return { left: x - width / 2, top: y - height / 2, right: x + width / 2, bottom: y + height / 2 };
}

export function union(boxes: readonly Box[]): Box {
  let { left, top, right, bottom } = boxes[0] ?? boxAround({ x: 0, y: 0 });
  for (const box of boxes) {
    left = Math.min(left, box.left);
    top = Math.min(top, box.top);
    right = Math.max(right, box.right);
    bottom = Math.max(bottom, box.bottom);
  }
  return { left, top, right, bottom };
}

export const boundsOf = (points: readonly Point[]): Box => union(points.map((point) => boxAround(point)));

export const grown = (box: Box, margin: number): Box => ({
  left: box.left - margin,
  top: box.top - margin,
  right: box.right + margin,
  bottom: box.bottom + margin,
});

export const centreOf = (box: Box): Point => ({ x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 });

export const contains = (box: Box, { x, y }: Point): boolean =>
  x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;

/** Finds room for nodes among those that are already there, in constant time each. */
export class Occupancy {
  private readonly cells = new Map<string, Point[]>();

  constructor(
    taken: readonly Point[],
    private readonly gap = 50,
  ) {
    for (const point of taken) this.take(point);
  }

  /** Takes the free spot nearest to `wanted`. */
  claim(wanted: Point): Point {
    for (let ring = 0; ; ring++) {
      const count = Math.max(1, 8 * ring);
      for (let i = 0; i < count; i++) {
        const angle = (2 * Math.PI * i) / count;
        const { x, y } = along(wanted, { x: Math.cos(angle), y: Math.sin(angle) }, ring * this.gap);
        const spot = ring === 0 ? { x, y } : { x: Math.round(x / 10) * 10, y: Math.round(y / 10) * 10 };
        if (this.isFree(spot)) return this.take(spot);
      }
    }
  }

  private cell({ x, y }: Point, dx = 0, dy = 0): string {
    return `${Math.floor(x / this.gap) + dx} ${Math.floor(y / this.gap) + dy}`;
  }

  private take(point: Point): Point {
    const cell = this.cell(point);
    this.cells.set(cell, [...(this.cells.get(cell) ?? []), point]);
    return point;
  }

  private isFree(point: Point): boolean {
    const near = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].flatMap((dy) => this.cells.get(this.cell(point, dx, dy)) ?? []));
    return near.every((other) => distance(point, other) >= this.gap);
  }
}
