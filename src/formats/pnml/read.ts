import { joinArcs } from "../../engine/convert/parallel-arcs.ts";
import { type Arc, type ArcKind, createNet, type Net, type Place, type Transition } from "../../engine/net/net.ts";
import { LossList } from "../loss-list.ts";
import type { ModelFile } from "../model-file.ts";
import { unreadParts } from "../unread.ts";
import { children, errorAt, type XmlElement } from "../xml.ts";
import { CountedTokens } from "./counted-tokens.ts";
import { arcData, DEFAULT_RATE, modifiersOf, netData, placeData, transitionData } from "./extension.ts";
import { essentialText, labelOf, labelText, namer } from "./labels.ts";
import { NamedNumbers } from "./named-numbers.ts";
import { Contents } from "./pages.ts";
import { Layout } from "./read-layout.ts";
import { reportLosses } from "./read-losses.ts";
import { Timings } from "./read-timing.ts";
import { isSnakes, SnakesTokens } from "./snakes-tokens.ts";
import { isSymmetric, SymmetricTokens } from "./symmetric-tokens.ts";
import { hasComponents, joinedComponents } from "./tapaal.ts";
import type { Inscribed, Link, Skeleton, Tokens } from "./tokens.ts";
import { PNML_WORDS } from "./vocabulary.ts";

/** The standard has only the normal arc; these are the words that tools use for the others. */
const ARC_TYPES = new Map<string, ArcKind>([
  ["normal", "input"],
  ["regular", "input"],
  ["timed", "input"],
  ["transport", "input"],
  ["inhibitor", "inhibitor"],
  ["inhibition", "inhibitor"],
  ["tapninhibitor", "inhibitor"],
  ["read", "read"],
  ["test", "read"],
  ["reset", "reset"],
  ["equal", "equal"],
]);

class NetReader implements Skeleton {
  readonly places: ReadonlyMap<XmlElement, string>;
  readonly transitions: ReadonlyMap<XmlElement, string>;
  readonly links: readonly Link[];
  readonly numbers: NamedNumbers;
  private readonly contents: Contents;
  private readonly layout: Layout;
  private readonly tokens: Tokens;

  constructor(
    private readonly root: XmlElement,
    readonly element: XmlElement,
    readonly losses: LossList,
  ) {
    this.contents = new Contents(element);
    this.layout = new Layout(element, this.contents);
    const [places, transitions] = (["place", "transition"] as const).map((kind) =>
      this.contents.ofKind(kind).map((node) => node.element),
    );
    const nameFor = namer([...[...places, ...transitions].map(labelOf), ...NamedNumbers.labelsIn(root, element)]);
    this.places = new Map(places.map((node) => [node, nameFor(labelOf(node))]));
    this.transitions = new Map(transitions.map((node) => [node, nameFor(labelOf(node))]));
    this.numbers = new NamedNumbers(root, element, nameFor);
    this.links = this.contents.arcs.filter((arc) => !this.contents.isSummary(arc)).flatMap((arc) => this.linksOf(arc));
    if (isSymmetric(this)) {
      this.tokens = new SymmetricTokens(this, [...children(root, "declaration"), ...this.contents.declarations]);
    } else this.tokens = isSnakes(this) ? new SnakesTokens(this) : new CountedTokens(this);
  }

  /** TAPAAL's transport arc runs through its transition. */
  private linksOf(arc: XmlElement): Link[] {
    if (arc.name !== "transportArc") return [this.link(arc, "source", "target")];
    return [this.link(arc, "source", "transition"), this.link(arc, "transition", "target")];
  }

  private link(element: XmlElement, from: string, to: string): Link {
    const [source, target] = [from, to].map((end) => this.contents.resolve(element, end));
    const fromPlace = source.name === "place";
    const place = this.places.get(fromPlace ? source : target);
    const transition = this.transitions.get(fromPlace ? target : source);
    const ends = `from ${labelOf(source)} to ${labelOf(target)}`;
    if (!place || !transition) throw errorAt(element, `The arc ${ends} joins two ${source.name}s`);
    if (element.name === (fromPlace ? "outputArc" : "inputArc")) {
      throw errorAt(element, `The <${element.name}> ${ends} cannot start at a ${source.name}`);
    }
    const written = [essentialText(element, "type"), essentialText(element, "arctype")];
    const types = [...written, element.attributes.get("type"), element.name === "inhibitorArc" && "inhibitor"];
    const kinds = types.flatMap((type) => {
      const kind = type ? ARC_TYPES.get(type.toLowerCase()) : "input";
      if (!kind) throw errorAt(element, `The arc ${ends} has the type "${type}", which is not supported`);
      return kind === "input" ? [] : kind;
    });
    const [kind = "input", other] = new Set(kinds);
    if (other) throw errorAt(element, `The arc ${ends} is marked both ${kind} and ${other}`);
    if (kind !== "input" && !fromPlace) throw errorAt(element, `The ${kind} arc ${ends} must start at a place`);
    return { element, kind: fromPlace ? kind : "output", place, transition };
  }

