import { css, html, LitElement, nothing, type PropertyValues } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import type { Suggestion } from "../../engine/edit/suggestions.ts";
import { WHOLE_NAME_PATTERN } from "../../engine/expr/spelling.ts";
import type { Problem } from "../../engine/problem.ts";
import { emit } from "../controls/events.ts";
import { fitText } from "../controls/fit-text.ts";
import { controls } from "../styles/controls.ts";

const MOST_SUGGESTIONS = 200;
const CHECK_DELAY_MS = 300;
const WORD_BEFORE = new RegExp(`${WHOLE_NAME_PATTERN}$`, "u");

type Remark = Pick<Problem, "severity" | "message">;

/**
 * Text that is committed by Enter or on leaving, with completion and a check as it is typed.
 * Events, with a string as detail: `draft-change`, and `draft-refused` when a refused draft is left behind.
 * With nothing typed, undo is the notebook's, and is asked for by `history-request`.
 */
@customElement("pb-text-field")
export class TextField extends LitElement {
  static override shadowRootOptions = { ...LitElement.shadowRootOptions, delegatesFocus: true };
  static override styles = [
    controls,
    css`
      :host { display: block; min-width: 0; }
      textarea { display: block; width: 100%; max-height: 11em; padding: 5px var(--space-2); line-height: 18px; resize: none; field-sizing: content; overflow-wrap: anywhere; }
      :host([mono]) textarea { font-family: var(--font-mono); font-size: var(--text-xs); font-variant-ligatures: none; }
      :host([bare]) textarea:not(:focus, :hover, [aria-invalid="true"]) { border-color: transparent; background: none; }
      :host([bare]) textarea:not(:focus) { max-height: 66px; overflow: hidden; }
      ::placeholder { opacity: 0.75; }
      [popover] { max-width: min(360px, 100vw - 16px); }
      [role="listbox"] { max-height: 220px; overflow-y: auto; overscroll-behavior: contain; }
      [role="option"] { display: flex; justify-content: space-between; align-items: baseline; gap: var(--space-4); padding: 3px var(--space-2); border-radius: var(--radius); cursor: pointer; white-space: nowrap; }
      [role="option"] .hint { overflow: hidden; text-overflow: ellipsis; }
      [role="option"]:hover, [aria-selected="true"] { background: var(--accent-soft); }
      .notice { font-size: var(--text-xs); }
    `,
  ];

  @property() label = "";
  @property() value = "";
  @property() placeholder = "";
  @property({ type: Boolean }) readonly = false;
  @property({ type: Boolean }) invalid = false;
  /** Shift+Enter starts a new line. */
  @property({ type: Boolean }) multiline = false;
  /** Takes the text, or gives the reason why not. */
  @property({ attribute: false }) commit?: (text: string) => string | undefined;
  @property({ attribute: false }) check?: (text: string) => Remark | undefined;
  @property({ attribute: false }) suggest?: () => readonly Suggestion[];
  @state() private draft?: string;
  @state() private remark?: Remark;
  @state() private choices: readonly Suggestion[] = [];
  @state() private active = -1;
  @query("textarea") private input!: HTMLTextAreaElement;
  @query("[popover]") private popup!: HTMLElement;
  /** The focus is about to come from a pointer, which puts the caret itself. */
  private pressed = false;
  private checking?: ReturnType<typeof setTimeout>;

