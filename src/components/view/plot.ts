import { css, html, nothing, type PropertyValues } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { ZoomOut } from "lucide";
import { InputError } from "../../engine/problem.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { type Chart, entryClass, type Projection, type Range, type Reading } from "../../views/plot/chart.ts";
import type { Drawing } from "../../views/plot/drawing.ts";
import { drawPlainChart } from "../../views/plot/plain-figure.ts";
import { runChart } from "../../views/plot/run-chart.ts";
import { within } from "../../views/plot/scale.ts";
import { isSweep, type Source } from "../../views/plot/source.ts";
import { withoutTex } from "../../views/plot/tex.ts";
import { PAGE_THEME } from "../../views/plot/theme.ts";
import { emit } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { controls } from "../styles/controls.ts";
import { type Drawn, Earlier } from "./earlier.ts";
import { overlay, overlayStyles, type Point, tooltip } from "./overlay.ts";
import { SpecElement } from "./spec-element.ts";

/** In pixels: a shorter drag is a click, and a flatter one zooms along X alone. */
const LEAST_DRAG = 6;
const LEAST_RISE = 24;
/** In milliseconds: how long systems wait for the second click of a double one. */
const DOUBLE_CLICK = 500;
/** Of a frame whose shape the page sets, in pixels. */
const HEIGHTS = { min: 170, max: 520 };
const KEY_STEPS = 50;
const ARROWS = new Map([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, -1]],
  ["ArrowDown", [0, 1]],
]);

type Zoom = Pick<ViewSpec, "x" | "y" | "y2">;

/** Everything but plain XY plots, loaded when first needed. */
let charts: typeof import("../../views/plot/view.ts") | undefined;

const isPlain = ({ viewer }: ViewSpec, sources: readonly Source[]) =>
  viewer === "xy" && sources.every((source) => !isSweep(source) && !source.table.steps?.length);

/** A zoom lasts while the axes mean the same. */
const axesKey = ({ viewer, xColumn, x, y, y2, sweep, histogram }: ViewSpec) =>
  JSON.stringify([viewer, xColumn, x, y, y2, sweep, histogram?.over]);

function spanOf(pixels: Range, { invert }: Projection) {
  const [min, max] = pixels.map(invert).sort((a, b) => a - b);
  return max - min > 1e-11 * Math.abs(max) ? { min, max } : undefined;
}

/** A figure that answers the pointer: values on hover, brush to zoom, a legend that switches curves off. */
@customElement("pb-plot")
export class Plot extends SpecElement {
  static override styles = [
    controls,
    overlayStyles,
    css`
      :host { position: relative; display: block; contain: inline-size; }
      .stage { position: relative; border-radius: var(--radius); touch-action: pan-y; -webkit-user-select: none; user-select: none; }
      .stage > svg { display: block; }
      .stage > svg:first-of-type { max-width: 100%; height: auto; contain: paint; }
      .stage.reading { cursor: crosshair; }
      .stage.adopting, [data-entry] { cursor: pointer; }
      .dimmed { opacity: 0.15; }
      .reset { position: absolute; top: 0; right: 0; }
      .empty { display: grid; min-height: 200px; place-content: center; overflow-wrap: anywhere; }
    `,
  ];

  /** A figure to show in the place of the sources. */
  @property({ attribute: false }) drawing?: Drawing;
  /** Legend entries that a click has switched off. */
  @state() switchedOff: ReadonlySet<string> = new Set();
  @state() private width = 0;
  @state() private zoom?: Zoom;
  @state() private pointer?: Point;
  @state() private anchor?: Point;
  /** The frame's height over its width, where the page sets `--plot-shape`. */
  @state() private shape = 0;
  @state() private redraws = 0;
  private drawn?: Drawn;
  private readonly earlier = new Earlier(
    this,
    () => this.drawn,
    () => this.redraws++,
  );
  private message = "";
  /** What was under a press that did not move. */
  private pressed?: Reading;
  private adopting?: ReturnType<typeof setTimeout>;
  private readonly measure = () => {
    this.width = this.clientWidth;
    this.shape = Number(getComputedStyle(this).getPropertyValue("--plot-shape")) || 0;
  };
  private readonly remeasure = () => requestAnimationFrame(this.measure);
  private readonly observer = new ResizeObserver(this.remeasure);

  get legend(): Chart["legend"] {
    return this.drawn?.chart.legend;
  }

