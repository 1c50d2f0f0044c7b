import type { ArcGraphic, Label, NodeGraphic, Point, Subnet } from "../../engine/net/graphics.ts";
import { NODE_SIZE } from "../../engine/net/graphics.ts";
import { child, children, type XmlElement } from "../xml.ts";
import { labelText, toolPart } from "./labels.ts";
import type { Contents } from "./pages.ts";

/** For tools that give no sizes. */
const USUAL_SIZE = 30;
const SUBNET_SPACING = 80;

function pointOf(element: XmlElement | undefined, axes = ["x", "y"]): Point | undefined {
  const [x, y] = axes.map((axis) => Number.parseFloat(element?.attributes.get(axis)?.replace(",", ".") ?? ""));
  return Number.isFinite(x) && Number.isFinite(y) ? { x, y } : undefined;
}

const graphicsPoint = (owner: XmlElement | undefined, name: string) => pointOf(child(owner, "graphics", name));

/** A net's drawing, scaled so that its typical node has our size. A reference node is a copy of a logical node. */
export class Layout {
  private readonly scale: number;
  /** Tools differ on what sizes and offsets mean, so only our own are kept. */
  private readonly isOurs: boolean;
  private readonly graphics = new Map<XmlElement, NodeGraphic[]>();
  private readonly copies = new Map<string, number>();

  constructor(
    net: XmlElement,
    private readonly contents: Contents,
  ) {
    const nodes = [...contents.nodes];
    const sizes = nodes
      .flatMap(([, { element }]) => graphicsPoint(element, "dimension")?.y || [])
      .sort((a, b) => a - b);
    this.isOurs = toolPart(net) !== undefined;
    this.scale = this.isOurs ? 1 : NODE_SIZE / Math.max(1, sizes[sizes.length >> 1] ?? USUAL_SIZE);
    const isCopy = ({ name }: XmlElement) => name.startsWith("reference");
    for (const [id, { element, page }] of nodes.sort((a, b) => +isCopy(a[1].element) - +isCopy(b[1].element))) {
      const node = isCopy(element) ? contents.resolve(element, "ref") : element;
      const graphic = this.graphicOf(element, page);
      if (!graphic) continue;
      const own = this.graphics.get(node) ?? [];
      this.copies.set(id, own.push(graphic) - 1);
      this.graphics.set(node, own);
    }
    // Some tools write every position as 0, 0.
    const spots = new Set([...this.graphics.values()].map(([{ x, y }]) => `${x} ${y}`));
    if (!this.isOurs && this.graphics.size > 2 && spots.size === 1) this.graphics.clear();
  }

  private scaled({ x, y }: Point): Point {
    const scale = (value: number) => (this.isOurs ? value : Math.round(value * this.scale * 10) / 10);
    return { x: scale(x), y: scale(y) };
  }

  private graphicOf(element: XmlElement, page?: number): NodeGraphic | undefined {
    const position = graphicsPoint(element, "position") ?? pointOf(element, ["positionX", "positionY"]);
    if (!position) return undefined;
    const size = this.isOurs ? graphicsPoint(element, "dimension") : undefined;
    const offset = this.isOurs ? graphicsPoint(child(element, "name"), "offset") : undefined;
    const name: Label | undefined = offset && { dx: offset.x, dy: offset.y };
    const colour = (part: string) =>
      child(element, "graphics", part)
        ?.attributes.get("color")
        ?.match(/^#[\da-f]{6}$/i)?.[0];
    const [pen, brush] = this.isOurs ? [colour("line"), colour("fill")] : [];
    return {
      ...this.scaled(position),
      ...(page !== undefined && { page }),
      ...(size && size.x !== NODE_SIZE && { width: size.x }),
      ...(size && size.y !== NODE_SIZE && { height: size.y }),
      ...(pen && { pen }),
      ...(brush && { brush }),
      ...(name && { labels: { name } }),
    };
  }

  node(element: XmlElement): { graphics?: NodeGraphic[] } {
    const graphics = this.graphics.get(element);
    return graphics ? { graphics } : {};
  }

  /** A reference node that is not drawn stands for the copy that it refers to. */
  private copyAt(start: string | undefined): number | undefined {
    let id = start;
    while (id !== undefined && !this.copies.has(id)) {
      const node = this.contents.nodes.get(id)?.element;
      id = node?.name.startsWith("reference") ? node.attributes.get("ref") : undefined;
    }
    return this.copies.get(id ?? "");
  }

  arc(element: XmlElement, fromPlace: boolean): { graphic?: ArcGraphic } {
    if (this.graphics.size === 0) return {};
    const ends = ["source", "target"].map((end) => this.copyAt(element.attributes.get(end)));
    const [placeCopy, transitionCopy] = fromPlace ? ends : ends.reverse();
    const points = [...children(element, "graphics", "position"), ...children(element, "arcpath").slice(1, -1)];
    const bends = points.flatMap((point) => pointOf(point) ?? []).map((point) => this.scaled(point));
    const graphic = {
      ...(placeCopy ? { placeCopy } : {}),
      ...(transitionCopy ? { transitionCopy } : {}),
      ...(bends.length > 0 && { bends }),
    };
    return Object.keys(graphic).length > 0 ? { graphic } : {};
  }

  /** Pages become coarse nodes. One that has no position of its own is put in a row above the drawing. */
  subnets(): Subnet[] {
    if (this.graphics.size === 0) return [];
    const drawn = [...this.graphics.values()].flat();
    return this.contents.pages.map(({ id, element, parent }) => {
      const beside = drawn.filter(({ page }) => page === parent);
      const least = (axis: "x" | "y") =>
        beside.reduce((low, point) => Math.min(low, point[axis]), beside[0]?.[axis] ?? 0);
      const spare = { x: least("x") + (id - 1) * SUBNET_SPACING, y: least("y") - SUBNET_SPACING, page: parent };
      const kind = child(toolPart(element), "subnet")?.attributes.get("kind") === "place" ? "place" : "transition";
      const name = labelText(element, "name") ?? element.attributes.get("id") ?? `page${id}`;
      return { ...(this.graphicOf(element, parent) ?? spare), id, name, kind };
    });
  }
}
