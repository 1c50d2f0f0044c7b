import { lossOf } from "../../engine/convert/losses.ts";
import { joinArcs } from "../../engine/convert/parallel-arcs.ts";
import { type Arc, type ArcKind, createNet, type Place, type Transition } from "../../engine/net/net.ts";
import type { Problem } from "../../engine/problem.ts";
import { misspellings, vocabulary } from "../misspelt.ts";
import type { ModelFile } from "../model-file.ts";
import { child, children, errorAt, requiredAttribute, type XmlElement } from "../xml.ts";
import { arcData, DEFAULT_RATE, modifiersOf, netData, placeData, transitionData } from "./extension.ts";
import { labelText, namer, tokenCount } from "./labels.ts";
import { Contents } from "./pages.ts";
import { Layout } from "./read-layout.ts";
import { Sorts } from "./read-sorts.ts";
import { readTerm } from "./read-terms.ts";
import { timingLosses, timingOf } from "./read-timing.ts";

/** The standard has only the normal arc; these are the words that tools use for the others. */
const ARC_TYPES = new Map<string, ArcKind>([
  ["normal", "input"],
  ["regular", "input"],
  ["inhibitor", "inhibitor"],
  ["inhibition", "inhibitor"],
  ["tapninhibitor", "inhibitor"],
  ["read", "read"],
  ["test", "read"],
  ["reset", "reset"],
  ["equal", "equal"],
]);

const CONTENTS = "page place transition arc referencePlace referenceTransition declaration name";
const PNML_WORDS = vocabulary({
  net: CONTENTS,
  page: CONTENTS,
  place: "initialMarking hlinitialMarking",
  transition: "condition",
  arc: "inscription hlinscription",
});

const labelOf = (node: XmlElement): string => labelText(node, "name") ?? requiredAttribute(node, "id");

class NetReader {
  private readonly contents: Contents;
  private readonly layout: Layout;
  private readonly sorts?: Sorts;
  private readonly places: ReadonlyMap<XmlElement, string>;
  private readonly transitions: ReadonlyMap<XmlElement, string>;

  constructor(private readonly element: XmlElement) {
    this.contents = new Contents(element);
    this.layout = new Layout(element, this.contents);
    const [places, transitions] = (["place", "transition"] as const).map((kind) =>
      this.contents.ofKind(kind).map((node) => node.element),
    );
    const nameFor = namer([...places, ...transitions].map(labelOf));
    this.places = new Map(places.map((node) => [node, nameFor(labelOf(node))]));
    this.transitions = new Map(transitions.map((node) => [node, nameFor(labelOf(node))]));
    const isColoured = places.some((node) => child(node, "type", "structure") ?? child(node, "hlinitialMarking"));
    if (isColoured || this.contents.arcs.some((arc) => child(arc, "hlinscription"))) {
      this.sorts = new Sorts(this.contents.declarations);
    }
  }

  private common(node: XmlElement, name: string) {
    return { name, ...(name !== labelOf(node) && { comment: labelOf(node) }), ...this.layout.node(node) };
  }

  private place(node: XmlElement, name: string): Place {
    const { sorts } = this;
    const place = { ...this.common(node, name), kind: "discrete" } as const;
    if (!sorts) {
      const marking = tokenCount(node, "initialMarking", "0");
      return { ...place, marking, ...placeData(node, marking) };
    }
    const marking = readTerm(node, "hlinitialMarking", sorts) ?? `${tokenCount(node, "initialMarking", "0")}\`all`;
    return { ...place, marking, colourSet: sorts.ofPlace(node) };
  }

  private transition(node: XmlElement, name: string): Transition {
    const timing = timingOf(node);
    const guard = this.sorts && readTerm(node, "condition", this.sorts);
    return {
      ...this.common(node, name),
      ...(typeof timing === "object" ? timing : { kind: "stochastic", rates: [DEFAULT_RATE] }),
      ...(guard && { guard }),
      ...transitionData(node),
    };
  }

