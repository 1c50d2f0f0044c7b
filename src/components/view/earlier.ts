import type { ReactiveController, ReactiveControllerHost } from "lit";
import type { ViewSpec } from "../../engine/spec/view.ts";
import type { Chart, Scale } from "../../views/plot/chart.ts";
import type { Figure } from "../../views/plot/plain-figure.ts";
import { append, FRAME_CLIP } from "../../views/plot/svg.ts";

export interface Drawn {
  readonly chart: Chart;
  readonly figure: Figure;
}

/** In milliseconds: how long after the last key, or the pointer's release, a slider counts as moving. */
const LINGER = 1500;
const OPACITY = 0.3;
const LINES = '[aria-label="line"]';

const isSliding = (event: Event) =>
  (event.composedPath()[0] as HTMLInputElement).type === "range" &&
  event.composedPath().some((target) => (target as Element).localName === "pb-slider");

/** What a plot showed before a slider began to move. Its axes hold and its lines stay, so that the change can be seen. */
export class Earlier implements ReactiveController {
  private before?: Drawn;
  private lines?: Element[];
  private isPressed = false;
  private timer?: ReturnType<typeof setTimeout>;
  private listening?: AbortController;

  constructor(
    host: ReactiveControllerHost,
    private readonly present: () => Drawn | undefined,
    private readonly redraw: () => void,
  ) {
    host.addController(this);
  }

  hostConnected(): void {
    this.listening = new AbortController();
    const options = { capture: true, signal: this.listening.signal };
    for (const type of ["input", "pointerdown", "pointerup", "pointercancel"])
      document.addEventListener(type, this, options);
  }

  hostDisconnected(): void {
    this.listening?.abort();
    this.end();
  }

  handleEvent(event: Event): void {
    const isInput = event.type === "input";
    if (!isInput) this.isPressed = event.type === "pointerdown";
    if (isInput && isSliding(event)) this.before ??= this.present();
    // A new drag is compared with where the last one ended.
    else if (isInput || (this.isPressed && isSliding(event))) this.end();
    clearTimeout(this.timer);
    if (this.before && !this.isPressed) this.timer = setTimeout(() => this.end(), LINGER);
  }

  end(): void {
    const hasShown = this.lines !== undefined;
    this.before = this.lines = undefined;
    if (hasShown) this.redraw();
  }

  /** The view with the axes where they were. */
  held(spec: ViewSpec): ViewSpec {
    if (!this.before) return spec;
    const { chart, figure } = this.before;
    this.lines ??= [...figure.svg.querySelectorAll(LINES)].map((line) => line.cloneNode(true) as Element);
    const hold = (axis: "x" | "y" | "y2" | "z", scale?: Scale) =>
      scale && !scale.categories && { [axis]: { ...spec[axis], min: scale.domain[0], max: scale.domain[1] } };
    if (this.lines.length === 0) return { ...spec, ...hold("z", chart.ramp?.scale) };
    return { ...spec, ...hold("x", chart.x), ...hold("y", chart.y), ...hold("y2", chart.y2) };
  }

  /** Puts the earlier lines behind a new figure's, stretched if the frame has moved. */
  drawInto({ svg, frame }: Figure): void {
    if (!this.before || !this.lines?.length) return;
    const { left, right, top, bottom, x, y } = this.before.figure.frame;
    const [x0, x1] = [left, right].map((pixel) => frame.x(x.invert(pixel)));
    const [y0, y1] = [top, bottom].map((pixel) => frame.y(y.invert(pixel)));
    const stretch = `scale(${(x1 - x0) / (right - left)},${(y1 - y0) / (bottom - top)})`;
    const clipped = append(svg, "g", { "aria-label": "earlier", "clip-path": `url(#${FRAME_CLIP})`, opacity: OPACITY });
    append(clipped, "g", { transform: `translate(${x0},${y0}) ${stretch} translate(${-left},${-top})` }).append(
      ...this.lines,
    );
    for (const line of this.lines) for (const name of ["aria-label", "class", "clip-path"]) line.removeAttribute(name);
    svg.querySelector(LINES)?.before(clipped);
  }
}
