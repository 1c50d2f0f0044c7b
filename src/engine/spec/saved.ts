/** What the numbers of one saved state stand for. They are matched to another net by these names. */
export interface SavedLayout {
  /** The end time of the runs, which is where the clock goes on from. */
  readonly time: number;
  /** `_SimStart`, which schedules may count from, and so stays that of the first simulation. */
  readonly simStart: number;
  /** How many simulations the runs have been through. Each has random streams of its own. */
  readonly legs: number;
  readonly places: readonly string[];
  /** The deterministic transitions. */
  readonly timers: readonly string[];
  /** Those that are drawn, or that a protocol has changed. Their values follow the timers. */
  readonly constants: readonly string[];
  /** Their state follows the constants. Absent if the net has none. */
  readonly events?: EventLayout;
  readonly surfaceCount: number;
  /** How many numbers a state has. It begins with the marking. */
  readonly width: number;
}

/** A number for each event's trigger, and then `room` records, each of an execution that waits or else of zeros. */
export interface EventLayout {
  readonly names: readonly string[];
  /** Per event. Equal if the values that it keeps mean the same. */
  readonly digests: readonly string[];
  readonly room: number;
  /** Of a record: the event's position counted from 1, when it was set off, when it is due, and what it keeps. */
  readonly width: number;
}

/** The states in which the runs of a simulation ended, as plain data. */
export interface SavedRuns extends SavedLayout {
  /** False if all runs are alike, and so have one state. */
  readonly random: boolean;
  /** One after another, from the run numbered `first`. */
  readonly states: Float64Array;
  readonly first: number;
  /** Equal for equal contents. */
  readonly digest: string;
}

export const savedCount = ({ states, width }: SavedRuns): number => states.length / width;

export function savedState({ states, width, first, random }: SavedRuns, run: number): Float64Array {
  const at = random ? (run - first) * width : 0;
  return states.subarray(at, at + width);
}

/** What the runs `first` to `first + count − 1` need. */
export function shareOf(saved: SavedRuns, first: number, count: number): SavedRuns {
  if (!saved.random) return saved;
  const at = (first - saved.first) * saved.width;
  const states = saved.states.slice(at, at + count * saved.width);
  return { ...saved, states, first, digest: `${saved.digest} ${first} ${count}` };
}

/** How many numbers a state has for each timer. */
export const TIMER_WIDTH = 3;

export const timersAt = ({ places }: SavedLayout): number => places.length + 1;
export const constantsAt = (layout: SavedLayout): number => timersAt(layout) + TIMER_WIDTH * layout.timers.length;

export const eventsAt = (layout: SavedLayout): number => constantsAt(layout) + layout.constants.length;

/** The mean over the runs, for each place and each constant that was changed. */
export function meanValues(saved: SavedRuns, wanted: (name: string) => boolean): Map<string, number> {
  const { places, constants, states, width } = saved;
  const means = new Map<string, number>();
  for (const [names, first] of [
    [places, 0],
    [constants, constantsAt(saved)],
  ] as const) {
    for (const [i, name] of names.entries()) {
      if (!wanted(name)) continue;
      let sum = 0;
      for (let at = first + i; at < states.length; at += width) sum += states[at];
      means.set(name, sum / savedCount(saved));
    }
  }
  return means;
}

/** Two multiplicative hashes side by side, for 64 bits. */
export function digestOf(text: string, states: Float64Array = new Float64Array()): string {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  const take = (word: number): void => {
    low = Math.imul(low ^ word, 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul(high + word, 0xc2b2ae35);
    high ^= high >>> 13;
  };
  for (let i = 0; i < text.length; i++) take(text.charCodeAt(i));
  const words = new Int32Array(states.buffer);
  for (let i = 0; i < words.length; i++) take(words[i]);
  return `${low >>> 0}-${high >>> 0}`;
}

/** `shares` hold the states of all runs, in order. */
export function joinSaved(layout: SavedLayout, random: boolean, shares: readonly Float64Array[]): SavedRuns {
  const states = new Float64Array(shares.reduce((length, share) => length + share.length, 0));
  let at = 0;
  for (const share of shares) {
    states.set(share, at);
    at += share.length;
  }
  return { ...layout, random, states, first: 0, digest: digestOf(JSON.stringify([layout, random]), states) };
}
