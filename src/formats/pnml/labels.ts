import { underscored } from "../../engine/expr/spelling.ts";
import { nameProblem } from "../../engine/net/rules.ts";
import { child, children, errorAt, type XmlElement } from "../xml.ts";

export const TOOL = "Petribook";

/** The text of a label. Older tools write `<value>` or a `value` attribute where the standard has `<text>`. */
export function labelText(owner: XmlElement | undefined, name: string): string | undefined {
  const label = child(owner, name);
  const text = (child(label, "text") ?? child(label, "value"))?.text ?? label?.attributes.get("value") ?? label?.text;
  return text || undefined;
}

export const toolPart = (owner: XmlElement, tool = TOOL): XmlElement | undefined =>
  children(owner, "toolspecific").find(({ attributes }) => attributes.get("tool") === tool);

/** A label that holds a number of tokens. PIPE puts the token's class before it: `Default,2`. */
export function tokenCount(owner: XmlElement, name: string, absent: string): string {
  const text = (labelText(owner, name) ?? owner.attributes.get(name))?.replace(/^Default\s*,\s*/, "").trim();
  if (text === undefined) return absent;
  if (/^\+?\d+(\.0*)?$/.test(text)) return String(BigInt(Number(text) < 1e30 ? text.replace(/^\+|\.0*$/g, "") : 1e30));
  const place = child(owner, name) ?? owner;
  throw errorAt(
    place,
    `The ${name} of ${owner.attributes.get("id")} is "${text}", but must be a whole number, 0 or more`,
  );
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
