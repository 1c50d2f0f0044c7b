import type { Constant } from "../../engine/net/net.ts";
import { children, requiredAttribute, type XmlElement } from "../xml.ts";

export const asNumber = (text: string | undefined): string | undefined =>
  text && /^\+?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? text.trim() : undefined;

const textOf = ({ attributes }: XmlElement) => attributes.get("value") ?? attributes.get("expression") ?? "";

const declaredIn = (root: XmlElement, net: XmlElement) => [
  ...children(root, "constant"),
  ...children(net, "definition"),
];
const labelOf = (element: XmlElement) => element.attributes.get("name") ?? requiredAttribute(element, "id");

/** TAPAAL's constants and PIPE's definitions. */
export class NamedNumbers {
  readonly constants: Constant[] = [];
  private readonly meanings = new Map<string, string>();

  static labelsIn(root: XmlElement, net: XmlElement): string[] {
    return declaredIn(root, net).map(labelOf);
  }

  constructor(root: XmlElement, net: XmlElement, nameFor: (label: string) => string) {
    for (const element of declaredIn(root, net)) {
      const label = labelOf(element);
      const value = asNumber(textOf(element));
      const meaning = value ? nameFor(label) : textOf(element);
      if (value) this.constants.push({ name: meaning, type: "double", group: "parameter", values: [value] });
      for (const key of [label, element.attributes.get("id") ?? label]) this.meanings.set(key, meaning);
    }
  }

  /** The constant's name, or the formula that a definition stands for. */
  meaningOf(label: string): string | undefined {
    return this.meanings.get(label);
  }

  /** A number, or the name of a constant. */
  numberOf(text: string | undefined): string | undefined {
    return asNumber(text) ?? this.constants.find(({ name }) => name === this.meaningOf(text ?? ""))?.name;
  }
}
