import type { Owner } from "../../compile/constraints.ts";
import { buildLinks, positionOf } from "../../compile/links.ts";
import { fillReducingOrder } from "../../ode/linear/ordering.ts";
import { PivotingLu } from "../../ode/linear/pivoting.ts";
import { bracketedRoot } from "./bracket.ts";
import { type Fault, type Formula, noiseOf, type Stage, slopeOf } from "./stage.ts";

const MOST_ITERATIONS = 120;
const MOST_DAMPINGS = 50;
/** Relative to the unknowns: a correction that ends the search, and one that does so if round-off spoils the next. */
const CONVERGED = 1e-14;
const STALLED = 1e-9;
/** Further first guesses, for when Newton's method cannot leave the given one. */
const RETRIES = 6;
const GOLDEN_RATIO = 0.618034;

/** Most constraints stand alone, and need no elimination. */
class Division {
  private divisor = 0;

  factor(matrix: Float64Array): boolean {
    this.divisor = matrix[0];
    return this.divisor !== 0;
  }

  solve(b: Float64Array): void {
    b[0] /= this.divisor;
  }
}

/** Constraints that determine their places only together, solved to round-off by a damped Newton's method. */
export class Block implements Stage {
  private readonly lu: Pick<PivotingLu, "factor" | "solve">;
  /** Per formula and input: the position in the matrix, or −1 if it is no unknown. */
  private readonly positions: number[][];
  private readonly matrix: Float64Array;
  private readonly residuals: Float64Array;
  private readonly correction: Float64Array;
  private readonly guess: Float64Array;
  private readonly last: Float64Array;
  private readonly units: Float64Array;

  constructor(
    private readonly owners: readonly Owner[],
    private readonly formulas: readonly Formula[],
    private readonly unknowns: readonly number[],
    /** Those of the unknowns, for messages. */
    readonly names: string,
  ) {
    const size = unknowns.length;
    const columnOf = new Map(unknowns.map((entry, column) => [entry, column]));
    const columns = formulas.map(({ inputs }) => inputs.map((input) => columnOf.get(input) ?? -1));
    const links = buildLinks(size, (link) => {
      for (const [row, own] of columns.entries())
        for (const column of [row, ...own]) if (column >= 0) link(column, row);
    });
    const pattern = { starts: links.starts, rows: links.targets };
    this.positions = columns.map((own, row) => own.map((column) => (column < 0 ? -1 : positionOf(links, column, row))));
    this.lu = size === 1 ? new Division() : new PivotingLu(pattern, fillReducingOrder(pattern, Infinity) as Int32Array);
    this.matrix = new Float64Array(pattern.rows.length);
    [this.residuals, this.correction, this.guess, this.last, this.units] = [0, 0, 0, 0, 0].map(
      () => new Float64Array(size),
    );
  }

  solve(point: Float64Array, hasJumped: boolean): Fault | undefined {
    const { unknowns, guess } = this;
    for (let i = 0; i < unknowns.length; i++) {
      if (!Number.isFinite(point[unknowns[i]])) point[unknowns[i]] = 1;
      guess[i] = point[unknowns[i]];
    }
    let isFound = this.iterate(point);
    if (!isFound && unknowns.length === 1) isFound = this.bracket(point);
    for (let retry = 1; !isFound && unknowns.length > 1 && retry <= RETRIES; retry++) {
      this.scatter(point, guess, 10 ** (retry / 2 - 2), retry);
      isFound = this.iterate(point);
    }
    if (isFound && !hasJumped) return undefined;
    if (!isFound) for (const [i, entry] of unknowns.entries()) point[entry] = guess[i];
    if (this.isSingularAround(point))
      return this.fault(`does not determine ${this.names}: the equations are singular, or have a higher index`);
    return isFound ? undefined : this.fault(`has no solution for ${this.names} near the last or the first guess`);
  }

  fault(cause: string): Fault {
    const others = this.owners.slice(1, 4).map(({ label }) => label);
    const company =
      others.length > 0 ? `, with ${others.join(", ")}${this.owners.length > 4 ? " and others" : ""},` : "";
    return { owner: this.owners[0], cause: `it${company} ${cause}` };
  }

  differentiate(point: Float64Array, slopes: Float64Array): void {
    const { unknowns, formulas, correction } = this;
    for (const entry of unknowns) slopes[entry] = 0;
    this.linearise(point);
    if (!this.factor(point)) return;
    for (let i = 0; i < formulas.length; i++) correction[i] = -slopeOf(formulas[i], slopes);
    this.lu.solve(correction);
    for (let i = 0; i < unknowns.length; i++) slopes[unknowns[i]] = correction[i];
  }

