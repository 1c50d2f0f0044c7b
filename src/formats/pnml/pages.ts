import { didYouMean } from "../../engine/suggest.ts";
import { child, children, errorAt, requiredAttribute, type XmlElement } from "../xml.ts";
import { toolPart } from "./labels.ts";

export interface Page {
  /** From 1. */
  readonly id: number;
  /** The page itself, or the transition that stands for it. */
  readonly element: XmlElement;
  readonly parent?: number;
}

export interface Located {
  readonly element: XmlElement;
  /** The top page if absent. */
  readonly page?: number;
}

/** A net's nodes and arcs, gathered from all of its pages. */
export class Contents {
  readonly pages: Page[] = [];
  readonly arcs: XmlElement[] = [];
  readonly declarations: XmlElement[] = [];
  /** Places, transitions and reference nodes, by id. */
  readonly nodes = new Map<string, Located>();
  /** WoPeD draws a subprocess as a transition with the id of its page, and repeats the places around it inside. */
  private readonly subprocesses = new Map<string, XmlElement>();
  /** Where the reference nodes lead that have been followed. */
  private readonly ends = new Map<XmlElement, XmlElement>();

  constructor(net: XmlElement) {
    const hasNodes = net.children.some(({ name }) => name === "place" || name === "transition");
    this.gather(net, undefined, hasNodes ? undefined : child(net, "page"));
  }

  private gather(container: XmlElement, page?: number, top?: XmlElement): void {
    const inner = container.children.filter(({ name }) => name === "page" || name === "net");
    const pageIds = new Set(inner.map(({ attributes }) => attributes.get("id")));
    this.declarations.push(...children(container, "declaration"));
    for (const element of container.children) {
      if (/^(arc|(input|output|inhibitor|transport)Arc)$/.test(element.name)) this.arcs.push(element);
      if (!/^(place|transition|referencePlace|referenceTransition)$/.test(element.name)) continue;
      const id = requiredAttribute(element, "id");
      const earlier = this.nodes.get(id);
      if (pageIds.has(id) && child(toolPart(element, "WoPeD"), "subprocess")) this.subprocesses.set(id, element);
      else if (!earlier) this.nodes.set(id, { element, page });
      else if (this.subprocesses.size === 0 || earlier.page === page || earlier.element.name !== element.name) {
        throw errorAt(element, `The id ${id} is already used on line ${earlier.element.line}`);
      }
    }
    for (const element of inner) {
      if (element === top || element.name === "net") this.gather(element, page);
      else {
        const id = this.pages.length + 1;
        this.pages.push({
          id,
          element: this.subprocesses.get(element.attributes.get("id") ?? "") ?? element,
          parent: page,
        });
        this.gather(element, id);
      }
    }
  }

  ofKind(name: "place" | "transition"): Located[] {
    return [...this.nodes.values()].filter(({ element }) => element.name === name);
  }

  /** The arcs at a subprocess only repeat those on its page. */
  isSummary({ attributes }: XmlElement): boolean {
    return ["source", "target"].some((end) => this.subprocesses.has(attributes.get(end) ?? ""));
  }

  /** The place or transition that an attribute leads to, through any reference nodes. */
  resolve(user: XmlElement, attribute: string): XmlElement {
    const passed = new Set<XmlElement>();
    for (let [from, id] = [user, requiredAttribute(user, attribute)]; ; id = requiredAttribute(from, "ref")) {
      const node = this.nodes.get(id)?.element;
      if (!node) throw errorAt(from, `There is no node with the id ${id}.${didYouMean(id, this.nodes.keys())}`);
      if (
        from.name.startsWith("reference") &&
        !from.name.toLowerCase().endsWith(node.name.replace("reference", "").toLowerCase())
      ) {
        throw errorAt(from, `A ${from.name} cannot refer to the ${node.name} ${id}`);
      }
      const end = node.name.startsWith("reference") ? this.ends.get(node) : node;
      if (end) {
        for (const reference of passed) this.ends.set(reference, end);
        return end;
      }
      if (passed.has(node)) throw errorAt(node, `The reference node ${id} leads back to itself`);
      passed.add(node);
      from = node;
    }
  }
}
