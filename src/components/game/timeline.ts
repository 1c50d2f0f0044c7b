import { scaleLinear } from "d3-scale";
import { css, html, LitElement, nothing, type PropertyValues, svg } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { brief, timeText } from "../../engine/game/numbers.ts";
import type { Frame, Playthrough } from "../../engine/game/playthrough.ts";
import { PAGE_THEME } from "../../views/plot/theme.ts";
import { emit, textOf } from "../controls/events.ts";
import { controls } from "../styles/controls.ts";
import { byDrawnName, sumAt } from "./stage.ts";

const MOST_OFFERED = 24;
const SHOWN_AT_FIRST = 10;
/** The plot is drawn in a square of this size, and stretched. */
const SIZE = 1000;

interface Curve {
  readonly name: string;
  readonly places: readonly number[];
  readonly colour: string;
}

/** Curves that are only ever 0 or 1 would hide each other, so they get a lane each. */
function verticalAxis(heights: readonly (readonly number[])[]) {
  const finite = heights.flat().filter(Number.isFinite);
  if (heights.length > 1 && finite.every((height) => height === 0 || height === 1)) {
    const y = (height: number, curve: number) => (SIZE * (curve + 0.8 - 0.65 * height)) / heights.length;
    return { y, levels: heights.map((_, curve) => ({ top: y(0, curve), label: "0" })) };
  }
  const [low, high] = [Math.min, Math.max].map((pick) => finite.reduce((found, each) => pick(found, each), 0));
  const scale = scaleLinear([low < -0.01 * high ? low : 0, high || 1], [SIZE, 0]);
  const ticks = scale.ticks(3).filter((level) => Number.isInteger(level) || !finite.every(Number.isInteger));
  const label = (level: number) => (Math.abs(level) >= 1e4 ? scale.tickFormat(3, "~s")(level) : brief(level));
  return {
    y: (height: number) => scale(height),
    levels: ticks.map((level) => ({ top: scale(level), label: label(level) })),
  };
}

/** The places over time, with a cursor to drag. It emits `seek` with a time. */
@customElement("pb-game-timeline")
export class Timeline extends LitElement {
  static override styles = [
    controls,
    css`
      :host { display: flex; flex-direction: column; gap: var(--space-2); }
      .legend { gap: 0 2px; max-height: 52px; margin-left: -6px; overflow-y: auto; }
      .legend button, .legend button[aria-pressed] { min-height: 24px; padding: 0 6px; border: 0; background: none; color: var(--text); font-size: var(--text-xs); font-weight: 400; }
      .legend button[aria-pressed="false"] { color: var(--muted); }
      .legend button::before { content: ""; width: 9px; height: 9px; border: 1.5px solid var(--colour); border-radius: 50%; }
      .legend button[aria-pressed="true"]::before { background: var(--colour); }
      .legend b { min-width: 2ch; font-weight: 600; text-align: left; font-variant-numeric: tabular-nums; }
      .plot { position: relative; flex: 1; min-height: 100px; margin: 6px 10px 26px 36px; border-bottom: 1px solid var(--border-strong); }
      svg, input { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; overflow: visible; }
      path { fill: none; stroke-width: 1.6; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
      .future { opacity: 0.3; }
      .grid { stroke: var(--border); stroke-width: 1; }
      .ticks { stroke: var(--muted); stroke-width: 1; }
      .label { position: absolute; color: var(--muted); font-size: 11px; line-height: 1; white-space: nowrap; }
      .label.x { top: calc(100% + 11px); translate: -50% 0; }
      .label.y { right: calc(100% + 8px); translate: 0 -50%; }
      .cursor { position: absolute; top: -4px; bottom: 0; border-left: 1.5px solid var(--text); translate: -50% 0; }
      .cursor::after { content: ""; position: absolute; bottom: -6px; left: -6.5px; width: 11px; height: 11px; border-radius: 50%; background: var(--text); }
      input { left: -8px; width: calc(100% + 16px); height: calc(100% + 12px); max-width: none; opacity: 0; cursor: ew-resize; touch-action: pan-y; }
      input:focus-visible + .cursor::after { outline: 2px solid var(--accent); outline-offset: 2px; }
      input + .cursor { pointer-events: none; }
    `,
  ];

