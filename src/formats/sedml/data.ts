import { linesIn } from "../data/delimited.ts";
import { isMissing } from "../data/sheet.ts";
import { decodeText } from "../decode.ts";
import { numberIn, withinFile } from "../petab/rows.ts";
import { child, children, errorAt, parseXml, requiredAttribute, type XmlElement } from "../xml.ts";
import { type Document, idOf, membersOf, textOf } from "./document.ts";
import type { ModelContext } from "./models.ts";

/** Each value with its index in each dimension. A dimension goes by its id or its name. */
interface Cube {
  readonly dimensions: readonly (readonly (string | undefined)[])[];
  readonly entries: readonly { readonly at: readonly string[]; readonly text: string }[];
}

const namesOf = (element: XmlElement) => [textOf(element, "id"), textOf(element, "name")];

function dimensionsIn(description: XmlElement | undefined): Cube["dimensions"] {
  const inner = description?.children.find(
    ({ name }) => name === "compositeDescription" || name === "tupleDescription",
  );
  return inner ? [namesOf(inner), ...dimensionsIn(inner)] : [];
}

function numlCube(root: XmlElement): Cube {
  const component = child(root, "resultComponent") ?? child(root, "resultComponents", "resultComponent");
  if (!component) throw errorAt(root, "This is not NuML with a <resultComponent>");
  const description = child(component, "dimensionDescription");
  const atoms = (element?: XmlElement): XmlElement[] =>
    element?.name === "atomicDescription" ? [element] : (element?.children.flatMap(atoms) ?? []);
  const members = atoms(description).map((each) => namesOf(each).find(Boolean) ?? "");
  const entriesIn = (element: XmlElement, at: readonly string[]): Cube["entries"] => {
    if (element.name === "atomicValue") return [{ at, text: element.text }];
    if (element.name === "tuple") return element.children.flatMap((each, i) => entriesIn(each, [...at, members[i]]));
    const index = textOf(element, "indexValue");
    return element.children.flatMap((each) => entriesIn(each, index === undefined ? at : [...at, index]));
  };
  return {
    dimensions: dimensionsIn(description),
    entries: children(component, "dimension").flatMap((each) => entriesIn(each, [])),
  };
}

/** A table has two dimensions: the number of the row, and the header of the column. */
function tableCube(text: string, description: XmlElement): Cube {
  const isData = ({ cells }: { cells: readonly string[] }) => cells.some(Boolean) && !cells[0].startsWith("#");
  const { lines, separator } = linesIn(text);
  const [header, ...rows] = lines.filter(isData);
  const [first = [], second = []] = dimensionsIn(child(description, "dimensionDescription"));
  const pointed = (cell = "") => (separator === "," || !/^[^.]*,[^.,]*$/.test(cell) ? cell : cell.replace(",", "."));
  return {
    dimensions: [
      [...first, "Index"],
      [...second, "ColumnIds"],
    ],
    entries: rows.flatMap(({ cells }, row) =>
      header.cells.map((name, i) => ({ at: [String(row), name], text: pointed(cells[i]) })),
    ),
  };
}

function sliced(cube: Cube, source: XmlElement): number[] {
  function dimension(name: string): number {
    const index = cube.dimensions.findIndex((names) => names.includes(name));
    if (index < 0) throw errorAt(source, `the data have no dimension ${name}`);
    return index;
  }
  const indices = (k: number) => [...new Set(cube.entries.map(({ at }) => at[k]))];
  let { entries } = cube;
  for (const slice of membersOf(source, "listOfSlices")) {
    const k = dimension(requiredAttribute(slice, "reference").trim());
    const [value, from, to] = ["value", "startIndex", "endIndex"].map((name) => textOf(slice, name));
    if (textOf(slice, "index")) throw errorAt(slice, "a slice that follows a repeated task is not supported");
    const within = indices(k).slice(Number(from ?? 0), Number(to ?? Infinity) + 1);
    const kept = new Set(
      within.filter((each) => value === undefined || each === value || numberIn(each) === numberIn(value)),
    );
    if (kept.size === 0) throw errorAt(slice, `the data have nothing at ${value ?? "those indices"}`);
    entries = entries.filter(({ at }) => kept.has(at[k]));
  }
  const indexSet = textOf(source, "indexSet");
  return (indexSet ? indices(dimension(indexSet)) : entries.map(({ text }) => text)).map((text) => {
    if (Number.isNaN(numberIn(text)) && !isMissing(text))
      throw errorAt(source, `"${text}" in the data of ${idOf(source)} is not a number`);
    return numberIn(text);
  });
}

/** Gives the numbers of a data source by its id; undefined if there is no such source. */
export function dataOf(document: Document, sources: ModelContext["sources"]) {
  const cubes = document.table("listOfDataDescriptions", "data description", (description) => {
    const file = sources.get(requiredAttribute(description, "source").trim());
    if (!file) throw errorAt(description, "it has no source");
    return withinFile(file.path, () => {
      const text = decodeText(file.bytes);
      return /^\s*</.test(text) ? numlCube(parseXml(text)) : tableCube(text, description);
    });
  });
  const owners = new Map(
    [...cubes.elements].flatMap(([owner, description]) =>
      membersOf(description, "listOfDataSources").map((source) => [idOf(source), { owner, source }] as const),
    ),
  );
  const known = new Map<string, number[]>();
  return (id: string): number[] | undefined => {
    const found = owners.get(id);
    if (found && !known.has(id)) known.set(id, sliced(cubes.get(found.owner, found.source), found.source));
    return known.get(id);
  };
}
