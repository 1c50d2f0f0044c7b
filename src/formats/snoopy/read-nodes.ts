import { NAME_CHARACTERS } from "../../engine/expr/spelling.ts";
import {
  type ColourDeclarations,
  inSet,
  PLACE_KINDS,
  type Place,
  type PlaceKind,
  TRANSITION_KINDS,
  type Transition,
} from "../../engine/net/net.ts";
import { errorAt, type XmlElement } from "../xml.ts";
import { rowsAsSets, SetList } from "./alternatives.ts";
import { commentOf, isSet, type SnoopyDocument, sourceOf, tableOf, textOf } from "./document.ts";
import type { ConstantEntry } from "./read-declarations.ts";
import type { Drawing, LabelSources } from "./read-graphics.ts";
import { colouredMarkings } from "./read-marking.ts";
import { readRates } from "./read-rates.ts";
import { fromSnoopy } from "./spelling.ts";
import { PLACE_CLASSES, type SnoopyKind, TRANSITION_CLASSES } from "./vocabulary.ts";

const NOT_IN_NAMES = new RegExp(`[^${NAME_CHARACTERS}]+`, "gu");

const OTHER_NODE_CLASSES =
  /^((Coarse )?Parameter|Coarse (Place|Transition))(, Continuous)?$|^(LookupTable|Comment|Plot)$/;

export interface NodeEnd {
  readonly type: "place" | "transition";
  readonly name: string;
  /** What the file calls it, if it had to be renamed. */
  readonly oldName?: string;
}

/** The selected row of a guard or an arc inscription. The other rows are reported. */
export function selectedExpression(document: SnoopyDocument, element: XmlElement, list: string, owner: string): string {
  const { formulas, active } = rowsAsSets(tableOf(element, list));
  const selected = inSet(formulas, active);
  if (formulas.some((formula) => formula && formula !== selected)) {
    document.lose(element, "Only the selected set of guards and arc inscriptions is kept", owner);
  }
  return fromSnoopy(selected);
}

/** Reads places and transitions, and gives each a name of its own. */
export class Nodes {
  /** By XML id. */
  readonly ends = new Map<string | undefined, NodeEnd>();
  /** Constants that stand for the marking sets of old files. */
  readonly markingConstants: ConstantEntry[] = [];
  private readonly document: SnoopyDocument;
  private readonly drawing: Drawing;
  private readonly taken = new Set<string>();
  private readonly lastNumbers = new Map<string, number>();
  private readonly written: Set<string>;

  constructor(document: SnoopyDocument, drawing: Drawing, declared: readonly string[]) {
    this.document = document;
    this.drawing = drawing;
    const known = [...Object.values(PLACE_CLASSES), ...Object.values(TRANSITION_CLASSES).map(({ name }) => name)];
    for (const [name, [element]] of document.nodes) {
      if (!element || known.includes(name) || OTHER_NODE_CLASSES.test(name)) continue;
      throw errorAt(element, `Nodes of Snoopy's class "${name}" are not supported`);
    }
    const nodes = known.flatMap((name) => document.nodes.get(name) ?? []);
    this.written = new Set([...declared, ...nodes.map((element) => textOf(element, "Name"))]);
  }

  places(colours: ColourDeclarations | undefined): Place[] {
    const { document } = this;
    const found = PLACE_KINDS.flatMap((kind) => this.inOrder(PLACE_CLASSES[kind], kind));
    return this.read<Place>("place", found, (element, drawn, name) => {
      const kind = document.timing === "continuous" ? "continuous" : drawn;
      const colourSet = colours && (textOf(element, "Colorset") || "Dot");
      const marking = colours ? this.colouredMarking(element, name, colours) : this.marking(element, name, kind);
      const fields = { marking: sourceOf(element, "MarkingList", "Marking"), colourSet: sourceOf(element, "Colorset") };
      document.sourceMap.add({ type: "place", name }, element, fields);
      const flags = {
        ...(isSet(element, "Fixed") && { fixed: true }),
        ...(isSet(element, "Signed") && { signed: true }),
      };
      const labels: LabelSources = colours ? { marking: "MarkingList", colourSet: "Colorset" } : {};
      return [{ name, kind, marking, ...flags, ...(colourSet && { colourSet }) }, labels];
    });
  }

