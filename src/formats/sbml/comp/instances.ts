import { didYouMean } from "../../../engine/suggest.ts";
import { withCommas } from "../../../engine/wording.ts";
import { child, children, MAX_XML_ELEMENTS, type XmlElement } from "../../xml.ts";
import { attribute, type Definition, type definitionFinder, faultIn } from "./definitions.ts";

const MAX_SUBMODELS = 20_000;

/** An element of one instance of a model. */
export interface Part {
  readonly of: Instance;
  readonly element: XmlElement;
}

/** A product of parameters, each to the power of 1 or −1. */
export type Scale = readonly (readonly [factor: Part, power: number])[];

export const inverse = (scale: Scale): Scale => scale.map(([factor, power]) => [factor, -power]);

/** The replaced part's value is that of `by`, times the scale. */
interface Replacement {
  readonly by: Part;
  readonly scale: Scale;
  /** The model that says so. */
  readonly level: Instance;
}

const REFERENCES = ["portRef", "idRef", "metaIdRef", "unitRef"] as const;
type Index = Record<(typeof REFERENCES)[number], Map<string, XmlElement>> & { replacing: XmlElement[]; size: number };

const indices = new WeakMap<XmlElement, Index>();

/** What a reference can name in a model. Ports, units and local parameters have name spaces of their own. */
function indexOf(model: XmlElement): Index {
  const known = indices.get(model);
  if (known) return known;
  const [portRef, idRef, metaIdRef, unitRef] = REFERENCES.map(() => new Map<string, XmlElement>());
  const index: Index = { portRef, idRef, metaIdRef, unitRef, replacing: [], size: 0 };
  function visit(element: XmlElement, isLocal: boolean): void {
    const { name } = element;
    const [id, metaid] = [attribute(element, "id"), attribute(element, "metaid")];
    const ids = name === "port" ? portRef : name === "unitDefinition" ? unitRef : idRef;
    index.size++;
    if (name === "notes" || name === "annotation") return;
    if (id && !(isLocal && /parameter$/i.test(name)) && element !== model) ids.set(id, element);
    if (metaid) metaIdRef.set(metaid, element);
    if (child(element, "listOfReplacedElements") ?? child(element, "replacedBy")) index.replacing.push(element);
    for (const inner of element.children) visit(inner, isLocal || name === "kineticLaw");
  }
  visit(model, false);
  indices.set(model, index);
  return index;
}

/** A model as a submodel has it, or the main model, with what the models around it delete and replace. */
export class Instance {
  readonly index: Index;
  readonly submodels = new Map<XmlElement, Instance>();
  readonly deleted = new Set<XmlElement>();
  readonly replaced = new Map<XmlElement, Replacement>();
  /** An element that stands in for one of an outer model goes by that one's id. */
  readonly namedAfter = new Map<XmlElement, Part>();
  readonly prefix: string;
  /** A unit of its time, and of its reactions' extent, in the main model's units. */
  readonly time: Scale;
  readonly extent: Scale;

  constructor(
    readonly definition: Definition,
    readonly submodel?: Part,
  ) {
    this.index = indexOf(definition.model);
    const { of: outer, element } = submodel ?? {};
    this.prefix = outer && element ? `${outer.prefix}${attribute(element, "id")}__` : "";
    this.time = outer && element ? [...outer.time, ...outer.#factor(element, "timeConversionFactor")] : [];
    this.extent = outer && element ? [...outer.extent, ...outer.#factor(element, "extentConversionFactor")] : [];
  }

  fault = (at: XmlElement, message: string) => faultIn(this.definition.document, at, message);

  /** Inner models first, since an outer one may replace what they have made of their parts. */
  connect(): void {
    for (const [submodel, inner] of this.submodels) {
      inner.connect();
      for (const deletion of children(submodel, "listOfDeletions", "deletion")) {
        const { of, element } = inner.#target(deletion, this);
        of.deleted.add(element);
      }
    }
    for (const element of this.index.replacing) {
      for (const reference of children(element, "listOfReplacedElements", "replacedElement")) {
        if (reference.attributes.has("deletion")) continue;
        this.#replace(this.#inSubmodel(reference), { of: this, element }, this.#factor(reference, "conversionFactor"));
      }
      const reference = child(element, "replacedBy");
      if (!reference) continue;
      const [own, heir] = [{ of: this, element }, this.#inSubmodel(reference)];
      const { part } = survivorOf(heir);
      this.#replace(own, heir, []);
      if (element.attributes.has("id")) part.of.namedAfter.set(part.element, own);
    }
  }

  /** From now on `by` is `old` times the factor. */
  #replace(old: Part, by: Part, factor: Scale): void {
    const [{ part, scale }, heir] = [survivorOf(old), survivorOf(by).part];
    if (part.of === heir.of && part.element === heir.element) return;
    part.of.replaced.set(part.element, { by, scale: inverse([...scale, ...factor]), level: this });
  }

  #factor(at: XmlElement, name: string): Scale {
    const id = attribute(at, name);
    if (id === undefined) return [];
    const element = this.index.idRef.get(id);
    if (element?.name !== "parameter") throw this.fault(at, `The ${name} ${id} is not a parameter of this model`);
    return [[{ of: this, element }, 1]];
  }

  #inSubmodel(reference: XmlElement): Part {
    const id = attribute(reference, "submodelRef") ?? "";
    const inner = this.submodels.get(this.index.idRef.get(id) ?? reference);
    if (!inner) throw this.fault(reference, `<${reference.name}> refers to ${id || "nothing"}, which is no submodel`);
    return inner.#target(reference, this);
  }

