import { InputError, within } from "../problem.ts";
import { withCommas } from "../wording.ts";
import type { BasicSet } from "./basic-set.ts";
import type { Budget } from "./budget.ts";
import { emptyBinding, solve } from "./solve.ts";
import { and, build, isConstant, substitute, type Term, TRUE, variable } from "./terms.ts";

export interface DomainShape {
  /** The components of a colour, with nested tuples flattened. */
  readonly leaves: readonly BasicSet[];
  /** Present if the colours are tuples. */
  readonly parts?: readonly Domain[];
  /** Present if the colours come from a union. */
  readonly members?: readonly Domain[];
  /** Which combinations belong; variable k is leaf k. */
  readonly constraint: Term;
}

/** A colour set. Its colours are ordered by their leaves, the last varying fastest, and listed only when asked for. */
export class Domain implements DomainShape {
  readonly leaves: readonly BasicSet[];
  readonly parts?: readonly Domain[];
  readonly members?: readonly Domain[];
  readonly constraint: Term;
  /** Whether every combination of the leaves belongs. */
  readonly isFull: boolean;
  private ranks?: Float64Array;

  constructor(
    readonly name: string,
    shape: DomainShape,
    private readonly budget: Budget,
  ) {
    this.leaves = shape.leaves;
    this.parts = shape.parts;
    this.members = shape.members;
    this.constraint = shape.constraint;
    this.isFull = isConstant(shape.constraint, 1);
  }

  get isDot(): boolean {
    return !this.parts && this.leaves[0].kind === "dot";
  }

  private get combinations(): number {
    return this.leaves.reduce((product, leaf) => product * leaf.size, 1);
  }

  get size(): number {
    return this.isFull ? this.combinations : this.listed().length;
  }

  /** The position among all combinations of the leaves, or −1. */
  private rankOf(colour: ArrayLike<number>): number {
    let rank = 0;
    for (let k = 0; k < this.leaves.length; k++) {
      const position = this.leaves[k].positionOf(colour[k]);
      if (position < 0) return -1;
      rank = rank * this.leaves[k].size + position;
    }
    return rank;
  }

  private listed(): Float64Array {
    this.ranks ??= within({ type: "colourSet", name: this.name }, "definition", () => {
      const { budget } = this;
      if (this.combinations > Number.MAX_SAFE_INTEGER) {
        throw new InputError(`it is drawn from ${withCommas(this.combinations)} colours, too many to number`);
      }
      const unknowns = this.leaves.map((set, index) => ({ set, index }));
      const solutions = solve(this.constraint, unknowns, budget, budget.limit);
      if (solutions.count > budget.limit) throw budget.exceeded("it has too many colours", "places");
      const colour = emptyBinding(unknowns);
      const ranks = new Float64Array(solutions.count);
      for (let row = 0; row < ranks.length; row++) {
        solutions.load(row, colour);
        ranks[row] = this.rankOf(colour);
      }
      return ranks.sort();
    });
    return this.ranks;
  }

  /** −1 for a colour outside the set. */
  positionOf(colour: ArrayLike<number>): number {
    const rank = this.rankOf(colour);
    if (this.isFull) return rank;
    const ranks = this.listed();
    let low = 0;
    for (let high = ranks.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (ranks[middle] < rank) low = middle + 1;
      else high = middle;
    }
    return ranks[low] === rank ? low : -1;
  }

  /** Writes the leaves of a colour into `colour`, from `offset` on. */
  colourAt(position: number, colour: Float64Array, offset = 0): void {
    let rank = this.isFull ? position : this.listed()[position];
    for (let k = this.leaves.length - 1; k >= 0; k--) {
      const { size } = this.leaves[k];
      colour[offset + k] = this.leaves[k].valueAt(rank % size);
      rank = Math.floor(rank / size);
    }
  }

  /** Membership is the set's own predicate, so the solver treats it like any other part of a guard. */
  contains(colour: readonly Term[]): Term {
    const inLeaves = this.leaves.map((set, k) => build({ op: "member", set, negated: false }, [colour[k]]));
    return and([...inLeaves, substitute(this.constraint, colour)]);
  }
}

export const basicShape = (set: BasicSet): DomainShape => ({ leaves: [set], constraint: TRUE });

export const variablesFrom = (first: number, domain: Domain): Term[] =>
  domain.leaves.map((_, k) => variable(first + k));

export function productShape(parts: readonly Domain[]): DomainShape {
  const leaves: BasicSet[] = [];
  const constraints = parts.map((part) => {
    const constraint = substitute(part.constraint, variablesFrom(leaves.length, part));
    leaves.push(...part.leaves);
    return constraint;
  });
  if (leaves.length > 256) throw new InputError("a colour can have at most 256 components");
  return { leaves, parts, constraint: and(constraints) };
}
