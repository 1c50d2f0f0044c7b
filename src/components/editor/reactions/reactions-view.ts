import { setDiagnostics } from "@codemirror/lint";
import { EditorState, Text } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import { html, nothing } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import type { ReactionsChange, TypedReactions } from "../../../engine/edit/change.ts";
import { alike } from "../../../engine/net/alike.ts";
import type { Net } from "../../../engine/net/net.ts";
import { undeclaredIn, unseenIn } from "../../../formats/reactions/remarks.ts";
import { type Typed, Typing } from "../../../formats/reactions/typing.ts";
import { writeReactions } from "../../../formats/reactions/write.ts";
import { emit } from "../../controls/events.ts";
import { controls } from "../../styles/controls.ts";
import { EditorPart } from "../editor-part.ts";
import { caretIn } from "../text/positions.ts";
import { completions, reactionsEditor, setRemarks } from "./language.ts";
import { diagnosticsOf, remarksIn } from "./marks.ts";
import { outcomeOfTyped } from "./outcome.ts";
import { faultNotice, footer, type LocatedFault, located, wantingValues } from "./panels.ts";
import { Pasting } from "./pasting.ts";
import { reactionsStyles } from "./styles.ts";

const READ_DELAY_MS = 350;
const TYPING = { label: "Edit reactions", merge: "reactions" };

/** The net as reactions. What is typed goes out in `reactions-change`, and into the net once all of it can be read. */
@customElement("pb-reactions")
export class ReactionsView extends EditorPart {
  static override styles = [controls, reactionsStyles];

  @property({ attribute: false }) stored?: TypedReactions;
  @query(".code") private container!: HTMLElement;
  @state() private typed?: Typed;
  @state() private wanting: readonly string[] = [];
  /** The line that is being typed, which may be unfinished without being wrong. */
  @state() private openLine?: number;
  @state() private busy = false;
  private code?: EditorView;
  private typing?: Typing;
  /** What the text stands for. Anything else has come from outside. */
  private shown?: { readonly net: Net; readonly stored?: TypedReactions; readonly readonly: boolean };
  private marked: readonly unknown[] = [];
  private pending?: ReturnType<typeof setTimeout>;
  private readonly pasting = new Pasting({
    editing: () => this.editing,
    read: (text) => this.typing?.read(text),
    keep: (text, step) => this.keep({ text }, step, true),
    changed: () => this.requestUpdate(),
  });

  private keep(
    stored: TypedReactions | undefined,
    step: Omit<ReactionsChange, "reactions"> = TYPING,
    rewrites = false,
  ): void {
    this.stored = stored;
    this.shown = rewrites ? undefined : this.shown && { ...this.shown, stored };
    emit<ReactionsChange>(this, "reactions-change", { reactions: stored, ...step });
  }

  private write(): void {
    const { stored } = this;
    const { net, readonly } = this.editing;
    const text = stored?.base ? stored.text : writeReactions(net, stored?.text);
    // Text that is still being mended goes on where it was.
    if (!stored?.base || !this.typing || stored.text !== this.shown?.stored?.text)
      this.typing = stored?.base ? new Typing(stored.base, writeReactions(stored.base)) : new Typing(net, text);
    this.shown = { net, stored, readonly };
    this.code ??= new EditorView({ parent: this.container, root: this.shadowRoot ?? undefined });
    const { scrollTop } = this.code.scrollDOM;
    const extensions = [
      reactionsEditor(
        (context) => completions(context, this.typed?.net ?? net, this.wanting),
        (direction) => emit(this, "history-request", direction),
      ),
      this.pasting.extension,
      EditorState.readOnly.of(readonly),
      EditorView.updateListener.of((update) => this.changed(update)),
    ];
    const doc = Text.of(text.split(/\r\n?|\n/));
    const anchor = this.code.state.doc.length > 0 ? caretIn(doc, this.code.state) : doc.length;
    if (!doc.eq(this.code.state.doc)) this.pasting.forget();
    this.code.setState(EditorState.create({ doc, extensions, selection: { anchor } }));
    this.code.scrollDOM.scrollTop = scrollTop;
    if (!text && !stored && !readonly) this.code.focus();
    this.read();
  }

  private changed({ docChanged, state, transactions }: ViewUpdate): void {
    const { number } = state.doc.lineAt(state.selection.main.head);
    if (docChanged && transactions.some((each) => each.isUserEvent("input.type") || each.isUserEvent("delete")))
      this.openLine = number;
    else if (number !== this.openLine) this.openLine = undefined;
    if (!docChanged) return;
    clearTimeout(this.pending);
    this.pending = setTimeout(() => this.commit(), READ_DELAY_MS);
    this.busy = true;
    const { stored } = this;
    const begun = stored?.base ? stored : { base: this.editing.net, applied: stored?.text };
    this.keep({ ...begun, text: state.doc.toString() });
  }

