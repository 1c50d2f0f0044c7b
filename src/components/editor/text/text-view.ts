import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { css, html, nothing } from "lit";
import { customElement, query, state } from "lit/decorators.js";
import { mergeText } from "../../../engine/edit/merge-text.ts";
import { applyFix, describeFix, fixesOf } from "../../../engine/edit/quick-fix.ts";
import { allSuggestions } from "../../../engine/edit/suggestions.ts";
import { NAME_CHARACTERS } from "../../../engine/expr/spelling.ts";
import type { Net } from "../../../engine/net/net.ts";
import { InputError, type Problem } from "../../../engine/problem.ts";
import { readAndl } from "../../../formats/andl/read.ts";
import { writeAndl } from "../../../formats/andl/write.ts";
import { needsLayout, withLayout } from "../../../views/net/layout.ts";
import { controls } from "../../styles/controls.ts";
import { TYPING } from "../editing.ts";
import { EditorPart } from "../editor-part.ts";
import { andl } from "./andl-language.ts";

const WORD_OR_SIGN = new RegExp(`^[${NAME_CHARACTERS}]+|^.`, "u");

const READ_DELAY_MS = 400;

function rangeOf(text: Text, { line = 1, column = 1 }: Problem): { from: number; to: number } {
  const { from: start, to: end } = text.line(Math.min(line, text.lines));
  const from = Math.min(start + column - 1, end);
  const word = WORD_OR_SIGN.exec(text.sliceString(from, end))?.[0] ?? "";
  return { from, to: from + word.length };
}

/** The net as ANDL or CANDL. Whenever the text can be read, it becomes the net; until then it is a draft. */
@customElement("pb-net-text")
export class NetText extends EditorPart {
  static override styles = [
    controls,
    css`
      :host { display: flex; flex-direction: column; min-height: 0; }
      .code { flex: 1; min-height: 0; }
      .notice.row { flex-wrap: nowrap; padding-block: var(--space-1); border-radius: 0; }
      .notice button { flex: none; min-height: 26px; color: var(--text); }
    `,
  ];

  @query(".code") private container!: HTMLElement;
  private code?: EditorView;
  /** The net that the text stands for, and the one that it was first written from. */
  private shown?: { readonly net: Net; readonly original: Net; readonly readonly: boolean };
  private draft?: string;
  private locate?: (problem: Problem) => Problem;
  private marked?: readonly Problem[];
  private pending?: ReturnType<typeof setTimeout>;
  @state() private applying = false;

  private completions(context: CompletionContext) {
    const word = context.matchBefore(/[A-Za-z_]\w*/);
    if (!word) return null;
    const options = allSuggestions(this.editing.net).map(({ text, detail }) => ({
      label: text.replace("()", ""),
      detail,
    }));
    return { from: word.from, options, validFor: /^\w*$/ };
  }

