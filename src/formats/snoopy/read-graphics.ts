import type { ArcGraphic, Label, NodeGraphic, NodeLabel, Note, Point, Subnet } from "../../engine/net/graphics.ts";
import { NODE_SIZE } from "../../engine/net/graphics.ts";
import { children, type XmlElement } from "../xml.ts";
import { attribute, commentOf, type SnoopyDocument, textOf } from "./document.ts";

/** The state of a graphic that only repeats, inside a subnet, what is drawn outside it. */
const BORDER_COPY = "8";

/** The attribute whose graphic places each label. */
export type LabelSources = Partial<Record<NodeLabel, string>>;

const graphicsOf = (owner: XmlElement | undefined) => children(owner, "graphics", "graphic");
const isBorderCopy = (graphic: XmlElement) => graphic.attributes.get("state") === BORDER_COPY;

/** Some versions write numbers with the decimal comma of their locale. */
function numberOf(element: XmlElement, name: string): number {
  const value = Number(element.attributes.get(name)?.replace(",", "."));
  return Number.isFinite(value) ? value || 0 : 0;
}

function pointOf(element: XmlElement): Point {
  return { x: numberOf(element, "x"), y: numberOf(element, "y") };
}

function colourOf(graphic: XmlElement, name: string): string | undefined {
  const channels = graphic.attributes.get(name)?.split(",").map(Number) ?? [];
  if (channels.length !== 3 || !channels.every((value) => Number.isInteger(value) && value >= 0 && value < 256)) return;
  return `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

/** Black and grey are Snoopy's defaults, which are left to the theme. */
function penOf(graphic: XmlElement): { pen?: string } {
  const pen = colourOf(graphic, "pen");
  return pen && pen !== "#000000" && pen !== "#808080" ? { pen } : {};
}

function labelOf(owner: XmlElement, name: string, parent: XmlElement): Required<Label> | undefined {
  const id = parent.attributes.get("id");
  const label = graphicsOf(attribute(owner, name)).find((graphic) => graphic.attributes.get("grparent") === id);
  return (
    label && { dx: numberOf(label, "xoff"), dy: numberOf(label, "yoff"), shown: label.attributes.get("show") !== "0" }
  );
}

/** The pages of a file, and what is drawn on them. */
export class Drawing {
  readonly subnets: Subnet[];
  readonly notes: Note[];
  private readonly pages = new Set<number>();
  /** For each node graphic that is kept: its node, and which of the node's graphics it is. */
  private readonly copies = new Map<string | undefined, { node: string; copy: number }>();
  private readonly borderCopies = new Set<string | undefined>();

  constructor(document: SnoopyDocument) {
    const coarse = (["place", "transition"] as const).flatMap((kind) => {
      const className = kind === "place" ? "Coarse Place" : "Coarse Transition";
      const elements = [className, `${className}, Continuous`].flatMap((name) => document.nodes.get(name) ?? []);
      return elements.flatMap((element) => {
        const graphics = graphicsOf(element);
        const graphic = graphics.find((each) => !isBorderCopy(each)) ?? graphics[0];
        return graphic ? [{ kind, element, graphic, id: numberOf(element, "coarse") }] : [];
      });
    });
    // Pages are taken from the top down, so that none can come to lie inside itself.
    const reached = new Set([1]);
    for (const page of reached) {
      for (const { graphic, id } of coarse) if ((numberOf(graphic, "net") || 1) === page && id > 1) reached.add(id);
    }
    const owners = [...reached].slice(1).flatMap((page) => {
      const owner = coarse.find(({ id, graphic }) => id === page && this.isDrawable(graphic));
      if (owner) this.pages.add(page);
      return owner ?? [];
    });
    this.subnets = owners
      .sort((a, b) => a.id - b.id)
      .map(({ kind, element, graphic, id }) => ({
        id,
        name: textOf(element, "Name"),
        kind,
        ...commentOf(element),
        ...this.nodeGraphic(element, graphic, { name: "Name" }, false),
      }));
    this.notes = document.metadata("Comment").flatMap((element) => {
      const [text, [graphic]] = [textOf(element, "Comment"), graphicsOf(element)];
      if (!text || !graphic) return [];
      const frame = colourOf(graphic, "pen") === "#ffffff" ? {} : penOf(graphic);
      return [{ text, ...pointOf(graphic), ...this.pageOf(graphic), ...frame }];
    });
    for (const image of document.metadata("Image")) {
      document.lose(image, "Pictures on the drawing are not kept", textOf(image, "Filename"));
    }
  }

  /** `earlier` is the number of graphics that the node has already. A `shaded` node's grey is notation, not style. */
  nodeGraphics(element: XmlElement, node: string, labels: LabelSources, shaded: boolean, earlier = 0): NodeGraphic[] {
    const all = graphicsOf(element);
    const kept = all.every(isBorderCopy) ? all : all.filter((graphic) => !isBorderCopy(graphic));
    for (const graphic of all) if (!kept.includes(graphic)) this.borderCopies.add(graphic.attributes.get("id"));
    return kept.map((graphic, copy) => {
      this.copies.set(graphic.attributes.get("id"), { node, copy: earlier + copy });
      return this.nodeGraphic(element, graphic, labels, shaded || kept.length > 1);
    });
  }

  /** An edge that crosses pages has a graphic on each; the outer one gives the bends. */
  arcGraphic(element: XmlElement, place: string, transition: string, labelSource?: string): ArcGraphic {
    const graphics = graphicsOf(element);
    const endsOf = (graphic: XmlElement) => [graphic.attributes.get("source"), graphic.attributes.get("target")];
    const outer = graphics.find((each) => !endsOf(each).some((end) => this.borderCopies.has(end)));
    const ends = [...(outer ? [outer] : []), ...graphics].flatMap(endsOf).map((end) => this.copies.get(end));
    const [placeCopy, transitionCopy] = [place, transition].map((node) => ends.find((end) => end?.node === node)?.copy);
    const bends = children(outer, "points", "point").slice(1, -1).map(pointOf);
    const label = outer && labelSource && labelOf(element, labelSource, outer);
    return {
      ...(placeCopy ? { placeCopy } : {}),
      ...(transitionCopy ? { transitionCopy } : {}),
      ...(bends.length > 0 && { bends, ...(outer?.attributes.get("spline") !== "0" && { spline: true }) }),
      ...(outer && penOf(outer)),
      ...(label && { label }),
    };
  }

  private isDrawable(graphic: XmlElement): boolean {
    return numberOf(graphic, "net") <= 1 || this.pages.has(numberOf(graphic, "net"));
  }

  private pageOf(graphic: XmlElement): { page?: number } {
    const page = numberOf(graphic, "net");
    return this.pages.has(page) ? { page } : {};
  }

  private nodeGraphic(element: XmlElement, graphic: XmlElement, sources: LabelSources, shaded: boolean): NodeGraphic {
    const labels = Object.entries(sources).flatMap(([kind, source]) => {
      const label = labelOf(element, source, graphic);
      return label ? [[kind, label] as const] : [];
    });
    const [width, height] = [numberOf(graphic, "w"), numberOf(graphic, "h")];
    const usual = (size: number) => size <= 0 || size === NODE_SIZE;
    const isBar = shaded && Math.max(width, height) === NODE_SIZE;
    const brush = colourOf(graphic, "brush");
    const plain = !brush || brush === "#ffffff" || (shaded && /^#(..)\1\1$/.test(brush));
    return {
      ...pointOf(graphic),
      ...this.pageOf(graphic),
      ...(!isBar && !usual(width) && { width }),
      ...(!isBar && !usual(height) && { height }),
      ...penOf(graphic),
      ...(!plain && { brush }),
      ...(labels.length > 0 && { labels: Object.fromEntries(labels) }),
    };
  }
}
