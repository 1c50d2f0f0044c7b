import type { Progress } from "../../workers/runner.ts";

/** In seconds: how long the pace is measured for, and the shortest wait that is worth a word. */
const SHORTEST_MEASUREMENT = 2;
const LONG_WAIT = 180;

const UNITS = [
  ["years", 365 * 86_400],
  ["days", 86_400],
  ["hours", 3600],
  ["minutes", 60],
] as const;

function roughly(seconds: number): string {
  const [unit, length] = UNITS.find(([, length]) => seconds >= 2 * length) ?? UNITS[3];
  return `${Math.round(Number((seconds / length).toPrecision(2)))} ${unit}`;
}

/** Foresees from the recent progress of runs that they will take long. */
export class Outlook {
  private since?: { seconds: number; fraction: number };
  private hasSpoken = false;

  /** Gives a sentence, at most once. */
  hear({ stage, fraction }: Progress, seconds: number): string | undefined {
    if (stage !== "running" || this.hasSpoken) return undefined;
    const { since } = this;
    const isComparable = since && fraction >= since.fraction;
    if (isComparable && seconds - since.seconds < SHORTEST_MEASUREMENT) return undefined;
    if (isComparable && fraction === since.fraction) return undefined;
    this.since = { seconds, fraction };
    if (!isComparable) return undefined;
    const left = ((1 - fraction) * (seconds - since.seconds)) / (fraction - since.fraction);
    if (left < LONG_WAIT) return undefined;
    this.hasSpoken = true;
    return `at its present pace, this will take about ${roughly(left)} more. Ctrl+C stops it.`;
  }
}
