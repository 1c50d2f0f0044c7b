/**
 * Gives each equation an unknown of its own, as far as that is possible: a maximum bipartite matching. `candidates`
 * lists, per equation, the unknowns that it reads, the likeliest first. An equation that is left over gets undefined.
 */
export function matchEquations<Unknown>(candidates: readonly (readonly Unknown[])[]): (Unknown | undefined)[] {
  const chosen: (Unknown | undefined)[] = candidates.map(() => undefined);
  const ownerOf = new Map<Unknown, number>();
  for (const first of candidates.keys()) {
    // Breadth first, so that the fewest equations give way.
    const wantedBy = new Map<Unknown, number>();
    const queue = [first];
    let free: Unknown | undefined;
    for (let i = 0; i < queue.length && free === undefined; i++) {
      for (const unknown of candidates[queue[i]]) {
        if (wantedBy.has(unknown)) continue;
        wantedBy.set(unknown, queue[i]);
        const owner = ownerOf.get(unknown);
        if (owner === undefined) free ??= unknown;
        else queue.push(owner);
      }
    }
    while (free !== undefined) {
      const equation = wantedBy.get(free) as number;
      ownerOf.set(free, equation);
      [chosen[equation], free] = [free, chosen[equation]];
    }
  }
  return chosen;
}
