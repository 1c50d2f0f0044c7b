import type { Values } from "../net/values.ts";
import type { Measure, MeasureKind } from "../results/measure.ts";
import { brief } from "./numbers.ts";

/** A measure of the student's net, averaged over the runs, and the range that it must lie in. */
export interface Check {
  /** What the student reads; a description of the measure if absent. */
  readonly goal?: string;
  readonly measure: Measure;
  readonly min?: number;
  readonly max?: number;
  /** Constants and initial markings that are set for this check, so that an answer must work in general. */
  readonly given?: Values["overrides"];
}

/** An exercise. Its texts are Markdown. */
export interface Question {
  readonly prompt: string;
  readonly checks: readonly Check[];
  /** How many runs of a random net to average. */
  readonly runs?: number;
  readonly hint?: string;
  /** Shown once every check passes. */
  readonly explanation?: string;
}

export const DEFAULT_QUESTION_RUNS = 1000;

export interface Verdict {
  readonly passed: boolean;
  /** Absent if no run has a value, as when a condition never holds. */
  readonly found?: number;
  /** Why the net could not be measured. */
  readonly problem?: string;
}

export const isSolved = (verdicts: readonly Verdict[] = []): boolean =>
  verdicts.length > 0 && verdicts.every(({ passed }) => passed);

/** Why a check cannot tell a right answer from a wrong one. */
export function rangeFault({ min, max }: Check): string | undefined {
  if (min === undefined && max === undefined) return "This check has no range, so it cannot tell right from wrong.";
  return (min ?? -Infinity) > (max ?? Infinity) ? "No answer can pass: the least is above the most." : undefined;
}

const PHRASES: Readonly<Record<MeasureKind, string>> = {
  value: "The value of",
  min: "The minimum of",
  max: "The maximum of",
  average: "The time average of",
  area: "The area under",
  peaktime: "The time of the peak of",
  amplitude: "The amplitude of",
  period: "The period of",
  probability: "The probability that",
  ever: "The probability that ever",
  passage: "The first time that",
  fraction: "The fraction of time that",
  formula: "The mean of",
};

export function rangeText({ min, max }: Check): string {
  if (min === undefined) return max === undefined ? "any number" : `at most ${max}`;
  if (max === undefined) return `at least ${min}`;
  return min === max ? String(min) : `${min} to ${max}`;
}

export const givenText = ({ given = [] }: Check): string =>
  given.map(({ name, value }) => `${name} = ${value}`).join(", ");

export function goalText(check: Check): string {
  if (check.goal?.trim()) return check.goal;
  const { kind, of, time } = check.measure;
  const isTimed = kind === "value" || kind === "probability";
  const when = isTimed ? ` at ${time === undefined ? "the end" : `time ${time}`}` : "";
  const settings = givenText(check);
  return `${PHRASES[kind]} ${of}${when}${settings && `, with ${settings}`}`;
}

/** `lead` stands before the number that was found. */
export function findingText(check: Check, { passed, found, problem }: Verdict, lead: string): string {
  if (problem) return problem;
  if (found === undefined) return "That never happens in this net.";
  const bound = found < (check.min ?? -Infinity) ? check.min : check.max;
  return passed ? `${lead} ${brief(found)}` : `${lead} ${brief(found, bound)}; wanted: ${rangeText(check)}`;
}