  /** Focuses the field with its text selected, ready to be typed over. */
  async edit(): Promise<void> {
    await this.updateComplete;
    this.input.focus();
    this.input.select();
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has("value")) this.reset();
  }

  protected override updated(): void {
    const open = this.isConnected && (this.choices.length > 0 || this.remark !== undefined);
    if (open !== this.popup.matches(":popover-open")) this.popup.togglePopover(open);
    if (!open) return;
    const { left, top, bottom, width } = this.getBoundingClientRect();
    const { style } = this.popup;
    Object.assign(style, { left: "0", minWidth: `${width}px` });
    const { offsetWidth, offsetHeight } = this.popup;
    style.top = `${bottom + offsetHeight + 8 > innerHeight ? top - offsetHeight - 4 : bottom + 4}px`;
    style.left = `${Math.max(8, Math.min(left, innerWidth - offsetWidth - 8))}px`;
    this.popup.querySelector('[aria-selected="true"]')?.scrollIntoView({ block: "nearest" });
  }

  private reset(): void {
    clearTimeout(this.checking);
    this.draft = this.remark = undefined;
    this.offer([]);
  }

  private offer(choices: readonly Suggestion[]): void {
    this.choices = choices.slice(0, MOST_SUGGESTIONS);
    this.active = -1;
  }

  private get word(): string {
    return WORD_BEFORE.exec(this.input.value.slice(0, this.input.selectionStart))?.[0] ?? "";
  }

  private complete(): void {
    const { word } = this;
    const all = this.suggest?.() ?? [];
    // Once the word is a name as it stands, only its continuations are of interest.
    const fold = all.some(({ text }) => text === word) ? String : (text: string) => text.toLowerCase();
    this.offer(all.filter(({ text }) => text !== word && fold(text).startsWith(fold(word))));
  }

  private typed(completes = true): void {
    const text = this.multiline ? this.input.value : this.input.value.replace(/\s*\n\s*/g, " ");
    this.draft = text;
    if (completes && this.word) this.complete();
    else this.offer([]);
    clearTimeout(this.checking);
    this.checking = setTimeout(() => (this.remark = this.check?.(text.trim())), CHECK_DELAY_MS);
    emit(this, "draft-change", text);
  }

  private accept({ text }: Suggestion): void {
    const { input } = this;
    const start = input.selectionStart - this.word.length;
    input.setRangeText(text, start, input.selectionEnd, "end");
    if (text.endsWith("()")) input.setSelectionRange(start + text.length - 1, start + text.length - 1);
    this.typed(false);
  }

  /** Gives the refusal, if there is one. */
  private finish(): string | undefined {
    const { draft } = this;
    this.reset();
    const refusal = draft === undefined || draft.trim() === this.value ? undefined : this.commit?.(draft.trim());
    if (refusal) [this.draft, this.remark] = [draft, { severity: "error", message: refusal }];
    return refusal;
  }

  /** Tab selects the text of an input, but not that of a textarea. A window that comes back is no arrival. */
  private entered({ relatedTarget }: FocusEvent): void {
    if (relatedTarget && !this.pressed) this.input.select();
  }

  private left(): void {
    this.pressed = false;
    const refusal = this.finish();
    if (refusal) emit(this, "draft-refused", refusal);
    this.reset();
  }

  /** Keys that end an edit bubble on, so that a table or inspector can move the focus. */
  private keyDown(event: KeyboardEvent): void {
    const { key } = event;
    const { choices, active } = this;
    if (event.isComposing || this.readonly) return;
    if (choices.length > 0 && (key === "ArrowDown" || key === "ArrowUp")) {
      this.active = key === "ArrowDown" ? (active + 1) % choices.length : (active > 0 ? active : choices.length) - 1;
    } else if (active >= 0 && (key === "Enter" || key === "Tab")) this.accept(choices[active]);
    else if (key === " " && event.ctrlKey) this.complete();
    else if (this.draft === undefined && (event.ctrlKey || event.metaKey) && /^[zy]$/i.test(key)) {
      emit(this, "history-request", event.shiftKey || key === "y" ? "redo" : "undo");
    } else if (key === "Escape" && choices.length > 0) this.offer([]);
    else if (key === "Escape" && this.draft !== undefined) {
      this.reset();
      emit(this, "draft-change", this.value);
    } else if (key === "Enter" && !(event.shiftKey && this.multiline)) {
      event.preventDefault();
      if (!this.finish()) return;
    } else {
      if (key === "Enter") event.stopPropagation();
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  protected override render() {
    const { choices, active, remark } = this;
    return html`<textarea ${fitText()}
        rows="1"
        spellcheck=${this.multiline}
        autocapitalize="off"
        autocomplete="off"
        aria-label=${this.label}
        aria-invalid=${this.draft === undefined ? this.invalid : remark?.severity === "error"}
        aria-autocomplete=${this.suggest ? "list" : nothing}
        aria-controls="choices"
        aria-activedescendant=${active >= 0 ? `choice-${active}` : nothing}
        placeholder=${this.placeholder}
        ?readonly=${this.readonly}
        .value=${live(this.draft ?? this.value)}
        @input=${() => this.typed()}
        @keydown=${this.keyDown}
        @pointerdown=${() => (this.pressed = true)}
        @focus=${this.entered}
        @blur=${this.left}
      ></textarea>
      <div popover="manual" @mousedown=${(event: Event) => event.preventDefault()}>
        <div id="choices" role="listbox" tabindex="-1" aria-label="Completions">
          ${choices.map(
            (
              choice,
              i,
            ) => html`<div id="choice-${i}" role="option" aria-selected=${i === active} @click=${() => this.accept(choice)}>
              <code>${choice.text}</code><span class="hint">${choice.detail}</span>
            </div>`,
          )}
        </div>
        ${remark && choices.length === 0 ? html`<p class="notice ${remark.severity}" role="alert">${remark.message}</p>` : nothing}
      </div>`;
  }
}
