import { dashRange } from "../../engine/colour/dash-range.ts";
import type { ColourDeclarations, ColourSet } from "../../engine/net/net.ts";
import type { Subject } from "../../engine/problem.ts";
import { errorAt, type XmlElement } from "../xml.ts";
import { commentOf, type SnoopyDocument, tableOf } from "./document.ts";
import { fromSnoopy, outline, splitOutside, wordsIn } from "./spelling.ts";

const MAX_LISTED_COLOURS = 100_000;

type Row = { readonly cells: readonly string[]; readonly element: XmlElement };

export function readColours(document: SnoopyDocument): ColourDeclarations {
  const rowsOf = (className: string, list: string, type: Exclude<Subject["type"], "arc">, nameColumn = 0): Row[] =>
    document.metadata(className).flatMap((element) => {
      const rows = tableOf(element, list).rows.filter((cells) => cells[nameColumn]);
      for (const cells of rows) document.sourceMap.add({ type, name: cells[nameColumn] }, element);
      return rows.map((cells) => ({ cells, element }));
    });
  const basic = rowsOf("Basic Colorset Class", "ColorsetList", "colourSet");
  const basicTypes = new Map(basic.map(({ cells: [name, type] }) => [name, type]));
  const sets: ColourSet[] = [
    ...basic.map(({ cells: [name, type, colours = ""], element }) => basicSet(name, type, colours, element)),
    ...rowsOf("Structured Colorset Class", "StructuredColorsetList", "colourSet").map((row) =>
      builtSet(row, basicTypes),
    ),
    ...rowsOf("Alias Colorset Class", "AliasColorsetList", "colourSet").map(({ cells: [name, definition = ""] }) => ({
      name,
      definition,
    })),
  ];
  const variables = rowsOf("Variable Class", "VariableList", "variable").map(
    ({ cells: [name, colourSet = "", comment] }) => ({ name, ...commentOf(comment), colourSet }),
  );
  const functions = rowsOf("Function Class", "FunctionList", "colourFunction", 1).map(
    ({ cells: [returns, name, list = "", body = "", comment] }) => {
      const pairs = splitOutside(list, ",").filter(Boolean).map(wordsIn);
      const parameters = pairs.map(([colourSet = "", name = ""]) => ({ colourSet, name }));
      return { name, ...commentOf(comment), returns, parameters, body: fromSnoopy(body) };
    },
  );
  return { sets: partsFirst(sets), variables, functions };
}

function basicSet(name: string, type: string | undefined, colours: string, element: XmlElement): ColourSet {
  switch (type) {
    case "dot":
      return { name, definition: "{dot}" };
    case "bool":
      return { name, definition: /^false\s*,\s*true$/.test(colours) ? "{false,true}" : "{true,false}" };
    case "int":
      return { name, definition: `{${numberItems(colours)}}` };
    case "index":
      return { name, definition: colours.replace(/\[(.*)\]/s, (_, range) => `[${numberItems(range)}]`), type };
    case "enum":
    case "string": {
      const items = splitOutside(colours, ",").flatMap((item) => expand(item, name, element));
      const spelt = items.map((item) => (type === "enum" || item.startsWith('"') ? item : `"${item}"`));
      return { name, definition: `{${spelt.join(",")}}`, type };
    }
    default:
      throw errorAt(element, `The colour set ${name} has the type "${type ?? ""}", which is not supported`);
  }
}

/** Snoopy writes a range with a dash, and keeps whole numbers in order. */
function numberItems(colours: string): string {
  const items = splitOutside(colours, ",").map((item) => {
    const dash = item.includes("..") ? -1 : outline(item).indexOf("-", 1);
    return dash < 0 ? item : `${item.slice(0, dash).trim()}..${item.slice(dash + 1).trim()}`;
  });
  if (items.every((item) => /^\d/.test(item))) items.sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10));
  return items.join(",");
}

/** `a-c`, `g1-g3`, or pieces in brackets that are joined in every way: `[a-b][1-2]`. */
function expand(item: string, set: string, element: XmlElement): string[] {
  const limit = (count: number) => {
    if (count <= MAX_LISTED_COLOURS) return;
    throw errorAt(element, `The colour set ${set} lists more than ${MAX_LISTED_COLOURS} colours`);
  };
  const range = (text: string) => dashRange(text, limit);
  if (item.startsWith('"') || !item.includes("[")) return range(item);
  return item
    .split(/[[\]]/)
    .filter((piece) => piece.trim())
    .map((piece) => splitOutside(piece, ",").flatMap(range))
    .reduce(
      (heads, tails) => {
        limit(heads.length * tails.length);
        return heads.flatMap((head) => tails.map((tail) => head + tail));
      },
      [""],
    );
}

function builtSet({ cells: [name, kind = "", parts = ""], element }: Row, basicTypes: Map<string, string>): ColourSet {
  if (kind === "product") return { name, definition: `PROD(${splitOutside(parts, ",").join(",")})` };
  if (kind === "union") return { name, definition: splitOutside(parts, ",").join(" + ") };
  if (!parts) return { name, definition: kind };
  // A subset of a simple set may list its colours instead of describing them.
  const listsColours = basicTypes.has(kind) && basicTypes.get(kind) !== "bool" && !/[=<>&|!(]|elemOf/.test(parts);
  if (listsColours) return basicSet(name, basicTypes.get(kind), parts, element);
  return { name, definition: `${kind}[${fromSnoopy(parts)}]` };
}

/** Snoopy keeps three tables of sets, and CANDL declares a set before its use. */
function partsFirst(sets: readonly ColourSet[]): ColourSet[] {
  const byName = new Map(sets.map((set) => [set.name, set]));
  const seen = new Set<ColourSet>();
  const ordered: ColourSet[] = [];
  const place = (set: ColourSet | undefined, depth: number) => {
    if (!set || seen.has(set) || depth > 100) return;
    seen.add(set);
    if (!set.type) for (const word of wordsIn(set.definition)) place(byName.get(word), depth + 1);
    ordered.push(set);
  };
  for (const set of sets) place(set, 0);
  return ordered;
}
