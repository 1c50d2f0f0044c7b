/** Edits between two names, a swap of neighbours counting as one. */
function distance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], twoBack[j - 2] + 1);
    }
    twoBack = previous;
    previous = row;
  }
  return previous[b.length];
}

const LONGEST_COMPARED = 100;

/** The candidate that `name` is most likely a slip for. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_COMPARED) return undefined;
  const wanted = name.toLowerCase();
  let allowed = name.length < 2 ? 0 : Math.min(3, Math.ceil(name.length / 4));
  let best: string | undefined;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > allowed) continue;
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits > allowed) continue;
    best = candidate;
    allowed = edits - 1;
  }
  return best;
}

/** A sentence to append to a message, or nothing. */
export const suggesting = (near: string | undefined): string => (near === undefined ? "" : ` Did you mean ${near}?`);

export const didYouMean = (name: string, candidates: Iterable<string>): string => suggesting(nearest(name, candidates));

const MOST_COMPARISONS = 200_000;

/** Suggestions for the faults of one net. If thousands of its names are unknown, only the first get any. */
export class Suggestions {
  private compared = 0;

  nearest(name: string, candidates: () => Iterable<string>): string | undefined {
    if (this.compared > MOST_COMPARISONS) return undefined;
    const all = [...candidates()];
    this.compared += all.length;
    return nearest(name, all);
  }

  didYouMean(name: string, candidates: () => Iterable<string>): string {
    return suggesting(this.nearest(name, candidates));
  }
}
