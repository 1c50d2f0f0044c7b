import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { css, html, nothing } from "lit";
import { customElement, query } from "lit/decorators.js";
import { mergeText } from "../../../engine/edit/merge-text.ts";
import { applyFix, describeFix } from "../../../engine/edit/quick-fix.ts";
import { allSuggestions } from "../../../engine/edit/suggestions.ts";
import type { Net } from "../../../engine/net/net.ts";
import { InputError, type Problem } from "../../../engine/problem.ts";
import { readAndl } from "../../../formats/andl/read.ts";
import { writeAndl } from "../../../formats/andl/write.ts";
import { needsLayout, withLayout } from "../../../views/net/layout.ts";
import { controls } from "../../styles/controls.ts";
import { EditorPart } from "../editor-part.ts";
import { andl } from "./andl-language.ts";

const READ_DELAY_MS = 400;

function rangeOf(text: Text, { line = 1, column = 1 }: Problem): { from: number; to: number } {
  const { from: start, to: end } = text.line(Math.min(line, text.lines));
  const from = Math.min(start + column - 1, end);
  const word = /^[\p{L}\p{N}_]+|^./u.exec(text.sliceString(from, end))?.[0] ?? "";
  return { from, to: from + word.length };
}

/** The net as ANDL or CANDL. Whenever the text can be read, it becomes the net. */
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
  private locate?: (problem: Problem) => Problem;
  private marked?: readonly Problem[];
  private pending?: ReturnType<typeof setTimeout>;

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
    const { net, readonly } = this.editing;
    const { text } = writeAndl(net);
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
    if (this.pending === undefined || !this.shown || !code) return;
    clearTimeout(this.pending);
    this.pending = undefined;
    const { doc } = code.state;
    const typed = this.read();
    if (!typed) return;
    const current = editing.net;
    const shown = { ...this.shown, net: current };
    this.shown = shown;
    const merged = mergeText(current, typed, shown.original);
    // A net that is too large to have been drawn stays undrawn.
    const net = needsLayout(current) ? merged.net : await withLayout(merged.net);
    if (this.shown !== shown || editing.net !== current || code.state.doc !== doc) return;
    this.shown = { ...shown, net };
    if (net !== merged.net) editing.sought = "everything";
    editing.apply("Edit text", () => ({ net, renames: merged.renames }), "text");
  }

  private diagnostic(text: Text, problem: Problem): Diagnostic {
    const { severity, message, fix } = problem;
    const apply = () => fix && this.editing.apply(describeFix(fix), (net) => applyFix(net, problem));
    const actions = fix && !this.editing.textFault && !this.editing.readonly ? [{ name: describeFix(fix), apply }] : [];
    return { ...rangeOf(text, problem), severity, message, actions };
  }

  protected override updated(): void {
    const { net, problems, readonly, view, textFault } = this.editing;
    if (view.pane !== "text") return;
    // Text that is still being mended is not thrown away because the net has changed.
    if ((net !== this.shown?.net && !textFault) || readonly !== this.shown?.readonly) this.write();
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

  protected override render() {
    const { textFault: fault, net } = this.editing;
    const outlook =
      net === this.shown?.net
        ? "Until this is mended, the net stays as it was."
        : "The net has changed since: mending this text replaces those changes.";
    return html`<div class="code" @keydown=${this.keyDown} @focusout=${this.commit}></div>
      ${
        fault
          ? html`<div class="notice error row" role="alert">
              <span class="spacer">Line ${fault.line}: ${fault.message.replace(/([^.?])$/, "$1.")} ${outlook}</span>
              <button @click=${this.goToFault}>Go there</button>
              <button @click=${this.write}>Revert</button>
            </div>`
          : nothing
      }`;
  }
}
