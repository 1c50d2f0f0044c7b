import type { LossList } from "../loss-list.ts";
import { child, children, requiredAttribute, type XmlElement } from "../xml.ts";
import { labelText } from "./labels.ts";

/** The ages that an arc lets a token have, as in `[2,inf)`. A transport arc has its number after a colon. */
export function ageInterval(arc: XmlElement): string | undefined {
  const text = labelText(arc, "inscription") ?? arc.attributes.get("inscription");
  return /^\s*([[(][^,]*,[^,]*[\])])\s*(:\s*\d+\s*)?$/.exec(text ?? "")?.[1].replace(/\s/g, "");
}

export const isTapaalInhibitor = ({ name, attributes }: XmlElement): boolean =>
  name === "inhibitorArc" || attributes.get("type")?.toLowerCase() === "tapninhibitor";

function altered(element: XmlElement, attributes: Record<string, string>, parts: Partial<XmlElement> = {}): XmlElement {
  return { ...element, attributes: new Map([...element.attributes, ...Object.entries(attributes)]), ...parts };
}

export const hasComponents = (root: XmlElement): boolean =>
  root.children.some(({ name }) => name.startsWith("shared-")) ||
  (children(root, "net").length > 1 && children(root, "net").every(({ attributes }) => attributes.has("active")));

/**
 * TAPAAL's components as one net with a page for each. A shared node's later occurrences refer to its first.
 * Nodes that merely have the same id get their component's in front.
 */
export function joinedComponents(root: XmlElement, losses: LossList): XmlElement {
  const nets = children(root, "net");
  const active = nets.filter((net) => {
    const isOff = net.attributes.get("active") === "false";
    if (isOff) losses.add(net, "Components that are switched off were left out", requiredAttribute(net, "id"));
    return !isOff;
  });
  const shared = new Map(
    root.children
      .filter(({ name }) => name.startsWith("shared-"))
      .map((node) => [`${node.name.replace("shared-", "")} ${requiredAttribute(node, "name")}`, node]),
  );
  const sharedAs = ({ name, attributes }: XmlElement) =>
    shared.get(`${name} ${attributes.get("name") ?? attributes.get("id")}`);
  const isNode = ({ name }: XmlElement) => name === "place" || name === "transition";
  const uses = new Map<string, number>();
  for (const node of active.flatMap((net) => net.children.filter(isNode))) {
    uses.set(requiredAttribute(node, "id"), (uses.get(requiredAttribute(node, "id")) ?? 0) + 1);
  }
  const firstIds = new Map<XmlElement, string>();

  const pages = active.map((net) => {
    const ids = new Map<string, string>();
    const nodes = net.children.filter(isNode).map((node) => {
      const [written, common] = [requiredAttribute(node, "id"), sharedAs(node)];
      const ref = common && firstIds.get(common);
      const keepsId = common ? !ref : uses.get(written) === 1;
      const id = keepsId ? written : `${requiredAttribute(net, "id")}${ref ? " " : "_"}${written}`;
      ids.set(written, id);
      if (ref)
        return altered(node, { id, ref }, { name: node.name === "place" ? "referencePlace" : "referenceTransition" });
      if (!common) return altered(node, { id });
      firstIds.set(common, id);
      const own = node.children.filter(({ name }) => !child(common, name));
      return altered(
        node,
        { ...Object.fromEntries(common.attributes), id },
        { children: [...common.children, ...own] },
      );
    });
    const others = net.children.filter((part) => !isNode(part));
    const rewired = others.map((part) => {
      const ends = ["source", "transition", "target"].flatMap((end) => {
        const id = ids.get(part.attributes.get(end) ?? "");
        return id ? [[end, id]] : [];
      });
      return altered(part, Object.fromEntries(ends));
    });
    return { ...net, name: "page", children: [...nodes, ...rewired] };
  });
  return { ...nets[0], children: pages };
}