  private common(node: XmlElement, name: string) {
    const title = labelText(node, "name") ?? node.attributes.get("name") ?? labelOf(node);
    return { name, ...(name !== title && { comment: title }), ...this.layout.node(node) };
  }

  private place(node: XmlElement, name: string): Place {
    const tokens = this.tokens.marking(node);
    return { ...this.common(node, name), kind: "discrete", ...tokens, ...placeData(node, tokens.marking) };
  }

  private transition(node: XmlElement, name: string, arcs: readonly Inscribed[], timings: Timings): Transition {
    const degrees = arcs.flatMap(({ kind, degrees = [] }) => (kind === "input" ? degrees : []));
    const guard = this.tokens.guard?.(node);
    const condition = arcs.flatMap((arc) => arc.condition ?? []).join(" & ");
    return {
      ...this.common(node, name),
      ...(timings.of(node, name, degrees) ?? { kind: "stochastic", rates: [DEFAULT_RATE] }),
      ...(guard && { guard }),
      ...(condition && { condition }),
      ...transitionData(node),
    };
  }

  private arcs(inscribed: readonly Inscribed[]): Arc[] {
    const arcs = new Map<string, Arc>();
    const coloured = this.tokens.colours !== undefined;
    const add = (arc: Arc, element: XmlElement) => {
      const key = `${arc.kind} ${arc.place} ${arc.transition}`;
      const twin = arcs.get(key);
      arcs.set(key, twin ? joinArcs(twin, arc, coloured, element) : arc);
    };
    for (const [k, { element, place, transition }] of this.links.entries()) {
      const { kind, weight } = inscribed[k];
      const graphic = element.name === "transportArc" ? {} : this.layout.arc(element, kind !== "output");
      add({ kind, place, transition, weight, ...graphic, ...arcData(element, weight) }, element);
    }
    for (const [node, transition] of this.transitions) {
      const listed = modifiersOf(node).flatMap(
        (id) => this.places.get(this.contents.nodes.get(id)?.element ?? node) ?? [],
      );
      const unseen = [...(this.tokens.placesRead?.get(transition) ?? [])].filter(
        (place) => !["input", "read", "inhibitor"].some((kind) => arcs.has(`${kind} ${place} ${transition}`)),
      );
      for (const place of [...listed, ...unseen]) {
        add({ kind: "modifier", place, transition, weight: coloured ? "all" : "1" }, node);
      }
    }
    return [...arcs.values()];
  }

  read(): Net {
    const places = Array.from(this.places, ([node, name]) => this.place(node, name));
    const inscribed = this.links.map((link) => this.tokens.inscribed(link));
    const arcsOf = new Map(Array.from(this.transitions.values(), (name): [string, Inscribed[]] => [name, []]));
    for (const [k, { transition }] of this.links.entries()) arcsOf.get(transition)?.push(inscribed[k]);
    const timings = new Timings(this.root, this, this.tokens);
    const transitions = Array.from(this.transitions, ([node, name]) =>
      this.transition(node, name, arcsOf.get(name) ?? [], timings),
    );
    timings.reportPriorities();
    reportLosses(this.root, this, this.tokens);
    const { colours } = this.tokens;
    const subnets = this.layout.subnets();
    return createNet({
      name: labelText(this.element, "name") ?? "",
      places,
      transitions,
      arcs: this.arcs(inscribed),
      constants: this.numbers.constants,
      ...(colours && { colours }),
      ...(subnets.length > 0 && { subnets }),
      ...netData(this.element),
    });
  }
}

/** Reads a place/transition net, or a symmetric net as a coloured one. Untimed transitions get `MassAction(1)`. */
export function readPnml(root: XmlElement): ModelFile {
  const [first, ...others] = children(root, "net");
  if (!first) throw errorAt(root, "This PNML file holds no <net>");
  const losses = new LossList();
  const joined = hasComponents(root) ? joinedComponents(root, losses) : undefined;
  for (const other of joined ? [] : others) {
    const name = labelText(other, "name") ?? other.attributes.get("id") ?? `line ${other.line}`;
    losses.add(other, "Only the file's first net was read, and not", name);
  }
  const net = new NetReader(root, joined ?? first, losses).read();
  return { net, losses: [...unreadParts(root, PNML_WORDS), ...losses.problems] };
}
