export type Curves = ReadonlyMap<string, readonly number[]>;

/** Two curves agree if they are within this share of the peak. */
export const AGREEMENT = 0.01;
/** Where the peers disagree, we may be this many times as far from them as they are from each other. */
const SPREADS = 100;

/** `peer`: the third solver sides with us. `open`: the two peers disagree, and we are no worse than they. */
export type Blame = "ours" | "peer" | "open";

export interface Miss {
  readonly name: string;
  readonly distance: number;
  readonly peak: number;
}

const peakOf = (curve: readonly number[]) => Math.max(0, ...curve.filter(Number.isFinite).map(Math.abs));

/** Infinite if only one of two values is finite, or if there is no such curve. */
function distance(curve: readonly number[] | undefined, other: readonly number[]): number {
  const gaps = other.map((value, row) => (Object.is(curve?.[row], value) ? 0 : Math.abs(Number(curve?.[row]) - value)));
  const largest = Math.max(...gaps);
  return Number.isNaN(largest) ? Number.POSITIVE_INFINITY : largest;
}

const agrees = (curve: readonly number[] | undefined, reference: readonly number[]) =>
  distance(curve, reference) <= AGREEMENT * peakOf(reference);

/** Those of our curves that do not agree with the peer's, the worst first. */
export function missesOf(ours: Curves, peer: Curves): Miss[] {
  const misses = [...ours].flatMap(([name, curve]) => {
    const expected = peer.get(name);
    if (!expected) throw new Error(`the peer has no curve ${name}`);
    return agrees(curve, expected) ? [] : [{ name, distance: distance(curve, expected), peak: peakOf(expected) }];
  });
  return misses.sort((a, b) => b.distance / b.peak - a.distance / a.peak);
}

/** A miss is ours unless the third solver shows otherwise. */
export function blameFor(miss: Miss, ours: Curves, peer: Curves, third: Curves): Blame {
  const [own, expected, other] = [ours, peer, third].map((curves) => curves.get(miss.name));
  if (!own || !expected || !other || agrees(other, expected)) return "ours";
  if (agrees(own, other)) return "peer";
  const roundOff = Number.EPSILON * Math.max(...[...ours.keys()].map((name) => peakOf(peer.get(name) ?? [])));
  return miss.distance <= Math.max(SPREADS * distance(other, expected), roundOff) ? "open" : "ours";
}
