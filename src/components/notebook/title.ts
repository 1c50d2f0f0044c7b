import { css, html, LitElement } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { emit } from "../controls/events.ts";
import { fitText } from "../controls/fit-text.ts";
import { toast } from "../controls/toast.ts";
import { controls } from "../styles/controls.ts";

export const UNTITLED = "Untitled";
export const BLANK_TITLE = "A notebook needs a title.";

/** The field for a notebook's title. It emits `title-change` as it is typed, but never a blank. */
@customElement("pb-title")
export class TitleField extends LitElement {
  static override styles = [
    controls,
    css`
      :host { display: block; }
      textarea { display: block; field-sizing: content; width: 100%; padding: 1px 8px; border-color: transparent; background: none; letter-spacing: inherit; resize: none; }
      textarea:hover { border-color: var(--border); }
    `,
  ];

  @property() value = "";
  /** The text while it is blank. */
  @state() private blank?: string;
  @query("textarea") private field!: HTMLTextAreaElement;
  /** The title before the present typing. */
  private untyped?: string;
  /** The focus comes by a click into a real title, or back from another window. */
  private keepsCaret = false;

  private onInput(): void {
    const text = this.field.value.replaceAll("\n", " ");
    this.untyped ??= this.value;
    this.blank = text.trim() === "" ? text : undefined;
    if (this.blank === undefined) emit(this, "title-change", text);
  }

  private finish(cancelled = false): void {
    const refused = !cancelled && this.blank !== undefined;
    if (refused) toast({ text: BLANK_TITLE });
    if (this.untyped !== undefined) emit(this, "title-change", cancelled || refused ? this.untyped : this.value.trim());
    this.untyped = this.blank = undefined;
  }

  private onBlur(): void {
    this.keepsCaret = this.shadowRoot?.activeElement === this.field;
    if (!this.keepsCaret) this.finish();
  }

  private onKey(event: KeyboardEvent): void {
    if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault();
    this.finish(event.key === "Escape");
  }

  protected override render() {
    return html`<textarea ${fitText()} rows="1" aria-label="Title" placeholder=${UNTITLED} spellcheck="false" .value=${live(this.blank ?? this.value)}
      @pointerdown=${() => (this.keepsCaret = this.value !== UNTITLED)}
      @focus=${() => this.keepsCaret || this.field.select()}
      @input=${this.onInput} @keydown=${this.onKey} @blur=${this.onBlur}></textarea>`;
  }
}