  /** `declared` names are kept from transitions, which Snoopy lets share a name with a constant. */
  transitions(declared: readonly string[]): { transitions: Transition[]; rateSets: string[]; rateSet?: string } {
    const { document } = this;
    for (const name of declared) this.taken.add(name);
    const sets = new SetList();
    const choices: Parameters<SetList["selected"]>[0][number][] = [];
    const found = TRANSITION_KINDS.flatMap((kind) =>
      kind === "event" ? [] : this.inOrder(TRANSITION_CLASSES[kind].name, kind),
    );
    const transitions = this.read<Transition & { kind: SnoopyKind }>("transition", found, (element, drawn, name) => {
      const { kind, alternatives } = readRates(
        document,
        element,
        document.timing === "continuous" ? "continuous" : drawn,
      );
      const rates = sets.add(alternatives);
      choices.push({ alternatives, entries: rates });
      const guard = document.coloured ? selectedExpression(document, element, "GuardList", name) : "";
      const condition = textOf(element, "Condition");
      const { list } = TRANSITION_CLASSES[drawn];
      const fields = { rates: sourceOf(element, list, "Equation"), guard: sourceOf(element, "GuardList") };
      document.sourceMap.add({ type: "transition", name }, element, fields);
      const reversible = kind === "continuous" && isSet(element, "Reversible");
      if (!reversible && isSet(element, "Reversible")) {
        document.lose(element, "Only continuous transitions can be reversible, so these run forward only", name);
      }
      const options = { ...(condition && { condition }), ...(guard && { guard }), ...(reversible && { reversible }) };
      return [
        { name, kind, rates, ...options },
        { rate: list, ...(guard && { guard: "GuardList" }) },
      ];
    });
    const rateSet = sets.selected(choices);
    return { transitions, rateSets: sets.names, rateSet };
  }

  private inOrder<Kind>(className: string, kind: Kind): { element: XmlElement; kind: Kind }[] {
    return (this.document.nodes.get(className) ?? []).map((element) => ({ element, kind }));
  }

  private read<Node extends Place | Transition>(
    type: NodeEnd["type"],
    found: { element: XmlElement; kind: Node["kind"] }[],
    build: (element: XmlElement, kind: Node["kind"], name: string) => [Node, LabelSources],
  ): Node[] {
    const numbered = found.map((each, i) => ({ ...each, id: Number(textOf(each.element, "ID") || i) || 0 }));
    const nodes = new Map<string, Node>();
    const logical = new Map<string, NodeEnd>();
    for (const { element, kind, id } of numbered.sort((a, b) => a.id - b.id)) {
      const written = textOf(element, "Name");
      const isLogical = written !== "" && (isSet(element, "Logic") || element.attributes.get("logic") === "1");
      // Copies of a logical node are mostly one element, but they may be several.
      const end = (isLogical && logical.get(`${kind} ${written}`)) || this.name(type, element, written, id);
      if (isLogical) logical.set(`${kind} ${written}`, end);
      const xmlId = element.attributes.get("id");
      if (this.ends.has(xmlId)) throw errorAt(element, `The ${type} ${end.name} has the same id as another node`);
      this.ends.set(xmlId, end);

      const earlier = nodes.get(end.name);
      const [node, sources]: [Node, LabelSources] = earlier ? [earlier, {}] : build(element, kind, end.name);
      const comment = earlier ? {} : commentOf(element);
      // The label of an empty name was never moved to a free spot.
      const labels = {
        ...(written && { name: "Name" }),
        ...sources,
        ...("comment" in comment && { comment: "Comment" }),
      };
      const shaded = isLogical || !["discrete", "stochastic", "continuous"].includes(node.kind);
      const before = earlier?.graphics ?? [];
      const graphics = [...before, ...this.drawing.nodeGraphics(element, end.name, labels, shaded, before.length)];
      nodes.set(end.name, { ...node, ...comment, ...(graphics.length > 0 && { graphics }) });
    }
    return [...nodes.values()];
  }

  private name(type: NodeEnd["type"], element: XmlElement, written: string, id: number): NodeEnd {
    const stem =
      written.replace(NOT_IN_NAMES, "_").replace(/^(?=[\p{M}\p{N}])/u, "_") || `${type}_${Math.abs(Math.trunc(id))}`;
    const name = stem === written && !this.taken.has(stem) ? stem : this.fresh(stem);
    this.taken.add(name);
    if (name === written || written === "") return { type, name };
    this.document.lose(
      element,
      "Names that are taken or are not identifiers have been changed",
      `"${written}" to ${name}`,
    );
    return { type, name, oldName: written };
  }

  private fresh(stem: string): string {
    let name = stem;
    let number = this.lastNumbers.get(stem) ?? 1;
    while (this.taken.has(name) || this.written.has(name)) name = `${stem}_${++number}`;
    this.lastNumbers.set(stem, number);
    this.written.add(name);
    return name;
  }

  private marking(element: XmlElement, place: string, kind: PlaceKind): string {
    const alternatives = rowsAsSets(tableOf(element, "MarkingList"));
    const { formulas } = alternatives;
    if (formulas.every((formula) => !formula || formula === formulas[0])) {
      return formulas[0] || textOf(element, "Marking").split("#")[0] || "0";
    }
    const name = this.fresh(`n_${place}`);
    const type = kind === "discrete" ? "int" : "double";
    this.markingConstants.push({ element, name, type, group: "marking", alternatives });
    return name;
  }

  private colouredMarking(element: XmlElement, place: string, colours: ColourDeclarations): string {
    const [first, ...others] = colouredMarkings(tableOf(element, "MarkingList"), textOf(element, "Colorset"), colours);
    if (others.some((other) => other !== first))
      this.document.lose(element, "Only the first marking set is kept", place);
    return first;
  }
}
