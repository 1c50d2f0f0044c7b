import { claimName } from "../../engine/convert/names.ts";
import { NAME_CHARACTERS } from "../../engine/expr/spelling.ts";
import { type ColourDeclarations, type ColourSet, inSet, type Transition } from "../../engine/net/net.ts";
import type { Elements, Member } from "./elements.ts";
import { bracketed, outline, splitOutside, splitPredicate, toSnoopy, wordsIn } from "./spelling.ts";

const SET_NAME = new RegExp(`^[${NAME_CHARACTERS}]+$`, "u");

/** Notes a loss; those with the same message are listed together. */
export type Lose = (message: string, name: string) => void;

export function colourMetadata(colours: ColourDeclarations, elements: Elements, lose: Lose): Member[] {
  const [basic, structured, aliases]: string[][][] = [[], [], []];
  const taken = new Set(colours.sets.map(({ name }) => name));

  /** Snoopy builds sets from named sets only. */
  function nameOf(definition: string, owner: string): string {
    if (SET_NAME.test(definition)) return definition;
    const name = claimName(taken, `${owner}_part`);
    declare({ name, definition });
    return name;
  }

  function declare({ name, type, definition: written }: ColourSet): void {
    const definition = written.trim();
    const flat = outline(definition);
    const inside = (opening: string) => definition.slice(flat.lastIndexOf(opening) + 1, -1);
    const parts = (list: string[]) => list.map((part) => nameOf(part, name)).join(",");
    const members = splitOutside(definition, "+");
    if (members.length > 1) structured.push([name, "union", parts(members), "", "white"]);
    else if (type === "index") basic.push([name, type, `${flat.split("[")[0]}[${ranges(inside("["), name)}]`, "white"]);
    else if (flat.endsWith("]")) {
      const parent = nameOf(definition.slice(0, flat.lastIndexOf("[")).trim(), name);
      structured.push([name, parent, toSnoopy(inside("[")), "", "white"]);
    } else if (flat.endsWith(")"))
      structured.push([name, "product", parts(splitOutside(inside("("), ",")), "", "white"]);
    else if (flat.endsWith("}")) basic.push([name, ...simpleSet(name, type, splitOutside(inside("{"), ",")), "white"]);
    else aliases.push([name, definition]);
  }

  function simpleSet(name: string, type: ColourSet["type"], items: string[]): string[] {
    if (type === "string" || items[0].startsWith('"'))
      return ["string", items.map((item) => item.replace(/^"(\w+)"$/, "$1")).join(",")];
    if (type === undefined && items.join() === "dot") return ["dot", "dot"];
    if (type === undefined && items.toSorted().join() === "false,true") return ["bool", items.join()];
    const numeric = type === undefined && items.some((item) => /^[-\d(]|\.\./.test(item));
    return numeric ? ["int", ranges(items.join(","), name)] : ["enum", items.join(",")];
  }

  function ranges(list: string, name: string): string {
    const ends = splitOutside(list, ",").map((item) => splitOutside(item, ".."));
    if (ends.flat().some((end) => !/^\w+$/.test(end)))
      lose("Snoopy takes only whole numbers from 0 and constants as the bounds of these colour sets", name);
    return ends.map((range) => range.map(bracketed).join("-")).join(",");
  }

  for (const set of colours.sets) {
    declare(set);
    if (set.comment) lose("The comments of these colour sets are not kept", set.name);
  }
  const variables = colours.variables.map(({ name, colourSet, comment = "" }) => [name, colourSet, comment]);
  const functions = colours.functions.map(({ returns, name, parameters, body, comment = "" }) => {
    return [
      returns,
      name,
      parameters.map((each) => `${each.colourSet} ${each.name}`).join(","),
      toSnoopy(body),
      comment,
    ];
  });
  const declaration = (className: string, list: string, width: number, rows: string[][]): Member => [
    className,
    elements.metadata(elements.table(list, Array(width).fill(""), rows)),
  ];
  return [
    declaration("Basic Colorset Class", "ColorsetList", 5, basic),
    declaration("Structured Colorset Class", "StructuredColorsetList", 6, structured),
    declaration("Alias Colorset Class", "AliasColorsetList", 3, aliases),
    declaration("Variable Class", "VariableList", 3, variables),
    declaration("Function Class", "FunctionList", 6, functions),
  ];
}

/** One row of colour or predicate, count and tuple for each term of a multiset. */
export function markingRows(place: string, marking: string, lose: Lose): string[][] {
  const terms = outline(marking).includes("--") ? [marking] : splitOutside(marking, "++");
  return terms.map((term) => {
    const { predicate, rest } = splitPredicate(term);
    const parts = splitOutside(rest, "`");
    const [count, colour] = parts.length === 2 ? parts : ["1", rest];
    const isTuple = /^\( *\)$/.test(outline(colour)) && outline(colour.slice(1, -1)).includes(",");
    if (!/`|\+\+|--|\[/.test(colour)) {
      if (predicate === undefined) return [toSnoopy(colour), count, "()"];
      if (isTuple && /[=<>&|!]/.test(outline(predicate))) return [toSnoopy(predicate), count, toSnoopy(colour)];
      const names = wordsIn(predicate);
      if (names.includes(colour) && /^[^()]*[=<>][^()]*$/.test(predicate)) return [toSnoopy(predicate), count, "()"];
    }
    lose("Snoopy has no form for the markings of these places, which are written whole in the colour column", place);
    return [toSnoopy(term), "1", "()"];
  });
}

/** One row for each predicate, with `width` cells for each rate set. */
export function rateRows({ name, rates }: Transition, sets: readonly string[], width: number, lose: Lose): string[][] {
  const casesOf = (set: number) =>
    splitOutside(inSet(rates, set), "++").map((row) => {
      const split = splitPredicate(row);
      // Brackets at the front may also hold a schedule, or `val(x)` as the first operand.
      const isPredicate =
        /^[\p{L}\p{N}_.(]/u.test(split.rest) || (split.rest && !/^val\s*\(/.test(split.predicate ?? ""));
      const { predicate = "true", rest } = isPredicate ? split : { predicate: undefined, rest: row };
      return { predicate, cells: rateCells(rest, width) };
    });
  const main = casesOf(0);
  const columns = sets.map((set, i) => {
    const cases = casesOf(i);
    if (cases.length === main.length && cases.every(({ predicate }, row) => predicate === main[row].predicate))
      return cases;
    lose("Snoopy's rate sets share their predicates, so these have the rate of Main", `${name} in ${set}`);
    return main;
  });
  return main.map(({ predicate }, row) => [toSnoopy(predicate), ...columns.flatMap((cases) => cases[row].cells)]);
}

/** A rate, or the three parts of a schedule, which may stand in square brackets. */
export function rateCells(formula: string, width: number): string[] {
  if (width === 1) return [formula];
  const parts = splitOutside(/^\[ *\]$/.test(outline(formula)) ? formula.slice(1, -1) : formula, ",");
  return Array.from({ length: width }, (_, k) => parts[k] ?? "");
}
