import type { Problem } from "../../engine/problem.ts";
import { LossList } from "../loss-list.ts";
import { type FieldSource, SourceMap } from "../source-map.ts";
import { child, children, errorAt, type XmlElement } from "../xml.ts";

const NET_CLASS = /^(Colou?red )?(Fuzzy )?(?:(Extended|Stochastic|Continuous|Hybrid) )?Petri ?Net$/i;

export interface Table {
  readonly labels: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** The row that is selected, where rows are alternatives. */
  readonly active: number;
}

export function attribute(owner: XmlElement | undefined, name: string): XmlElement | undefined {
  return owner?.children.find((each) => each.name === "attribute" && each.attributes.get("name") === name);
}

export function textOf(owner: XmlElement | undefined, name: string): string {
  return attribute(owner, name)?.text ?? "";
}

export function isSet(owner: XmlElement | undefined, name: string): boolean {
  return /^(1|true)$/i.test(textOf(owner, name));
}

export function tableOf(owner: XmlElement | undefined, name: string): Table {
  const list = child(attribute(owner, name), "colList");
  const rows = children(list, "colList_body", "colList_row").map((row) => row.children.map((cell) => cell.text));
  const active = Number(list?.attributes.get("active_row"));
  const labels = children(list, "colList_head", "colList_colLabel").map((label) => label.text);
  return { labels, rows, active: rows[active] ? active : 0 };
}

export function commentOf(owner: XmlElement | string | undefined): { comment?: string } {
  const comment = typeof owner === "string" ? owner : textOf(owner, "Comment");
  return comment ? { comment } : {};
}

/** For the source map: a fault anywhere in the formula is blamed on the attribute that holds it. */
export function sourceOf(owner: XmlElement, ...names: string[]): FieldSource {
  const { line, column } = names.map((name) => attribute(owner, name)).find(Boolean) ?? owner;
  return () => ({ line, column });
}

/** A Snoopy file while it is being read: its elements by class, and what could not be carried over. */
export class SnoopyDocument {
  readonly coloured: boolean;
  readonly fuzzy: boolean;
  /** Absent in nets without time. */
  readonly timing?: "stochastic" | "continuous" | "hybrid";
  readonly nodes: ReadonlyMap<string, readonly XmlElement[]>;
  readonly edges: ReadonlyMap<string, readonly XmlElement[]>;
  readonly sourceMap = new SourceMap();
  readonly metadataByClass: ReadonlyMap<string, readonly XmlElement[]>;
  private readonly lost = new LossList();

  constructor(root: XmlElement) {
    const netClass = child(root, "netclass");
    const name = netClass?.attributes.get("name");
    if (name === undefined) throw errorAt(root, "This Snoopy file does not say which class of net it holds");
    const parts = NET_CLASS.exec(name.trim());
    if (!parts) {
      const known = "plain, extended, stochastic, continuous and hybrid Petri nets, coloured or not";
      throw errorAt(netClass ?? root, `Snoopy's class "${name}" is not supported. Petribook reads ${known}`);
    }
    this.coloured = parts[1] !== undefined;
    this.fuzzy = parts[2] !== undefined;
    this.timing = (["stochastic", "continuous", "hybrid"] as const).find((word) => word === parts[3]?.toLowerCase());
    this.nodes = byClass(root, "node");
    this.edges = byClass(root, "edge");
    this.metadataByClass = byClass(root, "metadata");
  }

  /** Old files keep some metadata among the nodes. */
  metadata(className: string): XmlElement[] {
    return [...(this.metadataByClass.get(className) ?? []), ...(this.nodes.get(className) ?? [])];
  }

  /** Reports a loss. Those with the same message are listed together. */
  lose(element: XmlElement, message: string, name: string): void {
    this.lost.add(element, message, name);
  }

  get losses(): Problem[] {
    return this.lost.problems;
  }
}

/** A class may occur several times. */
function byClass(root: XmlElement, item: string): Map<string, XmlElement[]> {
  const classes = new Map<string, XmlElement[]>();
  for (const group of children(root, `${item}classes`, `${item}class`)) {
    const name = group.attributes.get("name") ?? "";
    const members = classes.get(name) ?? [];
    for (const member of children(group, item)) members.push(member);
    classes.set(name, members);
  }
  return classes;
}
