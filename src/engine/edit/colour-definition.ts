import { dashRange } from "../colour/dash-range.ts";
import { isName } from "../expr/spelling.ts";
import type { ColourSet, Net } from "../net/net.ts";
import { InputError } from "../problem.ts";

const MOST_LISTED = 1000;

function limit(count: number): void {
  if (count < 1) throw new InputError("A range of colours goes from its first to its last.");
  if (count > MOST_LISTED)
    throw new InputError("A range of names may have 1,000 colours. For more, write an index such as cell[1..5000].");
}

/** Takes a list without braces, and Snoopy's ranges with a dash. In braces, a dash beside a constant subtracts. */
function spelt(typed: string, isConstant: (name: string) => boolean): string {
  const bare = /^[^{}()[\]]*(,|\.\.|-)[^{}()[\]]*$/.test(typed);
  const list = bare ? typed : /^\{([^{}()[\]]*)\}$/.exec(typed)?.[1];
  if (list === undefined) return typed.replace(/^(\w+\s*\[\s*\d+)\s*-\s*(\w+\s*\])$/, "$1..$2");
  if (list.includes('"')) return `{${list}}`;
  const withRanges = list.replace(/(?<=(?:^|,)\s*)(\w+)\s*-\s*(\w+)(?=\s*(?:,|$))/g, (item, first, last) => {
    if (/^\d+$/.test(first)) return bare || /^\d+$/.test(last) ? `${first}..${last}` : item;
    return isConstant(first) || isConstant(last) ? item : dashRange(item, limit).join(", ");
  });
  return `{${withRanges}}`;
}

/** What is typed as a set's colours. Words are an enumeration, unless they are constants or truth values. */
export function withDefinition(net: Net, { type }: ColourSet, typed: string): Partial<ColourSet> {
  const isConstant = (item: string) => net.constants.some(({ name }) => name === item);
  const definition = spelt(typed, isConstant);
  if (/^\w+\s*\[.*\.\..*\]$/.test(definition)) return { definition, type: "index" };
  const items =
    /^\{(.*)\}$/
      .exec(definition)?.[1]
      .split(",")
      .map((item) => item.trim()) ?? [];
  if (items.length > 0 && items.every((item) => item.startsWith('"'))) return { definition, type: "string" };
  const isColour = (item: string) =>
    isName(item) && !/^(true|false|dot)$/.test(item) && (type === "enum" || !isConstant(item));
  return { definition, type: items.length > 0 && items.every(isColour) ? "enum" : undefined };
}