  private arc(element: XmlElement): Arc {
    const [source, target] = ["source", "target"].map((end) => this.contents.resolve(element, end));
    const fromPlace = source.name === "place";
    const place = this.places.get(fromPlace ? source : target);
    const transition = this.transitions.get(fromPlace ? target : source);
    const ends = `from ${labelOf(source)} to ${labelOf(target)}`;
    if (!place || !transition) throw errorAt(element, `The arc ${ends} joins two ${source.name}s`);
    const type =
      labelText(element, "type") ?? labelText(element, "arctype") ?? element.attributes.get("type") ?? "normal";
    const kind = ARC_TYPES.get(type.toLowerCase());
    if (!kind) throw errorAt(element, `The arc ${ends} has the type "${type}", which is not supported`);
    if (kind !== "input" && !fromPlace) throw errorAt(element, `The ${kind} arc ${ends} must start at a place`);
    const count = () => tokenCount(element, "inscription", tokenCount(element, "weight", "1"));
    const weight = this.sorts ? (readTerm(element, "hlinscription", this.sorts) ?? `${count()}\`dot`) : count();
    const graphic = this.layout.arc(element, fromPlace);
    return { kind: fromPlace ? kind : "output", place, transition, weight, ...graphic, ...arcData(element, weight) };
  }

  private arcs(): Arc[] {
    const arcs = new Map<string, Arc>();
    const add = (arc: Arc, element: XmlElement) => {
      const key = `${arc.kind} ${arc.place} ${arc.transition}`;
      const twin = arcs.get(key);
      arcs.set(key, twin ? joinArcs(twin, arc, this.sorts !== undefined, element) : arc);
    };
    for (const element of this.contents.arcs) if (!this.contents.isSummary(element)) add(this.arc(element), element);
    for (const [node, transition] of this.transitions) {
      for (const id of modifiersOf(node)) {
        const place = this.places.get(this.contents.nodes.get(id)?.element ?? node);
        if (place) add({ kind: "modifier", place, transition, weight: "1" }, node);
      }
    }
    return [...arcs.values()];
  }

  private finalPlaces(): string[] {
    const entries = children(this.element, "finalmarkings", "marking", "place");
    const marked = entries.filter((entry) => Number(child(entry, "text")?.text) > 0);
    return marked.flatMap(
      (entry) => this.places.get(this.contents.nodes.get(entry.attributes.get("idref") ?? "")?.element ?? entry) ?? [],
    );
  }

  private losses(): Problem[] {
    const nodes = [...this.places, ...this.transitions];
    const having = (test: (node: XmlElement) => unknown) =>
      nodes.filter(([node]) => test(node)).map(([, name]) => name);
    const renamed = nodes
      .filter(([node, name]) => labelOf(node) !== name)
      .map(([node, name]) => `"${labelOf(node)}" is ${name}`);
    const isGuarded = (node: XmlElement) => !this.sorts && (node.attributes.has("guard") || child(node, "condition"));
    return [
      ...lossOf("Labels that are not distinct names were changed, and kept as comments", renamed),
      ...lossOf(
        "Place capacities were left out",
        having((node) => Number(labelText(node, "capacity")) > 0),
      ),
      ...lossOf("Guards on data were left out", having(isGuarded)),
      ...timingLosses(this.transitions),
      ...lossOf("Final markings were left out", this.finalPlaces()),
    ];
  }

  read(): ModelFile {
    const subnets = this.layout.subnets();
    const net = createNet({
      name: labelText(this.element, "name") ?? "",
      places: Array.from(this.places, ([node, name]) => this.place(node, name)),
      transitions: Array.from(this.transitions, ([node, name]) => this.transition(node, name)),
      arcs: this.arcs(),
      ...(this.sorts && { colours: this.sorts.declarations }),
      ...(subnets.length > 0 && { subnets }),
      ...netData(this.element),
    });
    return { net, losses: this.losses() };
  }
}

/** Reads a place/transition net, or a symmetric net as a coloured one. Untimed transitions get `MassAction(1)`. */
export function readPnml(root: XmlElement): ModelFile {
  const [first, ...others] = children(root, "net");
  if (!first) throw errorAt(root, "This PNML file holds no <net>");
  const { net, losses } = new NetReader(first).read();
  const skipped = others.map((other) => labelText(other, "name") ?? other.attributes.get("id") ?? `line ${other.line}`);
  return {
    net,
    losses: [
      ...lossOf("Only the file's first net was read, and not", skipped),
      ...misspellings(first, PNML_WORDS),
      ...losses,
    ],
  };
}
