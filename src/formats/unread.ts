import type { Problem } from "../engine/problem.ts";
import { didYouMean } from "../engine/suggest.ts";
import { warningAt, type XmlElement } from "./xml.ts";

interface Words {
  readonly attributes: ReadonlySet<string>;
  readonly children: ReadonlySet<string>;
  readonly repeatable: ReadonlySet<string>;
  /** In a list: what any child is read as, whatever its name. */
  readonly member?: string;
}

/** What a reader knows of each element. One that has no entry is the reader's own affair, inside and out. */
export type Vocabulary = ReadonlyMap<string, Words>;

/**
 * A key is one or more elements, each as `name` or `parent>name`. Among its words, `@a` is an attribute (`@*:a` with any prefix), `b` a child
 * that is read once, `c*` one that may repeat, and `...d` the member of a list.
 */
export function vocabulary(entries: Readonly<Record<string, string>>): Vocabulary {
  return new Map(
    Object.entries(entries).flatMap(([elements, text]) => {
      const words = text.split(/\s+/).filter(Boolean);
      const named = (form: RegExp) => new Set(words.flatMap((word) => form.exec(word)?.[1] ?? []));
      const known: Words = {
        attributes: named(/^@(.+)/),
        children: named(/^\.*([^@*]+)\*?$/),
        repeatable: named(/^(\w.*)\*$/),
        member: [...named(/^\.\.\.(.+)/)][0],
      };
      return elements.split(/\s+/).map((element) => [element, known] as const);
    }),
  );
}

const MOST_REPORTED = 30;
const ABOUT_THE_XML = /^http:\/\/www\.w3\.org\/(XML|2001\/XMLSchema)/;

/**
 * A warning for each kind of element, attribute or text that a reader passes over, since it may bear on the results.
 * `isReported` tells the namespaces that have a warning of their own.
 */
export function unreadParts(
  root: XmlElement,
  words: Vocabulary,
  isReported: (namespace: string) => boolean = () => false,
): Problem[] {
  const found = new Map<string, { at: XmlElement; count: number; hint: () => string }>();

  function note(at: XmlElement, parent: XmlElement, what: string, hint = () => ""): void {
    const message = `In <${parent.name}>, ${what}`;
    const entry = found.get(message) ?? { at, count: 0, hint };
    entry.count++;
    found.set(message, entry);
  }

  function checkAttributes(element: XmlElement, { attributes }: Words): void {
    for (const name of element.attributes.keys()) {
      if (attributes.has(name.replace(/^.*:/, "*:")) || name.startsWith("xml:")) continue;
      const namespace = name.includes(":") && element.prefixes.get(name.split(":")[0]);
      if (namespace && (ABOUT_THE_XML.test(namespace) || isReported(namespace))) continue;
      note(element, element, `the attribute ${name} is unknown and was ignored`, () => didYouMean(name, attributes));
    }
  }

  function visit(element: XmlElement, known: Words | undefined): void {
    if (!known) return;
    checkAttributes(element, known);
    if (element.text && !known.children.has("#text")) note(element, element, "text outside any element was ignored");
    const seen = new Set<string>();
    for (const inner of element.children) {
      const { name, namespace } = inner;
      const isForeign = namespace !== element.namespace;
      if (isForeign && isReported(namespace)) continue;
      if (known.children.has(name) && !(isForeign && known.member && name !== "notes" && name !== "annotation")) {
        const once = !known.member && !known.repeatable.has(name);
        if (once && seen.has(name)) note(inner, element, `only the first <${name}> was read`);
        else visit(inner, words.get(`${element.name}>${name}`) ?? words.get(name));
        seen.add(name);
      } else if (known.member && !isForeign) {
        note(inner, element, `the element <${name}> is unknown and was read as <${known.member}>`);
        visit(inner, words.get(known.member));
      } else {
        const what = `the element <${name}>${isForeign && namespace ? ` of ${namespace}` : ""}`;
        note(inner, element, `${what} is unknown and was ignored`, () => didYouMean(name, known.children));
      }
    }
  }

  visit(root, words.get(root.name));
  const all = [...found];
  const problems = all
    .slice(0, MOST_REPORTED)
    .map(([message, { at, count, hint }]) =>
      warningAt(at, `${message}${count > 1 ? ` (${count} times)` : ""}.${hint()}`),
    );
  if (all.length <= MOST_REPORTED) return problems;
  const rest = `${all.length - MOST_REPORTED} more kinds of element or attribute were not read, from here on.`;
  return [...problems, warningAt(all[MOST_REPORTED][1].at, rest)];
}
