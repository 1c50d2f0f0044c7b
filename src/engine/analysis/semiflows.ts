import { type Fraction, gcd } from "./fraction.ts";

export type Vector = ReadonlyMap<number, bigint>;

/** A combination of the matrix's rows, and what it comes to in the columns that are left. */
interface Row {
  readonly weights: Vector;
  readonly rest: Vector;
  /** One member of its support, under which it is filed. */
  readonly key: number;
}

/** Entries read or written. There may be exponentially many semiflows. */
const MOST_WORK = 4e7;
const MOST_ROWS = 100_000;

function combined(a: Vector, x: bigint, b: Vector, y: bigint): Map<number, bigint> {
  const result = new Map<number, bigint>();
  for (const [index, value] of a) result.set(index, value * x);
  for (const [index, value] of b) {
    const total = (result.get(index) ?? 0n) + value * y;
    if (total === 0n) result.delete(index);
    else result.set(index, total);
  }
  return result;
}

/** The least positive combination of two rows that is 0 in a column where their signs differ. */
function cancelled(positive: Row, negative: Row, column: number): Row {
  const [x, y] = [-(negative.rest.get(column) as bigint), positive.rest.get(column) as bigint];
  const weights = combined(positive.weights, x, negative.weights, y);
  const rest = combined(positive.rest, x, negative.rest, y);
  let divisor = 0n;
  for (const weight of weights.values()) if (divisor !== 1n) divisor = gcd(divisor, weight);
  for (const vector of divisor > 1n ? [weights, rest] : [])
    for (const [index, value] of vector) vector.set(index, value / divisor);
  return { weights, rest, key: positive.key };
}

/** Scaling a column changes no solution. */
function inWholeNumbers(matrix: readonly ReadonlyMap<number, Fraction>[]): Vector[] {
  const scales = new Map<number, bigint>();
  for (const [column, [, denominator]] of matrix.flatMap((row) => [...row])) {
    const scale = scales.get(column) ?? 1n;
    scales.set(column, (scale / gcd(scale, denominator)) * denominator);
  }
  const whole = (column: number, [a, b]: Fraction) => (a * (scales.get(column) as bigint)) / b;
  return matrix.map(
    (row) => new Map([...row].filter(([, [a]]) => a !== 0n).map(([column, entry]) => [column, whole(column, entry)])),
  );
}

class Tableau {
  work = 0;
  readonly rows = new Set<Row>();
  private readonly byKey: Set<Row>[];
  /** By the columns that are not 0 yet. `load` is the size of their rows' supports. */
  private readonly columns = new Map<number, { positive: Set<Row>; negative: Set<Row>; load: number }>();

  constructor(matrix: readonly Vector[]) {
    this.byKey = matrix.map(() => new Set());
    for (const [key, rest] of matrix.entries()) this.file({ weights: new Map([[key, 1n]]), rest, key }, "add");
  }

  get isSpent(): boolean {
    return this.work > MOST_WORK || this.rows.size > MOST_ROWS;
  }

  /** The one that adds the fewest rows, and of those the one with the shortest. */
  cheapestColumn(): number | undefined {
    let [best, least] = [undefined as number | undefined, Infinity];
    for (const [column, { positive, negative, load }] of this.columns) {
      const pairs = positive.size * negative.size;
      if (pairs === 0 || load <= 2) return column;
      const cost = pairs - positive.size - negative.size + load / (load + 1);
      if (cost < least) [best, least] = [column, cost];
      this.work += 0.1;
    }
    return best;
  }

  eliminate(column: number): void {
    const { positive = [], negative = [] } = this.columns.get(column) ?? {};
    const made: Row[] = [];
    for (const a of positive) {
      if (this.isSpent) return;
      for (const b of negative) if (this.areAdjacent(a, b)) made.push(cancelled(a, b, column));
      if (made.length > MOST_ROWS) this.work = Infinity;
    }
    for (const row of [...positive, ...negative]) this.file(row, "delete");
    for (const row of made) this.file(row, "add");
  }

  /** Their combination has a minimal support exactly if no third row's support lies within it. */
  private areAdjacent(a: Row, b: Row): boolean {
    const size = a.weights.size + b.weights.size;
    this.work += size;
    for (const member of new Set([...a.weights.keys(), ...b.weights.keys()])) {
      for (const other of this.byKey[member]) {
        this.work++;
        if (other !== a && other !== b && other.weights.size <= size && this.liesWithin(other, a, b)) return false;
      }
    }
    return true;
  }

  private liesWithin(row: Row, a: Row, b: Row): boolean {
    for (const member of row.weights.keys()) {
      if (!a.weights.has(member) && !b.weights.has(member)) return false;
      this.work++;
    }
    return true;
  }

  private file(row: Row, action: "add" | "delete"): void {
    this.rows[action](row);
    this.byKey[row.key][action](row);
    this.work += row.rest.size + row.weights.size;
    for (const [column, value] of row.rest) {
      const entry = this.columns.get(column) ?? { positive: new Set(), negative: new Set(), load: 0 };
      entry[value > 0n ? "positive" : "negative"][action](row);
      entry.load += action === "add" ? row.weights.size : -row.weights.size;
      if (entry.load > 0) this.columns.set(column, entry);
      else this.columns.delete(column);
    }
  }
}

/**
 * The whole, non-negative y with minimal support and y·matrix = 0, by Farkas's elimination, or undefined if there
 * are too many to find. The matrix is a list of sparse rows.
 */
export function minimalSemiflows(matrix: readonly ReadonlyMap<number, Fraction>[]): Vector[] | undefined {
  const tableau = new Tableau(inWholeNumbers(matrix));
  for (let column = tableau.cheapestColumn(); column !== undefined; column = tableau.cheapestColumn()) {
    tableau.eliminate(column);
    if (tableau.isSpent) return undefined;
  }
  return [...tableau.rows].map(({ weights }) => weights);
}
