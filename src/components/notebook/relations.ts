import { upstreamOf, type Wiring } from "../../cells/graph/wiring.ts";

export type Relation = "selected" | "input" | "dependant";

/** What the other cells are to the selected one, through any number of steps. */
export function relationsTo(wiring: Wiring, selected?: string): ReadonlyMap<string, Relation> {
  if (selected === undefined || !wiring.has(selected)) return new Map();
  const reached = new Set([selected]);
  for (let known = 0; known < reached.size; ) {
    known = reached.size;
    for (const [name, { inputs }] of wiring) if (inputs.some((input) => reached.has(input))) reached.add(name);
  }
  return new Map<string, Relation>([
    ...[...reached].map((name) => [name, "dependant"] as const),
    ...[...upstreamOf(wiring, selected).keys()].map((name) => [name, "input"] as const),
    [selected, "selected"],
  ]);
}

export const relationWords = (relation?: Relation, selected?: string): string | undefined =>
  relation === "input" ? `feeds ${selected}` : relation === "dependant" ? `depends on ${selected}` : undefined;
