import { InputError } from "../../engine/problem.ts";
import { readNotebook } from "../read.ts";
import { writeNotebook } from "../write.ts";

/** Whether what was stored, perhaps in an earlier format version, is the notebook that is now written as `text`. */
export function isStoredAs(stored: string, text: string): boolean {
  try {
    return stored === text || writeNotebook(readNotebook(stored)) === text;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
