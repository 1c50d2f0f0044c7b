import { errorAt, type XmlElement } from "../xml.ts";

/** An element with its ancestors, the root first. */
export type Trail = readonly XmlElement[];

export interface Target {
  readonly trails: readonly Trail[];
  readonly attribute?: string;
}

const STEP =
  /(\/\/?)\s*(?:(child|descendant|descendant-or-self)::)?(@?)(?:[\w.-]+:)?([\w.-]+|\*)\s*((?:\[(?:'[^']*'|"[^"]*"|[^\]'"])*\]\s*)*)/y;
const TEST = /\s*(?:@(?:[\w.-]+:)?([\w.-]+)|(local-name\(\)))\s*=\s*(?:'([^']*)'|"([^"]*)")\s*(?:and\b|$)/gy;

const attributeOf = ({ attributes }: XmlElement, name: string) =>
  attributes.get(name) ?? [...attributes].find(([key]) => key.endsWith(`:${name}`))?.[1];

const inner = (trail: Trail): Trail[] => trail[trail.length - 1].children.map((element) => [...trail, element]);
const withAllBelow = (trail: Trail): Trail[] => [trail, ...inner(trail).flatMap(withAllBelow)];

/** What an XPath selects, as far as targets use the language: names, `*`, `//`, positions and tests of attributes. Prefixes are not looked at. */
export function select(root: XmlElement, xpath: string, at: XmlElement): Target {
  const refusal = () => errorAt(at, `the target ${xpath} uses more of XPath than is supported`);
  function filtered(trails: Trail[], predicate: string): Trail[] {
    if (/^\s*\d+\s*$/.test(predicate)) return trails.filter((_, index) => index + 1 === Number(predicate));
    const tests = [...predicate.matchAll(TEST)];
    if (tests.length === 0 || tests.map(([text]) => text).join("") !== predicate) throw refusal();
    return trails.filter((trail) => {
      const element = trail[trail.length - 1];
      return tests.every(
        ([, key, own, single, double]) => (own ? element.name : attributeOf(element, key)) === (single ?? double),
      );
    });
  }
  const path = xpath.trim().replace(/^(?!\/)/, "/");
  let trails: Trail[] = [[{ ...root, children: [root] }]];
  let attribute: string | undefined;
  // Tools write the path of a local parameter for either level of SBML, whatever the model's.
  const levelled = (name: string) => (path.includes("kineticLaw") ? name.replace(/local/i, "").toLowerCase() : name);
  for (STEP.lastIndex = 0; STEP.lastIndex < path.length; ) {
    const [, slashes, axis = "child", sign, name, predicates] = STEP.exec(path) ?? [];
    if (!slashes || attribute) throw refusal();
    if (sign) {
      attribute = name;
      continue;
    }
    const tests = Array.from(predicates.matchAll(/\[((?:'[^']*'|"[^"]*"|[^\]'"])*)\]/g), ([, test]) => test);
    const isNamed = (trail: Trail) => name === "*" || levelled(trail[trail.length - 1].name) === levelled(name);
    const parents = slashes === "//" || axis !== "child" ? trails.flatMap(withAllBelow) : trails;
    const found = parents.flatMap((parent) => tests.reduce(filtered, inner(parent).filter(isNamed)));
    trails = [...new Map(found.map((trail) => [trail.at(-1), trail])).values()];
  }
  if (trails.length === 0 || trails[0].length < 2) throw errorAt(at, `the model has nothing at ${xpath}`);
  return { trails: trails.map((trail) => trail.slice(1)), attribute };
}

export function withChildren(element: XmlElement, change: (child: XmlElement) => readonly XmlElement[]): XmlElement {
  const content = element.content.flatMap<XmlElement | string>((part) =>
    typeof part === "string" ? part : change(part),
  );
  return { ...element, content, children: content.filter((part) => typeof part !== "string"), source: undefined };
}

/** The document with what `change` gives in place of each selected element. */
export function edited(root: XmlElement, { trails }: Target, change: (element: XmlElement) => XmlElement[]) {
  const [passed, selected] = [new Set(trails.flat()), new Set(trails.map((trail) => trail.at(-1)))];
  const visit = (element: XmlElement): XmlElement[] => {
    if (selected.has(element)) return change(element);
    return [passed.has(element) ? withChildren(element, visit) : element];
  };
  return visit(root);
}
