import type { Description } from "../../engine/net/net.ts";
import { InputError } from "../../engine/problem.ts";
import { child, parseXml, type XmlElement } from "../xml.ts";
import { type Tag, tag, writeElement } from "../xml-writer.ts";
import { titleOf } from "./attributes.ts";

/** Of the annotations that an export adds. */
export const OWN_NAMESPACE = "urn:petribook:sbml:1";

/** What any SBML element may say for people and for other tools. */
export type Marks = Pick<Description, "label" | "notes" | "annotation" | "metaid" | "sbo">;

export function withoutBlanks<T extends object>(item: T): T {
  return Object.fromEntries(Object.entries(item).filter(([, value]) => value !== undefined && value !== false)) as T;
}

export const isTag = (part: Tag["content"][number]): part is Tag => typeof part !== "string" && "name" in part;

export function marksOf(element: XmlElement): Marks {
  return withoutBlanks({
    label: titleOf(element),
    notes: innerMarkup(child(element, "notes")),
    annotation: innerMarkup(child(element, "annotation")),
    metaid: element.attributes.get("metaid")?.trim(),
    sbo: element.attributes.get("sboTerm")?.trim(),
  });
}

/** The element with these marks as its attributes and first children. */
export function marked({ name, attributes, content }: Tag, { label, notes, annotation, metaid, sbo }: Marks): Tag {
  return tag(
    name,
    {
      ...attributes,
      name: label ?? attributes.name,
      metaid: metaid ?? attributes.metaid,
      sboTerm: sbo ?? attributes.sboTerm,
    },
    notes && tag("notes", {}, { markup: notes }),
    annotation && tag("annotation", {}, { markup: annotation }),
    content,
  );
}

function innerMarkup(holder: XmlElement | undefined): string | undefined {
  const parts = holder?.content.filter((part) => typeof part === "string" || part.namespace !== OWN_NAMESPACE) ?? [];
  const plain = (text: string) => writeElement(tag("x", {}, text)).slice("<x>".length, -"</x>".length);
  return (
    parts
      .map((part) => (typeof part === "string" ? plain(part) : markupOf(part)))
      .join("\n")
      .trim() || undefined
  );
}

/** Its text as read, with the prefixes that it took from the elements around it. */
export function markupOf(element: XmlElement): string {
  const { source, prefixes } = element;
  if (source === undefined) return writeElement(asTag(element));
  const [start = ""] = /^<(?:[^>"']|"[^"]*"|'[^']*')*/.exec(source) ?? [];
  const declared = new Set(Array.from(start.matchAll(/\sxmlns:([^\s=]+)/g), ([, prefix]) => prefix));
  const taken = [...prefixes].filter(([prefix]) => prefix && !declared.has(prefix) && source.includes(`${prefix}:`));
  const declarations = tag("x", Object.fromEntries(taken.map(([prefix, uri]) => [`xmlns:${prefix}`, uri])));
  return source.replace(/^<[^\s/>]+/, (name) => name + writeElement(declarations).slice("<x".length, -"/>".length));
}

/** A copy without the attributes of other namespaces. `idOf` renames what a formula reads. */
export function asTag(element: XmlElement, idOf = (id: string) => id, around = ""): Tag {
  const { name, namespace, content, text } = element;
  const attributes = Object.fromEntries([...element.attributes].filter(([key]) => !key.includes(":")));
  const parts = content.map((part) => (typeof part === "string" ? part : asTag(part, idOf, namespace)));
  return tag(
    name,
    { xmlns: namespace === around ? undefined : namespace, ...attributes },
    name === "ci" ? idOf(text) : parts,
  );
}

/** An element that holds the stored XML. Undefined if that is not well formed, as in a notebook that was edited by hand. */
export function parseStored(markup: string): XmlElement | undefined {
  try {
    return parseXml(`<stored>${markup}</stored>`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
