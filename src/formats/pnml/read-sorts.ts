import type { ColourDeclarations, ColourSet, Variable } from "../../engine/net/net.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { child, children, errorAt, requiredAttribute, type XmlElement } from "../xml.ts";
import { namer } from "./labels.ts";

export const KEYWORDS = /^(all|auto|dot|true|false|elemOf|numOf|PROD|int|double|bool|enum|string|index)$/;

const DECLARED_AS: Readonly<Record<string, RegExp | undefined>> = {
  usersort: /^namedsort$/,
  variable: /^variabledecl$/,
  useroperator: /^(feconstant|namedoperator|partitionelement)$/,
};

/** A colour of an enumeration or a range, with the means to reach its neighbours. */
export interface Literal {
  readonly position: number;
  readonly size: number;
  readonly textAt: (position: number) => string;
}

const labelOf = (element: XmlElement): string => element.attributes.get("name") || requiredAttribute(element, "id");
const descendants = (element: XmlElement): XmlElement[] =>
  element.children.flatMap((one) => [one, ...descendants(one)]);

export function wholeAttribute(element: XmlElement, name: string): number {
  const text = requiredAttribute(element, name);
  if (/^\s*[-+]?\d{1,15}\s*$/.test(text)) return Number(text);
  throw errorAt(element, `The ${name} of <${element.name}> is "${text}", but must be a whole number`);
}

/** The sorts, variables and operators of a symmetric net, as colour declarations. */
export class Sorts {
  private readonly sets: ColourSet[] = [];
  private readonly variables: Variable[] = [];
  /** TAPAAL lets a sort, a constant and a variable share an id. */
  private readonly declared = new Map<string, XmlElement[]>();
  /** TAPAAL gives each constant the name of its sort, and tells them apart by their ids. */
  private readonly knownById = new Set<XmlElement>();
  private readonly setNames = new Map<XmlElement, string>();
  private readonly variableNames = new Map<XmlElement, string>();
  private readonly literals = new Map<XmlElement, Literal>();
  private readonly nameSet: (label: string) => string;
  private readonly nameValue: (label: string) => string;
  private readonly words = new Map<string, string>();

  constructor(declarations: readonly XmlElement[]) {
    const all = declarations.flatMap(descendants).filter(({ attributes }) => attributes.has("id"));
    for (const element of all) {
      const id = requiredAttribute(element, "id");
      if (!this.declared.get(id)?.push(element)) this.declared.set(id, [element]);
    }
    const ofKind = (name: string) => all.filter((element) => element.name === name);
    const [sorts, variables] = [ofKind("namedsort"), ofKind("variabledecl")];
    for (const sort of sorts) {
      const constants = children(sort.children[0], "feconstant");
      if (constants.every((one) => labelOf(one) === labelOf(sort)))
        for (const one of constants) this.knownById.add(one);
    }
    this.nameSet = namer(sorts.map(labelOf), (name) => KEYWORDS.test(name));
    this.nameValue = namer([...variables, ...ofKind("feconstant")].map(this.valueLabel), (name) => KEYWORDS.test(name));
    for (const sort of sorts) this.setNames.set(sort, this.nameSet(labelOf(sort)));
    for (const variable of variables) this.variableNames.set(variable, this.nameValue(labelOf(variable)));
    for (const [sort, name] of this.setNames) this.sets.push({ name, ...this.define(this.sortIn(sort), name) });
    const parameters = new Set(ofKind("namedoperator").flatMap((one) => children(one, "parameter", "variabledecl")));
    for (const [variable, name] of this.variableNames) {
      if (!parameters.has(variable)) this.variables.push({ name, colourSet: this.nameOf(this.sortIn(variable)) });
    }
  }

  private readonly valueLabel = (element: XmlElement): string =>
    this.knownById.has(element) ? requiredAttribute(element, "id") : labelOf(element);

  get declarations(): ColourDeclarations {
    return { sets: this.sets, variables: this.variables, functions: [] };
  }

