import type { Net } from "./net.ts";

const DRAWING = new Set(["graphic", "graphics", "subnets", "notes"]);

/** Equality of plain data, apart from the `ignored` fields. It is quick where the two share most of their parts. */
export function alike(a: unknown, b: unknown, ignored?: ReadonlySet<string>): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, i) => alike(item, b[i], ignored));
  const [first, second] = [a, b] as Record<string, unknown>[];
  for (const key in first) if (!ignored?.has(key) && !alike(first[key], second[key], ignored)) return false;
  for (const key in second) if (!ignored?.has(key) && !(key in first)) return false;
  return true;
}

/** Whether two nets differ at most in how they are drawn. */
export const alikeButDrawing = (a: Net, b: Net): boolean => alike(a, b, DRAWING);
