import { parseFormula } from "../../engine/expr/parse.ts";
import type { ColourDeclarations } from "../../engine/net/net.ts";
import { InputError } from "../../engine/problem.ts";
import { children, type XmlElement } from "../xml.ts";
import { essentialText, labelError, labelOf, labelText, namer, wholeNumber } from "./labels.ts";
import { KEYWORDS } from "./read-sorts.ts";
import { ageInterval } from "./tapaal.ts";
import { degreeOf, type Inscribed, type Link, type Skeleton, type Tokens } from "./tokens.ts";

const COLOUR_SET = "Token";
const DEFAULT_CLASS = "Default";
/** `#(P)` and `#(P, Red)` are markings, and `cap(P)` a capacity. Within a list, PIPE writes the comma as `@`. */
const PIPE_TERM = /(#|cap)\s*\(([^(),@]*)(?:[,@]([^()]*))?\)|(?<![\w.])[\p{L}_][\p{L}\p{N}_]*/gu;

/** TAPAAL's weight outranks the inscription, which is 1 or an interval of ages whatever the weight. */
export function weightLabel(arc: XmlElement): "weight" | "inscription" {
  const isTapaal = arc.attributes.has("weight") && labelText(arc, "inscription") === undefined;
  return isTapaal || ageInterval(arc) || essentialText(arc, "inscription") === undefined ? "weight" : "inscription";
}

/** `2`, or PIPE's `Red,1,Blue,2`. A count without a class has the empty one. */
function entriesOf(owner: XmlElement, label: string): [tokenClass: string, count: string][] {
  const parts = essentialText(owner, label)?.split(/,(?![^(]*\))/) ?? [];
  if (parts.length % 2 === 1 || /^\s*[-+]?\d+\s*$/.test(parts[0] ?? "")) return [["", parts.join().trim()]];
  return parts.flatMap((part, k) => (k % 2 === 0 ? [[part.trim(), parts[k + 1].trim()]] : []));
}

/** Markings and weights that are numbers. If PIPE gives them for several classes of token, the net is coloured. */
export class CountedTokens implements Tokens {
  readonly colours?: ColourDeclarations;
  readonly placesRead = new Map<string, Set<string>>();
  /** The colour of each class that some marking or arc has tokens of. */
  private readonly classes: ReadonlyMap<string, string>;
  private readonly declared: readonly string[];
  private readonly placesByLabel: ReadonlyMap<string | undefined, XmlElement>;

  constructor(private readonly net: Skeleton) {
    const places = [...net.places.keys()];
    const tokens = [...children(net.element, "token"), ...children(net.element, "tokenclass")];
    this.declared = tokens.flatMap(({ attributes }) => attributes.get("id") ?? []);
    const entries = [
      ...places.flatMap((place) => entriesOf(place, "initialMarking")),
      ...net.links.flatMap(({ element }) => entriesOf(element, weightLabel(element))),
    ];
    const used = new Set(entries.filter(([, count]) => count !== "0").map(([name]) => this.classOf(name)));
    const labels = [...new Set([...this.declared, ...used])].filter((label) => used.has(label));
    const nameFor = namer(labels, (name) => KEYWORDS.test(name));
    this.classes = new Map(labels.map((label) => [label, nameFor(label)]));
    if (labels.length > 1) {
      const set = { name: COLOUR_SET, type: "enum", definition: `{${[...this.classes.values()]}}` } as const;
      this.colours = { sets: [set], variables: [], functions: [] };
    }
    this.placesByLabel = new Map([
      ...places.map((place) => [labelOf(place), place] as const),
      ...places.map((place) => [place.attributes.get("id"), place] as const),
    ]);
  }

  private classOf(written: string): string {
    return written || (this.declared.includes(DEFAULT_CLASS) ? DEFAULT_CLASS : (this.declared[0] ?? DEFAULT_CLASS));
  }

  /** The counts that are not 0, with their colours. */
  private countsOf(owner: XmlElement, label: string, transition?: string): [colour: string, count: string][] {
    return entriesOf(owner, label).flatMap(([name, text]) => {
      // A colour expression has no way to name one colour's marking.
      const mayVary = transition !== undefined && name !== "" && !this.colours && /[#(]/.test(text);
      const named = /^[\p{L}_]/u.test(text) ? this.net.numbers.numberOf(text) : undefined;
      const count = wholeNumber(text) ?? named ?? (mayVary ? this.formula(text, transition) : undefined);
      if (count === undefined) throw labelError(owner, label, `is "${text}", but must be a whole number, 0 or more`);
      const whole = mayVary && /[/.]/.test(count) ? `floor(${count})` : count;
      return count === "0" ? [] : [[this.classes.get(this.classOf(name)) ?? "", whole]];
    });
  }

  private multiset(counts: readonly [string, string][]): string {
    if (!this.colours) return counts.map(([, count]) => count).join(" + ") || "0";
    return counts.map(([colour, count]) => `${count}\`${colour}`).join(" ++ ") || "0`all";
  }

  marking(place: XmlElement) {
    const marking = this.multiset(this.countsOf(place, "initialMarking"));
    return this.colours ? { marking, colourSet: COLOUR_SET } : { marking };
  }

  inscribed({ element, kind, place, transition }: Link): Inscribed {
    const label = weightLabel(element);
    const entries = entriesOf(element, label);
    const given = this.countsOf(element, label, transition);
    // PIPE's inhibitor arc has no weight, and asks for a place with no token of any class.
    const isBare = entries.length === 0 || (kind === "inhibitor" && given.length === 0 && entries[0][0] !== "");
    const colour = kind === "inhibitor" || kind === "reset" ? "all" : this.classes.get(this.classOf(""));
    if (isBare && this.colours && !colour) throw labelError(element, label, "must name a class of token");
    const counts: [string, string][] = isBare ? [[colour ?? "", "1"]] : given;
    const degrees = counts.map(([colour, count]) => degreeOf(this.colours ? `${place}[${colour}]` : place, count));
    return { kind, weight: this.multiset(counts), degrees };
  }

  formula(text: string, transition: string): string | undefined {
    const read: string[] = [];
    let understood = true;
    const spell = (word: string, sign?: string, label = "", tokenClass?: string): string | undefined => {
      if (!sign) return word === "floor" || word === "ceil" ? word : this.net.numbers.numberOf(word);
      const node = this.placesByLabel.get(label.trim());
      const place = node && this.net.places.get(node);
      if (!node || !place) return undefined;
      if (sign === "cap") return wholeNumber(labelText(node, "capacity") ?? "0");
      const colour = tokenClass === undefined ? "all" : this.classes.get(tokenClass.trim());
      if (!colour) return this.declared.includes(tokenClass?.trim() ?? "") ? "0" : undefined;
      read.push(place);
      return this.colours ? `${place}[${colour}]` : place;
    };
    const formula = text.replace(PIPE_TERM, (word, sign, label, tokenClass) => {
      const spelt = spell(word, sign, label, tokenClass);
      understood &&= spelt !== undefined;
      return spelt ?? word;
    });
    if (!understood || !parses(formula)) return undefined;
    this.placesRead.set(transition, new Set([...(this.placesRead.get(transition) ?? []), ...read]));
    return formula;
  }
}

function parses(formula: string): boolean {
  try {
    parseFormula(formula);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
