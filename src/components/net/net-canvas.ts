import { html, LitElement, nothing, type PropertyValues, render, type SVGTemplateResult } from "lit";
import { customElement, property, query } from "lit/decorators.js";
import type { Point } from "../../engine/net/graphics.ts";
import type { SceneLabel } from "../../views/net/labels.ts";
import { itemsOf, type Scene, type SceneItem } from "../../views/net/scene.ts";
import { emit } from "../controls/events.ts";
import { controls } from "../styles/controls.ts";
import { type Camera, centredOn, fitted, HOME, type Size, showing, toNet, ZOOM_KEYS, zoomed } from "./camera.ts";
import { Layer, type Mark } from "./layer.ts";
import { destination, positionOf } from "./navigate.ts";
import { type Gesture, type Pointer, Pointers, type Press } from "./pointers.ts";
import { printable } from "./print.ts";
import { canvasStyles } from "./styles.ts";
import { zoomButtons } from "./zoom-buttons.ts";

/** Below this zoom, labels could not be read. */
const LEGIBLE_ZOOM = 0.3;

/** Whole pixels keep a composited sheet sharp. */
const translation = (x: number, y: number) => `translate(${Math.round(x)}px, ${Math.round(y)}px)`;

/**
 * Shows a scene, with panning, zooming and a keyboard cursor. Events, with the `SceneItem` as detail:
 * `item-click` (pointer or Enter; no detail for the background) and `item-focus` (the cursor moved).
 */
@customElement("pb-net-canvas")
export class NetCanvas extends LitElement {
  static override styles = [controls, canvasStyles];

  @property({ attribute: false }) scene?: Scene;
  /** By item key. */
  @property({ attribute: false }) marks: ReadonlyMap<string, Mark> = new Map();
  /** The key of the item that the keyboard is at. */
  @property({ attribute: false }) cursor?: string;
  /** Drawn above the net, in its units. */
  @property({ attribute: false }) overlay?: SVGTemplateResult;
  /** The wheel pans the net instead of scrolling the page. */
  @property({ type: Boolean }) capturing = false;
  @property() label = "Net canvas";
  /** Takes over presses. Without it they pan, or click. */
  @property({ attribute: false }) gestures?: (press: Press) => Gesture;
  @property({ attribute: false }) onHover?: (pointer: Pointer | undefined) => void;
  @query(".viewport") private viewport!: HTMLElement;
  @query(".overlay") private overlayRoot!: SVGSVGElement;

  private readonly still = new Layer(true);
  private readonly carried = new Layer(false);
  private readonly redrawn = new Layer(false);
  private lifted = new Set<string>();
  private view = HOME;
  private size: Size = { width: 0, height: 0 };
  /** The net is kept fitted to the canvas until the user takes over. */
  private fitting = true;
  private pointers?: Pointers;
  private readonly resizes = new ResizeObserver(([{ contentRect }]) => this.resized(contentRect));

  get camera(): Camera {
    return this.view;
  }

  set camera(camera: Camera) {
    this.fitting = false;
    this.look(camera);
  }

  /** The point of the net in the middle of the canvas. */
  get middle(): Point {
    return toNet(this.view, { x: this.size.width / 2, y: this.size.height / 2 });
  }

  /** Where in the net a mouse event is, and on what. */
  hit(event: MouseEvent): Point & { readonly item?: SceneItem } {
    const { left, top } = this.getBoundingClientRect();
    const at = toNet(this.view, { x: event.clientX - left, y: event.clientY - top });
    return { ...at, item: this.still.ownerOf(event.composedPath()[0] as Element) };
  }

  override focus(): void {
    this.viewport?.focus({ preventScroll: true });
  }

  fit(): void {
    this.fitting = true;
    if (this.scene && this.size.width > 0) this.look(fitted(this.scene.bounds, this.size));
  }

  /** Stops refitting, so that an edit does not move the view. */
  hold(): void {
    this.fitting = false;
  }

  zoomBy(factor: number): void {
    this.camera = zoomed(this.view, factor, { x: this.size.width / 2, y: this.size.height / 2 });
  }

  /** Brings a point into view, close enough to read if `legibly`. */
  reveal(point: Point, legibly = false): void {
    if (this.size.width === 0) this.resized(this.getBoundingClientRect());
    this.camera =
      legibly && this.view.zoom < 0.7 ? centredOn(point, 1, this.size) : showing(this.view, point, this.size);
  }

  /** For a drag: takes items off the drawing, of which `carried` then follow `drag` unchanged. No items end it. */
  lift(carried: readonly SceneItem[] = [], redrawn: readonly SceneItem[] = []): void {
    this.lifted = new Set([...carried, ...redrawn].map(({ key }) => key));
    this.carried.show(carried);
    this.drag({ x: 0, y: 0 }, redrawn);
    this.applyMarks();
  }

