import { css, html, LitElement, type PropertyValues, svg } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import type { StateGraph } from "../../engine/analysis/reachability.ts";
import { emit } from "../controls/events.ts";
import { type Camera, fitted, panned, type Size, ZOOM_KEYS, zoomed } from "../net/camera.ts";
import { ARROWS } from "../net/navigate.ts";
import { Pointers } from "../net/pointers.ts";
import { canvasStyles } from "../net/styles.ts";
import { zoomButtons } from "../net/zoom-buttons.ts";
import { controls } from "../styles/controls.ts";
import { type DrawnGraph, drawStates, LINE_HEIGHT } from "./state-layout.ts";

const PAN_STEP = 60;

/** A reachability graph that pans and zooms as a net does. A click on a state emits `state-click` with its number. */
@customElement("pb-state-graph")
export class StateGraphView extends LitElement {
  static override styles = [
    controls,
    canvasStyles,
    css`
      .viewport > svg { width: 100%; height: 100%; font-size: 10px; text-anchor: middle; dominant-baseline: central; }
      text { fill: var(--text); }
      text.name { fill: var(--muted); stroke: var(--surface); stroke-width: 4; paint-order: stroke; }
      .viewport path { fill: none; stroke: var(--muted); }
      polygon { fill: var(--muted); }
      [data-state] { cursor: pointer; }
      [data-state] rect { fill: var(--sunken); stroke: var(--border-strong); }
      .initial rect { fill: var(--accent-soft); stroke: var(--accent); }
      .dead rect { fill: var(--error-soft); stroke: var(--error); }
      .chosen rect { stroke: var(--text); stroke-width: 2; }
    `,
  ];

  @property({ attribute: false }) graph!: StateGraph;
  @property({ attribute: false }) places: readonly string[] = [];
  @property({ attribute: false }) chosen?: number;
  @state() private size: Size = { width: 0, height: 0 };
  /** Until the user moves the view, it is fitted. */
  @state() private moved?: Camera;
  @query(".viewport") private viewport!: HTMLElement;
  readonly capturing = false;
  private drawn!: DrawnGraph;
  private readonly resizes = new ResizeObserver(([{ contentRect }]) => {
    this.size = { width: contentRect.width, height: contentRect.height };
  });

  get camera(): Camera {
    return this.moved ?? fitted({ left: 0, top: 0, right: this.drawn.width, bottom: this.drawn.height }, this.size);
  }

  set camera(camera: Camera) {
    this.moved = camera;
  }

  fit(): void {
    this.moved = undefined;
  }

  zoomBy(factor: number): void {
    this.camera = zoomed(this.camera, factor, { x: this.size.width / 2, y: this.size.height / 2 });
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
  }

  protected override willUpdate(changed: PropertyValues): void {
    // A slider on a rate finds the same graph again.
    if (
      this.drawn &&
      JSON.stringify([changed.get("graph") ?? this.graph, changed.get("places") ?? this.places]) ===
        JSON.stringify([this.graph, this.places])
    )
      return;
    this.drawn = drawStates(this.graph, this.places);
    this.fit();
  }

  protected override firstUpdated(): void {
    new Pointers({
      element: this.viewport,
      view: this,
      hitOf: (target) => ({ handle: target.closest<SVGElement>("[data-state]")?.dataset.state }),
      begin: ({ handle }) => ({ click: () => handle && emit(this, "state-click", Number(handle)) }),
      hover() {},
    });
  }

  private keyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [factor, heading] = [ZOOM_KEYS.get(event.key), ARROWS.get(event.key)];
    if (factor) this.zoomBy(factor);
    else if (heading) this.camera = panned(this.camera, -PAN_STEP * heading.x, -PAN_STEP * heading.y);
    else if (event.key === "0") this.fit();
    else return;
    event.preventDefault();
  }

  protected override render() {
    const { edges, states } = this.drawn;
    const { x, y, zoom } = this.camera;
    const boxes = states.map(
      ({ x, y, width, height, lines, dead }, state) =>
        svg`<g data-state=${state} class="${dead ? "dead" : state === 0 ? "initial" : ""} ${state === this.chosen ? "chosen" : ""}">
          <rect x=${x - width / 2} y=${y - height / 2} width=${width} height=${height} rx="11" />
          ${lines.map((line, k) => svg`<text x=${x} y=${y + (k - (lines.length - 1) / 2) * LINE_HEIGHT}>${line}</text>`)}
        </g>`,
    );
    return html`<div class="viewport" role="application" aria-label="Drawing" aria-description="Arrow keys pan, and + and − zoom." tabindex="0" @keydown=${this.keyDown}>
        <svg role="img" aria-label="Reachability graph">
          <marker id="head" viewBox="0 -3 7 6" refX="7" markerWidth="7" markerHeight="6" orient="auto"><polygon points="0,-3 7,0 0,3" /></marker>
          <g transform="translate(${x} ${y}) scale(${zoom})">
            ${edges.map(({ path }) => svg`<path d=${path} marker-end="url(#head)" />`)}
            ${edges.map(({ x, y, label }) => svg`<text class="name" x=${x} y=${y}>${label}</text>`)}
            ${boxes}
          </g>
        </svg>
      </div>
      ${zoomButtons(this)}`;
  }
}
