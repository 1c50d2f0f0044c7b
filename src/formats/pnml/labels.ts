import { underscored } from "../../engine/expr/spelling.ts";
import { nameProblem } from "../../engine/net/rules.ts";
import { child, children, errorAt, requiredAttribute, type XmlElement } from "../xml.ts";

export const TOOL = "Petribook";

/** The text of a label. Older tools write `<value>` or a `value` attribute where the standard has `<text>`. */
export function labelText(owner: XmlElement | undefined, name: string): string | undefined {
  const label = child(owner, name);
  const text = (child(label, "text") ?? child(label, "value"))?.text ?? label?.attributes.get("value") ?? label?.text;
  return text || undefined;
}

export const toolPart = (owner: XmlElement, tool = TOOL): XmlElement | undefined =>
  children(owner, "toolspecific").find(({ attributes }) => attributes.get("tool") === tool);

/** What a node is called in the file. */
export const labelOf = (node: XmlElement): string => labelText(node, "name") ?? requiredAttribute(node, "id");

/** A label, or else the attribute that TAPAAL writes in its place. */
export const labelOrAttribute = (owner: XmlElement, name: string): string | undefined =>
  labelText(owner, name) ?? (owner.attributes.get(name)?.trim() || undefined);

export function describeElement({ name, attributes }: XmlElement): string {
  const [id, source, target] = ["id", "source", "target"].map((attribute) => attributes.get(attribute));
  return source && target ? `the arc from ${source} to ${target}` : (id ?? `<${name}>`);
}

/** The label's error, at the label if it is an element. */
export const labelError = (owner: XmlElement, name: string, cause: string) =>
  errorAt(child(owner, name) ?? owner, `The ${name} of ${describeElement(owner)} ${cause}`);

/** The text of a label that bears on the results. One that holds something else in its stead is refused. */
export function essentialText(owner: XmlElement, name: string): string | undefined {
  const text = labelOrAttribute(owner, name);
  const label = child(owner, name);
  const parts = [label, child(label, "text"), child(label, "value")].flatMap((part) => part?.children ?? []);
  const other = parts.find((part) => !/^(text|value|graphics|toolspecific)$/.test(part.name));
  if (text === undefined && other) throw labelError(owner, name, `is given as <${other.name}>, which is not supported`);
  return text;
}

export function truthOf(owner: XmlElement, name: string): boolean | undefined {
  const text = essentialText(owner, name);
  if (text === undefined || /^(true|false|1|0)$/i.test(text)) return text === undefined ? text : /^[t1]/i.test(text);
  throw labelError(owner, name, `is "${text}", but must be true or false`);
}

export function wholeNumber(text: string): string | undefined {
  if (!/^\+?\d+(\.0*)?$/.test(text)) return undefined;
  return String(BigInt(Number(text) < 1e30 ? text.replace(/^\+|\.0*$/g, "") : 1e30));
}

/** Turns labels, which may be any text and may repeat, into distinct names. A label that can be kept is kept. */
export function namer(labels: readonly string[], isReserved: (name: string) => boolean = () => false) {
  const usable = (name: string) => !nameProblem(name) && !isReserved(name);
  const unclaimed = new Set(labels.filter(usable));
  const taken = new Set(unclaimed);
  const copies = new Map<string, number>();
  return (label: string): string => {
    if (unclaimed.delete(label)) return label;
    const stem = underscored(label).replace(/^(?![\p{L}_])/u, "_");
    let [name, copy] = [stem, copies.get(stem) ?? 0];
    while (taken.has(name) || !usable(name)) name = `${stem}_${++copy}`;
    copies.set(stem, copy);
    taken.add(name);
    return name;
  };
}
