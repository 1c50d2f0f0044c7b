import { InputError } from "../problem.ts";
import type { ViewSpec } from "../spec/view.ts";

const MAX_LENGTH = 2000;
/** Matching costs at most the name's length times this, which counted repeats could otherwise inflate. */
const MAX_PROGRAM = 5000;

let library: typeof import("re2js") | undefined;

/** Must come before `compilePattern`, and so before selecting by pattern. Most notebooks never need its large library. */
export async function loadPatterns(): Promise<void> {
  library ??= await import("re2js");
}

export const awaitsPatterns = ({ selection }: ViewSpec): boolean => Boolean(selection.pattern) && !library;

/** A test for a regular expression anywhere in a name. It never backtracks, so no pattern can hang it. */
export function compilePattern(pattern: string): (name: string) => boolean {
  if (!library) throw new Error("loadPatterns has not finished");
  const { RE2JS, RE2JSException } = library;
  const refuse = (cause: string) => {
    const shown = pattern.length > 60 ? `${pattern.slice(0, 60)}…` : pattern;
    return new InputError(`The regular expression "${shown}" ${cause}.`, { field: "pattern" });
  };
  if (pattern.length > MAX_LENGTH) throw refuse(`is longer than ${MAX_LENGTH} characters`);
  try {
    const compiled = RE2JS.compile(pattern);
    if (compiled.programSize() > MAX_PROGRAM) throw refuse("repeats too much");
    return (name) => compiled.test(name);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    if (/\(\?<?[=!]|\\[1-9]/.test(pattern))
      throw refuse("uses look-around or a back-reference, which is not supported");
    throw refuse(`is not valid: ${error.message.replace(/^error parsing regexp: |: `.*`$/gs, "")}`);
  }
}
