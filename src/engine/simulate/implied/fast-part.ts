import { Trait } from "../../compile/roles.ts";
import type { Rule } from "../../compile/rules.ts";
import { PivotingLu } from "../../ode/linear/pivoting.ts";
import { type Combination, dependentRows } from "../flow/conserved.ts";
import { fullPattern } from "../sliding/jacobian.ts";
import type { RunState } from "../state/state.ts";
import { relax } from "./relax.ts";
import { type Fault, type Formula, noiseOf, type Stage, slopeOf, solveAll } from "./stage.ts";

const MOST_ITERATIONS = 200;
const CONVERGED = 1e-13;
/** A place that keeps shrinking is empty once it holds this part of the fullest. */
const EMPTIED = 1e-24;
/** Each iteration is an implicit step of the fast flows, this many of their slowest time scales long, and at most. */
const LONG_STEP = { first: 1e7, most: 1e12 };
/** After a jump, Newton's method is trusted if it moves no place by more than this part. Otherwise the path matters. */
const NEARBY = 0.05;

/**
 * Fast transitions that share places. The marking is taken to where they alone would bring it, by moves along their
 * own arcs, so that every total which they conserve is kept.
 */
export class FastPart implements Stage {
  /** Their places, as entries of a point. */
  readonly entries: readonly number[];
  readonly isUnsigned: readonly boolean[];
  /** Independent changes per unit of flow, by position in `entries`. */
  moves: Combination[] = [];
  /** Per transition: its change as a combination of the moves. */
  private shares: Combination[] = [];
  private weights = "";
  private lu!: PivotingLu;
  private matrix = new Float64Array(0);
  /** Per move: its net rate, and the summed sizes of its row of the Jacobian. */
  rates = new Float64Array(0);
  speeds = new Float64Array(0);
  private readonly direction: Float64Array;

  /** `inner` works out what depends on their places and is read by their rates. */
  constructor(
    private readonly state: RunState,
    private readonly rules: readonly Rule[],
    private readonly formulas: readonly Formula[],
    private readonly inner: readonly Stage[],
  ) {
    const { componentOf, flowing, traits } = state.program;
    const places = [...new Set(rules.flatMap((rule) => rule.places))];
    this.entries = places.map((place) => componentOf[place]);
    this.isUnsigned = places.map((place) => !(traits[place] & Trait.SIGNED));
    this.direction = new Float64Array(flowing.length + 1);
  }

  solve(point: Float64Array, hasJumped: boolean): Fault | undefined {
    const { entries } = this;
    if (hasJumped) this.readWeights();
    const given = entries.map((entry) => point[entry]);
    const isNearby = (): boolean =>
      entries.every((entry, i) => Math.abs(point[entry] - given[i]) <= NEARBY * Math.abs(given[i]));
    const isFound = this.iterate(point) && (!this.refill(point) || this.iterate(point));
    if (isFound && (!hasJumped || isNearby()) && this.factor(point, LONG_STEP.first) && this.lu.sign > 0)
      return undefined;
    for (const [i, entry] of entries.entries()) point[entry] = given[i];
    this.refill(point);
    if (relax(this, point)) {
      this.refill(point);
      if (this.iterate(point)) return undefined;
    }
    const cause = "it is fast, but comes to no equilibrium: its rate must fall to 0 as it runs";
    const rates = this.formulas.map((formula) => Math.abs(formula.valueAt(point)) || 0);
    return (
      solveAll(this.inner, point, hasJumped) ?? { owner: this.rules[rates.indexOf(Math.max(...rates))].owner, cause }
    );
  }

  /** `slopes` has what the other flows do to their places. The fast ones add what keeps them at equilibrium. */
  differentiate(point: Float64Array, slopes: Float64Array): void {
    const isStable = this.factor(point, LONG_STEP.first) && this.lu.sign > 0;
    this.slopesAlong(point, slopes, this.rates);
    if (!isStable) return;
    this.lu.solve(this.rates);
    this.add(this.rates, 1, slopes, this.entries);
    for (const stage of this.inner) stage.differentiate(point, slopes);
  }

  estimateNoise(point: Float64Array, noise: Float64Array): void {
    const { entries, formulas, rates } = this;
    for (const stage of this.inner) stage.estimateNoise(point, noise);
    if (!this.factor(point, LONG_STEP.first)) return;
    this.gather((j) => noiseOf(formulas[j], noise), rates);
    this.lu.solve(rates);
    // What is left of a place after a move has the round-off of the others that the move changes.
    for (const [k, move] of this.moves.entries()) {
      const fullest = Math.max(...Array.from(move.keys(), (i) => Math.abs(point[entries[i]])));
      for (const [i, change] of move) noise[entries[i]] += Math.abs(change * rates[k]) + Number.EPSILON * fullest;
    }
  }

  /** Leaves the rates of the moves in `rates`. False if there are none. */
  evaluate(point: Float64Array): boolean {
    if (solveAll(this.inner, point, false)) return false;
    this.gather((j) => this.formulas[j].valueAt(point), this.rates);
    return this.rates.every(Number.isFinite);
  }

  /** Per move: how its rate changes with each vector of changes to the places, which `visit` is told in turn. */
  eachDerivative(
    point: Float64Array,
    vectors: readonly Combination[],
    visit: (k: number, slopes: Float64Array) => void,
  ): void {
    const { direction, entries } = this;
    const slopes = new Float64Array(this.moves.length);
    for (const formula of this.formulas) formula.linearise(point);
    for (const [k, vector] of vectors.entries()) {
      for (const [i, change] of vector) direction[entries[i]] = change;
      this.slopesAlong(point, direction, slopes);
      for (const i of vector.keys()) direction[entries[i]] = 0;
      visit(k, slopes);
    }
  }

