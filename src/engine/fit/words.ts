import { NAME_PATTERN } from "../expr/spelling.ts";

/** Every name that the formulas in these data might use, and more. */
export const wordsIn = (data: unknown): Set<string> =>
  new Set(
    JSON.stringify(data)
      .replace(/\\[nrt]/g, " ")
      .match(new RegExp(NAME_PATTERN, "gu")),
  );

export const UNDETERMINED = "not determined by the data";
