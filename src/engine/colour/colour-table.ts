import type { ColourTable } from "../net/flat.ts";
import type { Domain } from "./domain.ts";
import { TableBuilder } from "./tables.ts";

const leafNames = ({ parts, name }: Domain): string[] => parts?.flatMap(leafNames) ?? [name];

/** The labels of every colour of a set. */
export function colourTable(domain: Domain): ColourTable {
  const names = leafNames(domain);
  const table = new TableBuilder(domain.leaves.map((set, k) => ({ name: names[k], set })));
  const colour = new Float64Array(names.length);
  for (let position = 0, { size } = domain; position < size; position++) {
    domain.colourAt(position, colour);
    for (let k = 0; k < colour.length; k++) table.push(k, colour[k]);
  }
  return table.finish();
}
