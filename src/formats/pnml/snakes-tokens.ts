import { describeSubject } from "../../engine/problem.ts";
import { child, children, errorAt, type XmlElement } from "../xml.ts";
import { CountedTokens } from "./counted-tokens.ts";
import { describeElement, labelError, wholeNumber } from "./labels.ts";
import type { Inscribed, Link, Skeleton, Tokens } from "./tokens.ts";

const SINGLE = /^(value|variable|expression|tuple)$/;
const ANNOTATION = /^(variable|expression|tuple|multiarc|test|inhibitor|flush)$/;

/** Other tools write a number in `<value>`, and SNAKES an element. */
const annotationOf = (arc: XmlElement): XmlElement | undefined =>
  child(arc, "inscription")?.children.find(
    ({ name, children }) => ANNOTATION.test(name) || (name === "value" && children.length > 0),
  );

export const isSnakes = ({ places, links }: Skeleton): boolean =>
  [...places.keys()].some((place) => child(place, "initialMarking", "multiset")) ||
  links.some(({ element }) => annotationOf(element));

const isBlack = (value: XmlElement | undefined) => value?.name === "value" && child(value, "token") !== undefined;
const inside = (element: XmlElement): XmlElement[] => [element, ...element.children.flatMap(inside)];

/** SNAKES' tokens are Python values. They are counted, which is exact as long as no arc or guard tells them apart. */
export class SnakesTokens implements Tokens {
  private readonly counted: CountedTokens;
  /** By transition and variable: the place that a flush arc empties into it. */
  private readonly flushed = new Map<string, string>();
  private readonly bound = new Set<string>();
  private readonly hasValues: boolean;

  constructor(private readonly net: Skeleton) {
    const places = new Map([...net.places].filter(([place]) => !child(place, "initialMarking", "multiset")));
    const links = net.links.filter(({ element }) => !annotationOf(element));
    this.counted = new CountedTokens({ ...net, places, links });
    const made = [...net.places.keys()].flatMap((place) =>
      children(place, "initialMarking", "multiset", "item", "value"),
    );
    for (const { element, kind, place, transition } of net.links) {
      const annotation = annotationOf(element);
      if (annotation?.name === "flush" && kind !== "output")
        this.flushed.set(`${transition} ${annotation.text}`, place);
      if (annotation && kind === "output") made.push(...inside(annotation).filter(({ name }) => SINGLE.test(name)));
    }
    this.hasValues = made.some((value) => value.name !== "variable" && !isBlack(value));
  }

  marking(place: XmlElement) {
    const multiset = child(place, "initialMarking", "multiset");
    if (!multiset) return this.counted.marking(place);
    const counts = multiset.children.map((item) => {
      const count = item.name === "item" && wholeNumber(child(item, "multiplicity")?.text ?? "");
      if (!count) throw labelError(place, "initialMarking", "must list items, each with a whole <multiplicity>");
      if (!isBlack(child(item, "value"))) {
        const name = this.net.places.get(place) ?? "";
        this.net.losses.add(item, "Tokens are counted, and their values were left out", name);
      }
      return BigInt(count);
    });
    return { marking: String(counts.reduce((sum, count) => sum + count, 0n)) };
  }

  inscribed(link: Link): Inscribed {
    const { element, kind, transition } = link;
    const annotation = annotationOf(element);
    if (!annotation) {
      if (this.hasValues && kind !== "output") this.loseMatch(link);
      return this.counted.inscribed(link);
    }
    const refuse = (cause: string) =>
      errorAt(annotation, `The <${annotation.name}> on ${describeElement(element)} ${cause}`);
    if (annotation.name === "flush") {
      if (kind !== "output") return { kind: "reset", weight: "1" };
      const weight = this.flushed.get(`${transition} ${annotation.text}`);
      if (!weight) throw refuse(`gives "${annotation.text}", and it is not known how many tokens that is`);
      return { kind, weight };
    }
    if (annotation.name !== "test" && annotation.name !== "inhibitor") {
      return { kind, weight: this.count(annotation, link) };
    }
    if (kind === "output") throw refuse("needs an arc that starts at a place");
    if (annotation.name === "test")
      return { kind: "read", weight: this.count(annotation.children[0] ?? annotation, link) };
    const condition = child(annotation, "condition", "expression")?.text ?? "True";
    if (condition !== "True") throw refuse(`has the condition "${condition}" on token values, which is not supported`);
    return { kind: "inhibitor", weight: this.count(child(annotation, "annotation")?.children[0] ?? annotation, link) };
  }

  private count(annotation: XmlElement, link: Link): string {
    const parts = annotation.name === "multiarc" ? annotation.children : [annotation];
    for (const part of parts) {
      if (!SINGLE.test(part.name)) {
        throw errorAt(part, `On ${describeElement(link.element)}, <${part.name}> is not supported in this position`);
      }
      if (link.kind === "output") continue;
      const key = `${link.transition} ${part.text}`;
      const takesAny =
        part.name === "variable" ? !this.hasValues || !this.bound.has(key) : isBlack(part) && !this.hasValues;
      if (part.name === "variable") this.bound.add(key);
      if (!takesAny) this.loseMatch(link);
    }
    return String(parts.length);
  }

  private loseMatch(link: Link): void {
    const message = "These arcs ask for tokens with certain values, but now accept any token";
    this.net.losses.add(link.element, message, describeSubject({ type: "arc", ...link }));
  }
}