  private read(): Typed | undefined {
    clearTimeout(this.pending);
    this.pending = undefined;
    this.busy = false;
    const typed = this.typing?.read(this.code?.state.doc.toString() ?? "");
    this.wanting = typed ? [...new Set(undeclaredIn(typed, typed.net).map(({ name }) => name))] : [];
    this.typed = typed;
    return typed;
  }

  private async commit(): Promise<void> {
    const { editing, shown } = this;
    const { text = "", base } = this.stored ?? {};
    const [typed, current] = [this.read(), editing.net];
    if (!typed || !base || !shown || typed.faults.length > 0) return;
    this.busy = true;
    const outcome = await outcomeOfTyped(typed, base, current);
    this.busy = this.pending !== undefined;
    if (this.shown !== shown || editing.net !== current) return;
    this.typing?.accept(typed);
    this.shown = { ...shown, net: outcome.net };
    if (outcome.net !== current) editing.sought = "everything";
    editing.apply(TYPING.label, () => outcome, TYPING.merge);
    // Text that lacks other edits is written afresh.
    this.keep({ text }, TYPING, !alike(base, current));
  }

  protected override updated(): void {
    const { editing, stored, shown } = this;
    const { net, readonly, view, problems, valuesCells } = editing;
    if (view.pane !== "reactions" || net.colours) {
      // A spell of typing ends here, so that the layout that has been seen stays.
      if (!stored?.base) this.shown = undefined;
      return;
    }
    if (!shown || !alike(stored, shown.stored) || (!stored?.base && net !== shown.net) || readonly !== shown.readonly)
      this.write();
    const { code, typed, openLine } = this;
    const marked = [typed, problems, valuesCells, openLine];
    if (!code || !typed || this.pending !== undefined || marked.every((each, i) => each === this.marked[i])) return;
    this.marked = marked;
    const { doc } = code.state;
    const ask = (name: string) =>
      this.renderRoot.querySelector<HTMLElement>(`input[aria-label="Value of ${name}"]`)?.focus();
    const diagnostics = diagnosticsOf(typed, editing, ask).filter(({ from }) => doc.lineAt(from).number !== openLine);
    code.dispatch(setDiagnostics(code.state, diagnostics), { effects: setRemarks.of(remarksIn(doc, typed, editing)) });
  }

  private give(name: string, value: string): void {
    const { code } = this;
    if (!code) return;
    const { doc } = code.state;
    code.dispatch({
      changes: { from: doc.length, insert: `${doc.line(doc.lines).text ? "\n" : ""}${name} = ${value}\n` },
    });
    void this.commit();
  }

  private leave(): void {
    this.openLine = undefined;
    if (this.pending !== undefined) void this.commit();
  }

  private notice(fault: LocatedFault | undefined) {
    const { code, stored, editing } = this;
    const { applied, base } = stored ?? {};
    const revert = () => this.keep(applied ? { text: applied } : undefined, { label: "Revert reactions" }, true);
    const button = html`<button ?hidden=${editing.readonly || !base} @click=${revert}>Revert</button>`;
    if (fault && code) return faultNotice(code, fault, [this.pasting.offer(code), button]);
    // The notebook was closed, or undone, between typing and reading.
    if (!base || this.busy || this.typed?.faults.length !== 0) return nothing;
    return html`<div class="notice warning row" role="alert">
      <span class="spacer">This text has not been applied to the net.</span>
      <button ?hidden=${editing.readonly} @click=${this.commit}>Apply</button>${button}
    </div>`;
  }

  protected override render() {
    const { typed, code } = this;
    const { net, readonly } = this.editing;
    const faults = code && typed ? located(typed.faults, code.state.doc) : [];
    const open = faults.find(({ line }) => line === this.openLine);
    // A key that the text has used, such as Ctrl+Z, must not act on the notebook as well.
    const keyDown = (event: KeyboardEvent) => event.defaultPrevented && event.stopPropagation();
    const text = html`<div class="code" ?hidden=${!!net.colours} @keydown=${keyDown} @focusout=${this.leave} @copy=${this.pasting.sign} @cut=${this.pasting.sign}></div>`;
    const below = net.colours
      ? html`<p class="empty">Reactions cannot express colours. Edit this net in its drawing, tables or text, or unfold it into a new model.</p>`
      : html`${this.notice(faults.find(({ line }) => line !== this.openLine))} ${code && this.pasting.notice(code)}
        ${wantingValues(
          readonly ? [] : this.wanting,
          (name, value) => this.give(name, value),
          () => this.code?.focus(),
        )}
        ${footer(typed ? unseenIn(typed, typed.net) : [], open)}`;
    return html`${text}${below}`;
  }
}
