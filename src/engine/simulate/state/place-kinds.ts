import { buildLinks, type Links, linksFrom, reversed } from "../../compile/links.ts";
import type { Program } from "../../compile/program.ts";
import { mayFlow } from "../../compile/roles.ts";
import { cellAt } from "../../compile/rows.ts";
import { groupOf } from "../../net/flat.ts";

/** Fewer instances than this are taken for separate compartments, each with a size of its own. */
const SMALLEST_FIELD = 64;

/** A range of components. */
export interface Field {
  readonly first: number;
  readonly end: number;
}

/** The coloured places, such as grids, whose many instances pass one substance among themselves. */
export function fieldsOf({ behaviours, flat, componentOf }: Program): Field[] {
  const exchanging = behaviours.flatMap(({ role, rows, changes }) => {
    const groups = mayFlow(role) ? changes.map(({ slot }) => groupOf(flat.places, cellAt(rows.places, 0, slot))) : [];
    return groups.filter((group, i) => group.count >= SMALLEST_FIELD && groups.indexOf(group) < i);
  });
  return [...new Set(exchanging)].flatMap(({ first, count }) => {
    const components = componentOf.subarray(first, first + count).filter((component) => component >= 0);
    return components.length > 0 ? [{ first: components[0], end: components[0] + components.length }] : [];
  });
}

/** Per node: 1 if a path from some cycle leads to it. */
function downstreamOfCycles(links: Links, count: number): Uint8Array {
  const incoming = new Int32Array(count);
  for (const target of links.targets) incoming[target]++;
  const free = [...incoming.keys()].filter((node) => incoming[node] === 0);
  for (const node of free) for (const target of linksFrom(links, node)) if (--incoming[target] === 0) free.push(target);
  return Uint8Array.from(incoming, (left) => +(left > 0));
}

/** Per flowing place, by component: 1 if it drives flows that fill it again, directly or through other places. */
export function selfFeeding(program: Program): Uint8Array {
  const { behaviours, flowing, componentOf, flowReads, placeCount, transitionCount } = program;
  const inField = new Uint8Array(flowing.length);
  for (const { first, end } of fieldsOf(program)) inField.fill(1, first, end);
  if (!inField.includes(0)) return inField.fill(0);
  const counts = (place: number): boolean => place < placeCount && inField[componentOf[place]] === 0;
  const count = flowing.length + transitionCount;
  const links = buildLinks(count, (link) => {
    for (const { role, rows, changes, reversible } of behaviours) {
      const filled = changes.filter(({ net }) => reversible || net.kind !== "number" || net.value > 0);
      for (const [row, j] of mayFlow(role) ? rows.ids.entries() : []) {
        for (const place of linksFrom(flowReads, j)) if (counts(place)) link(componentOf[place], flowing.length + j);
        for (const { slot } of filled) {
          const place = cellAt(rows.places, row, slot);
          if (counts(place)) link(flowing.length + j, componentOf[place]);
        }
      }
    }
  });
  const [after, before] = [links, reversed(links, count)].map((each) => downstreamOfCycles(each, count));
  return inField.map((_, component) => after[component] & before[component]);
}
