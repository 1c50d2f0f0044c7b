import { didYouMean } from "../../engine/suggest.ts";
import { SYMBOLS } from "../sbml/mathml.ts";
import { Names } from "../sbml/names.ts";
import type { XmlElement } from "../xml.ts";
import { isBuiltInFunction, type Term } from "./formula.ts";
import type { Entity, Model } from "./model.ts";
import { OPERATORS, SYMBOL_FUNCTIONS } from "./vocabulary.ts";

const CORE = "http://www.sbml.org/sbml/level3/version2/core";
const MATHML = "http://www.w3.org/1998/Math/MathML";
const PREFIXES = new Map([["", CORE]]);
const VALUELESS: readonly Entity["kind"][] = ["event", "algebraic rule", "submodule", "function"];

type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;
export type Part = XmlElement | undefined | false;

export const numberText = (value: number): string => String(value).replace("Infinity", "INF");

/** Makes the elements of an SBML document, each with the position of the Antimony that it stands for. */
export class SbmlParts {
  readonly names: Names;
  readonly #ids = new Map<Entity, string>();

  constructor(readonly model: Model) {
    this.names = new Names([...model.entities.keys()], () => true);
    for (const [name, entity] of model.entities)
      this.#ids.set(entity, name.includes(".") ? this.names.fresh(name) : name);
  }

  id(name: string, at = 0): string {
    const entity = this.model.find(name);
    const id = entity && this.#ids.get(entity);
    if (id === undefined) throw this.model.scanner.error(`${name} has been deleted, but is still used`, at);
    return id;
  }

  element(
    name: string,
    at: number,
    given: Attributes = {},
    parts: readonly Part[] | string = [],
    namespace = CORE,
  ): XmlElement {
    const entries = Object.entries(given).filter(([, value]) => value !== undefined);
    const attributes = new Map(
      entries.map(([key, value]) => [key, typeof value === "number" ? numberText(value) : `${value}`]),
    );
    const [text, children] = typeof parts === "string" ? [parts, []] : ["", parts.filter((part) => !!part)];
    const content = text ? [text] : children;
    return {
      name,
      namespace,
      attributes,
      prefixes: PREFIXES,
      children,
      content,
      text,
      ...this.model.scanner.positionOf(at),
    };
  }

  list(what: string, items: readonly Part[]): Part {
    return items.some(Boolean) && this.element(`listOf${what}`, 0, {}, items);
  }

  /** An element that holds a formula, if there is one. With `parameters`, it is a function's. */
  holding(name: string, term: Term | undefined, attributes?: Attributes, parameters?: readonly string[]): Part {
    if (!term) return undefined;
    const { at } = term;
    const body = this.#mathml(term, parameters !== undefined);
    const variables = parameters?.map((each) => this.#math("bvar", at, [this.#math("ci", at, each)]));
    const math = this.#math("math", at, [variables ? this.#math("lambda", at, [...variables, body]) : body]);
    return this.element(name, at, attributes, [math]);
  }

  #math(name: string, at: number, parts?: readonly Part[] | string, attributes?: Attributes): XmlElement {
    return this.element(name, at, attributes, parts, MATHML);
  }

  #mathml(term: Term, isLocal: boolean): XmlElement {
    const { model } = this;
    const { at } = term;
    const symbol = (name: string) => this.#math("csymbol", at, name, { definitionURL: SYMBOLS + name });
    const apply = (head: XmlElement, parts: readonly Part[]) => this.#math("apply", at, [head, ...parts]);
    if (term.kind === "number") {
      if (term.unit && model.find(term.unit) && !model.units.has(term.unit))
        throw model.scanner.error(`${term.unit} is no unit. For a product, write ${term.value}*${term.unit}`, at);
      return this.#math("cn", at, numberText(term.value));
    }
    const { name } = term;
    const kind = model.find(name)?.kind;
    if (term.kind === "builtIn") return name === "time" || name === "avogadro" ? symbol(name) : this.#math(name, at);
    if (term.kind !== "call") {
      if (!isLocal && VALUELESS.includes(kind)) throw model.scanner.error(`The ${kind} ${name} has no value`, at);
      return this.#math("ci", at, isLocal ? name : this.id(name, at));
    }
    const args = term.args.map((arg) => this.#mathml(arg, isLocal));
    if (!isBuiltInFunction(name)) {
      if (kind === "function") return apply(this.#math("ci", at, this.id(name)), args);
      const own = [...model.entities.values()].filter((each) => each.kind === "function").map((each) => each.name);
      throw model.scanner.error(`There is no function ${name}.${didYouMean(name, [...own, ...OPERATORS.keys()])}`, at);
    }
    const operator = OPERATORS.get(name);
    if (!operator) return apply(symbol(SYMBOL_FUNCTIONS.get(name) ?? name), args);
    if (operator === "piecewise") {
      const pieces = args.map(
        (value, i) => i % 2 === 0 && this.#math(args[i + 1] ? "piece" : "otherwise", at, [value, args[i + 1]]),
      );
      return this.#math(operator, at, pieces);
    }
    if (["log10", "sqr", "sqrt"].includes(name) && args.length !== 1)
      throw model.scanner.error(`${name} takes 1 argument`, at);
    if (name === "sqr") args.push(this.#math("cn", at, "2"));
    const qualifier = args.length === 2 && (operator === "log" ? "logbase" : operator === "root" && "degree");
    if (qualifier) args[0] = this.#math(qualifier, at, [args[0]]);
    return apply(this.#math(name === "log" && args.length === 1 ? "ln" : operator, at), args);
  }
}
