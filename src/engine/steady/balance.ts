import { buildLinks, positionOf } from "../compile/links.ts";
import { recount } from "../compile/totals.ts";
import type { Law } from "../experiment/laws.ts";
import type { OdeProblem } from "../experiment/ode-problem.ts";
import { fillReducingOrder } from "../ode/linear/ordering.ts";
import { PivotingLu } from "../ode/linear/pivoting.ts";
import { signsOf } from "./signs.ts";

/** The unit of an empty place. It keeps what cannot fill apart from the rest, so that its zeros stay exact. */
const NEXT_TO_EMPTY = 1e-120;
/** Where a rate has no slope at an empty place, or a switch sits there, the slope just above counts. */
const JUST_ABOVE = 1e-150;
const ORDERING_BUDGET = 1e10;

function columnOrder(problem: OdeProblem, laws: readonly Law[], size: number): Int32Array {
  const usual = problem.code.machine.once(
    "order",
    () => fillReducingOrder(problem.pattern, ORDERING_BUDGET) ?? problem.program.flowing.map((_, i) => i),
  );
  // The long rows come last.
  const last = new Set(laws.map(({ component }) => component));
  for (let border = problem.size; border < size; border++) last.add(border);
  return Int32Array.from([...usual.filter((component) => !last.has(component)), ...last]);
}

/**
 * The equations of rest: f(y) = 0, but for the leader of each conserved total, whose equation is that the total is what
 * it was at first. With `borders`, the matrix has so many more full rows and columns, for the caller to fill.
 */
export class Balance {
  readonly size: number;
  /** Per component: whether it may be negative. */
  readonly signed: Uint8Array;
  readonly isLeader: Uint8Array;
  /** What `evaluate` leaves. */
  readonly residual: Float64Array;
  /** What `linearise` leaves: the pattern's entries of df/dy, and whether some rate had no slope. */
  readonly jacobian: Float64Array;
  isSteep = false;
  /** Per equation: how much round-off in y and in the rates could change it, over the machine's epsilon. */
  readonly sizes: Float64Array;
  readonly matrix: Float64Array;
  readonly lu: PivotingLu;
  private readonly units: Float64Array;
  /** Per entry of the Jacobian: its place in the matrix, or −1. */
  private readonly slots: Int32Array;
  /** The terms of all laws, in one list for the inner loops. */
  private terms: { row: number; column: number; weight: number; place: number; slot: number }[] = [];
  private readonly links: ReturnType<typeof buildLinks>;

  constructor(
    readonly problem: OdeProblem,
    public laws: readonly Law[],
    borders = 0,
  ) {
    const { size, pattern } = problem;
    const whole = size + borders;
    this.size = size;
    this.signed = signsOf(problem);
    this.isLeader = new Uint8Array(size);
    for (const { component } of laws) this.isLeader[component] = 1;
    this.links = buildLinks(whole, (link) => {
      for (let j = 0; j < size; j++)
        for (let p = pattern.starts[j]; p < pattern.starts[j + 1]; p++)
          if (!this.isLeader[pattern.rows[p]]) link(j, pattern.rows[p]);
      for (const { component, weights } of laws) for (const j of weights.keys()) link(j, component);
      for (let border = size; border < whole; border++) {
        for (let i = 0; i < whole; i++) {
          link(border, i);
          link(i, border);
        }
      }
    });
    this.slots = new Int32Array(pattern.rows.length).fill(-1);
    for (let j = 0; j < size; j++)
      for (let p = pattern.starts[j]; p < pattern.starts[j + 1]; p++)
        if (!this.isLeader[pattern.rows[p]]) this.slots[p] = this.at(pattern.rows[p], j);
    this.adopt(laws);
    this.residual = new Float64Array(size);
    this.sizes = new Float64Array(size);
    this.units = new Float64Array(whole);
    this.jacobian = new Float64Array(pattern.rows.length);
    this.matrix = new Float64Array(this.links.targets.length);
    this.lu = new PivotingLu(
      { starts: this.links.starts, rows: this.links.targets },
      columnOrder(problem, laws, whole),
    );
  }

  /** Takes laws over the same places, with other weights. */
  adopt(laws: readonly Law[]): void {
    const { flowing } = this.problem.program;
    this.laws = laws;
    this.terms = laws.flatMap(({ component: row, weights }) =>
      Array.from(weights, ([column, weight]) => ({
        row,
        column,
        weight,
        place: flowing[column],
        slot: this.at(row, column),
      })),
    );
  }