  drag(offset: Point, redrawn: readonly SceneItem[]): void {
    const sheet = this.carried.svg.parentElement;
    if (sheet) sheet.style.transform = translation(offset.x * this.view.zoom, offset.y * this.view.zoom);
    this.redrawn.show(redrawn);
    this.redrawn.mark((key) => this.marks.get(key));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
    printable.set(this, () => this.scene && { svg: this.still.svg, bounds: this.scene.bounds });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
    printable.delete(this);
  }

  private resized({ width, height }: Size): void {
    if (width === 0) return;
    this.size = { width, height };
    if (this.fitting) this.fit();
  }

  private look(camera: Camera): void {
    const rescaled = camera.zoom !== this.view.zoom || !this.still.svg.style.transform;
    this.view = camera;
    const world = this.still.svg.parentElement;
    if (!world) return;
    world.style.transform = translation(camera.x, camera.y);
    if (!rescaled) return;
    world.classList.toggle("distant", camera.zoom * (this.scene?.nodes[0]?.scale ?? 1) < LEGIBLE_ZOOM);
    for (const svg of world.querySelectorAll("svg")) svg.style.transform = `scale(${camera.zoom})`;
    emit(this, "zoom-change", camera.zoom);
  }

  private applyMarks(): void {
    this.carried.mark((key) => this.marks.get(key));
    this.still.mark((key) =>
      this.lifted.has(key) ? "lifted" : `${this.marks.get(key) ?? ""}${key === this.cursor ? " cursor" : ""}`,
    );
    const id = this.still.idOf(this.cursor);
    if (id) this.viewport.setAttribute("aria-activedescendant", id);
    else this.viewport.removeAttribute("aria-activedescendant");
  }

  protected override firstUpdated(): void {
    this.look(this.view);
    this.pointers = new Pointers({
      element: this.viewport,
      view: this,
      hitOf: (target) => ({
        item: this.still.ownerOf(target),
        label: target.closest<SVGElement>("[data-label]")?.dataset.label as SceneLabel["role"] | undefined,
        handle: target.closest<SVGElement>("[data-handle]")?.dataset.handle,
      }),
      begin: (press) => this.gestures?.(press) ?? { click: () => this.activate(press.item) },
      hover: (pointer) => this.onHover?.(pointer),
    });
  }

  private activate(item: SceneItem | undefined): void {
    this.cursor = item?.key;
    emit(this, "item-click", item);
  }

  protected override updated(changed: PropertyValues<this>): void {
    if (changed.has("scene")) {
      // Fitting comes first, so that the labels of a distant net are never laid out.
      if (this.size.width === 0) this.resized(this.getBoundingClientRect());
      if (this.fitting) this.fit();
      this.still.show(this.scene ? itemsOf(this.scene) : [], this.scene?.bounds);
    }
    if (changed.has("scene") || changed.has("marks") || changed.has("cursor")) this.applyMarks();
    if (changed.has("overlay")) render(this.overlay ?? nothing, this.overlayRoot);
  }

  /** Runs after the listeners that a host has put on this element for the capture phase, which may prevent it. */
  private keyDown(event: KeyboardEvent): void {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || !this.scene) return;
    const current = this.still.item(this.cursor);
    const next = destination(this.scene, current, event);
    const factor = ZOOM_KEYS.get(event.key);
    if (next) {
      this.cursor = next.key;
      this.reveal(positionOf(next));
      emit(this, "item-focus", next);
    } else if (factor) this.zoomBy(factor);
    else if (event.key === "0") this.fit();
    else if (event.key === "Enter" && current) this.activate(current);
    else if (event.key === " ") this.setPanning(true);
    else return;
    event.preventDefault();
  }

  private setPanning(panning: boolean): void {
    if (this.pointers) this.pointers.panning = panning;
  }

  /** Abandons the drag under way, and tells whether there was one. */
  cancelGesture(): boolean {
    return this.pointers?.cancel() ?? false;
  }

  protected override render() {
    return html`<div
        class="viewport"
        role="application"
        aria-label=${this.label}
        aria-description="Arrow keys go from node to node, and N through nodes and arcs."
        tabindex="0"
        @keydown=${this.keyDown}
        @keyup=${(event: KeyboardEvent) => event.key === " " && this.setPanning(false)}
        @blur=${() => this.setPanning(false)}
      >
        <div class="sheet">
          ${this.still.svg}
          <div class="sheet">${this.redrawn.svg}</div>
          <div class="sheet">${this.carried.svg}</div>
          <div class="sheet"><svg class="overlay" aria-hidden="true"></svg></div>
        </div>
      </div>
      ${zoomButtons(this)}`;
  }
}
