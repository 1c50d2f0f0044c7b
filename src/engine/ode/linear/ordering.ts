import type { SparsePattern } from "./matrix.ts";

/**
 * An order of diagonal pivots that keeps fill low: always the one with the least product of other entries in its row
 * and its column (Markowitz). Undefined once elimination would take more than `budget` multiplications.
 */
export function fillReducingOrder(pattern: SparsePattern, budget: number): Int32Array | undefined {
  const n = pattern.starts.length - 1;
  const { inRow, inColumn, hubs } = graphWithoutHubs(pattern);
  const queue = new Tournament(n);
  const enter = (i: number) => queue.set(i, inRow[i].length * inColumn[i].length);
  for (let i = 0; i < n; i++) if (!hubs.has(i)) enter(i);

  const seen = new Float64Array(n);
  let visit = 0;
  /** Replaces the pivot in each neighbour's list by the pivot's own list. */
  const bypass = (pivot: number, neighbours: number[], lists: number[][]) => {
    for (const neighbour of neighbours) {
      const list = lists[neighbour];
      seen[neighbour] = ++visit;
      list[list.indexOf(pivot)] = list[list.length - 1];
      list.pop();
      for (const other of list) seen[other] = visit;
      for (const other of lists[pivot]) if (seen[other] !== visit) list.push(other);
    }
  };

  const order = new Int32Array(n);
  let cost = 0;
  for (let k = 0; k < n - hubs.size; k++) {
    const pivot = queue.least();
    order[k] = pivot;
    cost += inRow[pivot].length * inColumn[pivot].length;
    if (cost > budget) return undefined;
    queue.set(pivot, Infinity);
    bypass(pivot, inColumn[pivot], inRow);
    bypass(pivot, inRow[pivot], inColumn);
    inRow[pivot].forEach(enter);
    inColumn[pivot].forEach(enter);
  }
  order.set([...hubs], n - hubs.size);
  return order;
}

/** Hubs would go last anyway, and updating their long lists at every pivot would take quadratic time. */
function graphWithoutHubs({ starts, rows }: SparsePattern) {
  const n = starts.length - 1;
  const degrees = starts.subarray(1).map((end, j) => end - starts[j]);
  for (const i of rows) degrees[i]++;
  const hubs = new Set<number>();
  for (let i = 0; i < n; i++) if (degrees[i] > 1000 + 10 * Math.sqrt(n)) hubs.add(i);
  const inRow = Array.from({ length: n }, (): number[] => []);
  const inColumn = Array.from({ length: n }, (): number[] => []);
  for (let j = 0; j < n; j++) {
    if (hubs.has(j)) continue;
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      if (rows[p] === j || hubs.has(rows[p])) continue;
      inRow[rows[p]].push(j);
      inColumn[j].push(rows[p]);
    }
  }
  return { inRow, inColumn, hubs };
}

/** Finds the index with the least key, while keys change. */
class Tournament {
  private readonly keys: Float64Array;
  private readonly winners: Int32Array;

  constructor(size: number) {
    this.keys = new Float64Array(size).fill(Infinity);
    this.winners = new Int32Array(2 * size);
    for (let i = 0; i < size; i++) this.winners[size + i] = i;
    for (let node = size - 1; node > 0; node--) this.winners[node] = this.winners[2 * node];
  }

  least(): number {
    return this.winners[1];
  }

  set(index: number, key: number): void {
    const { keys, winners } = this;
    if (keys[index] === key) return;
    keys[index] = key;
    for (let node = (keys.length + index) >> 1; node > 0; node >>= 1) {
      const left = winners[2 * node];
      const right = winners[2 * node + 1];
      const winner = keys[right] < keys[left] ? right : left;
      if (winner === winners[node] && winner !== index) return;
      winners[node] = winner;
    }
  }
}
