import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { css, html, nothing } from "lit";
import { customElement, query, state } from "lit/decorators.js";
import type { Rename } from "../../../engine/edit/change.ts";
import { findRenames } from "../../../engine/edit/find-renames.ts";
import { applyFix, describeFix, fixesOf } from "../../../engine/edit/quick-fix.ts";
import { allSuggestions } from "../../../engine/edit/suggestions.ts";
import type { Net } from "../../../engine/net/net.ts";
import { InputError, type Problem } from "../../../engine/problem.ts";
import { readWithExtents } from "../../../formats/andl/read.ts";
import { ifCommented, rewriteAndl } from "../../../formats/andl/rewrite.ts";
import { needsLayout, withLayout } from "../../../views/net/layout.ts";
import { controls } from "../../styles/controls.ts";
import { TYPING } from "../editing.ts";
import { EditorPart } from "../editor-part.ts";
import { andl, wordsAfter } from "./andl-language.ts";
import { isBehind, outcomeOfDraft } from "./draft.ts";
import { caretIn, isCaretAt, rangeOf } from "./positions.ts";

const READ_DELAY_MS = 400;

/** The net as ANDL or CANDL. The text is a draft until it can be read and no name is being retyped in it. */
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
  /** The last text that could be read. */
  private reading?: ReturnType<typeof readWithExtents>;
  private marked?: readonly Problem[];
  private pending?: ReturnType<typeof setTimeout>;
  @state() private applying = false;
  /** The rename that waits for the caret to leave its name. */
  @state() private unfinished?: Rename;

  private completions(context: CompletionContext) {
    const word = context.matchBefore(/[A-Za-z_]\w*/);
    if (!word) return null;
    const options = allSuggestions(this.editing.net).map(({ text, detail }) => ({
      label: text.replace("()", ""),
      detail,
    }));
    const before = context.state.sliceDoc(context.state.doc.lineAt(word.from).from, word.from);
    return { from: word.from, options: [...wordsAfter(before), ...options], validFor: /^\w*$/ };
  }

  private write(): void {
    const { net, readonly } = this.editing;
    const { draft, source } = this.editing.text;
    const doc = Text.of((draft ?? rewriteAndl(net, source)).split(/\r\n?|\n/));
    this.draft = draft;
    clearTimeout(this.pending);
    this.pending = this.marked = this.unfinished = undefined;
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
      EditorView.updateListener.of((update) => this.changed(update)),
    ];
    const anchor = this.code.state.doc.length > 0 ? caretIn(doc, this.code.state) : 0;
    this.code.setState(EditorState.create({ doc, extensions, selection: { anchor } }));
    this.code.scrollDOM.scrollTop = scrollTop;
    this.read();
  }

  private changed({ docChanged, selectionSet, state }: ViewUpdate): void {
    const { editing } = this;
    const leavesName = selectionSet && this.unfinished !== undefined && !this.isRetyping(this.unfinished);
    if (!docChanged && !leavesName) return;
    clearTimeout(this.pending);
    this.pending = setTimeout(() => this.commit(), docChanged ? READ_DELAY_MS : 0);
    if (!docChanged) return;
    this.draft = state.doc.toString();
    editing.keepText({ ...editing.text, draft: this.draft, draftBase: editing.text.draftBase ?? editing.net });
  }

  /** A pause says nothing of whether a name is whole, but leaving its declaration does. */
  private isRetyping({ type, to }: Rename): boolean {
    const { code } = this;
    if (!code || this.shadowRoot?.activeElement !== code.contentDOM) return false;
    const declaration = this.reading?.extents.find(({ key }) => type === "name" && key.endsWith(` ${to}`));
    return isCaretAt(code.state, to, declaration);
  }

  private read(): Net | undefined {
    this.marked = undefined;
    try {
      this.reading = readWithExtents(this.code?.state.doc.toString() ?? "");
      this.editing.blameText(undefined);
      return this.reading.file.net;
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
    const { net: current, text } = editing;
    this.unfinished = typed && findRenames(text.draftBase ?? current, typed).find((each) => this.isRetyping(each));
    if (!typed || this.unfinished) return;
    this.applying = true;
    const shown = { ...this.shown };
    this.shown = shown;
    const outcome = outcomeOfDraft(text, typed, current, shown.original);
    // A net that is too large to have been drawn stays undrawn.
    const net = needsLayout(current) ? outcome.net : await withLayout(outcome.net);
    this.applying = false;
    if (this.shown !== shown || editing.net !== current || code.state.doc !== doc) return;
    // Text that lacks other edits stands for no net, and is written afresh.
    this.shown = isBehind(text, current) ? undefined : { ...shown, net };
    if (net !== outcome.net) editing.sought = "everything";
    editing.keepText({ source: ifCommented(this.draft) });
    this.draft = undefined;
    editing.apply(TYPING.label, () => ({ ...outcome, net }), TYPING.merge);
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
    const { net, problems, readonly, view } = this.editing;
    const { draft } = this.editing.text;
    if (view.pane !== "text") return;
    // Text that is still being mended is not thrown away because the net has changed.
    const outdated = draft !== this.draft || (draft === undefined && net !== this.shown?.net);
    if (outdated || readonly !== this.shown?.readonly) this.write();
    const { textFault } = this.editing;
    if (!this.code || problems === this.marked || this.pending !== undefined) return;
    this.marked = problems;
    const { state } = this.code;
    const located = textFault ? [textFault] : problems.map((problem) => this.reading?.file.locate(problem) ?? problem);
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
    const { textFault: fault, text, readonly } = editing;
    const revert = html`<button ?hidden=${readonly} @click=${() => editing.keepText({ source: text.source }, { label: "Revert text" })}>Revert</button>`;
    if (!fault && this.unfinished) {
      const { from, to } = this.unfinished;
      return html`<div class="notice row" role="status">Renaming ${from} to ${to}. The net and the other cells follow when the cursor leaves the name.</div>`;
    }
    if (!fault) {
      // The notebook was closed, or undone, between typing and reading.
      if (text.draft === undefined || this.pending !== undefined || this.applying) return nothing;
      return html`<div class="notice warning row" role="alert">
        <span class="spacer">This text has not been applied to the net.</span>
        <button ?hidden=${readonly} @click=${this.commit}>Apply</button>${revert}
      </div>`;
    }
    const outlook = isBehind(text, editing.net)
      ? "Once this is mended, it is merged with your other edits."
      : "Until this is mended, the net stays as it was.";
    return html`<div class="notice error row" role="alert">
      <span class="spacer">Line ${fault.line}: ${fault.message.replace(/([^.?])$/, "$1.")} ${outlook}</span>
      <button @click=${this.goToFault}>Go there</button>${revert}
    </div>`;
  }

  protected override render() {
    return html`<div class="code" @keydown=${this.keyDown} @focusout=${() => (this.pending !== undefined || this.unfinished) && this.commit()}></div>
      ${this.notice()}`;
  }
}