  estimateNoise(point: Float64Array, noise: Float64Array): void {
    const { unknowns, formulas, correction } = this;
    for (const entry of unknowns) noise[entry] = 0;
    this.linearise(point);
    if (!this.factor(point)) return;
    const sizes = formulas.map((formula) => noiseOf(formula, noise));
    // With one set of signs, they could cancel.
    for (const turn of [0, 0.5, GOLDEN_RATIO]) {
      for (const [i, size] of sizes.entries()) correction[i] = (i * turn) % 1 < 0.5 ? size : -size;
      this.lu.solve(correction);
      for (const [i, entry] of unknowns.entries()) noise[entry] = Math.max(noise[entry], Math.abs(correction[i]));
    }
  }

  private iterate(point: Float64Array): boolean {
    const { unknowns, formulas, residuals, correction, last } = this;
    for (let i = 0; i < formulas.length; i++) residuals[i] = formulas[i].valueAt(point);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.linearise(point);
      let worst = 0;
      for (let i = 0; i < formulas.length; i++)
        if (residuals[i] !== 0) worst = Math.max(worst, Math.abs(residuals[i]) / formulas[i].gross);
      // A guess is improved even by its last digit, so that a formula such as z − 3 gives exactly 3.
      if (worst <= (iteration > 0 ? Number.EPSILON : 0)) return true;
      if (Number.isNaN(worst) || !this.factor(point)) return worst <= Number.EPSILON;
      for (let i = 0; i < residuals.length; i++) correction[i] = residuals[i];
      this.lu.solve(correction);
      let move = 0;
      for (let i = 0; i < unknowns.length; i++) {
        last[i] = point[unknowns[i]];
        if (correction[i] !== 0) move = Math.max(move, Math.abs(correction[i] / last[i]));
      }
      const isLast = move <= CONVERGED || worst <= Number.EPSILON;
      if (!this.descend(point, isLast || move <= STALLED ? 1 : MOST_DAMPINGS) || isLast)
        return move <= STALLED || worst <= 16 * Number.EPSILON;
    }
    return false;
  }

  /** Takes as much of the correction as makes the next one smaller. False, with the point as it was, if none does. */
  private descend(point: Float64Array, tries: number): boolean {
    const { unknowns, formulas, residuals, correction, last, units } = this;
    for (let share = 1, left = tries; left > 0; left--, share /= left < MOST_DAMPINGS - 6 ? 16 : 2) {
      for (let i = 0; i < unknowns.length; i++) point[unknowns[i]] = last[i] - share * correction[i];
      let total = 0;
      for (let i = 0; i < formulas.length; i++) {
        residuals[i] = units[i] = formulas[i].valueAt(point);
        total += residuals[i];
      }
      this.lu.solve(units);
      if (Number.isFinite(total) && this.sizeOf(units) < this.sizeOf(correction)) return true;
    }
    for (let i = 0; i < unknowns.length; i++) point[unknowns[i]] = last[i];
    return false;
  }

  private sizeOf(vector: Float64Array): number {
    const { correction, last } = this;
    let sum = 0;
    for (let i = 0; i < vector.length; i++) {
      const part = correction[i] === 0 ? 0 : vector[i] / (Math.abs(last[i]) + Math.abs(correction[i]));
      sum += part * part;
    }
    return sum;
  }

  private bracket(point: Float64Array): boolean {
    const [entry] = this.unknowns;
    point[entry] = bracketedRoot(this.guess[0], (value) => {
      point[entry] = value;
      return this.formulas[0].valueAt(point);
    });
    return !Number.isNaN(point[entry]);
  }

  /** A root such as that of z³ is singular too, but only at itself. */
  private isSingularAround(point: Float64Array): boolean {
    this.linearise(point);
    if (this.factor(point)) return false;
    const found = this.unknowns.map((entry) => point[entry]);
    this.scatter(point, found, 0.01, 1);
    this.linearise(point);
    const isSingular = !this.factor(point) && this.formulas.every(({ gross }) => Number.isFinite(gross));
    for (const [i, entry] of this.unknowns.entries()) point[entry] = found[i];
    return isSingular;
  }

  private scatter(point: Float64Array, centre: ArrayLike<number>, spread: number, seed: number): void {
    for (const [i, entry] of this.unknowns.entries())
      point[entry] = centre[i] + spread * (Math.abs(centre[i]) || 1) * (((i + 1) * seed * GOLDEN_RATIO) % 1);
  }

  private linearise(point: Float64Array): void {
    const { formulas, positions, matrix } = this;
    for (let row = 0; row < formulas.length; row++) {
      formulas[row].linearise(point);
      for (let i = 0; i < positions[row].length; i++)
        if (positions[row][i] >= 0) matrix[positions[row][i]] = formulas[row].partials[i];
    }
  }

  private factor(point: Float64Array): boolean {
    const { unknowns, units } = this;
    for (let i = 0; i < unknowns.length; i++) units[i] = Math.abs(point[unknowns[i]]) || 1;
    return this.lu.factor(this.matrix, units);
  }
}
