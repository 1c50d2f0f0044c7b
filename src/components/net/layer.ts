import { alike } from "../../engine/net/alike.ts";
import { grown } from "../../views/net/geometry.ts";
import { bodyMarkup, labelsMarkup, noteShape, shapeMarkup } from "../../views/net/markup.ts";
import { pathData } from "../../views/net/route.ts";
import { extentOf, type SceneItem } from "../../views/net/scene.ts";
import { THEMES } from "../../views/net/theme.ts";

/** A node's class: a ring around it, or `dim` to fade it. An arc takes the same colour. */
export type Mark = "selected" | "accent" | "ok" | "warning" | "error" | "dim";

interface Drawn {
  item: SceneItem;
  markup: string;
  mark?: string;
  /** The last call of `show` that had this item. */
  showing?: number;
  readonly body: SVGGElement;
  /** Apart from the body, so that labels lie above all arcs and a node's box is its shape's. */
  readonly labels: SVGGElement;
}

const BACKDROP_MARGIN = 40;

const create = <Tag extends "svg" | "g" | "rect">(tag: Tag) =>
  document.createElementNS("http://www.w3.org/2000/svg", tag);

/** The shape that takes the pointer and shows a mark; it is larger than what is drawn. */
function targetMarkup(item: SceneItem): string {
  if (item.type === "arc") return `<path class="target" d="${pathData(item.points, item.spline)}"/>`;
  if (item.type === "node") return shapeMarkup(item, -3.5, 'class="target"');
  return shapeMarkup(noteShape(item), -4, 'class="target"');
}

/** An SVG that shows scene items, and touches only the elements of those that change. */
export class Layer {
  readonly svg = create("svg");
  private readonly groups = { arc: create("g"), node: create("g"), note: create("g"), labels: create("g") };
  /**
   * Under a wheel or touch listener, Chromium unites the boxes of all shapes on every frame, in quadratic time.
   * It skips those inside the first, so this one covers them all. Group opacity would make it start afresh.
   */
  private readonly backdrop = create("rect");
  private readonly drawn = new Map<string, Drawn>();
  private readonly owners = new WeakMap<Element, Drawn>();
  private count = 0;
  private showings = 0;

  constructor(private readonly accessible: boolean) {
    this.backdrop.setAttribute("fill", "transparent");
    this.svg.append(this.backdrop, ...Object.values(this.groups));
    this.svg.setAttribute("role", "presentation");
    (accessible ? this.groups.labels : this.svg).setAttribute("aria-hidden", "true");
    this.groups.labels.classList.add("labels");
  }

  show(items: readonly SceneItem[], bounds = extentOf(items)): void {
    const { left, top, right, bottom } = grown(bounds, items.length > 0 ? BACKDROP_MARGIN : 0);
    for (const [name, value] of Object.entries({ x: left, y: top, width: right - left, height: bottom - top })) {
      this.backdrop.setAttribute(name, String(value));
    }
    const showing = ++this.showings;
    for (const item of items) {
      const known = this.drawn.get(item.key);
      const drawn = known ?? this.add(item);
      const unchanged = known && alike(known.item, item);
      drawn.item = item;
      drawn.showing = showing;
      if (unchanged) continue;
      const body = targetMarkup(item) + bodyMarkup(item, THEMES.inherit);
      const labels = labelsMarkup(item, THEMES.inherit);
      const markup = item.title + body + labels;
      if (markup === drawn.markup) continue;
      drawn.markup = markup;
      drawn.body.innerHTML = body;
      drawn.labels.innerHTML = labels;
      if (this.accessible) drawn.body.setAttribute("aria-label", item.title);
    }
    for (const [key, drawn] of this.drawn) {
      if (drawn.showing === showing) continue;
      drawn.body.remove();
      drawn.labels.remove();
      this.drawn.delete(key);
    }
  }

  private add(item: SceneItem): Drawn {
    const drawn = { item, markup: "", body: create("g"), labels: create("g") };
    if (this.accessible) {
      drawn.body.id = `item-${this.count++}`;
      drawn.body.setAttribute("role", "button");
    }
    this.groups[item.type].append(drawn.body);
    this.groups.labels.append(drawn.labels);
    this.owners.set(drawn.body, drawn).set(drawn.labels, drawn);
    this.drawn.set(item.key, drawn);
    return drawn;
  }

  mark(markOf: (key: string) => string | undefined): void {
    for (const [key, drawn] of this.drawn) {
      const mark = markOf(key) ?? "";
      if (mark === drawn.mark) continue;
      drawn.mark = mark;
      drawn.body.setAttribute("class", `${drawn.item.type} ${mark}`);
      drawn.labels.setAttribute("class", mark);
      if (this.accessible) drawn.body.ariaPressed = mark.includes("selected") ? "true" : null;
    }
  }

  item(key: string | undefined): SceneItem | undefined {
    return this.drawn.get(key ?? "")?.item;
  }

  idOf(key: string | undefined): string | undefined {
    return this.drawn.get(key ?? "")?.body.id;
  }

  /** The item that an element of the drawing belongs to. */
  ownerOf(element: Element | null): SceneItem | undefined {
    return element ? (this.owners.get(element)?.item ?? this.ownerOf(element.parentElement)) : undefined;
  }
}
