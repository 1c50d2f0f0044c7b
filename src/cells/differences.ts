import { type Fields, hasFields, isSame, itemsOf } from "./compare.ts";
import type { Notebook } from "./notebook.ts";

const MOST_NAMED = 3;
/** Longer values, such as a text, are only said to have changed. */
const SHORT = 24;

function atMost(items: readonly string[], separator: string): string {
  const distinct = [...new Set(items)];
  const more = distinct.length - MOST_NAMED;
  return distinct.slice(0, MOST_NAMED).join(separator) + (more > 0 ? ` and ${more} more` : "");
}

function changedItems(
  before: Map<string, unknown>,
  after: Map<string, unknown>,
  describe: (name: string, was: Fields, is: Fields) => string,
): string[] {
  return [...new Set([...after.keys(), ...before.keys()])].flatMap((name) => {
    const [was, is] = [before.get(name), after.get(name)] as (Fields | undefined)[];
    if (isSame(was, is)) return [];
    if (typeof is?.value === "number") return `${name} = ${is.value}`;
    if (typeof was?.value === "number") return `${name} reset`;
    return was && is ? describe(name, was, is) : `${name} ${is ? "added" : "removed"}`;
  });
}

function changes(name: string, before: unknown, after: unknown): string[] {
  if (isSame(before, after)) return [];
  const [was, is] = [before ?? {}, after ?? {}];
  if (hasFields(was) && hasFields(is))
    return Object.keys({ ...was, ...is }).flatMap((key) => changes(key, was[key], is[key]));
  const [old, items] = [itemsOf(before), itemsOf(after)];
  if (old && items) return changedItems(old, items, (item) => `${item} changed`);
  const isShort = after !== undefined && typeof after !== "object" && String(after).length <= SHORT;
  return [isShort ? `${name} = ${after}` : `${name} changed`];
}

/** What is new in `after`, in a line such as "values: k = 0.2 · plot_2 added". Empty if they are the same. */
export function describeDifferences(before: Notebook, after: Notebook): string {
  const [was, is] = [before, after].map(({ cells }) => new Map(cells.map((cell) => [cell.name, cell])));
  const found = changedItems(was, is, (name, old, cell) =>
    cell.kind === "text" ? `${name} edited` : `${name}: ${atMost(changes(name, old, cell), ", ") || "reordered"}`,
  );
  if (found.length === 0 && !isSame([...was.keys()], [...is.keys()])) found.push("cells moved");
  if (found.length === 0 && !isSame(before.layout, after.layout)) found.push("layout changed");
  return atMost([...(before.title === after.title ? [] : [`titled “${after.title}”`]), ...found], " · ");
}
