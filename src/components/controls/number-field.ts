import { css, html, LitElement, nothing, type PropertyValues } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { InputError } from "../../engine/problem.ts";
import { controls } from "../styles/controls.ts";
import { formatDecimal, parseDecimal } from "./decimal.ts";
import { textOf } from "./events.ts";

/** A number field that understands a decimal comma. It emits `value-change` for valid numbers and explains the rest. */
@customElement("pb-number")
export class NumberField extends LitElement {
  static override shadowRootOptions = { ...LitElement.shadowRootOptions, delegatesFocus: true };
  static override styles = [
    controls,
    css`
      :host { display: inline-block; min-width: 0; }
      input { width: 100%; font-variant-numeric: tabular-nums; }
      .hint { margin-top: 2px; color: var(--error); }
    `,
  ];

  /** The accessible name. */
  @property() label = "";
  @property() placeholder = "";
  @property({ type: Number }) value?: number;
  @property({ type: Number }) min?: number;
  @property({ type: Number }) max?: number;
  @property({ type: Boolean }) integer = false;
  /** An empty field is allowed, and emits `undefined`. */
  @property({ type: Boolean }) optional = false;
  @property({ type: Boolean }) disabled = false;
  @state() private draft?: string;
  @state() private problem?: string;
  @query("input") private input!: HTMLInputElement;

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("value")) this.forget();
  }

  /** A new text would lose the selection that Tab has made, and typing would then add to the number. */
  protected override update(changed: PropertyValues): void {
    const shown = this.shadowRoot?.activeElement ? this.input.value : undefined;
    super.update(changed);
    if (shown !== undefined && shown !== this.input.value) this.input.select();
  }

  /** Undo takes back the typing first, and after that is the notebook's. */
  private onKey(event: KeyboardEvent): void {
    const undoes = (event.ctrlKey || event.metaKey) && event.key === "z" && !event.shiftKey && this.draft !== undefined;
    if (undoes) event.preventDefault();
    if (undoes || event.key === "Escape") this.forget();
  }

  private forget(): void {
    this.draft = this.problem = undefined;
  }

  private read(text: string): number | undefined {
    if (this.optional && text.trim() === "") return undefined;
    const value = parseDecimal(text);
    if (this.integer && !Number.isInteger(value)) throw new InputError("Type a whole number.");
    if (this.min !== undefined && value < this.min) throw new InputError(`The least is ${formatDecimal(this.min)}.`);
    if (this.max !== undefined && value > this.max) throw new InputError(`The most is ${formatDecimal(this.max)}.`);
    return value;
  }

  private commit(event: Event): void {
    try {
      const value = this.read(textOf(event));
      this.forget();
      // The constructor would turn an undefined detail into null.
      const change = new CustomEvent("value-change", { bubbles: true, composed: true });
      if (value !== this.value) this.dispatchEvent(Object.defineProperty(change, "detail", { value }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problem = error.message;
    }
  }

  protected override render() {
    return html`<input
        part="field"
        aria-label=${this.label}
        aria-invalid=${this.problem !== undefined}
        autocomplete="off"
        spellcheck="false"
        placeholder=${this.placeholder}
        ?disabled=${this.disabled}
        .value=${live(this.draft ?? (this.value === undefined ? "" : formatDecimal(this.value)))}
        @input=${(event: Event) => (this.draft = textOf(event))}
        @change=${this.commit}
        @keydown=${this.onKey}
      />${this.problem ? html`<p class="hint" role="alert">${this.problem}</p>` : nothing}`;
  }
}
