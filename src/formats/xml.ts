import * as parser from "@rgrove/parse-xml";
import { InputError, isStackOverflow, type Problem, warning } from "../engine/problem.ts";
import { type Position, positionsIn } from "./position.ts";

export const MAX_XML_DEPTH = 1000;
export const MAX_XML_ELEMENTS = 2_500_000;

export interface XmlElement extends Position {
  /** Without its prefix. */
  readonly name: string;
  /** The namespace's URI; empty if there is none. */
  readonly namespace: string;
  /** An attribute keeps its prefix only if that stands for another namespace than the element's. */
  readonly attributes: ReadonlyMap<string, string>;
  /** The URIs of the prefixes in scope. */
  readonly prefixes: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  /** Children and text, in order. Indentation is left out. */
  readonly content: readonly (XmlElement | string)[];
  /** The text directly inside, CDATA included, trimmed. */
  readonly text: string;
  /** The element as it stands in its file. A copy that has been changed keeps the original's. */
  readonly source?: string;
}

/** Parses strictly. A document type is skipped, so no entity is ever fetched or expanded. */
export function parseXml(source: string): XmlElement {
  refuseIfCrowded(source);
  const positionOf = positionsIn(source);
  // Pasted text often starts with a blank line, which XML forbids before the declaration.
  const skipped = source.length - source.trimStart().length;
  const tooDeep = (at?: Position) => new InputError(`The XML is nested more than ${MAX_XML_DEPTH} levels deep`, at);

  function convert(node: parser.XmlElement, outer: ReadonlyMap<string, string>, depth: number): XmlElement {
    const { line, column } = positionOf(node.start + skipped);
    if (depth > MAX_XML_DEPTH) throw tooDeep({ line, column });
    const written = Object.entries(node.attributes);
    const declared = written.filter(([key]) => isDeclaration(key)).map(([key, uri]) => [key.slice(6), uri] as const);
    const prefixes = declared.length > 0 ? new Map([...outer, ...declared]) : outer;
    const [prefix, name] = splitName(node.name);
    const namespace = prefixes.get(prefix) ?? "";
    const attributes = new Map<string, string>();
    for (const [key, value] of written) {
      const [keyPrefix, local] = splitName(key);
      if (!isDeclaration(key)) attributes.set(prefixes.get(keyPrefix) === namespace ? local : key, value);
    }
    const content: (XmlElement | string)[] = [];
    for (const child of node.children) {
      if (child instanceof parser.XmlElement) content.push(convert(child, prefixes, depth + 1));
      else if (child instanceof parser.XmlText && !isIndentation(child.text)) content.push(child.text);
    }
    const children = content.filter((part) => typeof part !== "string");
    const text = content.filter((part) => typeof part === "string").join("");
    const own = source.slice(node.start + skipped, node.end + skipped);
    return { name, namespace, attributes, prefixes, children, content, text: text.trim(), source: own, line, column };
  }

  try {
    const { root } = parser.parseXml(source.slice(skipped), { includeOffsets: true });
    return convert(root as parser.XmlElement, new Map(), 1);
  } catch (error) {
    if (isStackOverflow(error)) throw tooDeep();
    if (!(error instanceof parser.XmlError)) throw error;
    const cause = error.message.replace(/ \(line \d+, column \d+\)\n.*/s, "");
    throw new InputError(`The XML is not well formed: ${cause}`, positionOf(error.pos + skipped));
  }
}

/** Counted before parsing, since each element takes far more memory than its text. */
function refuseIfCrowded(source: string): void {
  let count = 0;
  for (let at = source.indexOf("<"); at >= 0; at = source.indexOf("<", at + 1)) {
    if ("/!".includes(source[at + 1]) || ++count <= MAX_XML_ELEMENTS) continue;
    throw new InputError(`The XML has more than the limit of ${MAX_XML_ELEMENTS} elements`);
  }
}

function isIndentation(text: string): boolean {
  return text.includes("\n") && text.trim() === "";
}

function isDeclaration(attribute: string): boolean {
  return attribute === "xmlns" || attribute.startsWith("xmlns:");
}

function splitName(name: string): [prefix: string, local: string] {
  const colon = name.indexOf(":");
  return colon < 0 ? ["", name] : [name.slice(0, colon), name.slice(colon + 1)];
}

/** The first element at the end of a path of child names. */
export function child(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((at, name) => at?.children.find((element) => element.name === name), parent);
}

/** Every element at the end of a path of child names. */
export function children(parent: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return path.reduce(
    (level, name) => level.flatMap((at) => at.children.filter((element) => element.name === name)),
    parent ? [parent] : [],
  );
}

export function errorAt({ line, column }: Position, message: string): InputError {
  return new InputError(message, { line, column });
}

export function warningAt({ line, column }: Position, message: string): Problem {
  return warning(message, { line, column });
}

export function requiredAttribute(element: XmlElement, name: string): string {
  const value = element.attributes.get(name);
  if (value === undefined) throw errorAt(element, `The element <${element.name}> lacks the attribute ${name}`);
  return value;
}
