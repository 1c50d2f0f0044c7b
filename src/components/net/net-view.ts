import { css, html, LitElement, nothing, type PropertyValues, type SVGTemplateResult } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { isNode, keyOf, type Page, pathTo } from "../../engine/edit/element.ts";
import type { Net } from "../../engine/net/net.ts";
import { union } from "../../views/net/geometry.ts";
import { type Scene, SceneBuilder, type SceneItem } from "../../views/net/scene.ts";
import { emit } from "../controls/events.ts";
import { controls } from "../styles/controls.ts";
import { breadcrumb, breadcrumbStyles } from "./breadcrumb.ts";
import { LaidOut } from "./laid-out.ts";
import type { Mark } from "./layer.ts";
import type { NetCanvas } from "./net-canvas.ts";
import "./net-canvas.ts";

/**
 * A net to look at: laid out if need be, with coarse nodes that open on a click. Places and transitions are
 * known by name. `node-click` has `{type, name}` as its detail, for a click, a tap or Enter.
 */
@customElement("pb-net-view")
export class NetView extends LitElement {
  static override styles = [
    controls,
    breadcrumbStyles,
    css`
      :host { display: block; position: relative; height: 360px; }
      pb-net-canvas { height: 100%; }
    `,
  ];

  @property({ attribute: false }) net?: Net;
  /** Shown instead of the initial marking. */
  @property({ attribute: false }) marking?: ReadonlyMap<string, number | string>;
  /** How full to draw each place, from 0 to 1. */
  @property({ attribute: false }) levels?: ReadonlyMap<string, number>;
  /** A coarse node takes a mark of what it holds, and an arc is dimmed with either end. */
  @property({ attribute: false }) highlights: ReadonlyMap<string, Mark> = new Map();
  /** Draws above the net, in the scene's units. */
  @property({ attribute: false }) overlay?: (scene: Scene) => SVGTemplateResult | undefined;
  @property() label = "Net drawing";
  @state() private page: Page;
  @query("pb-net-canvas") private canvas?: NetCanvas;

  private readonly laidOut = new LaidOut(this);
  private readonly scenes = new SceneBuilder();
  private drawn?: Net;
  private scene?: Scene;

  protected override willUpdate(changed: PropertyValues): void {
    const net = this.laidOut.of(this.net);
    if (net && (net !== this.drawn || ["marking", "levels", "page"].some((name) => changed.has(name)))) {
      this.page = pathTo(net, this.page).at(-1);
      const scene = this.scenes.build(net, { page: this.page, marking: this.marking, levels: this.levels });
      // The view is fitted to the bounds, and must not tremble as a marking's label comes and goes.
      const earlier = this.scene && net === this.drawn && !changed.has("page") ? [this.scene.bounds] : [];
      this.scene = { ...scene, bounds: union([scene.bounds, ...earlier]) };
    }
    this.drawn = net;
  }

  private marks(net: Net, scene: Scene): Map<string, Mark> {
    const marks = new Map<string, Mark>();
    for (const { name, graphics = [] } of net.subnets ? [...net.places, ...net.transitions] : []) {
      const mark = this.highlights.get(name);
      if (!mark || mark === "dim") continue;
      for (const id of graphics.flatMap(({ page }) => pathTo(net, page)))
        marks.set(keyOf({ type: "subnet", id }), mark);
    }
    for (const { key, element } of scene.nodes) {
      const mark = isNode(element) && this.highlights.get(element.name);
      if (mark) marks.set(key, mark);
    }
    for (const { key, arc } of scene.arcs) {
      if ([arc.place, arc.transition].some((name) => this.highlights.get(name) === "dim")) marks.set(key, "dim");
    }
    return marks;
  }

  private open(page: Page): void {
    this.page = page;
    this.canvas?.fit();
  }

  private clicked({ detail }: CustomEvent<SceneItem | null>): void {
    const element = detail?.element;
    if (element?.type === "subnet") this.open(element.id);
    else if (element && isNode(element)) emit(this, "node-click", { type: element.type, name: element.name });
  }

  protected override render() {
    const { drawn, scene } = this;
    if (!drawn || !scene) return this.net ? html`<p class="empty">Laying out the net…</p>` : nothing;
    return html`<pb-net-canvas
        .label=${this.label}
        .scene=${scene}
        .marks=${this.marks(drawn, scene)}
        .overlay=${this.overlay?.(scene)}
        @item-click=${this.clicked}
      ></pb-net-canvas>
      ${breadcrumb(drawn, this.page, (page) => this.open(page))}`;
  }
}