  /** Adds so much of each move to a vector, whose positions `at` gives. */
  add(amounts: ArrayLike<number>, factor: number, vector: Float64Array, at?: readonly number[]): void {
    for (const [k, move] of this.moves.entries())
      for (const [i, change] of move) vector[at ? at[i] : i] += factor * amounts[k] * change;
  }

  /** Factorises 1/step − J, for a step of so many time scales. A shorter one is taken if that is singular. */
  factor(point: Float64Array, length: number): boolean {
    const { matrix, speeds } = this;
    const size = speeds.length;
    speeds.fill(0);
    this.eachDerivative(point, this.moves, (column, slopes) => {
      for (let k = 0; k < size; k++) {
        matrix[column * size + k] = -slopes[k];
        speeds[k] += Math.abs(slopes[k]);
      }
    });
    const slowest = speeds.reduce((least, speed) => (speed > 0 && speed < least ? speed : least), Infinity);
    const units = speeds.map(() => 1);
    for (let shift = slowest < Infinity ? slowest / length : 1; shift > 0 && shift < Infinity; shift *= 1e3) {
      for (let k = 0; k < size; k++) matrix[k * size + k] += shift;
      if (this.lu.factor(matrix, units)) return true;
    }
    return false;
  }

  private iterate(point: Float64Array): boolean {
    const { entries, rates, isUnsigned } = this;
    const change = new Float64Array(entries.length);
    for (let iteration = 0, length = LONG_STEP.first; iteration < MOST_ITERATIONS; iteration++) {
      if (!this.evaluate(point)) return false;
      if (rates.every((rate) => rate === 0)) return true;
      if (!this.factor(point, length)) return false;
      const gross = rates.slice();
      this.gather((j) => this.formulas[j].gross, gross, Math.abs);
      if (rates.every((rate, k) => Math.abs(rate) <= 2 * Number.EPSILON * gross[k])) return true;
      this.lu.solve(rates);
      this.add(rates, 1, change.fill(0));
      let [share, fullest, isDone] = [1, 0, true];
      for (const [i, entry] of entries.entries()) {
        if (isUnsigned[i] && point[entry] > 0 && change[i] < 0) share = Math.min(share, point[entry] / -change[i]);
        fullest = Math.max(fullest, Math.abs(point[entry]));
      }
      for (const [i, entry] of entries.entries()) {
        const [before, after] = [point[entry], point[entry] + share * change[i]];
        const isEmptied =
          Math.abs(after) <
          Math.min(0.9 * Math.abs(before), Math.max(EMPTIED * fullest, 4 * Number.EPSILON * Math.abs(before)));
        point[entry] = isEmptied ? 0 : after;
        isDone &&= Math.abs(change[i]) <= CONVERGED * Math.abs(after);
      }
      if (isDone) return this.evaluate(point);
      length = Math.min(10 * length, LONG_STEP.most);
    }
    return false;
  }

  /** When the other reactant of A + B → C runs out, A = 0 is still a root, but with B below 0. Tells if it mended that. */
  private refill(point: Float64Array): boolean {
    const { entries, isUnsigned } = this;
    let isMended = false;
    for (const [i, entry] of entries.entries()) {
      for (const move of isUnsigned[i] && point[entry] < 0 ? this.moves : []) {
        const amount = -point[entry] / (move.get(i) ?? Number.NaN);
        const harms = ([k, change]: [number, number]) =>
          isUnsigned[k] && amount * change < -Math.max(0, point[entries[k]]);
        if (!amount || [...move].some(harms)) continue;
        for (const [k, change] of move) point[entries[k]] += amount * change;
        point[entry] = 0;
        isMended = true;
      }
    }
    return isMended;
  }

  private slopesAlong(point: Float64Array, slopes: Float64Array, out: Float64Array): void {
    for (const stage of this.inner) stage.differentiate(point, slopes);
    this.gather((j) => slopeOf(this.formulas[j], slopes), out);
  }

  private gather(amountOf: (transition: number) => number, out: Float64Array, weigh = (share: number) => share): void {
    out.fill(0);
    for (const [j, shares] of this.shares.entries()) {
      const value = amountOf(j);
      for (const [k, share] of shares) out[k] += weigh(share) * value;
    }
  }

  private readWeights(): void {
    const { machine, program } = this.state;
    const changes = this.rules.map(({ source }) => {
      const change: Combination = new Map();
      machine.code("eachChange")(
        source,
        (place, by) => by && change.set(this.entries.indexOf(program.componentOf[place]), by),
      );
      return change;
    });
    const weights = changes.map((change) => [...change]).join(";");
    if (weights === this.weights && this.lu) return;
    this.weights = weights;
    const dependent = dependentRows(new Map(changes.entries()));
    const leaders = [...changes.keys()].filter((j) => !dependent.has(j));
    this.moves = leaders.map((j) => changes[j]);
    this.shares = changes.map(
      (_, j) =>
        new Map(Array.from(dependent.get(j) ?? [[j, 1]], ([leader, share]) => [leaders.indexOf(leader), share])),
    );
    this.lu = new PivotingLu(fullPattern(leaders.length), Int32Array.from(leaders.keys()));
    this.matrix = new Float64Array(leaders.length ** 2);
    this.rates = new Float64Array(leaders.length);
    this.speeds = this.rates.slice();
  }
}
