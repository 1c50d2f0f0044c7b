import { createNet } from "../../engine/net/net.ts";
import { didYouMean } from "../../engine/suggest.ts";
import type { ModelFile } from "../model-file.ts";
import { Draft, type Extent } from "./draft.ts";
import { revealed } from "./options.ts";
import {
  readColourFunctions,
  readColourSets,
  readColumns,
  readConstants,
  readConstraints,
  readFunctions,
  readObservers,
  readPlaces,
  readVariables,
  unknownLabel,
} from "./read-declarations.ts";
import { readTransitions } from "./read-transitions.ts";
import { commented, Scanner, type Span } from "./scanner.ts";
import { CLASSES, type Section } from "./syntax.ts";

type LocatedFile = ModelFile & Required<Pick<ModelFile, "locate">>;

const SECTION_READERS: Readonly<Record<Section, (draft: Draft) => void>> = {
  constants: readConstants,
  functions: readFunctions,
  colorsets: readColourSets,
  variables: readVariables,
  colorfunctions: readColourFunctions,
  places: readPlaces,
  observers: readObservers,
  constraints: readConstraints,
  transitions: readTransitions,
  columns: readColumns,
};

/** Reads ANDL or CANDL. Formulas stay text: `checkNet` finds their faults, and `locate` places those in the file. */
export const readAndl = (text: string): LocatedFile => readWithExtents(text).file;

export function readWithExtents(text: string): { file: LocatedFile; extents: readonly Extent[] } {
  const scanner = new Scanner(revealed(text));
  const start = scanner.offset;
  const draft = new Draft(scanner, readClass(scanner));
  let name = "";
  if (scanner.accept("[")) {
    name = scanner.title("]");
    scanner.expect("]", "after the net's name");
  }
  scanner.expect("{", "before the net's sections");
  const heading = draft.finish("heading", start);
  while (!scanner.accept("}")) readSection(draft);
  if (!scanner.ended) throw scanner.expected(`nothing after the net's closing "}"`);
  requireDeclared(scanner, draft.usedConstants, draft.constants, "constant");
  requireDeclared(scanner, draft.usedPlaces, draft.places, "place");

  const { places, transitions, arcs, constants, valueSets, rateSets, functions, observers, defaultColumns } = draft;
  const colours = { sets: draft.colourSets, variables: draft.variables, functions: draft.colourFunctions };
  const net = createNet({
    name,
    ...commented(heading, scanner.takeComments()),
    ...{ places, transitions, arcs, constants, valueSets, rateSets, functions, observers },
    ...(draft.constraints.length > 0 && { constraints: draft.constraints }),
    ...(draft.coloured && { colours }),
    ...(defaultColumns && { defaultColumns }),
  });
  return { file: { net, losses: draft.losses.problems, locate: draft.sourceMap.locate }, extents: draft.extents };
}

function readClass(scanner: Scanner): string {
  const word = scanner.peek(() => scanner.word())?.text.toLowerCase() ?? "";
  if (CLASSES.includes(word)) return scanner.word()?.text.toLowerCase() ?? word;
  const formats = "a model in ANDL or CANDL (starting with a class such as hpn or colhpn), Snoopy XML, SBML or PNML";
  throw scanner.expected(formats, didYouMean(word, CLASSES));
}

function readSection(draft: Draft): void {
  const { scanner } = draft;
  const at = scanner.offset;
  const section = draft.nextSection();
  if (!section) {
    const word = scanner.attempt(() => {
      const name = scanner.word();
      return name && scanner.sees(":") && name;
    });
    throw word ? unknownLabel(scanner, word, []) : scanner.expected('a section such as "places:", or the closing "}"');
  }
  if (!draft.coloured && /^(color|variables)/.test(section) && draft.nextEntry()) {
    throw scanner.error(`Only a coloured net has ${section}: change the class to col${draft.netClass}`, at);
  }
  SECTION_READERS[section](draft);
}

function requireDeclared(scanner: Scanner, used: Span[], declared: readonly { name: string }[], type: string): void {
  const names = new Set(declared.map(({ name }) => name));
  const unknown = used.find(({ text }) => !names.has(text));
  if (!unknown) return;
  throw scanner.error(
    `The ${type} ${unknown.text} is not declared.${didYouMean(unknown.text, [...names])}`,
    unknown.at,
  );
}
