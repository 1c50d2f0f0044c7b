import { getSystemErrorMap } from "node:util";
import { InputError, type Problem } from "../../engine/problem.ts";
import type { Progress } from "../../workers/runner.ts";
import { Outlook } from "./outlook.ts";

/** Options that make no sense. */
export class UsageError extends Error {}

/** Runs `work` on what was typed on the command line, where any fault is one of usage. */
export function asUsage<T>(work: () => T, more = ""): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new UsageError(error.message + more) : error;
  }
}

/** An input error that knows its file. */
export class FileError extends Error {
  constructor(
    readonly path: string,
    readonly problem: Problem,
  ) {
    super(problem.message);
  }
}

const MAX_SHOWN = 20;
const PROGRESS_MILLISECONDS = 200;
const CLEAR_LINE = "\r\x1b[K";

let nextProgress = performance.now() + PROGRESS_MILLISECONDS;
let progressShown = false;
const outlook = new Outlook();

/** The percentage shows on a terminal only. A long wait is announced anywhere. */
export function showProgress({ stage, fraction }: Progress): void {
  const forecast = outlook.hear({ stage, fraction }, performance.now() / 1000);
  if (forecast) tell(`note: ${forecast}`);
  if (!process.stderr.isTTY || performance.now() < nextProgress) return;
  nextProgress = performance.now() + PROGRESS_MILLISECONDS;
  progressShown = true;
  process.stderr.write(`${CLEAR_LINE}${stage} ${Math.floor(100 * fraction)} %`);
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

/** Control characters in a stranger's names must not reach the terminal. */
const printable = (text: string) => text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");

/** Writes a line to standard error. */
export function tell(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

/** As compilers do, so that editors can jump to the place. */
export function describeProblem(path: string, { line, column, severity, message }: Problem): string {
  const place = [path, line, line && column].filter((part) => part !== undefined).join(":");
  return printable(`${place}: ${severity}: ${message}`);
}

export function tellProblems(path: string, problems: readonly Problem[], most = MAX_SHOWN): void {
  for (const problem of problems.slice(0, most)) tell(describeProblem(path, problem));
  if (problems.length > most) tell(`${path}: and ${problems.length - most} more`);
}

/** The operating system's own words, such as "permission denied". */
export function systemCause(error: unknown): string | undefined {
  const { errno } = error as NodeJS.ErrnoException;
  return errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
}

/** Tells the user, and gives the exit code. */
export function reportError(error: unknown): number {
  if (error instanceof FileError) tell(describeProblem(error.path, error.problem));
  else if (error instanceof UsageError || error instanceof InputError) tell(`error: ${error.message}`);
  else if (systemCause(error)) tell(`error: ${(error as Error).message}`);
  else if (process.env.PETRIBOOK_DEBUG) tell(String((error as Error).stack ?? error));
  else tell(`error: Petribook failed, which is a bug (set PETRIBOOK_DEBUG=1 for details): ${error}`);
  return error instanceof UsageError ? 2 : 1;
}
