import { isNumber } from "../../engine/expr/expr.ts";
import { child, children, errorAt, requiredAttribute, type XmlElement } from "../xml.ts";
import { contentOf, readMathml, readNumber } from "./mathml.ts";
import type { Formula } from "./model.ts";

export function flag(element: XmlElement, name: string, absent: boolean): boolean {
  const text = element.attributes.get(name)?.trim();
  if (text === undefined) return absent;
  if (text === "true" || text === "1") return true;
  if (text === "false" || text === "0") return false;
  throw errorAt(element, `In <${element.name}>, ${name} is "${text}", but must be true or false`);
}

export function numeric(element: XmlElement, name: string): number | undefined {
  const text = element.attributes.get(name);
  return text === undefined ? undefined : readNumber(text, element);
}

/** Level 1 has names where later levels have ids. */
export function idOf(element: XmlElement): string {
  const levelOne = element.namespace.endsWith("level1") || element.namespace === "";
  const id = requiredAttribute(element, levelOne && !element.attributes.has("id") ? "name" : "id").trim();
  if (id === "") throw errorAt(element, `<${element.name}> has an empty id`);
  return id;
}

/** Level 1's name is the id. */
export function titleOf(element: XmlElement): string | undefined {
  return element.namespace.endsWith("level1") ? undefined : element.attributes.get("name")?.trim() || undefined;
}

/** A delay of 0 is no delay. */
export function delayOf(event: XmlElement): Formula | undefined {
  const delay = mathOf(child(event, "delay"));
  return delay && !isNumber(delay.expr, 0) ? delay : undefined;
}

/** Level 3 Version 2 lets any formula be left out, and the element then has no effect. */
export function mathOf(element: XmlElement | undefined): Formula | undefined {
  const content = contentOf(child(element, "math"));
  return element && content && { expr: readMathml(content), at: element };
}

/** The members of a list, whatever their level calls them. */
export function listed(parent: XmlElement | undefined, list: string): XmlElement[] {
  return children(parent, list).flatMap(({ children, namespace }) =>
    children.filter((item) => item.namespace === namespace && item.name !== "notes" && item.name !== "annotation"),
  );
}
