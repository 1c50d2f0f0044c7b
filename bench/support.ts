import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** One line of the report. A suite is a file in suites/ whose default export yields these. */
export interface Row {
  readonly name: string;
  /** A ratio of two measurements of this run, unless there is a unit. */
  readonly value: number;
  readonly unit?: string;
  readonly atLeast?: number;
  readonly atMost?: number;
  /** The measurements behind the value. */
  readonly detail?: string;
}

export type Suite = () => AsyncIterable<Row> | Iterable<Row>;

/** The path of a file, given from the project's root. */
export const projectPath = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const modelText = (name: string): string => readFileSync(projectPath(`tests/models/${name}`), "utf8");

/** The fewest milliseconds that `work` takes in some tries: other load on the machine only ever adds time. */
export async function bestTime(work: () => unknown, tries = 3): Promise<number> {
  let best = Number.POSITIVE_INFINITY;
  for (let i = 0; i < tries; i++) {
    const start = performance.now();
    await work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

export type Timing = () => number | Promise<number>;

/** The least of each. They take turns, since a shared machine's speed drifts. */
export async function inTurns(timings: readonly Timing[], rounds = 3): Promise<number[]> {
  const least = timings.map(() => Infinity);
  for (let round = 0; round < rounds; round++)
    for (const [i, timing] of timings.entries()) least[i] = Math.min(least[i], await timing());
  return least;
}

/** Compiles C files, runs the program some times, and gives what it printed each time. */
export function runC(sources: string[], flags: string[], args: string[], tries = 3): string[] {
  const folder = mkdtempSync(join(tmpdir(), "petribook-bench-"));
  try {
    const program = join(folder, "baseline");
    const { status, stderr, error } = spawnSync("cc", ["-O3", ...sources, "-o", program, ...flags, "-lm"]);
    if (status !== 0)
      throw new Error(`The baselines need cc, libsundials-dev and libsuitesparse-dev: ${error ?? stderr}`);
    return Array.from({ length: tries }, () => execFileSync(program, args, { encoding: "utf8", stdio: "pipe" }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const BASELINE_FLAGS = { vilar: ["-march=native"], "t7-cvode": ["-lsundials_cvode"] };

/** Milliseconds per run of a program in baselines/. */
export function baselineTime(name: keyof typeof BASELINE_FLAGS, runs: number): number {
  const printed = runC([projectPath(`bench/baselines/${name}.c`)], BASELINE_FLAGS[name], [String(runs)]);
  return Math.min(...printed.map(Number));
}

/** Three significant digits, for a row's detail. */
export const rounded = (value: number): string => String(Number(value.toPrecision(3)));
