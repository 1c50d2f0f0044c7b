import type { Description } from "../../engine/net/net.ts";
import { children, type XmlElement } from "../xml.ts";
import { type Tag, tag, writeElement } from "../xml-writer.ts";
import { isTag, type Marks, marked, marksOf, markupOf, parseStored } from "./markup.ts";
import { UnitTable } from "./unit-table.ts";

const XHTML = "http://www.w3.org/1999/xhtml";
/** Holds the parts of an annotation that Level 3 does not allow at its top. */
const OTHER_ANNOTATIONS = "urn:petribook:annotations";

export interface Described {
  readonly name: string;
  readonly comment?: string;
  readonly description?: Description;
}

const outlines = new WeakMap<Description, XmlElement | undefined>();

/** What the reader has kept of an element's SBML. */
export function outlineOf({ description }: Described): XmlElement | undefined {
  if (!description?.sbml) return undefined;
  if (!outlines.has(description)) outlines.set(description, parseStored(description.sbml)?.children[0]);
  return outlines.get(description);
}

/** Puts the descriptions of a net's elements back on the SBML elements that are written for them. */
export class Marker {
  readonly units: UnitTable;
  /** The elements whose XML is damaged, and those whose unit is not understood. */
  readonly damaged: string[] = [];
  readonly unknownUnits: string[] = [];
  readonly #metaids = new Set<string>();
  readonly #idsThen = new Map<string, string>();
  readonly #idsNow = new Map<string, string>();

  /** `ids` gives the id that each element is written under. */
  constructor(net: Described, ids: ReadonlyMap<Described, string>) {
    this.units = new UnitTable(children(outlineOf(net), "unitDefinition"), (written, at) =>
      this.#marked(written, marksOf(at), at.name),
    );
    for (const [element, id] of ids) {
      const outline = outlineOf(element);
      const then = (outline?.name !== "localParameter" && outline?.attributes.get("id")) || id;
      this.#idsThen.set(id, then);
      if (then === id || !this.#idsNow.has(then)) this.#idsNow.set(then, id);
    }
  }

  /** What an id of the imported file is now, unless its element is gone. */
  idNow = (then: string | undefined): string | undefined => this.#idsNow.get(then ?? "");

  /** A comment becomes the name for people where there is none, and so does a name that could not be the id. */
  described(written: Tag, element: Described, ownAnnotation?: string): Tag {
    const { name, comment, description } = element;
    const label = description?.label || comment || (name === written.attributes.id ? undefined : name);
    if (description?.sbml && !outlineOf(element)) this.damaged.push(name);
    return this.#marked(this.#withParts(written, outlineOf(element)), { ...description, label }, name, ownAnnotation);
  }

  /** With the marks of a part of an outline. */
  asPart(written: Tag, part: XmlElement | undefined): Tag {
    return part ? this.#marked(this.#withParts(written, part), marksOf(part), written.name) : written;
  }

  /** The id of an element's unit. Undefined where the model's `usual` one says the same. */
  unitOf(element: Described, usual?: string): string | undefined {
    const [text, own] = [element.description?.unit, outlineOf(element)?.attributes.get("units")];
    if (!text && !own) return undefined;
    const id = this.units.idFor(text, own ?? usual);
    if (text && !id) this.unknownUnits.push(`${text} of ${element.name}`);
    return id === usual && own === undefined ? undefined : id;
  }

  #withParts(written: Tag, outline: XmlElement | undefined): Tag {
    if (!outline) return written;
    const unused = [...outline.children];
    const content = written.content.map((inner) => {
      if (!isTag(inner)) return inner;
      const key = ["species", "variable"].find((name) => inner.attributes[name] !== undefined);
      const then = key && this.#idsThen.get(String(inner.attributes[key]));
      const index = unused.findIndex(
        ({ name, attributes }) => name === inner.name && (!key || attributes.get(key) === then),
      );
      const [part] = index < 0 ? [] : unused.splice(index, 1);
      return this.asPart(inner, part);
    });
    return { ...written, content };
  }

  /** A copy of an element, in a submodel or by pasting, gets a metaid of its own. */
  #marked(written: Tag, marks: Marks, owner: string, ownAnnotation = ""): Tag {
    const wanted = /^[\p{L}_][\p{L}\d_.-]*$/u.test(marks.metaid ?? "") ? marks.metaid : undefined;
    let metaid = wanted;
    for (let copy = 2; metaid && this.#metaids.has(metaid); copy++) metaid = `${wanted}_${copy}`;
    if (metaid) this.#metaids.add(metaid);
    const about = marks.annotation?.replace(/(about\s*=\s*["']#)([^"']*)/g, (all, start, id) =>
      id === wanted ? start + metaid : all,
    );
    const [notes, annotation] = [marks.notes, about].map((markup) => {
      const holder = markup ? parseStored(markup) : undefined;
      if (markup && !holder) this.damaged.push(owner);
      return holder && { holder, markup: markup as string };
    });
    return marked(written, {
      label: marks.label,
      metaid,
      sbo: /^SBO:\d{7}$/.test(marks.sbo ?? "") ? marks.sbo : undefined,
      notes: notes && asXhtml(notes.holder, notes.markup),
      annotation: (annotation ? withNamespaces(annotation.holder) : "") + ownAnnotation,
    });
  }
}

/** Early levels allow plain text, and HTML without its namespace. */
function asXhtml({ text, children }: XmlElement, markup: string): string {
  const isProper = !text && children.every(({ namespace }) => namespace === XHTML);
  return isProper ? markup : writeElement(tag("div", { xmlns: XHTML }, { markup }));
}

/** Each part of an annotation must have a namespace of its own. */
function withNamespaces({ text, children }: XmlElement): string {
  const taken = new Set([""]);
  const [proper, others] = [[] as string[], [] as string[]];
  for (const part of children) {
    const isAllowed =
      !taken.has(part.namespace) &&
      !/^http:\/\/www\.sbml\.org\/sbml\/level\d(\/version\d(\/core)?)?$/.test(part.namespace);
    (isAllowed ? proper : others).push(markupOf(part));
    taken.add(part.namespace);
  }
  const rest = tag(
    "annotations",
    { xmlns: OTHER_ANNOTATIONS },
    text,
    others.map((markup) => ({ markup })),
  );
  return [...proper, ...(rest.content.length > 0 ? [writeElement(rest)] : [])].join("\n");
}
