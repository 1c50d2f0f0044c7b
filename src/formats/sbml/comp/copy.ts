import { children, type XmlElement } from "../../xml.ts";
import { symbolOf } from "../mathml.ts";
import { Names } from "../names.ts";
import { attribute } from "./definitions.ts";
import { type Instance, inverse, type Part, type Scale, survivorOf } from "./instances.ts";

export const COMP = /^http:\/\/www\.sbml\.org\/sbml\/level3\/version\d+\/comp\/version\d+$/;
const ID_REFERENCES = new Set(["compartment", "outside", "species", "variable", "symbol", "conversionFactor"]);

/** What an id stands for within a formula, before the model's own: a local parameter, or a function's own variable. */
type Locals = ReadonlyMap<string, Part | "bound">;

export function holding(element: XmlElement, parts: readonly XmlElement[]): XmlElement {
  return { ...element, children: parts, content: parts, text: "", source: undefined };
}

const node = (at: XmlElement, name: string, ...parts: XmlElement[]): XmlElement =>
  holding({ ...at, name, attributes: new Map() }, parts);
const ci = (at: XmlElement, text: string): XmlElement => ({ ...node(at, "ci"), text, content: [text] });

/** Copies the elements of instances into the one flat model, under their new ids and in its units. */
export class Copier {
  readonly #top: Instance;
  readonly #names: Names;
  readonly #ids = new Map<Instance, Map<XmlElement, string>>();

  constructor(top: Instance) {
    this.#top = top;
    this.#names = new Names([...top.index.idRef.keys(), ...top.index.unitRef.keys()], () => true);
  }

  /** Nothing if it has been deleted or replaced. */
  copy(element: XmlElement, of: Instance, outer: Locals = new Map()): XmlElement[] {
    if (of.deleted.has(element) || of.replaced.has(element) || COMP.test(element.namespace)) return [];
    const { model, document } = of.definition;
    if (element.name === "notes" || element.name === "annotation") return [element];
    const locals = element.name === "kineticLaw" ? localsOf(element, of) : outer;
    const parts = element.children.flatMap((inner) =>
      inner.name === "math" ? this.#formula(inner, element, of, locals) : this.copy(inner, of, locals),
    );
    const attributes = new Map(element.attributes);
    // What a model says for all its species would otherwise be lost with it.
    for (const name of element.name === "species" && of !== this.#top ? ["conversionFactor", "substanceUnits"] : []) {
      const usual = attribute(model, name);
      if (usual && !attributes.has(name)) attributes.set(name, usual);
    }
    for (const [name, value] of attributes) {
      const ids = /units$/i.test(name) ? of.index.unitRef : ID_REFERENCES.has(name) ? of.index.idRef : undefined;
      const target = name === "id" ? element : ids?.get(value.trim());
      if (target) attributes.set(name, this.#idOf({ of, element: target }));
      else if (ID_REFERENCES.has(name)) attributes.set(name, of.prefix + value.trim());
    }
    const isCore = element.namespace === document.root.namespace;
    const { namespace } = isCore ? this.#top.definition.model : element;
    const { line, column } = document.via ?? element;
    return [{ ...holding(element, parts), text: element.text, attributes, namespace, line, column }];
  }

  #idOf(start: Part): string {
    const { part } = survivorOf(start);
    const { of, element } = part.of.namedAfter.get(part.element) ?? part;
    const id = attribute(element, "id") ?? "";
    // A local parameter keeps its id, unless that could hide one of the main model's.
    const staysLocal = element.name === "localParameter" && !this.#top.index.idRef.has(id);
    if (of === this.#top || staysLocal) return id;
    const known = this.#ids.get(of) ?? new Map<XmlElement, string>();
    this.#ids.set(of, known.set(element, known.get(element) ?? this.#names.fresh(of.prefix + id)));
    return known.get(element) as string;
  }

  #formula(math: XmlElement, owner: XmlElement, of: Instance, locals: Locals): XmlElement[] {
    const target = of.index.idRef.get(attribute(owner, "variable") ?? attribute(owner, "symbol") ?? "");
    const scale = [
      ...(target ? inverse(survivorOf({ of, element: target }).scale) : []),
      ...(owner.name === "kineticLaw" ? of.extent : []),
      ...(owner.name === "kineticLaw" || owner.name === "rateRule" ? inverse(of.time) : []),
      ...(owner.name === "delay" ? of.time : []),
    ];
    const parts = math.children.map((inner) => this.#scaled(this.#math(inner, of, locals), scale));
    return [{ ...holding(math, parts), text: math.text }];
  }

  #math(original: XmlElement, of: Instance, outer: Locals): XmlElement {
    const { line, column } = of.definition.document.via ?? original;
    const element = { ...original, line, column };
    const partOf = ({ text }: XmlElement) => {
      const declared = of.index.idRef.get(text);
      return outer.get(text) ?? (declared && { of, element: declared });
    };
    if (element.name === "ci") {
      const part = partOf(element);
      if (part === "bound") return element;
      return part ? this.#valueOf(part, element) : ci(element, of.prefix + element.text);
    }
    if (element.name === "csymbol" && symbolOf(element) === "time") return this.#scaled(element, inverse(of.time));
    if (element.name === "cn" || element.children.length === 0) return element;
    const variables = children(element, "bvar", "ci").map(({ text }) => [text, "bound"] as const);
    const locals = variables.length > 0 ? new Map(variables) : outer;
    const [head, first] = element.children;
    const symbol = element.name === "apply" && head.name === "csymbol" ? symbolOf(head) : "";
    const changing = symbol === "rateOf" && first?.name === "ci" && partOf(first);
    if (changing && changing !== "bound") {
      const rate = holding(element, element.children.with(1, ci(first, this.#idOf(changing))));
      return this.#scaled(rate, [...survivorOf(changing).scale, ...of.time]);
    }
    const parts = element.children.map((inner, i) =>
      this.#scaled(this.#math(inner, of, locals), symbol === "delay" && i === 2 ? of.time : []),
    );
    return { ...holding(element, parts), text: element.text };
  }

  /** In the units of the model that the part comes from. */
  #valueOf(part: Part, at: XmlElement, around: readonly XmlElement[] = []): XmlElement {
    if (around.includes(part.element)) {
      throw part.of.fault(part.element, `The conversion factor ${attribute(part.element, "id")} converts itself`);
    }
    const { scale, level } = survivorOf(part);
    const asRate = part.element.name === "reaction" ? [...level.time, ...inverse(level.extent)] : [];
    return this.#scaled(
      ci(at, this.#idOf(part)),
      [...scale, ...asRate],
      scale.length > 0 ? [...around, part.element] : [],
    );
  }

  #scaled(math: XmlElement, scale: Scale, around?: readonly XmlElement[]): XmlElement {
    return scale.reduce(
      (inner, [factor, power]) =>
        node(math, "apply", node(math, power > 0 ? "times" : "divide"), inner, this.#valueOf(factor, math, around)),
      math,
    );
  }
}

/** Once a local parameter is deleted, its id means the model's own. */
function localsOf(law: XmlElement, of: Instance): Locals {
  const lists = law.children.filter((list) => /^listOf(Local)?Parameters$/.test(list.name) && !of.deleted.has(list));
  const kept = lists.flatMap((list) => list.children).filter((each) => !of.deleted.has(each) || of.replaced.has(each));
  return new Map(kept.map((element) => [attribute(element, "id") ?? "", { of, element }]));
}