  private write(): void {
    const { net, readonly, draft } = this.editing;
    const text = draft ?? writeAndl(net).text;
    this.draft = draft;
    clearTimeout(this.pending);
    this.pending = this.marked = undefined;
    this.shown = { net, original: net, readonly };
    this.code ??= new EditorView({ parent: this.container, root: this.shadowRoot ?? undefined });
    const { scrollTop } = this.code.scrollDOM;
    const extensions = [
      andl,
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      autocompletion({ override: [(context) => this.completions(context)], icons: false, selectOnOpen: false }),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorState.readOnly.of(readonly),
      EditorView.contentAttributes.of({ "aria-label": net.colours ? "CANDL text" : "ANDL text" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.typed()),
    ];
    const anchor = Math.min(this.code.state.selection.main.head, text.length);
    this.code.setState(EditorState.create({ doc: text, extensions, selection: { anchor } }));
    this.code.scrollDOM.scrollTop = scrollTop;
    this.read();
  }

  private typed(): void {
    clearTimeout(this.pending);
    this.pending = setTimeout(() => this.commit(), READ_DELAY_MS);
    this.draft = this.code?.state.doc.toString();
    this.editing.keepDraft(this.draft);
  }

  private read(): Net | undefined {
    this.marked = undefined;
    try {
      const { net, locate } = readAndl(this.code?.state.doc.toString() ?? "");
      this.locate = locate;
      this.editing.blameText(undefined);
      return net;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.editing.blameText(error.problem);
      return undefined;
    }
  }

  private async commit(): Promise<void> {
    const { editing, code } = this;
    if (this.draft === undefined || !this.shown || !code) return;
    clearTimeout(this.pending);
    this.pending = undefined;
    const { doc } = code.state;
    const typed = this.read();
    if (!typed) return;
    this.applying = true;
    const current = editing.net;
    const shown = { ...this.shown, net: current };
    this.shown = shown;
    const merged = mergeText(current, typed, shown.original);
    // A net that is too large to have been drawn stays undrawn.
    const net = needsLayout(current) ? merged.net : await withLayout(merged.net);
    this.applying = false;
    if (this.shown !== shown || editing.net !== current || code.state.doc !== doc) return;
    this.shown = { ...shown, net };
    if (net !== merged.net) editing.sought = "everything";
    this.draft = undefined;
    editing.keepDraft(undefined);
    editing.apply(TYPING.label, () => ({ net, renames: merged.renames }), TYPING.merge);
  }

  private diagnostic(text: Text, problem: Problem): Diagnostic {
    const { severity, message } = problem;
    const { editing } = this;
    const actions = (editing.textFault || editing.readonly ? [] : fixesOf(problem)).map((fix) => ({
      name: describeFix(fix),
      apply: () => editing.apply(describeFix(fix), (net) => applyFix(net, { ...problem, fix })),
    }));
    return { ...rangeOf(text, problem), severity, message, actions };
  }

  protected override updated(): void {
    const { net, problems, readonly, view, draft } = this.editing;
    if (view.pane !== "text") return;
    // Text that is still being mended is not thrown away because the net has changed.
    const outdated = draft !== this.draft || (draft === undefined && net !== this.shown?.net);
    if (outdated || readonly !== this.shown?.readonly) this.write();
    const { textFault } = this.editing;
    if (!this.code || problems === this.marked || this.pending !== undefined) return;
    this.marked = problems;
    const { state } = this.code;
    const located = textFault ? [textFault] : problems.map((problem) => this.locate?.(problem) ?? problem);
    this.code.dispatch(
      setDiagnostics(
        state,
        located.map((problem) => this.diagnostic(state.doc, problem)),
      ),
    );
  }

  /** A key that the text has used, such as Ctrl+Z, must not act on the notebook as well. */
  private keyDown(event: KeyboardEvent): void {
    if (event.defaultPrevented) event.stopPropagation();
  }

  private goToFault(): void {
    const { code } = this;
    const fault = this.editing.textFault;
    if (code && fault)
      code.dispatch({ selection: { anchor: rangeOf(code.state.doc, fault).from }, scrollIntoView: true });
    code?.focus();
  }

  private notice() {
    const { editing } = this;
    const { textFault: fault, net, draft, readonly } = editing;
    const revert = html`<button ?hidden=${readonly} @click=${() => editing.keepDraft(undefined, { label: "Revert text" })}>Revert</button>`;
    if (!fault) {
      // The notebook was closed, or undone, between typing and reading.
      if (draft === undefined || this.pending !== undefined || this.applying) return nothing;
      return html`<div class="notice warning row" role="alert">
        <span class="spacer">This text has not been applied to the net.</span>
        <button ?hidden=${readonly} @click=${this.commit}>Apply</button>${revert}
      </div>`;
    }
    const outlook =
      net === this.shown?.net
        ? "Until this is mended, the net stays as it was."
        : "The net has changed since: mending this text replaces those changes.";
    return html`<div class="notice error row" role="alert">
      <span class="spacer">Line ${fault.line}: ${fault.message.replace(/([^.?])$/, "$1.")} ${outlook}</span>
      <button @click=${this.goToFault}>Go there</button>${revert}
    </div>`;
  }

  protected override render() {
    return html`<div class="code" @keydown=${this.keyDown} @focusout=${() => this.pending !== undefined && this.commit()}></div>
      ${this.notice()}`;
  }
}
