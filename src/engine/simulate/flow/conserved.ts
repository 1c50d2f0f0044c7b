/** A sparse vector. */
export type Combination = Map<number, number>;

const NEGLIGIBLE = 1e-10;
/** Elimination on a very large net could cost more than it saves; the laws found by then still hold. */
const MOST_OPERATIONS = 5_000_000;

function subtract(from: Combination, factor: number, other: Combination): void {
  for (const [key, value] of other) {
    const before = from.get(key) ?? 0;
    const after = before - factor * value;
    if (Math.abs(after) > NEGLIGIBLE * Math.abs(before)) from.set(key, after);
    else from.delete(key);
  }
}

/** The rows, taken in the given order, that are combinations of earlier ones, each with its combination. */
export function dependentRows(rows: ReadonlyMap<number, Combination>): Map<number, Combination> {
  const basis: { pivot: number; row: Combination; origin: Combination }[] = [];
  const dependent = new Map<number, Combination>();
  let operations = 0;
  for (const [index, given] of rows) {
    const row = new Map(given);
    const origin: Combination = new Map([[index, 1]]);
    operations += basis.length;
    for (const earlier of basis) {
      const entry = row.get(earlier.pivot);
      if (entry === undefined) continue;
      const factor = entry / (earlier.row.get(earlier.pivot) as number);
      subtract(row, factor, earlier.row);
      subtract(origin, factor, earlier.origin);
      operations += earlier.row.size + earlier.origin.size;
    }
    if (row.size > 0) {
      const [pivot] = [...row].reduce((largest, entry) =>
        Math.abs(entry[1]) > Math.abs(largest[1]) ? entry : largest,
      );
      basis.push({ pivot, row, origin });
    } else
      dependent.set(
        index,
        new Map([...origin].flatMap(([other, factor]) => (other === index ? [] : [[other, -factor]]))),
      );
    if (operations > MOST_OPERATIONS) break;
  }
  return dependent;
}
