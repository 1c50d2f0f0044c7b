import { child, type XmlElement } from "../xml.ts";

export const get = (element: XmlElement | undefined, attribute: string) => element?.attributes.get(attribute);
export const idOf = (element: XmlElement) => get(element, "id") ?? "";
export const is = (element: XmlElement | undefined, attribute: string) => get(element, attribute) === "true";
export const members = (parent: XmlElement | undefined, list: string) => child(parent, `listOf${list}`)?.children ?? [];
