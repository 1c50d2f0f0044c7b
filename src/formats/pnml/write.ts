import { lossOf } from "../../engine/convert/losses.ts";
import { withMainValues } from "../../engine/convert/main-values.ts";
import { drawTest } from "../../engine/convert/pattern-users.ts";
import { unfoldedNet } from "../../engine/convert/unfolded.ts";
import { evaluation } from "../../engine/expr/algebra.ts";
import { MEDIANS } from "../../engine/expr/draws.ts";
import { type Expr, number } from "../../engine/expr/expr.ts";
import { snapToWhole } from "../../engine/expr/maths.ts";
import { drawnConstants, evaluateConstants } from "../../engine/net/constants.ts";
import type { NodeGraphic } from "../../engine/net/graphics.ts";
import { NODE_SIZE } from "../../engine/net/graphics.ts";
import { type Arc, arcsByTransition, type Net, type Place, type Transition } from "../../engine/net/net.ts";
import { parseMarking, parseWeight } from "../../engine/net/plain.ts";
import { isOutgoing } from "../../engine/net/rules.ts";
import { Scope } from "../../engine/net/scope.ts";
import { arcSubject } from "../../engine/net/structure.ts";
import type { Values } from "../../engine/net/values.ts";
import { describeSubject, type Problem, warning, within } from "../../engine/problem.ts";
import type { Written } from "../model-file.ts";
import { type Tag, type TagContent, tag, writeXml } from "../xml-writer.ts";
import { arcTag, DEFAULT_RATE, netTag, placeTag, toolTag, transitionTag } from "./extension.ts";

const GRAMMAR = "http://www.pnml.org/version-2009/grammar";
type Node = Place | Transition;

const label = (name: string, text: string, ...more: TagContent[]): Tag => tag(name, {}, tag("text", {}, text), more);

function nameAndGraphics(name: string, graphic?: NodeGraphic): TagContent {
  if (!graphic) return label("name", name);
  const { x, y, width = NODE_SIZE, height = NODE_SIZE, pen, brush, labels } = graphic;
  const { dx, dy } = labels?.name ?? {};
  const offset = (dx ?? dy) !== undefined && tag("graphics", {}, tag("offset", { x: dx ?? 0, y: dy ?? 0 }));
  const colours = [brush && tag("fill", { color: brush }), pen && tag("line", { color: pen })];
  const shape = [tag("position", { x, y }), tag("dimension", { x: width, y: height }), colours];
  return [label("name", name, offset), tag("graphics", {}, shape)];
}

/** A function that gives the value of a marking or weight at the start. */
function initialValues(net: Net): (formula: Expr) => number {
  const constants = [...evaluateConstants(net).values()];
  const scope: Scope = new Scope(net, {
    constant: (index) => number(constants[index]),
    place: (index) => {
      const place = net.places[index];
      return scope.define({ type: "place", name: place.name }, "marking", () =>
        scope.resolve(parseMarking(place), MEDIANS),
      );
    },
    transition: () => number(Number.NaN),
    time: number(0),
    interval: [number(0), number(Number.NaN)],
  });
  return (formula) => snapToWhole(evaluation(() => Number.NaN)(scope.resolve(formula, MEDIANS)));
}

class NetWriter {
  /** What is drawn on each page. */
  private readonly pages = new Map<number | undefined, Tag[]>([[undefined, []]]);
  private readonly nodes: ReadonlyMap<string, Node>;
  private readonly references = new Set<string>();
  private readonly valueOf: (formula: Expr) => number;
  readonly rounded: string[] = [];

  constructor(private readonly net: Net) {
    for (const { id } of net.subnets ?? []) this.pages.set(id, []);
    this.nodes = new Map([...net.places, ...net.transitions].map((node) => [node.name, node]));
    this.valueOf = initialValues(net);
  }

  private put(page: number | undefined, element: Tag): void {
    (this.pages.get(page) ?? this.pages.get(undefined))?.push(element);
  }

  private whole(value: number, least: number, what: string): string {
    const whole = Number.isFinite(value) ? Math.max(least, Math.round(value)) : least;
    if (whole !== value) this.rounded.push(what);
    return String(BigInt(whole));
  }

  /** Names are valid ids, and cannot hold the "-" of the ids that we make up. */
  private node(kind: "place" | "transition", { name, graphics = [] }: Node, ...content: TagContent[]): void {
    this.put(graphics[0]?.page, tag(kind, { id: name }, nameAndGraphics(name, graphics[0]), content));
    const reference = kind === "place" ? "referencePlace" : "referenceTransition";
    for (const [copy, graphic] of graphics.entries()) {
      if (copy > 0)
        this.put(graphic.page, tag(reference, { id: `${name}-${copy}`, ref: name }, nameAndGraphics(name, graphic)));
    }
  }

  private end(name: string, copy = 0): { id: string; page?: number } {
    const graphics = this.nodes.get(name)?.graphics ?? [];
    return graphics[copy] && copy > 0
      ? { id: `${name}-${copy}`, page: graphics[copy].page }
      : { id: name, page: graphics[0]?.page };
  }

