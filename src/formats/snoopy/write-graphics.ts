import { pathTo } from "../../engine/edit/element.ts";
import type { Label, NodeGraphic, NodeLabel, Point } from "../../engine/net/graphics.ts";
import type { Arc, Net } from "../../engine/net/net.ts";
import { type Tag, tag } from "../xml-writer.ts";
import { counted, type Elements } from "./elements.ts";

const STATES = { normal: 1, border: 4, borderCopy: 8, coarse: 16 };
const LABEL_OFFSETS: Readonly<Record<NodeLabel, Required<Label>>> = {
  name: { dx: 0, dy: 22, shown: true },
  marking: { dx: 0, dy: -22, shown: true },
  rate: { dx: 0, dy: -22, shown: false },
  guard: { dx: 0, dy: 36, shown: true },
  colourSet: { dx: 0, dy: 36, shown: true },
  comment: { dx: 0, dy: 50, shown: false },
};

export interface Placed {
  readonly id: number;
  readonly graphic: NodeGraphic;
  state: number;
}

function rgb(hex: string | undefined, otherwise: string): string {
  return hex ? [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16) || 0).join(",") : otherwise;
}

/** Gives every node, label and arc its graphics. Arcs come first, since they add copies of nodes to inner pages. */
export class Canvas {
  private readonly net: Net;
  private readonly elements: Elements;
  private readonly pages: Map<number | undefined, number>;
  private readonly nodes = new Map<string, Placed[]>();
  private readonly coarse = new Map<number, Placed>();

  constructor(net: Net, elements: Elements) {
    this.net = net;
    this.elements = elements;
    // Snoopy's top page is 1. Subnets keep their numbers if they can.
    const subnets = net.subnets ?? [];
    const keep = subnets.every(({ id }) => Number.isInteger(id) && id > 1);
    this.pages = new Map(subnets.map(({ id }, i) => [id, keep ? id : i + 2]));
    for (const graphic of subnets)
      this.coarse.set(graphic.id, { id: elements.nextId(), graphic, state: STATES.coarse });
    for (const [row, nodes] of [net.places, net.transitions].entries()) {
      for (const [i, { name, graphics }] of nodes.entries()) {
        const drawn = graphics?.length ? graphics : [{ x: 60 + 80 * i, y: 60 + 160 * row }];
        this.nodes.set(
          name,
          drawn.map((graphic) => ({ id: elements.nextId(), graphic, state: STATES.normal })),
        );
      }
    }
  }

  pageNumber(page: number | undefined): number {
    return this.pages.get(page) ?? 1;
  }

  ofNode(name: string): readonly Placed[] {
    return this.nodes.get(name) ?? [];
  }

  ofSubnet(id: number): readonly Placed[] {
    return [this.coarse.get(id) ?? []].flat();
  }

  shapes(placed: readonly Placed[], kind = ""): Tag {
    const shade =
      kind === "immediate" || kind === "deterministic" ? "0,0,0" : kind === "scheduled" ? "128,128,128" : "255,255,255";
    const shapes = placed.map(({ id, state, graphic: { x, y, width, height, page, pen, brush } }) =>
      tag("graphic", {
        ...{
          x,
          y,
          id,
          net: this.pageNumber(page),
          show: 1,
          w: width ?? (kind === "immediate" ? 10 : 20),
          h: height ?? 20,
          state,
        },
        ...{ pen: rgb(pen, kind === "continuous" ? "128,128,128" : "0,0,0"), brush: rgb(brush, shade) },
        thickness: kind === "continuous" ? 3 : 1,
      }),
    );
    return counted("graphics", shapes);
  }

  /** With no `kind`, the label sits on the node itself. */
  labels(placed: readonly Placed[], kind?: NodeLabel): Tag[] {
    return placed.map(({ id, graphic }) => {
      const label = kind ? { ...LABEL_OFFSETS[kind], ...graphic.labels?.[kind] } : {};
      return this.label(id, graphic, graphic.page, label);
    });
  }

  /** One graphic on each page that the arc passes through, and a label for each. */
  arc(arc: Arc): { graphics: Tag; labels: () => Tag[] } {
    const { placeCopy, transitionCopy, bends = [], spline, pen, label } = arc.graphic ?? {};
    const endOf = (name: string, copy = 0) => {
      const placed = this.ofNode(name)[copy] ?? this.ofNode(name)[0];
      return { name, placed, path: [undefined, ...pathTo(this.net, placed.graphic.page)] };
    };
    const ends = [endOf(arc.place, placeCopy), endOf(arc.transition, transitionCopy)];
    const [from, to] = arc.kind === "output" ? ends.reverse() : ends;
    let shared = 1;
    while (shared < from.path.length && from.path[shared] === to.path[shared]) shared++;
    // What stands for an end on the page at this depth: the coarse node that holds it, or else the node itself.
    const seen = ({ placed, path }: typeof from, depth: number) =>
      this.coarse.get(path[depth + 1] ?? Number.NaN) ?? placed;
    const inner = (end: typeof from, other: typeof from) =>
      end.path.slice(shared).map((page, k) => [seen(end, shared + k), this.borderCopy(other.name, other.placed, page)]);
    const legs = [
      [seen(from, shared - 1), seen(to, shared - 1)],
      ...inner(from, to),
      ...inner(to, from).map((leg) => leg.reverse()),
    ].map(([source, target], i) => ({ id: this.elements.nextId(), source, target, bends: i === 0 ? bends : [] }));

    const graphics = legs.map(({ id, source, target, bends }, i) => {
      const points = [source.graphic, ...bends, target.graphic].map(({ x, y }) => tag("point", { x, y }));
      const state = legs.length === 1 ? STATES.normal : i === 0 ? STATES.border : STATES.borderCopy;
      const attributes = {
        id,
        net: this.pageNumber(source.graphic.page),
        source: source.id,
        target: target.id,
        state,
        show: 1,
      };
      const style = {
        pen: rgb(pen, "0,0,0"),
        brush: rgb(pen, "0,0,0"),
        spline: bends.length > 0 && !spline ? 0 : undefined,
      };
      return tag("graphic", { ...attributes, ...style }, counted("points", points));
    });
    const labels = () =>
      legs.map(({ id, source: { graphic: a }, target: { graphic: b } }) =>
        this.label(id, { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }, a.page, { dy: -10, ...label }),
      );
    return { graphics: counted("graphics", graphics), labels };
  }

  private borderCopy(name: string, original: Placed, page: number | undefined): Placed {
    const placed = this.nodes.get(name) ?? [];
    const known = placed.find(({ state, graphic }) => state === STATES.borderCopy && graphic.page === page);
    if (known) return known;
    original.state = STATES.border;
    const copy = { id: this.elements.nextId(), graphic: { ...original.graphic, page }, state: STATES.borderCopy };
    placed.push(copy);
    return copy;
  }

  private label(
    parent: number,
    { x, y }: Point,
    page: number | undefined,
    { dx = 0, dy = 0, shown = true }: Label,
  ): Tag {
    const position = { xoff: dx, yoff: dy, x: x + dx, y: y + dy };
    const identity = { id: this.elements.nextId(), net: this.pageNumber(page), grparent: parent };
    return tag("graphic", { ...position, ...identity, show: Number(shown), state: STATES.normal });
  }
}
