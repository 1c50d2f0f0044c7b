import type { Problem } from "../engine/problem.ts";
import { nearest } from "../engine/suggest.ts";
import { warningAt, type XmlElement } from "./xml.ts";

/** By element: the children and attributes that bear on results, and any others that look like them. */
export type Vocabulary = ReadonlyMap<string, readonly string[]>;

export const vocabulary = (words: Readonly<Record<string, string>>): Vocabulary =>
  new Map(Object.entries(words).map(([element, known]) => [element, known.split(" ")]));

const MOST_REPORTED = 20;

/**
 * Readers pass over what they do not know, since tools add their own. A slip such as `stochiometry` would then
 * change the results in silence, so an unknown name that is close to a known one gets a warning.
 */
export function misspellings(root: XmlElement, words: Vocabulary): Problem[] {
  const verdicts = new Map<string, Problem | undefined>();
  let reported = 0;

  function check(parent: XmlElement, name: string, at: XmlElement, known: readonly string[]): void {
    if (known.includes(name) || reported === MOST_REPORTED || verdicts.has(`${parent.name} ${name}`)) return;
    const meant = nearest(name, known);
    const what = at === parent ? `attribute ${name}` : `element <${name}>`;
    const message = `In <${parent.name}>, the ${what} is unknown and was ignored. Did you mean ${meant}?`;
    verdicts.set(`${parent.name} ${name}`, meant === undefined ? undefined : warningAt(at, message));
    if (meant !== undefined) reported++;
  }

  function visit(element: XmlElement): void {
    const known = words.get(element.name) ?? [];
    for (const name of element.attributes.keys()) if (!name.includes(":")) check(element, name, element, known);
    for (const inner of element.children) {
      if (inner.namespace !== element.namespace || /^(annotation|notes|toolspecific)$/.test(inner.name)) continue;
      check(element, inner.name, inner, known);
      visit(inner);
    }
  }

  visit(root);
  return [...verdicts.values()].filter((problem) => problem !== undefined);
}