  private arc(arc: Arc, index: number): void {
    const { kind, graphic } = arc;
    const [place, transition] = [
      this.end(arc.place, graphic?.placeCopy),
      this.end(arc.transition, graphic?.transitionCopy),
    ];
    // An arc must stay on its page, so a place from another page is reached through a reference.
    const placeId = place.page === transition.page ? place.id : `${place.id}-on-${transition.page ?? "top"}`;
    if (placeId !== place.id && !this.references.has(placeId)) {
      this.references.add(placeId);
      this.put(transition.page, tag("referencePlace", { id: placeId, ref: place.id }));
    }
    const [source, target] = isOutgoing(kind) ? [transition.id, placeId] : [placeId, transition.id];
    const value = within(arcSubject(arc), "weight", () => this.valueOf(parseWeight(arc)));
    const shown = this.whole(value, kind === "equal" ? 0 : 1, describeSubject(arcSubject(arc)));
    const content = [
      !!graphic?.bends?.length &&
        tag(
          "graphics",
          {},
          graphic.bends.map(({ x, y }) => tag("position", { x, y })),
        ),
      shown !== "1" && label("inscription", shown),
      kind !== "input" && !isOutgoing(kind) && tag("type", { value: kind }),
      arcTag(arc, shown),
    ];
    this.put(transition.page, tag("arc", { id: `arc-${index + 1}`, source, target }, content));
  }

  private page(id?: number): TagContent {
    const inner = (this.net.subnets ?? []).filter(({ page }) => page === id);
    const pageOf = ({ id, name, kind, ...graphic }: (typeof inner)[number]) =>
      tag(
        "page",
        { id: `page-${id}` },
        nameAndGraphics(name, graphic),
        toolTag(tag("subnet", { kind })),
        this.page(id),
      );
    return [this.pages.get(id), inner.map(pageOf)];
  }

  write(): string {
    const { net } = this;
    for (const place of net.places) {
      const value = within({ type: "place", name: place.name }, "marking", () => this.valueOf(parseMarking(place)));
      const shown = this.whole(value, 0, place.name);
      this.node("place", place, shown !== "0" && label("initialMarking", shown), placeTag(place, shown));
    }
    const arcsOf = arcsByTransition(net);
    for (const transition of net.transitions) {
      const modifiers = arcsOf.get(transition.name)?.filter(({ kind }) => kind === "modifier") ?? [];
      this.node(
        "transition",
        transition,
        transitionTag(
          transition,
          modifiers.map(({ place }) => place),
        ),
      );
    }
    for (const [index, arc] of net.arcs.entries()) if (arc.kind !== "modifier") this.arc(arc, index);
    const content = [label("name", net.name), netTag(net), tag("page", { id: "page-top" }, this.page())];
    return writeXml(
      tag("pnml", { xmlns: `${GRAMMAR}/pnml` }, tag("net", { id: "net-1", type: `${GRAMMAR}/ptnet` }, content)),
    );
  }
}

function lossesOf(net: Net, rounded: readonly string[]): Problem[] {
  const hidden = (what: string, elements: Parameters<typeof lossOf>[1]) =>
    lossOf(`PNML has no ${what}, so only Petribook will read them back`, elements);
  const arcs = (test: (arc: Arc) => boolean) => net.arcs.filter(test).map((arc) => describeSubject(arcSubject(arc)));
  const draws = drawTest(net);
  const isTimed = ({ kind, rates }: Transition) => kind !== "stochastic" || rates.join() !== DEFAULT_RATE;
  return [
    ...hidden("rates, delays or kinds of transition", net.transitions.filter(isTimed)),
    ...hidden(
      "continuous or fixed places",
      net.places.filter(({ kind, fixed }) => kind === "continuous" || fixed),
    ),
    ...hidden(
      "conditions",
      net.transitions.filter(({ condition }) => condition?.trim()),
    ),
    ...hidden("constants, functions or observers", [...net.constants, ...net.functions, ...net.observers]),
    ...hidden(
      "events",
      net.transitions.filter(({ kind }) => kind === "event"),
    ),
    ...hidden(
      "assign arcs",
      arcs(({ kind }) => kind === "assign"),
    ),
    ...hidden("constraints, solved places or fast transitions", [
      ...(net.constraints ?? []),
      ...net.places.filter(({ solved }) => solved),
      ...net.transitions.filter(({ fast }) => fast),
    ]),
    ...hidden(
      "modifier arcs",
      arcs(({ kind }) => kind === "modifier"),
    ),
    ...hidden("random draws", [...drawnConstants(net), ...net.places.filter(({ marking }) => draws(marking))]),
    ...lossOf("Other tools will see these markings and weights rounded to whole numbers", rounded),
    ...lossOf(
      "Other tools will see these weights' initial values",
      arcs(({ weight }) => Number.isNaN(Number(weight))),
    ),
    ...lossOf(
      "These arcs are marked with <type>, which the ISO grammar does not allow, so a strict tool will refuse the file and others may take them for normal arcs",
      arcs(({ kind }) => !["input", "output", "modifier", "assign"].includes(kind)),
    ),
    ...(net.notes?.length ? [warning("The notes on the drawing were left out.")] : []),
  ];
}

/** Writes a place/transition net with `values` as its own. A coloured net is unfolded first. */
export function writePnml(drawn: Net, values: Values = {}): Written {
  const { net, losses } = drawn.colours ? unfoldedNet(drawn, values) : withMainValues(drawn, values);
  const writer = new NetWriter(net);
  const text = writer.write();
  return { text, losses: [...losses, ...lossesOf(net, writer.rounded)] };
}
