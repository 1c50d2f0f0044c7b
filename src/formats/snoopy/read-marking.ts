import { NAME_CHARACTERS } from "../../engine/expr/spelling.ts";
import type { ColourDeclarations } from "../../engine/net/net.ts";
import type { Table } from "./document.ts";
import { bracketed, fromSnoopy, outline, splitOutside, wordsIn } from "./spelling.ts";

const PARENT_SET = new RegExp(String.raw`^([${NAME_CHARACTERS}]+)(\[|$)`, "u");

/** A coloured place's marking in each of Snoopy's marking sets. The table's rows add up, and its columns are the sets. */
export function colouredMarkings({ labels, rows }: Table, colourSet: string, colours: ColourDeclarations): string[] {
  const hasTuples = labels.some((label) => /product/i.test(label));
  const sharesColours = !hasTuples && /^Colou?r(\/Predicate\/Function)?$/.test(labels[0] ?? "");
  const width = Math.max(labels.length, rows[0]?.length ?? 0);
  const step = hasTuples || (!sharesColours && width % 2 === 1) ? 3 : 2;
  const sets = Math.max(1, sharesColours ? width - 1 : Math.floor(width / step));
  return Array.from({ length: sets }, (_, set) => {
    const terms = rows.map((row) => {
      const [colour, count, tuple] = sharesColours ? [row[0], row[set + 1]] : row.slice(set * step, (set + 1) * step);
      return term(fromSnoopy(colour || "all"), count || "0", tuple?.includes(",") ? tuple : undefined);
    });
    return terms.join(" ++ ") || "0`all";
  });

  function term(colour: string, count: string, tuple: string | undefined): string {
    const times = `${bracketed(count)}\``;
    if (/^\[|`|\+\+|--/.test(outline(colour))) return count === "1" ? colour : `${times}(${colour})`;
    if (!isPredicate(colour, colours) && !(tuple && colour === "true")) return times + colour;
    const used = new Set(wordsIn(colour));
    const free = colours.variables.filter(({ name }) => used.has(name));
    if (tuple) return `[${colour}] ${times}${fromSnoopy(tuple)}`;
    const pattern = patternOf(colourSet, free, colours, 0);
    return free.length === 0 ? `[${colour}] ${times}${pattern}` : `${times}(${colour})`;
  }
}

function isPredicate(text: string, colours: ColourDeclarations): boolean {
  const flat = outline(text);
  if (/[=<>&|!]|\belemOf\b/.test(flat)) return true;
  if (/^\( *\)$/.test(flat)) return !outline(text.slice(1, -1)).includes(",") && /[=<>&|!(]/.test(text.slice(1, -1));
  const called = /^([^ (]+) *\( *\)$/.exec(flat)?.[1];
  return colours.functions.some(({ name, returns }) => name === called && returns === "bool");
}

/** The colour that a predicate describes: each component is the next unused variable of its set, or else `all`. */
function patternOf(
  set: string,
  free: { name: string; colourSet: string }[],
  colours: ColourDeclarations,
  depth: number,
): string {
  const own = free.findIndex(({ colourSet }) => colourSet === set);
  if (own >= 0) return free.splice(own, 1)[0].name;
  const definition = (depth < 8 && colours.sets.find(({ name }) => name === set)?.definition) || "";
  const components = /^PROD\((.*)\)$/s.exec(definition)?.[1];
  if (components) {
    return `(${splitOutside(components, ",").map((part) => patternOf(part, free, colours, depth + 1))})`;
  }
  const parent = PARENT_SET.exec(definition)?.[1];
  if (parent) return patternOf(parent, free, colours, depth + 1);
  return "all";
}