  /** The spec with the zoom applied. */
  get shownSpec(): ViewSpec {
    const { spec, zoom } = this;
    return zoom
      ? { ...spec, x: { ...spec.x, ...zoom.x }, y: { ...spec.y, ...zoom.y }, y2: { ...spec.y2, ...zoom.y2 } }
      : spec;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.observer.observe(this);
    addEventListener("resize", this.remeasure);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.observer.disconnect();
    removeEventListener("resize", this.remeasure);
    clearTimeout(this.adopting);
  }

  protected override async scheduleUpdate(): Promise<void> {
    // A new plot comes with its cell's controls, and both in one task would stall the page.
    if (!this.hasUpdated) await new Promise((resolve) => setTimeout(resolve));
    if (this.drawing || !isPlain(this.spec, this.sources)) charts ??= await import("../../views/plot/view.ts");
    await super.scheduleUpdate();
  }

  protected override willUpdate(changed: PropertyValues): void {
    const before = changed.get("spec") as ViewSpec | undefined;
    if (before && axesKey(before) !== axesKey(this.spec)) this.zoom = undefined;
    if (before && (before.viewer !== this.spec.viewer || this.spec.legend === "none")) this.switchedOff = new Set();
    if (this.width === 0) this.measure();
    const isRearranged = ["zoom", "switchedOff"].some((name) => changed.has(name));
    // A cell's own drawing comes with a new spec each time.
    if (isRearranged || (before && !this.drawing)) this.earlier.end();
    const isDue = ["spec", "sources", "drawing", "width", "shape", "redraws"].some((name) => changed.has(name));
    if (this.width > 0 && (isRearranged || isDue)) this.draw();
  }

