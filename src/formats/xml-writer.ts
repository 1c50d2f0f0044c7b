/** An element to write. Attributes that are undefined are left out. */
export interface Tag {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly content: readonly (Tag | CData | Markup | string)[];
}

interface CData {
  readonly cdata: string;
}

/** Well-formed XML, which is written as it is. */
export interface Markup {
  readonly markup: string;
}

/** Strings are text. Arrays are flattened, and `undefined` and `false` are left out. */
export type TagContent = Tag | CData | Markup | string | undefined | false | readonly TagContent[];

export function tag(name: string, attributes: Tag["attributes"] = {}, ...content: TagContent[]): Tag {
  const parts = (content as unknown[]).flat(Number.POSITIVE_INFINITY).filter(Boolean);
  return { name, attributes, content: parts as Tag["content"] };
}

export function cdata(text: string): CData {
  return { cdata: text };
}

/** XML 1.0 has no way to spell control characters or half a surrogate pair. */
function legal(text: string): string {
  return text.replace(/[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD");
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escaped(text: string, special: RegExp): string {
  return legal(text).replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

/** Indents only among elements, since white space beside text would become part of it. */
function print(part: Tag["content"][number], indent: string | undefined): string {
  if (typeof part === "string") return escaped(part, /[&<>\r]/g);
  if ("markup" in part) return part.markup;
  if ("cdata" in part) return `<![CDATA[${legal(part.cdata).replaceAll("]]>", "]]]]><![CDATA[>")}]]>`;
  const attributes = Object.entries(part.attributes)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${escaped(String(value), /[&<>"\t\n\r]/g)}"`);
  const start = `<${part.name}${attributes.join("")}`;
  if (part.content.length === 0) return `${start}/>`;
  if (indent === undefined || part.content.some((inner) => typeof inner === "string" || "cdata" in inner)) {
    return `${start}>${part.content.map((inner) => print(inner, undefined)).join("")}</${part.name}>`;
  }
  const lines = part.content.map((inner) => `${indent}  ${print(inner, `${indent}  `)}\n`);
  return `${start}>\n${lines.join("")}${indent}</${part.name}>`;
}

/** One element on one line. */
export const writeElement = (element: Tag): string => print(element, undefined);

export function writeXml(root: Tag): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${print(root, "")}\n`;
}
