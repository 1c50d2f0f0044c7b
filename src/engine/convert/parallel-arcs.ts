import type { Arc } from "../net/net.ts";
import { describeSubject, InputError, type Location } from "../problem.ts";

/** One arc that does the work of two with the same kind and ends. */
export function joinArcs(first: Arc, second: Arc, coloured: boolean, { line, column }: Location = {}): Arc {
  const [a, b, { kind }] = [first.weight, second.weight, first];
  const standard = kind === "input" || kind === "output";
  if (!standard && a === b) return first;
  if (coloured && (standard || kind === "reset" || kind === "modifier" || kind === "assign"))
    return { ...first, weight: `${a} ++ ${b}` };
  if (standard) return { ...first, weight: `${a} + (${b})` };
  if (!coloured && (kind === "read" || kind === "inhibitor"))
    return { ...first, weight: `${kind === "read" ? "max" : "min"}(${a}, ${b})` };
  throw new InputError(`The ${describeSubject({ type: "arc", ...first })} is given twice: keep only one`, {
    line,
    column,
  });
}

/** The arcs, with those of the same kind and ends joined. */
export function withoutParallels(arcs: readonly Arc[], coloured: boolean): Arc[] {
  const joined = new Map<string, Arc>();
  for (const arc of arcs) {
    const key = `${arc.kind} ${arc.place} ${arc.transition}`;
    const other = joined.get(key);
    joined.set(key, other ? joinArcs(other, arc, coloured) : arc);
  }
  return [...joined.values()];
}