  @property({ attribute: false }) playthrough!: Playthrough;
  @property({ attribute: false }) frame!: Frame;
  @property({ type: Number }) end = 1;
  /** The curves whose visibility the user has reversed. */
  @state() private toggled: ReadonlySet<string> = new Set();
  private curves: readonly Curve[] = [];
  private drawing?: { readonly behind: unknown; readonly lines: unknown };

  private isShown(curve: Curve): boolean {
    return this.curves.indexOf(curve) < SHOWN_AT_FIRST !== this.toggled.has(curve.name);
  }

  private toggle({ name }: Curve): void {
    const toggled = new Set(this.toggled);
    if (!toggled.delete(name)) toggled.add(name);
    this.toggled = toggled;
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (!["playthrough", "toggled", "end"].some((name) => changed.has(name))) return;
    const { places } = this.playthrough.board;
    const isContinuous = (own: readonly number[]) => Number(places[own[0]].kind === "continuous");
    const groups = [...byDrawnName(places)].sort(([, a], [, b]) => isContinuous(b) - isContinuous(a));
    let room = MOST_OFFERED - groups.length;
    this.curves = groups
      .flatMap(([name, own]): [string, number[]][] => {
        // A coloured place whose instances have no room is one curve: its total.
        if (own.length - 1 > room) return [[name, own]];
        room -= own.length - 1;
        return own.map((place) => [places[place].name, [place]]);
      })
      .slice(0, MOST_OFFERED)
      .map(([name, own], k) => ({ name, places: own, colour: PAGE_THEME.series(k) }));
    this.drawing = this.draw(this.curves.filter((curve) => this.isShown(curve)));
  }

  private draw(curves: readonly Curve[]) {
    const { frames, events } = this.playthrough;
    const heights = curves.map(({ places }) => frames.map(({ marking }) => sumAt(marking, places)));
    const x = scaleLinear([0, this.end], [0, SIZE]);
    const { y, levels } = verticalAxis(heights);
    const at = (frame: number) => x(frames[frame].time).toFixed(1);
    const line = (curve: number) => heights[curve].map((height, k) => `${at(k)} ${y(height, curve).toFixed(1)}`);
    const ticks = new Set(events.map(({ frame }) => `M${at(frame)} ${SIZE}v50`));
    const lines = curves.map(({ colour }, k) => svg`<path d="M${line(k).join("L")}" style="stroke: ${colour}" />`);
    const behind = html`<svg viewBox="0 0 ${SIZE} ${SIZE}" preserveAspectRatio="none" aria-hidden="true">
        <path class="grid" d=${levels.map(({ top }) => `M0 ${top}H${SIZE}`).join("")} />
        <path class="ticks" d=${[...ticks].join("")} />
        <g class="future">${lines}</g>
      </svg>
      ${levels.map(({ top, label }) => html`<span class="label y" style="top: ${(100 * top) / SIZE}%">${label}</span>`)}
      ${x.ticks(5).map((time) => html`<span class="label x" style="left: ${(100 * time) / this.end}%">${timeText(time)}</span>`)}`;
    return { behind, lines };
  }

  protected override render() {
    const { frame, drawing } = this;
    if (!drawing) return nothing;
    const done = (100 * frame.time) / this.end;
    const key = (curve: Curve) =>
      html`<button style="--colour: ${curve.colour}" aria-pressed=${this.isShown(curve)} @click=${() => this.toggle(curve)}>
        ${curve.name} <b>${brief(sumAt(frame.marking, curve.places))}</b>
      </button>`;
    return html`<div class="row legend" role="group" aria-label="Marking">${this.curves.map(key)}</div>
      <div class="plot">
        ${drawing.behind}
        <svg viewBox="0 0 ${SIZE} ${SIZE}" preserveAspectRatio="none" aria-hidden="true"
          style="clip-path: inset(-4px ${100 - done}% -4px -4px)">${drawing.lines}</svg>
        <input type="range" aria-label="Time" min="0" max=${this.end} step="any" .value=${live(String(frame.time))}
          @input=${(event: Event) => emit(this, "seek", Number(textOf(event)))} />
        <div class="cursor" style="left: ${done}%"></div>
      </div>`;
  }
}
