import { freshName } from "../edit/names.ts";

/** Takes `wanted` if it is free, and else a numbered form of it. */
export function claimName(taken: Set<string>, wanted: string): string {
  const name = taken.has(wanted) ? freshName(taken, wanted) : wanted;
  taken.add(name);
  return name;
}
