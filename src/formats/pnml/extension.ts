import { present } from "../../engine/edit/update.ts";
import {
  type Arc,
  type Constant,
  type Description,
  type Net,
  PLACE_KINDS,
  type Place,
  TRANSITION_KINDS,
  type Transition,
} from "../../engine/net/net.ts";
import { child, children, errorAt, requiredAttribute, type XmlElement } from "../xml.ts";
import { type Tag, type TagContent, tag } from "../xml-writer.ts";
import { TOOL, toolPart } from "./labels.ts";

// What a place/transition net cannot say travels in <toolspecific tool="Petribook">, which other tools skip.

export const DEFAULT_RATE = "MassAction(1)";
const CONSTANT_TYPES = ["int", "double", "bool"] as const;

export const toolTag = (...content: TagContent[]): Tag => tag("toolspecific", { tool: TOOL, version: "1" }, content);
const texts = (name: string, values: readonly string[]): Tag[] => values.map((value) => tag(name, {}, value));
const textsIn = (owner: XmlElement | undefined, name: string): string[] =>
  children(owner, name).map(({ text }) => text);
const commentIn = ({ attributes }: XmlElement) =>
  attributes.has("comment") ? { comment: attributes.get("comment") } : {};
const labelsOf = ({ description }: { description?: Description }) => ({
  label: description?.label,
  unit: description?.unit,
});
function labelsIn({ attributes }: XmlElement): { description?: Description } {
  const description = present({ label: attributes.get("label"), unit: attributes.get("unit") });
  return description ? { description } : {};
}
const flagsIn = <Flag extends string>(element: XmlElement, ...flags: Flag[]): Partial<Record<Flag, true>> =>
  Object.fromEntries(
    flags.filter((flag) => element.attributes.get(flag) === "true").map((flag) => [flag, true]),
  ) as Partial<Record<Flag, true>>;

function oneOf<Value extends string>(element: XmlElement, attribute: string, allowed: readonly Value[]): Value {
  const text = requiredAttribute(element, attribute);
  const value = allowed.find((candidate) => candidate === text);
  if (!value) throw errorAt(element, `The ${attribute} is "${text}", but must be one of ${allowed.join(", ")}`);
  return value;
}

/** A formula, with the number that the standard label shows for it. */
const formulaTag = (formula: string, shown: string): Tag | false =>
  formula !== shown && tag("formula", { shown }, formula);

/** If another tool has changed the number since, the number wins. */
function formulaIn(owner: XmlElement | undefined, shown: string): string {
  const formula = child(owner, "formula");
  return formula?.attributes.get("shown") === shown ? formula.text : shown;
}

export function placeTag(place: Place, shown: string): Tag | false {
  const { kind, fixed, signed, solved, comment, description, marking } = place;
  const isPlain = kind === "discrete" && !fixed && !comment && !description && marking === shown;
  return (
    !isPlain &&
    toolTag(tag("placeData", { kind, fixed, signed, solved, comment, ...labelsOf(place) }, formulaTag(marking, shown)))
  );
}

export function placeData(element: XmlElement, shown: string): Partial<Place> {
  const data = child(toolPart(element), "placeData");
  if (!data) return {};
  const kind = oneOf(data, "kind", PLACE_KINDS);
  return {
    kind,
    marking: formulaIn(data, shown),
    ...flagsIn(data, "fixed", "signed", "solved"),
    ...commentIn(data),
    ...labelsIn(data),
  };
}

export function transitionTag(transition: Transition, modifiers: readonly string[]): Tag | false {
  const { kind, rates, condition, reversible, fast, event, comment, description } = transition;
  const isPlain = kind === "stochastic" && rates.join() === DEFAULT_RATE && !condition && !comment && !description;
  const content = [texts("rate", rates), texts("modifier", modifiers)];
  return (
    (!isPlain || modifiers.length > 0) &&
    toolTag(
      tag("transitionData", { kind, condition, reversible, fast, ...event, comment, ...labelsOf(transition) }, content),
    )
  );
}

