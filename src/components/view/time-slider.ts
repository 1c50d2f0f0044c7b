import { css, html, LitElement } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { Pause, Play } from "lucide";
import { formatNumber } from "../../views/plot/numbers.ts";
import { rowAt } from "../../views/plot/source.ts";
import { textOf } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { controls } from "../styles/controls.ts";

const FRAMES = 100;
const FRAME_TIME = 70;

/** Picks an output time. It emits `time-input` while it moves and `time-change` when it rests; the end is `undefined`. */
@customElement("pb-time-slider")
export class TimeSlider extends LitElement {
  static override styles = [
    controls,
    css`
      :host { display: flex; align-items: center; gap: var(--space-2); }
      input { flex: 1; }
      output { min-width: 6.5em; color: var(--muted); font-variant-numeric: tabular-nums; }
    `,
  ];

  @property({ attribute: false }) times: Float64Array = new Float64Array(1);
  @property({ attribute: false }) time?: number;
  @state() private timer?: ReturnType<typeof setInterval>;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stop();
  }

  private get row(): number {
    return rowAt(this.times, this.time);
  }

  private send(type: "time-input" | "time-change", row: number): void {
    this.dispatchEvent(
      new CustomEvent(type, { detail: { time: row < this.times.length - 1 ? this.times[row] : undefined } }),
    );
  }

  private stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private play(): void {
    const last = this.times.length - 1;
    if (this.row === last) this.send("time-input", 0);
    this.timer = setInterval(() => {
      const row = Math.min(last, this.row + Math.ceil(last / FRAMES));
      if (row === last) this.rest(row);
      else this.send("time-input", row);
    }, FRAME_TIME);
  }

  private rest(row: number): void {
    this.stop();
    this.send("time-change", row);
  }

  private drag(event: Event): void {
    this.stop();
    this.send("time-input", Number(textOf(event)));
  }

  protected override render() {
    const playing = this.timer !== undefined;
    const time = formatNumber(this.times[this.row], 8);
    return html`<button class="icon" aria-label=${playing ? "Pause" : "Play"} @click=${() => (playing ? this.rest(this.row) : this.play())}>
        ${icon(playing ? Pause : Play)}
      </button>
      <input
        type="range"
        aria-label="Time"
        aria-valuetext=${time}
        max=${this.times.length - 1}
        .value=${live(String(this.row))}
        @input=${this.drag}
        @change=${(event: Event) => this.rest(Number(textOf(event)))}
      />
      <output aria-hidden="true">Time ${time}</output>`;
  }
}