  /** What a reference that stands in `from` names in this model. */
  #target(reference: XmlElement, from: Instance): Part {
    const kind = REFERENCES.find((name) => reference.attributes.has(name));
    if (!kind || (kind === "portRef" && reference.name === "port")) {
      throw from.fault(reference, `<${reference.name}> needs an idRef, a metaIdRef or a unitRef, or else a portRef`);
    }
    const id = attribute(reference, kind) ?? "";
    const element = this.index[kind].get(id);
    if (!element) {
      const where = this.prefix ? `the submodel ${this.prefix.slice(0, -2)}` : "the model";
      throw from.fault(
        reference,
        `The ${kind} ${id} names nothing in ${where}.${didYouMean(id, this.index[kind].keys())}`,
      );
    }
    const part = kind === "portRef" ? this.#target(element, this) : { of: this, element };
    const deeper = child(reference, "sBaseRef") ?? child(reference, "sbaseRef");
    if (!deeper) return part;
    const inner = part.of.submodels.get(part.element);
    if (!inner) throw from.fault(deeper, `<sBaseRef> looks inside ${id}, which is no submodel`);
    return inner.#target(deeper, from);
  }
}

/** What remains of a part after all replacements. Its value times the scale is the part's. */
export function survivorOf(start: Part): { part: Part; scale: Scale; level: Instance } {
  const step = start.of.replaced.get(start.element);
  if (!step) return { part: start, scale: [], level: start.of };
  const { part, scale, level } = survivorOf(step.by);
  const outermost = level.prefix.length < step.level.prefix.length ? level : step.level;
  return { part, scale: [...step.scale, ...scale], level: outermost };
}

/** The main model with all its submodels, to any depth. */
export function instantiate(main: Definition, find: ReturnType<typeof definitionFinder>): Instance {
  let [count, size] = [0, 0];

  function build(instance: Instance, around: readonly XmlElement[]): Instance {
    const { model, document } = instance.definition;
    const models = [...around, model];
    for (const element of children(model, "listOfSubmodels", "submodel")) {
      if (!attribute(element, "id")) throw instance.fault(element, "<submodel> needs an id");
      const definition = find(document, element);
      if (models.includes(definition.model)) {
        const circle = [...models.slice(models.indexOf(definition.model)), definition.model];
        const ids = circle.map((each) => attribute(each, "id") ?? "the main model");
        throw instance.fault(element, `A model holds itself as a submodel: ${ids.join(" → ")}`);
      }
      const inner = new Instance(definition, { of: instance, element });
      size += inner.index.size;
      if (++count > MAX_SUBMODELS || size > MAX_XML_ELEMENTS) {
        const limit = `${withCommas(MAX_SUBMODELS)} submodels or ${withCommas(MAX_XML_ELEMENTS)} elements`;
        throw instance.fault(element, `With its submodels written out, the model has over ${limit}`);
      }
      instance.submodels.set(element, build(inner, models));
    }
    return instance;
  }

  const top = build(new Instance(main), []);
  top.connect();
  return top;
}
