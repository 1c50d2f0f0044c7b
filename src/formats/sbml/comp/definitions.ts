import { InputError } from "../../../engine/problem.ts";
import { didYouMean } from "../../../engine/suggest.ts";
import { decodeText } from "../../decode.ts";
import { type Files, MissingFiles, pathOf, readReferred } from "../../files.ts";
import type { Position } from "../../position.ts";
import { child, children, errorAt, parseXml, requiredAttribute, type XmlElement } from "../../xml.ts";
import { sourcePath } from "../recognise.ts";
import { screenPackages } from "../unsupported.ts";

export interface Document {
  readonly root: XmlElement;
  readonly path: string;
  /** Of another file than the first: the place in the first that leads to it, at which messages point. */
  readonly via?: Position;
}

export interface Definition {
  readonly model: XmlElement;
  readonly document: Document;
}

export const attribute = (element: XmlElement, name: string): string | undefined =>
  element.attributes.get(name)?.trim();

export function faultIn({ path, via }: Document, at: Position, message: string): InputError {
  return via ? errorAt(via, `In ${path}, line ${at.line}: ${message}`) : errorAt(at, message);
}

/** Gives a function that finds the model that a submodel stands for, in its own file or in another. */
export function definitionFinder(first: Document, files: Files) {
  const documents = new Map([[first.path, first]]);

  function open(from: Document, external: XmlElement): Document {
    let source = "";
    try {
      const reference = sourcePath(requiredAttribute(external, "source"));
      if (/^urn:/i.test(reference)) throw new InputError(`${reference} is no file's name, and nothing is fetched`);
      const path = pathOf(files, reference, from.path);
      const known = documents.get(path);
      if (known) return known;
      const [bytes] = readReferred(files, [reference], from.path).values();
      source = reference;
      const root = parseXml(decodeText(bytes));
      if (root.name !== "sbml") throw errorAt(root, `This is not SBML: its root element is <${root.name}>`);
      screenPackages(root, child(root, "model"));
      const document = { root, path, via: from.via ?? external };
      documents.set(path, document);
      return document;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const where = source && `In ${source}${error.problem.line ? `, line ${error.problem.line}` : ""}: `;
      const id = attribute(external, "id");
      const fault = faultIn(
        from,
        external,
        `The external model ${id} cannot be read. ${where}${error.problem.message}`,
      );
      throw error instanceof MissingFiles ? new MissingFiles(fault.message, error.references, fault.problem) : fault;
    }
  }

  /** Without an id, the file's main model. */
  return function find(document: Document, at: XmlElement, from = document, passed: XmlElement[] = []): Definition {
    const id = attribute(at, "modelRef");
    const { root } = document;
    const externals = children(root, "listOfExternalModelDefinitions", "externalModelDefinition");
    const all = [
      ...children(root, "model"),
      ...children(root, "listOfModelDefinitions", "modelDefinition"),
      ...externals,
    ];
    const isMain = id === undefined && passed.length > 0;
    const found = isMain ? child(root, "model") : all.find((each) => id && attribute(each, "id") === id);
    if (!found) {
      const hint = didYouMean(
        id ?? "",
        all.flatMap((each) => attribute(each, "id") ?? []),
      );
      const where = from === document ? "The file" : document.path;
      throw faultIn(from, at, `${where} has no model ${id ?? "for this submodel"}.${hint}`);
    }
    if (!externals.includes(found)) return { model: found, document };
    if (passed.includes(found)) {
      const circle = [...passed, found].map((each) => attribute(each, "source")).join(" → ");
      throw faultIn(from, at, `The external models refer to one another in a circle: ${circle}`);
    }
    return find(open(document, found), found, document, [...passed, found]);
  };
}