  /** Where an entry of the matrix is. */
  at(row: number, column: number): number {
    return positionOf(this.links, column, row);
  }

  /** False if some rate is not a finite number. */
  evaluate(y: Float64Array, out = this.residual): boolean {
    const { marking } = this.problem.start;
    this.problem.derivative(y, out);
    for (const { component } of this.laws) out[component] = 0;
    for (const { row, column, weight, place } of this.terms) out[row] += weight * (y[column] - marking[place]);
    return allFinite(out, this.size);
  }

  /** The laws' part in the derivative of the residual, when the initial marking changes at these rates. */
  totalsAlong(marking: Float64Array, out: Float64Array): void {
    recount(this.problem.program.keptTotals, marking);
    for (const { component } of this.laws) out[component] = 0;
    for (const { row, weight, place } of this.terms) out[row] -= weight * marking[place];
  }

  /** False if the rates have no slopes here. */
  linearise(y: Float64Array): boolean {
    const { problem, jacobian, sizes, size } = this;
    const { starts, rows } = problem.pattern;
    problem.jacobian(y, jacobian);
    const isSmooth = allFinite(jacobian);
    this.isSteep = false;
    if ((!isSmooth || problem.program.surfaceCount > 0) && y.includes(0)) {
      problem.jacobian(
        y.map((value) => value || JUST_ABOVE),
        jacobian,
      );
      for (const [p, slope] of jacobian.entries()) {
        if (Math.abs(slope) < NEXT_TO_EMPTY || Number.isNaN(slope)) jacobian[p] = 0;
        this.isSteep ||= !isSmooth && Math.abs(slope) > 1e30;
      }
    }
    problem.gross(y, sizes);
    for (let j = 0; j < size; j++)
      for (let p = starts[j]; p < starts[j + 1]; p++) sizes[rows[p]] += Math.abs(jacobian[p] * y[j]);
    const { marking } = problem.start;
    for (const { component } of this.laws) sizes[component] = 0;
    for (const { row, column, weight, place } of this.terms)
      sizes[row] += Math.abs(weight) * (Math.abs(y[column]) + Math.abs(marking[place]));
    return allFinite(jacobian) && allFinite(sizes);
  }

  /** After `evaluate` and `linearise`: by what share the rates and y must change for y to be at rest. */
  imbalance(): number {
    const { residual, sizes } = this;
    let most = 0;
    for (let i = 0; i < sizes.length; i++)
      if (residual[i] !== 0) most = Math.max(most, Math.abs(residual[i]) / sizes[i]);
    return most;
  }

  /** After `linearise`: factors the matrix, less `shift` on the diagonal of the ODEs. False if it is singular. */
  factor(y: Float64Array, shift = 0, borderUnits?: Float64Array): boolean {
    const { matrix, slots, jacobian, units, size } = this;
    for (let p = 0; p < slots.length; p++) if (slots[p] >= 0) matrix[slots[p]] = jacobian[p];
    for (const { slot, weight } of this.terms) matrix[slot] = weight;
    for (let j = 0; j < size; j++) {
      units[j] = Math.abs(y[j]) + NEXT_TO_EMPTY;
      if (shift !== 0 && !this.isLeader[j]) matrix[this.at(j, j)] -= shift;
    }
    if (borderUnits) units.set(borderUnits, size);
    return this.lu.factor(matrix, units);
  }

  /** After `linearise`: about the rate of the fastest process. */
  fastestRate(): number {
    const { starts, rows } = this.problem.pattern;
    let most = 0;
    for (let j = 0; j < this.size; j++)
      for (let p = starts[j]; p < starts[j + 1]; p++)
        if (rows[p] === j) most = Math.max(most, Math.abs(this.jacobian[p]));
    return most;
  }
}

function allFinite(values: Float64Array, count = values.length): boolean {
  for (let i = 0; i < count; i++) if (values[i] - values[i] !== 0) return false;
  return true;
}

/** What orders the places for leading a total. The busiest leads, since its balance follows best from the others'. */
export function busynessAt(problem: OdeProblem, y: Float64Array): Float64Array {
  const gross = new Float64Array(y.length);
  problem.gross(y, gross);
  return gross.map((flux, i) => flux || NEXT_TO_EMPTY * y[i]);
}

/** The equations near a marking. */
export const balanceAt = (problem: OdeProblem, y: Float64Array): Balance =>
  new Balance(problem, problem.laws(busynessAt(problem, y)));
