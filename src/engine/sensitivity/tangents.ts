import type { Odes } from "../compile/ode-code.ts";
import { cellAt, isPlace, placeAt, type Rows } from "../compile/rows.ts";
import type { Start } from "../compile/start.ts";
import { evaluation } from "../expr/algebra.ts";
import { gradientOf, type PartialDerivative } from "../expr/differentiate.ts";
import type { Expr, Ref } from "../expr/expr.ts";
import type { RunState } from "../simulate/state/state.ts";

/** The tangents cannot be followed any further in these directions. */
export class LostDirections extends Error {
  /** Without `directions`, all are lost. */
  constructor(
    reason: string,
    readonly directions?: readonly number[],
  ) {
    super(reason);
  }
}

/** One of the instances that share a family's formulas. */
export interface Instance {
  readonly rows: Rows;
  readonly row: number;
}

/** Each instance's family and row, by its id. */
export function instancesIn<Family extends { rows: Rows }>(families: readonly Family[]): (Family & Instance)[] {
  const instances: (Family & Instance)[] = [];
  for (const family of families) for (const [row, id] of family.rows.ids.entries()) instances[id] = { ...family, row };
  return instances;
}

const gradients = new WeakMap<Expr, readonly PartialDerivative[]>();

export function addShift(out: Float64Array, shift: Float64Array | undefined, factor: number): void {
  for (let d = 0; shift && d < out.length; d++) if (shift[d] !== 0) out[d] += factor * shift[d];
}

export const NO_SLOPE = "a formula has no slope there";

/**
 * The derivatives of all that a run's formulas read, in several directions at once. There is a *line* of one number per
 * direction for each place, then for each constant, then for each total flow.
 */
export class Tangents {
  readonly cells: Float64Array;
  /** Per component of the ODEs. */
  readonly lineOf: Int32Array;
  /** How fast each component changes. Whoever needs the speeds that `addSlope` gives keeps it up to date. */
  readonly velocity: Float64Array;
  /** Per direction: the size of an ordinary change, which is that of what is varied. */
  readonly scales: Float64Array;
  /** For the formulas that read a transition's column. */
  rates?: { value(transition: number): number; addSlope(out: Float64Array, transition: number, factor: number): void };
  /** The derivatives of what the event that is firing has kept. */
  kept: readonly Float64Array[] = [];

  constructor(
    readonly state: RunState,
    { size }: Odes,
    readonly count: number,
  ) {
    const { flowing, placeCount } = state.program;
    const totals = placeCount + state.machine.memory.c.length - flowing.length;
    this.cells = new Float64Array((totals + size) * count);
    this.lineOf = Int32Array.from({ length: size }, (_, component) => flowing[component] ?? totals + component);
    this.velocity = new Float64Array(size);
    this.scales = new Float64Array(count);
  }

  /** A direction without a seed stays at 0. */
  begin(seeds: readonly (Start | undefined)[]): void {
    const { cells, count } = this;
    const { placeCount } = this.state.program;
    cells.fill(0);
    for (const [d, seed] of seeds.entries()) {
      if (!seed) continue;
      const { marking, constants } = seed;
      for (let place = 0; place < placeCount; place++) cells[place * count + d] = marking[place];
      for (let i = 0; i < constants.length; i++) cells[(placeCount + i) * count + d] = constants[i];
    }
    this.recount();
    this.requireFinite(cells);
  }

  /** Call when lines of places have been set. */
  recount(): void {
    for (const { place, first, count } of this.state.program.keptTotals) {
      const total = this.line(place).fill(0);
      for (let instance = first; instance < first + count; instance++) this.addLine(total, instance, 1);
    }
  }

  line(line: number): Float64Array {
    return this.cells.subarray(line * this.count, (line + 1) * this.count);
  }

  /** That of a place or a constant; −1 for anything else. */
  lineAt(leaf: Ref, instance?: Instance): number {
    if (isPlace(leaf)) return instance ? placeAt(instance.rows, instance.row, leaf) : leaf.index;
    return leaf.space === "constant" ? this.state.program.placeCount + leaf.index : -1;
  }

  /** An infinite factor counts for nothing in the directions in which the line stands still. */
  addLine(out: Float64Array, line: number, factor: number): void {
    const { cells, count } = this;
    for (let d = 0, at = line * count; d < count; d++, at++) if (cells[at] !== 0) out[d] += factor * cells[at];
  }

  /** A function that gives formulas' values on the marking array. */
  evaluation(instance?: Instance): (expr: Expr) => number {
    const { m, c, s, kept } = this.state.machine.memory;
    return evaluation((leaf) => {
      const { space, index } = leaf;
      if (isPlace(leaf)) {
        const place = this.lineAt(leaf, instance);
        return this.state.isNoise(place, m[place]) ? 0 : m[place];
      }
      if (space === "constant") return c[index];
      if (space === "kept") return kept[index];
      if (space === "rate") return this.rates?.value(index) ?? 0;
      if (space === "time" || !instance) return m[m.length - 1];
      const { rows, row } = instance;
      return space === "param" ? cellAt(rows.params, row, index) : s[cellAt(rows.switches, row, index)];
    });
  }

  /** Adds a formula's derivatives, at a fixed time, to `out`. Gives its speed: how fast it changes with time. */
  addSlope(out: Float64Array, expr: Expr, instance?: Instance, factor = 1): number {
    const gradient = gradients.get(expr) ?? gradientOf(expr);
    gradients.set(expr, gradient);
    const evaluate = this.evaluation(instance);
    let speed = 0;
    for (const { by, slope } of gradient) {
      const line = this.lineAt(by, instance);
      if (by.space === "rate") this.rates?.addSlope(out, by.index, factor * evaluate(slope));
      else if (by.space === "kept") addShift(out, this.kept[by.index], factor * evaluate(slope));
      else if (line >= 0) this.addLine(out, line, factor * evaluate(slope));
      const velocity = by.space === "time" ? 1 : this.speedOf(line);
      if (velocity !== 0) speed += factor * evaluate(slope) * velocity;
    }
    return speed;
  }

  speedOf(line: number): number {
    const { componentOf } = this.state.program;
    return line >= 0 && line < componentOf.length && componentOf[line] >= 0 ? this.velocity[componentOf[line]] : 0;
  }

  /** Gives up the directions for which that holds. */
  loseWhere(reason: string, holds: (direction: number) => boolean): void {
    const lost: number[] = [];
    for (let d = 0; d < this.count; d++) if (holds(d)) lost.push(d);
    if (lost.length > 0) throw new LostDirections(reason, lost);
  }

  /** Of one line or several. */
  requireFinite(lines: Float64Array, reason = NO_SLOPE): void {
    let zeroIfFinite = 0;
    for (let at = 0; at < lines.length; at++) zeroIfFinite += 0 * lines[at];
    if (zeroIfFinite === 0) return;
    const lost = new Set<number>();
    for (const [at, value] of lines.entries()) if (!Number.isFinite(value)) lost.add(at % this.count);
    throw new LostDirections(reason, [...lost]);
  }
}
