import { child, type XmlElement } from "../xml.ts";
import { weightLabel } from "./counted-tokens.ts";
import { essentialText, labelError, wholeNumber } from "./labels.ts";
import { Sorts } from "./read-sorts.ts";
import { readTerm } from "./read-terms.ts";
import { isTapaalInhibitor } from "./tapaal.ts";
import type { Inscribed, Link, Skeleton, Tokens } from "./tokens.ts";

export function isSymmetric({ places, links }: Skeleton): boolean {
  const isColoured = (place: XmlElement) => child(place, "type", "structure") ?? child(place, "hlinitialMarking");
  return [...places.keys()].some(isColoured) || links.some(({ element }) => child(element, "hlinscription"));
}

/** Markings, inscriptions and conditions that are terms over sorts. */
export class SymmetricTokens implements Tokens {
  private readonly sorts: Sorts;

  constructor(
    private readonly net: Skeleton,
    declarations: readonly XmlElement[],
  ) {
    this.sorts = new Sorts(declarations);
  }

  get colours() {
    return this.sorts.declarations;
  }

  private count(owner: XmlElement, label: string, absent: string): string {
    const text = essentialText(owner, label)?.replace(/^Default\s*,\s*/, "") ?? absent;
    const count = wholeNumber(text) ?? (/^[\p{L}_]/u.test(text) ? this.net.numbers.numberOf(text) : undefined);
    if (count === undefined) throw labelError(owner, label, `is "${text}", but must be a whole number, 0 or more`);
    return count;
  }

  marking(place: XmlElement) {
    const marking =
      readTerm(place, "hlinitialMarking", this.sorts) ?? `${this.count(place, "initialMarking", "0")}\`all`;
    return { marking, colourSet: this.sorts.ofPlace(place) };
  }

  guard(transition: XmlElement) {
    return readTerm(transition, "condition", this.sorts);
  }

  inscribed({ element, kind, place }: Link): Inscribed {
    const term = readTerm(element, "hlinscription", this.sorts);
    const count = () => this.count(element, weightLabel(element), "1");
    if (kind !== "inhibitor" || (term !== undefined && !isTapaalInhibitor(element))) {
      return { kind, weight: term ?? `${count()}\`dot` };
    }
    // Such an arc counts the tokens of all colours together.
    const bound = /^(\d+)`/.exec(term ?? "")?.[1] ?? count();
    return { kind, weight: `${bound}\`all`, ...(bound !== "1" && { condition: `${place}[all] < ${bound}` }) };
  }
}