  private draw(): void {
    const spec = this.earlier.held(this.shownSpec);
    const width = Math.max(260, this.width);
    const height = this.shape
      ? Math.round(Math.min(HEIGHTS.max, Math.max(HEIGHTS.min, this.shape * width)))
      : undefined;
    const options = { document, width, theme: PAGE_THEME, hidden: this.switchedOff, fit: { height } };
    try {
      const chart = this.drawing?.chart(spec, options) ?? (charts?.chartOf ?? runChart)(spec, this.sources, options);
      this.drawn = { chart, figure: (charts?.drawChart ?? drawPlainChart)(chart, spec, options) };
      this.earlier.drawInto(this.drawn.figure);
      emit(this, "plot-drawn");
      const names = chart.legend
        ?.slice(0, 10)
        .map(({ name, label }) => label ?? name)
        .join(", ");
      const subject = `${chart.ramp?.scale.label ?? (names || chart.y.label)} against ${chart.x.label}`;
      // Plot labels its groups with the kind of their marks, which tells a listener nothing.
      for (const part of this.drawn.figure.svg.children) part.setAttribute("aria-hidden", "true");
      this.drawn.figure.svg.setAttribute("role", "img");
      this.drawn.figure.svg.setAttribute(
        "aria-label",
        withoutTex([spec.title, subject, chart.notes.join(" ")].filter(Boolean).join(". ")),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.drawn = undefined;
      this.message = error.message;
    }
  }

  private get reading(): Reading | undefined {
    if (!this.drawn || !this.pointer || this.brush) return undefined;
    return this.drawn.chart.read(this.pointer.x, this.pointer.y, this.drawn.figure.frame);
  }

  private get brush(): { x: Range; y: Range; tall: boolean } | undefined {
    const { anchor, pointer, drawn } = this;
    if (!anchor || !pointer || !drawn || drawn.chart.fixed || drawn.chart.x.categories) return undefined;
    if (Math.abs(pointer.x - anchor.x) < LEAST_DRAG) return undefined;
    const { top, bottom } = drawn.figure.frame;
    const tall = Math.abs(pointer.y - anchor.y) >= LEAST_RISE && !drawn.chart.y.categories;
    return { x: [anchor.x, pointer.x], y: tall ? [anchor.y, pointer.y] : [top, bottom], tall };
  }

  private moveTo(x: number, y: number, hold: boolean): void {
    if (!this.drawn) return;
    const { left, right, top, bottom } = this.drawn.figure.frame;
    const near = within(x, [left - 8, right + 8]) && within(y, [top - 6, bottom + 8]);
    this.pointer =
      near || hold ? { x: Math.min(right, Math.max(left, x)), y: Math.min(bottom, Math.max(top, y)) } : undefined;
  }

  private entryAt({ target }: Event): number | undefined {
    const index = (target as Element).closest("[data-entry]")?.getAttribute("data-entry");
    return index ? Number(index) : undefined;
  }

  private highlight(entry?: number): void {
    const absent = entry === undefined || this.drawn?.chart.legend?.[entry].hidden;
    for (const mark of this.renderRoot.querySelectorAll('[class*="entry-"]')) {
      mark.classList.toggle("dimmed", !absent && !mark.classList.contains(entryClass(entry)));
    }
  }

  private onMove(event: PointerEvent): void {
    const { left, top } = this.getBoundingClientRect();
    const entry = this.anchor ? undefined : this.entryAt(event);
    this.highlight(entry);
    if (entry === undefined) this.moveTo(event.clientX - left, event.clientY - top, this.anchor !== undefined);
    else this.pointer = undefined;
  }

  private onDown(event: PointerEvent): void {
    clearTimeout(this.adopting);
    this.pressed = undefined;
    if (event.button !== 0) return;
    const name = this.drawn?.chart.legend?.[this.entryAt(event) ?? -1]?.name;
    if (name !== undefined) {
      const off = new Set(this.switchedOff);
      if (!off.delete(name)) off.add(name);
      this.switchedOff = off;
    }
    this.onMove(event);
    this.anchor = this.pointer;
    if (this.anchor) (event.currentTarget as Element).setPointerCapture(event.pointerId);
  }

  private onUp(): void {
    const { brush, drawn, anchor, pointer } = this;
    this.anchor = undefined;
    if (brush && drawn) {
      const { frame } = drawn.figure;
      const x = spanOf(brush.x, frame.x);
      const [y, y2] = [frame.y, frame.y2].map((side) => (side && brush.tall ? spanOf(brush.y, side) : undefined));
      if (x) this.zoom = { x, y, y2 };
    } else if (anchor && pointer && Math.hypot(anchor.x - pointer.x, anchor.y - pointer.y) < LEAST_DRAG)
      this.pressed = this.reading;
  }

  /** In a zoom, a click may be the first half of the double click that leaves it. */
  private onClick({ detail }: MouseEvent): void {
    const { pressed } = this;
    if (detail !== 1) return;
    if (this.zoom) this.adopting = setTimeout(() => this.adopt(pressed), DOUBLE_CLICK);
    else this.adopt(pressed);
  }

  private onLeave(event: Event): void {
    // A finger leaves as it lifts, and would take its reading with it.
    if (event.type === "pointerleave" && (event as PointerEvent).pointerType === "touch") return;
    this.pointer = this.anchor = undefined;
    this.highlight();
  }

  private onKey(event: KeyboardEvent): void {
    const [dx, dy] = ARROWS.get(event.key) ?? [];
    if (event.key === "Enter") this.adopt(this.reading);
    if (event.key === "Escape") this.zoom = this.pointer = this.anchor = undefined;
    if (dx === undefined || !this.drawn || event.altKey) return;
    event.preventDefault();
    const { left, right, top, bottom } = this.drawn.figure.frame;
    const { x, y } = this.pointer ?? { x: (left + right) / 2, y: (top + bottom) / 2 };
    this.moveTo(x + (dx * (right - left)) / KEY_STEPS, y + (2 * dy * (bottom - top)) / KEY_STEPS, true);
  }

  private adopt(reading?: Reading): void {
    if (reading?.values) emit(this, "adopt-values", { values: reading.values });
  }

  protected override render() {
    const { drawn, reading, pointer } = this;
    const reset = this.zoom
      ? html`<button class="reset" @click=${() => (this.zoom = undefined)}>${icon(ZoomOut)}Reset zoom</button>`
      : nothing;
    if (!drawn) return html`<p class="empty">${this.message}</p>${reset}`;
    return html`<div
        class="stage ${reading?.values ? "adopting" : pointer ? "reading" : ""}"
        tabindex="0"
        role="application"
        aria-label="Plot. The arrow keys read values."
        @pointermove=${this.onMove}
        @pointerdown=${this.onDown}
        @pointerup=${this.onUp}
        @pointerleave=${this.onLeave}
        @pointercancel=${this.onLeave}
        @blur=${this.onLeave}
        @click=${this.onClick}
        @dblclick=${() => (this.zoom = undefined)}
        @keydown=${this.onKey}
      >
        ${drawn.figure.svg}${overlay(drawn.figure, reading, this.brush, drawn.chart.ramp !== undefined)}
        <div aria-live="polite">${reading && pointer ? tooltip(drawn.figure, reading, pointer) : nothing}</div>
      </div>
      ${reset}`;
  }
}