  /** The declaration that an attribute refers to. */
  lookUp(user: XmlElement, attribute: string): XmlElement {
    const id = requiredAttribute(user, attribute);
    const namesakes = this.declared.get(id);
    const found = namesakes?.findLast(({ name }) => DECLARED_AS[user.name]?.test(name)) ?? namesakes?.[0];
    if (!found) throw errorAt(user, `Nothing is declared with the id ${id}.${didYouMean(id, this.declared.keys())}`);
    return found;
  }

  variableName(declaration: XmlElement): string | undefined {
    return this.variableNames.get(declaration);
  }

  literal(declaration: XmlElement): Literal | undefined {
    return this.literals.get(declaration);
  }

  private sortIn(owner: XmlElement): XmlElement {
    const [sort, second] = owner.children;
    if (second) throw errorAt(second, `<${owner.name}> has more than one sort`);
    if (!sort) throw errorAt(owner, `<${owner.name}> has no sort`);
    return sort;
  }

  /** The colour set of a place. */
  ofPlace(place: XmlElement): string {
    const type = child(place, "type");
    const structure = child(type, "structure");
    if (type && !structure) throw errorAt(type, "This sort is given only as text; a <structure> is needed to read it");
    return this.named(structure ? this.define(this.sortIn(structure), "Sort") : { definition: "{dot}" });
  }

  private nameOf(sort: XmlElement): string {
    return this.named(this.define(sort, "Sort"));
  }

  /** A sort that is written in place takes the name of an equal one, or a new name. */
  private named(set: Omit<ColourSet, "name">): string {
    if (/^[^{(]+$/.test(set.definition)) return set.definition;
    const same = this.sets.find(({ definition }) => definition === set.definition);
    const name = same?.name ?? this.nameSet(set.definition === "{dot}" ? "Dot" : "Sort");
    if (!same) this.sets.push({ name, ...set });
    return name;
  }

  private define(sort: XmlElement, name: string): Omit<ColourSet, "name"> {
    switch (sort.name) {
      case "dot":
        return { definition: "{dot}" };
      case "bool":
        return { definition: "{false,true}" };
      case "finiteintrange":
        return { definition: `{${wholeAttribute(sort, "start")}..${wholeAttribute(sort, "end")}}` };
      case "finiteenumeration":
      case "cyclicenumeration":
        return this.enumeration(sort, name);
      case "productsort": {
        const parts = sort.children.map((part) => this.nameOf(part));
        return { definition: parts.length === 1 ? parts[0] : `PROD(${parts})` };
      }
      case "usersort": {
        const declaration = this.lookUp(sort, "declaration");
        const definition = this.setNames.get(declaration);
        if (definition) return { definition };
        throw errorAt(sort, `The <${declaration.name}> ${labelOf(declaration)} is not supported as a sort`);
      }
      default:
        throw errorAt(sort, `The sort <${sort.name}> is not supported: colour sets must be finite`);
    }
  }

  /** Constants that are named by consecutive numbers become those numbers. */
  private enumeration(sort: XmlElement, name: string): Omit<ColourSet, "name"> {
    const constants = children(sort, "feconstant");
    if (constants.length === 0) throw errorAt(sort, `The enumeration ${name} has no constants`);
    const other = sort.children.find((part) => part.name !== "feconstant");
    if (other) throw errorAt(other, `The enumeration ${name} holds <${other.name}>, but can hold only <feconstant>`);
    const labels = constants.map(this.valueLabel);
    const numbered = labels.every((label, k) => /^\d{1,9}$/.test(label) && label === String(Number(labels[0]) + k));
    const used = new Set<string>();
    const texts = labels.map((label) => {
      if (numbered) return label;
      const wanted = /^\d/.test(label) ? `${name}${label}` : label;
      const word = (used.has(wanted) ? undefined : this.words.get(wanted)) ?? this.nameValue(wanted);
      used.add(wanted);
      this.words.set(wanted, word);
      return word;
    });
    const textAt = (position: number) => texts[position];
    for (const [position, constant] of constants.entries())
      this.literals.set(constant, { position, size: texts.length, textAt });
    return numbered ? { definition: `{${texts[0]}..${texts.at(-1)}}` } : { definition: `{${texts}}`, type: "enum" };
  }
}
