import { html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { X } from "lucide";
import { type Measure, type MeasureKind, measureName } from "../../engine/results/sweep.ts";
import { textOf } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import { select } from "../controls/select.ts";
import { controls } from "../styles/controls.ts";
import { choicesOf, fieldStyles, inline, numberInput } from "../view/fields.ts";
import { rowStyles } from "./row.ts";

const KINDS = choicesOf<MeasureKind>({
  value: "Value of",
  min: "Minimum of",
  max: "Maximum of",
  average: "Time average of",
  period: "Period of",
  probability: "Probability that",
  ever: "Probability that ever",
  passage: "First time that",
});

const isCondition = (kind: MeasureKind) => kind === "probability" || kind === "ever" || kind === "passage";
const isTimed = (kind: MeasureKind) => kind === "value" || kind === "probability";

/** Going between a quantity and a condition, it changes the formula to one that fits. */
function rekinded({ kind: before, of, time }: Measure, kind: MeasureKind): Measure {
  const [quantity] = of.split(/[<>=!]/);
  const fitting = isCondition(kind)
    ? quantity === of
      ? `${of} <= 0`
      : of
    : isCondition(before)
      ? quantity.trim() || of
      : of;
  return { kind, of: fitting, time: isTimed(kind) ? time : undefined };
}

/** One number that a sweep keeps per point. It emits `row-change` with the new measure, or `null` to be removed. */
@customElement("pb-measure-row")
export class MeasureRow extends LitElement {
  static override styles = [controls, fieldStyles, rowStyles];

  @property({ attribute: false }) measure!: Measure;
  /** Offered as the user types. */
  @property({ attribute: false }) names: readonly string[] = [];
  @state() private draft?: string;

  private send(detail?: Measure): void {
    this.dispatchEvent(new CustomEvent("row-change", { detail }));
  }

  private commit(event: Event): void {
    const of = textOf(event).trim();
    this.draft = undefined;
    if (of) this.send({ ...this.measure, of });
  }

  protected override render() {
    const { measure } = this;
    const time = numberInput("At time", measure.time, (time) => this.send({ ...measure, time }), {
      min: 0,
      placeholder: "the end",
    });
    return html`<div class="row">
        ${select("Measure", KINDS, measure.kind, (kind) => this.send(rekinded(measure, kind)))}
        <input
          class="text mono"
          list="names"
          spellcheck="false"
          aria-label=${isCondition(measure.kind) ? "Condition" : "Quantity"}
          placeholder=${isCondition(measure.kind) ? "A + B == 0" : "A name or a formula"}
          .value=${live(this.draft ?? measure.of)}
          @input=${(event: Event) => (this.draft = textOf(event))}
          @change=${this.commit}
        />
        <datalist id="names">${this.names.map((name) => html`<option value=${name}></option>`)}</datalist>
        ${isTimed(measure.kind) ? inline("at time", time) : nothing}
      </div>
      <button class="icon" aria-label="Remove ${measureName(measure)}" @click=${() => this.send()}>${icon(X)}</button>`;
  }
}
