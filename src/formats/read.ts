import { InputError, isStackOverflow, type Problem } from "../engine/problem.ts";
import { readAndl } from "./andl/read.ts";
import { readAntimony } from "./antimony/read.ts";
import { isAntimony } from "./antimony/recognise.ts";
import { decodeText, normaliseText } from "./decode.ts";
import type { Files } from "./files.ts";
import type { ModelFile } from "./model-file.ts";
import { readPnml } from "./pnml/read.ts";
import { readSbml } from "./sbml/read.ts";
import { readSnoopy } from "./snoopy/read.ts";
import { errorAt, parseXml, type XmlElement } from "./xml.ts";

/** XML formats, by the name of their root element. */
const XML_READERS = new Map<string, (root: XmlElement, files?: Files, path?: string) => ModelFile>([
  ["Snoopy", readSnoopy],
  ["sbml", readSbml],
  ["pnml", readPnml],
]);

const KNOWN =
  "Petribook reads ANDL, CANDL, Snoopy XML, SBML, Antimony, PNML, PEtab, SED-ML, COMBINE archives and Spike's configurations";

/** What people get by mistake when they save or download a model, by how it starts. */
const STRANGERS: readonly (readonly [RegExp, string])[] = [
  [/^\s*<(!doctype html|html[\s>])/i, "a web page. If it shows a model, download the raw file instead"],
  [/^\{\\rtf/, "rich text (RTF). Save it as plain text"],
  [/^version https:\/\/git-lfs/, "only Git LFS's pointer to a file. Fetch the file with git lfs pull"],
];

/** Reads a model in any format, recognised by content. `fileName` names a net that has no name, and is its path among `files`. */
export function readModel(source: Uint8Array | string, fileName?: string, files?: Files): ModelFile {
  const guesses: Problem[] = [];
  // An accented letter can be saved as one character or as two, and must make one name either way.
  const read = readText(
    typeof source === "string" ? normaliseText(source) : decodeText(source, (guess) => guesses.push(guess)).normalize(),
    files,
    fileName,
  );
  const file = { ...read, losses: [...guesses, ...read.losses] };
  if (file.net.name) return file;
  const stem = fileName?.replace(/^.*[/\\]/s, "").replace(/\.[^.]*$/, "");
  return { ...file, net: { ...file.net, name: stem || "net" } };
}

function readText(text: string, files?: Files, path?: string): ModelFile {
  const first = text.trimStart().at(0);
  if (first === undefined) throw new InputError("The file is empty");
  const [, stranger] = STRANGERS.find(([start]) => start.test(text)) ?? [];
  if (stranger) throw new InputError(`This is ${stranger}`);
  if (first === "{") throw new InputError(`This is JSON, not a model. ${KNOWN}`);
  if (first !== "<") return isAntimony(text, path) ? readAntimony(text) : readAndl(text);
  const root = parseXml(text);
  const read = XML_READERS.get(root.name);
  try {
    if (read) return read(root, files, path);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw errorAt(root, "The model's definitions are nested too deeply: too many of them each wait for the next");
  }
  const what = root.name === "workspaceElements" ? "a CPN Tools file" : `XML whose root element is <${root.name}>`;
  throw errorAt(root, `This is ${what}. ${KNOWN}`);
}
