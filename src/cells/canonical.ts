/** These keys come first, in this order, and the others alphabetically. */
const LEADING = [
  "$schema",
  "format",
  "version",
  "kind",
  "name",
  "title",
  "model",
  "values",
  "solver",
  "sources",
].concat(["place", "places", "transition", "transitions", "x", "y", "start", "end", "min", "max", "from", "to"]);
const TRAILING = ["comment", "graphic", "graphics"];
function rank(key: string): number {
  return LEADING.includes(key) ? LEADING.indexOf(key) - LEADING.length : TRAILING.indexOf(key) + 1;
}

export function entriesOf(object: object): [string, unknown][] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => rank(a) - rank(b) || (a < b ? -1 : 1));
}

export const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

/** JSON on one line, the same for equal data whatever the order of its keys. */
export function canonical(value: unknown): string {
  if (!isObject(value)) return JSON.stringify(value) ?? "null";
  if (Array.isArray(value)) return `[${value.map(canonical).join(", ")}]`;
  const fields = entriesOf(value).map(([key, field]) => `${JSON.stringify(key)}: ${canonical(field)}`);
  return `{${fields.join(", ")}}`;
}
