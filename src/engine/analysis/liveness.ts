/** Edges beyond this many are not kept. */
const MOST_EDGES = 2 ** 24;

export interface Liveness {
  /** The initial state can be reached again from every state. */
  readonly reversible: boolean;
  /** The transitions that can never fire again from some state on. */
  readonly mortal: readonly number[];
}

/** The edges of a state graph, added state by state. */
export class Edges {
  private count = 0;
  /** A target and a transition for each. */
  private cells = new Int32Array(1024);
  /** Per state: where its edges begin. */
  private readonly starts = [0];

  add(target: number, transition: number): void {
    if (this.count++ >= MOST_EDGES) return;
    if (2 * this.count > this.cells.length) {
      const { cells } = this;
      this.cells = new Int32Array(2 * cells.length);
      this.cells.set(cells);
    }
    this.cells[2 * this.count - 2] = target;
    this.cells[2 * this.count - 1] = transition;
  }

  endState(): void {
    this.starts.push(this.count);
  }

  from(state: number): { to: number; transition: number }[] {
    const { starts, cells } = this;
    return Array.from({ length: starts[state + 1] - starts[state] }, (_, k) => {
      const at = 2 * (starts[state] + k);
      return { to: cells[at], transition: cells[at + 1] };
    });
  }

  /** A transition is live if it fires in each strong component that has no way out. Tarjan's search finds those. */
  liveness(transitionCount: number): Liveness | undefined {
    if (this.count > MOST_EDGES) return undefined;
    const { starts, cells } = this;
    const size = starts.length - 1;
    /** One more than the position in `open`; 0 before that, and −1 after. */
    const depth = new Int32Array(size);
    const least = new Int32Array(size);
    const next = Int32Array.from(starts);
    const [open, path]: number[][] = [[], []];
    /** Per transition: in how many of those components it has fired, while that is all of them. */
    const firesIn = new Int32Array(transitionCount);
    let [components, traps] = [0, 0];

    function enter(state: number): void {
      depth[state] = least[state] = open.push(state);
      path.push(state);
    }

    function everyEdge(members: readonly number[], holds: (at: number) => unknown): boolean {
      for (const state of members)
        for (let e = starts[state]; e < starts[state + 1]; e++) if (!holds(2 * e)) return false;
      return true;
    }

    function close(members: readonly number[]): void {
      components++;
      if (everyEdge(members, (at) => depth[cells[at]] > 0)) {
        everyEdge(members, (at) => firesIn[cells[at + 1]] !== traps || ++firesIn[cells[at + 1]]);
        traps++;
      }
      for (const state of members) depth[state] = -1;
    }

    for (enter(0); path.length > 0; ) {
      const state = path[path.length - 1];
      if (next[state] < starts[state + 1]) {
        const target = cells[2 * next[state]++];
        if (depth[target] === 0) enter(target);
        else if (depth[target] > 0) least[state] = Math.min(least[state], depth[target]);
        continue;
      }
      path.pop();
      const parent = path[path.length - 1];
      if (least[state] < depth[state]) least[parent] = Math.min(least[parent], least[state]);
      else close(open.splice(depth[state] - 1));
    }
    return { reversible: components === 1, mortal: [...firesIn.keys()].filter((j) => firesIn[j] < traps) };
  }
}