export function transitionData(element: XmlElement): Partial<Transition> {
  const data = child(toolPart(element), "transitionData");
  if (!data) return {};
  const condition = data.attributes.get("condition");
  const kind = oneOf(data, "kind", TRANSITION_KINDS);
  const event = present({
    priority: data.attributes.get("priority"),
    ...flagsIn(data, "cancellable", "firesAtStart", "evaluatesOnFiring"),
  });
  return {
    kind,
    rates: textsIn(data, "rate"),
    ...(condition && { condition }),
    ...flagsIn(data, "reversible", "fast"),
    ...(event && { event }),
    ...labelsIn(data),
    ...commentIn(data),
  };
}

/** The ids of the places that have a modifier arc to this transition. */
export const modifiersOf = (element: XmlElement): string[] =>
  textsIn(child(toolPart(element), "transitionData"), "modifier");

export function arcTag({ kind, weight, comment }: Arc, shown: string): Tag | false {
  const assigns = kind === "assign" || undefined;
  return (
    (weight !== shown || !!comment || !!assigns) &&
    toolTag(tag("arcData", { assigns, comment }, formulaTag(weight, shown)))
  );
}

export function arcData(element: XmlElement, shown: string): Partial<Arc> {
  const data = child(toolPart(element), "arcData");
  if (!data) return {};
  return {
    weight: formulaIn(data, shown),
    ...(flagsIn(data, "assigns").assigns && { kind: "assign" }),
    ...commentIn(data),
  };
}

export function netTag(net: Net): Tag {
  const content = [
    texts("valueSet", net.valueSets),
    texts("rateSet", net.rateSets),
    net.constants.map(({ name, type, group, comment, values, ...rest }) =>
      tag("constant", { name, type, group, comment, ...labelsOf(rest) }, texts("value", values)),
    ),
    net.functions.map(({ name, comment, parameters, body, ...rest }) =>
      tag("function", { name, comment, body, ...labelsOf(rest) }, texts("parameter", parameters)),
    ),
    net.observers.map(({ name, alias, comment, formula, ...rest }) =>
      tag("observer", { name, alias, comment, ...labelsOf(rest) }, formula),
    ),
    net.constraints?.map(({ name, comment, formula, ...rest }) =>
      tag("constraint", { name, comment, ...labelsOf(rest) }, formula),
    ),
    texts("column", net.defaultColumns ?? []),
  ];
  return toolTag(tag("netData", { comment: net.comment }, content));
}

export function netData(element: XmlElement): Partial<Net> {
  const data = child(toolPart(element), "netData");
  if (!data) return {};
  const named = (part: XmlElement) => ({
    name: requiredAttribute(part, "name"),
    ...commentIn(part),
    ...labelsIn(part),
  });
  const constraints = children(data, "constraint").map((part) => ({ ...named(part), formula: part.text }));
  const [valueSets, rateSets, defaultColumns] = ["valueSet", "rateSet", "column"].map((name) => textsIn(data, name));
  return {
    ...commentIn(data),
    ...(valueSets.length > 0 && { valueSets }),
    ...(rateSets.length > 0 && { rateSets }),
    ...(defaultColumns.length > 0 && { defaultColumns }),
    ...(constraints.length > 0 && { constraints }),
    constants: children(data, "constant").map(
      (part): Constant => ({
        ...named(part),
        type: oneOf(part, "type", CONSTANT_TYPES),
        group: requiredAttribute(part, "group"),
        values: textsIn(part, "value"),
      }),
    ),
    functions: children(data, "function").map((part) => ({
      ...named(part),
      parameters: textsIn(part, "parameter"),
      body: requiredAttribute(part, "body"),
    })),
    observers: children(data, "observer").map((part) => ({
      ...named(part),
      formula: part.text,
      ...(part.attributes.has("alias") && { alias: part.attributes.get("alias") }),
    })),
  };
}
