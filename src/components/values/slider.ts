import { css, html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { RotateCcw, Settings2, Trash2 } from "lucide";
import type { Slider } from "../../cells/sliders.ts";
import { type SliderRow, stepAt, stepsOf, valueAt } from "../../cells/sliders.ts";
import { emit, textOf } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { rangeStyles } from "../styles/range.ts";
import "../controls/number-field.ts";
import { controls } from "../styles/controls.ts";

/** One constant or marking. It emits `override` (a number, or null to reset), `range-change` and `slider-remove`. */
@customElement("pb-slider")
export class SliderControl extends LitElement {
  static override styles = [
    controls,
    rangeStyles,
    css`
      :host { display: block; }
      .line { display: grid; grid-template-columns: var(--name-width, 6rem) minmax(48px, 1fr) 84px auto; align-items: center; gap: var(--space-2); }
      .name { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
      .overridden .name { color: var(--accent); font-weight: 600; }
      .buttons { display: flex; margin-left: -4px; }
      .buttons button { width: 26px; }
      .line:not(.overridden) .reset, .own .reset { visibility: hidden; }
      .faulty .name, .missing { color: var(--error); }
      .slider { width: 100%; }
      .range { align-items: end; margin: var(--space-2) 0; padding: var(--space-2) var(--space-3) var(--space-3); border-radius: var(--radius); background: var(--sunken); }
      .range .field { width: 96px; }
      .range .row { height: 30px; }
    `,
  ];

  @property({ attribute: false }) row!: SliderRow;
  @property({ type: Boolean }) readonly = false;
  /** A constant of the protocol, for which the model has no value to go back to. */
  @property({ type: Boolean }) own = false;
  @property({ type: Boolean }) faulty = false;
  @property() message?: string;
  @state() private open = false;

  private renderRange() {
    const { slider } = this.row;
    const set = (fields: Partial<Slider>) => emit(this, "range-change", { ...slider, ...fields });
    const end = (field: "min" | "max", label: string) =>
      html`<label class="field"><span>${label}</span>
        <pb-number label="${label} of ${slider.name}" .value=${slider[field]}
          .min=${field === "max" ? slider.min : undefined} .max=${field === "min" ? slider.max : undefined}
          @value-change=${({ detail }: CustomEvent<number>) => set({ [field]: detail })}></pb-number>
      </label>`;
    return html`<div class="row range">
      ${end("min", "Lowest")}${end("max", "Highest")}
      <label class="row" title=${slider.min > 0 ? nothing : "The lowest value must be above 0"}>
        <input type="checkbox" ?disabled=${slider.min <= 0} .checked=${live(slider.log === true && slider.min > 0)}
          @change=${() => set({ log: slider.log ? undefined : true })} />Logarithmic
      </label>
      <span class="spacer"></span>
      <button class="icon" aria-label="Remove ${slider.name}" title="Remove the slider" @click=${() => emit(this, "slider-remove")}>${icon(Trash2)}</button>
    </div>`;
  }

  protected override render() {
    const { row, own, faulty } = this;
    const { name } = row.slider;
    const step = stepAt(row, row.value ?? row.typical ?? row.slider.min);
    const isDrawn = row.typical !== undefined;
    const slide = (event: Event) => emit(this, "override", valueAt(row, Number(textOf(event))));
    const track = html`<input type="range" class="slider" aria-label=${name} aria-valuetext=${row.value ?? (isDrawn ? "drawn at random" : "as in the model")} max=${stepsOf(row)}
      style="--filled: ${(100 * step) / stepsOf(row)}%" .value=${live(String(step))} @input=${slide} />`;
    const lack = own
      ? row.value === undefined && "Needs a value"
      : !row.role && (faulty || !row.overridden) && "Not in the model";
    return html`<div class="line ${row.overridden ? "overridden" : ""} ${faulty ? "faulty" : ""} ${own ? "own" : ""}">
        <span class="name" title=${row.role === "marking" ? `Initial marking of ${name}` : name}>${name}</span>
        ${lack ? html`<span class="hint missing">${lack}</span>` : track}
        <pb-number label="Value of ${name}" placeholder=${own ? "" : isDrawn ? "random" : "model"} ?optional=${!own} ?integer=${row.whole} .value=${row.value}
          @value-change=${({ detail }: CustomEvent<number | undefined>) => emit(this, "override", detail ?? null)}></pb-number>
        <span class="buttons">
          <button class="icon reset" aria-label="Reset ${name}" title="Back to the model's value" @click=${() => emit(this, "override", null)}>${icon(RotateCcw)}</button>
          ${
            this.readonly
              ? nothing
              : html`<button class="icon" aria-label="Range of ${name}" title="Range" aria-expanded=${this.open} @click=${() => (this.open = !this.open)}>${icon(Settings2)}</button>`
          }
        </span>
      </div>
      ${this.message ? html`<p class="hint missing">${this.message}</p>` : nothing}
      ${this.open && !this.readonly ? this.renderRange() : nothing}`;
  }
}
