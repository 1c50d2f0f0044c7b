import { html, LitElement, nothing, type PropertyValues } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { CircleAlert, CircleCheck, Maximize2, Minimize2, Redo2, ScrollText, TriangleAlert, Undo2 } from "lucide";
import type { ReactionsChange, TypedReactions, TypedText } from "../../engine/edit/change.ts";
import type { Net } from "../../engine/net/net.ts";
import { type Problem, type Subject, warning } from "../../engine/problem.ts";
import type { Runner } from "../../workers/runner.ts";
import { emit } from "../controls/events.ts";
import "../controls/full-window.ts";
import type { FullWindow } from "../controls/full-window.ts";
import { icon } from "../controls/icon.ts";
import { LaidOut } from "../net/laid-out.ts";
import { controls } from "../styles/controls.ts";
import "./drawing/drawing.ts";
import { Editing, type NamedValues, type View } from "./editing.ts";
import { problemList, problemStyles, problemSummary } from "./problems.ts";
import { searchBox } from "./search.ts";
import { editorStyles } from "./styles.ts";

/** A net of more nodes and arcs takes seconds to draw, so it waits to be asked. */
const MOST_DRAWN = 15_000;

type Pane = View["pane"];

const PANES: Readonly<Record<Pane, { readonly title: string; readonly load?: () => Promise<unknown> }>> = {
  drawing: { title: "Drawing" },
  reactions: { title: "Reactions", load: () => import("./reactions/reactions-view.ts") },
  tables: { title: "Tables", load: () => import("./tables/tables.ts") },
  text: { title: "Text", load: () => import("./text/text-view.ts") },
  unfolded: { title: "Unfolded", load: () => import("./unfolded.ts") },
};

/**
 * Edits a net as a drawing, as reactions, as tables and as text. Each gesture sends one `net-change` (a `NetChange`); whoever
 * holds the net keeps the history, and hears `history-request`. Text that has not become the net is handed
 * over in `text-change` (a `DraftChange`), and all that is typed as reactions in `reactions-change`.
 * `add-model` offers the unfolded net.
 */
@customElement("pb-model-editor")
export class ModelEditor extends LitElement {
  static override styles = [controls, problemStyles, editorStyles];

  @property({ attribute: false }) net?: Net;
  /** The first has the sets to draw rates from and to unfold with. */
  @property({ attribute: false }) valuesCells: readonly NamedValues[] = [];
  @property({ attribute: false }) text: TypedText = {};
  @property({ attribute: false }) reactions?: TypedReactions;
  /** What imports and conversions could not carry over. */
  @property({ attribute: false }) log: readonly Problem[] = [];
  /** Where bindings are listed and the net is unfolded. */
  @property({ attribute: false }) runner?: Runner;
  @property({ type: Boolean }) readonly = false;
  /** Each new one is brought into view and selected. */
  @property({ attribute: false }) sought?: Subject;
  @state() private expanded = false;
  @state() private drawer?: "problems" | "log";
  @state() private loaded: readonly Pane[] = ["drawing"];
  @state() private drawsAnySize = false;
  @query("pb-full-window") private window!: FullWindow;

  private readonly laidOut = new LaidOut(this);
  private readonly editing = new Editing(
    (change) => {
      this.net = change.net;
      emit(this, "net-change", change);
    },
    (change) => {
      this.text = change.text;
      emit(this, "text-change", change);
    },
  );
  private ready = false;
  private found?: Subject;
  private wanted?: Pane;
  private escapedFrom?: HTMLElement;

  constructor() {
    super();
    this.editing.watch(() => this.requestUpdate());
  }

  private get problems(): readonly Problem[] {
    const { problems, textFault, text, view } = this.editing;
    if (this.reactions?.base && view.pane !== "reactions")
      return [warning("The reactions have changes that are not applied."), ...problems];
    if (text.draft !== undefined && !textFault && view.pane !== "text")
      return [warning("The text has changes that are not applied."), ...problems];
    if (!textFault) return problems;
    return [
      {
        severity: "error",
        message: `The text is not applied, because of line ${textFault.line}: ${textFault.message}`,
      },
      ...problems,
    ];
  }

  private get tooLarge(): boolean {
    const { places = [], transitions = [], arcs = [] } = this.net ?? {};
    return !this.drawsAnySize && places.length + transitions.length + arcs.length > MOST_DRAWN;
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    const { editing } = this;
    const net = this.tooLarge ? this.net : this.laidOut.of(this.net);
    this.ready = net !== undefined;
    editing.runner = this.runner;
    editing.undrawn = this.tooLarge;
    editing.readonly = this.readonly;
    editing.follow(this.valuesCells);
    if (net) editing.load(net, this.valuesCells[0]?.values, this.text);
    if (changed.has("readonly") || (editing.view.pane === "unfolded" && !editing.net.colours))
      editing.show({ pane: "drawing" });
    if (!this.hasUpdated && !this.readonly && this.reactions) editing.show({ pane: "reactions" });
    if (!this.hasUpdated && !this.readonly && this.text.draft !== undefined) editing.show({ pane: "text" });
    if (net && this.sought && this.sought !== this.found) {
      this.found = this.sought;
      editing.reveal(this.sought);
    }
    if (editing.view.pane !== this.wanted) void this.load(editing.view.pane);
  }

  private async load(pane: Pane): Promise<void> {
    this.wanted = pane;
    try {
      await PANES[pane].load?.();
      this.loaded = [...new Set([...this.loaded, pane])];
    } catch {
      this.editing.say("This view could not be loaded. Check the connection, and reload the page.", "error");
    }
  }

  /** Changing windows takes the focus from whatever has it, and `focus` gets it afterwards. */
  private async expand(
    expanded: boolean,
    focus = this.renderRoot.querySelector<HTMLElement>(".expand"),
  ): Promise<void> {
    this.expanded = expanded;
    this.editing.sought = "everything";
    this.style.minHeight = expanded ? `${this.offsetHeight}px` : "";
    await this.updateComplete;
    await this.window.updateComplete;
    focus?.focus();
  }

  private keyDown(event: KeyboardEvent): void {
    if (event.key === "Escape") this.escapedFrom = event.composedPath()[0] as HTMLElement;
  }

  private tabs() {
    const { editing } = this;
    const panes = (Object.keys(PANES) as Pane[]).filter((pane) => pane !== "unfolded" || editing.net.colours);
    const show = (pane: Pane) => editing.show(pane === "tables" ? { pane, table: "constant" } : { pane });
    return html`<div class="segmented" role="group" aria-label="View of the net">
      ${panes.map((pane) => html`<button aria-pressed=${pane === editing.view.pane} @click=${() => show(pane)}>${PANES[pane].title}</button>`)}
    </div>`;
  }

  private drawerButtons() {
    const { problems } = this;
    const worst = problems.find(({ severity }) => severity === "error")?.severity ?? problems[0]?.severity;
    const button = (drawer: "problems" | "log", tone: string, shape: typeof CircleAlert, text: string) => html`<button
      class="quiet status ${tone}"
      aria-label=${text}
      aria-expanded=${this.drawer === drawer}
      @click=${() => (this.drawer = this.drawer === drawer ? undefined : drawer)}
    >${icon(shape)}<span>${text}</span></button>`;
    return html`${button("problems", worst ?? "", worst === "error" ? CircleAlert : worst ? TriangleAlert : CircleCheck, problemSummary(problems))}
      ${this.log.length > 0 ? button("log", "warning", ScrollText, `Log (${this.log.length})`) : nothing}`;
  }

  private header() {
    const { expanded } = this;
    const history = (direction: string, label: string, shape: typeof Undo2) =>
      html`<button class="icon" aria-label=${label} title=${label} @click=${() => emit(this, "history-request", direction)}>${icon(shape)}</button>`;
    const sizing = expanded ? "Leave full window" : "Full window";
    return html`<header>
      ${this.tabs()} ${this.drawerButtons()} ${searchBox(this.editing)}
      ${expanded && !this.readonly ? [history("undo", "Undo", Undo2), history("redo", "Redo", Redo2)] : nothing}
      <button class="icon expand" aria-label=${sizing} title=${sizing} @click=${() => this.expand(!expanded)}>${icon(expanded ? Minimize2 : Maximize2)}</button>
    </header>`;
  }

  /** The drawing and the text stay while hidden, to keep the view and an unfinished text. */
  private panes() {
    const { editing, loaded } = this;
    const { pane } = editing.view;
    if (!this.ready) return html`<p class="empty">Laying out the net…</p>`;
    const shows = (which: Pane) => pane === which && loaded.includes(which);
    const drawing = this.tooLarge
      ? html`<div class="empty" ?hidden=${pane !== "drawing"}>
          This net is large, and drawing it takes a while. Its tables and text are ready.
          <button @click=${() => (this.drawsAnySize = true)}>Draw it</button>
        </div>`
      : html`<pb-drawing .editing=${editing} .expanded=${this.expanded} ?hidden=${pane !== "drawing"}></pb-drawing>`;
    return html`${drawing}
      ${loaded.includes("reactions") ? html`<pb-reactions .editing=${editing} .stored=${this.reactions} ?hidden=${pane !== "reactions"}></pb-reactions>` : nothing}
      ${shows("tables") ? html`<pb-tables .editing=${editing}></pb-tables>` : nothing}
      ${loaded.includes("text") ? html`<pb-net-text .editing=${editing} ?hidden=${pane !== "text"}></pb-net-text>` : nothing}
      ${shows("unfolded") ? html`<pb-unfolded .editing=${editing}></pb-unfolded>` : nothing}`;
  }

  private drawerContent() {
    const { editing, drawer } = this;
    const entries = drawer === "log" ? this.log : this.problems;
    if (!drawer || (drawer === "log" && entries.length === 0)) return nothing;
    return html`<section class="drawer" aria-label=${drawer === "log" ? "Log" : "Problems"}>
      ${entries.length > 0 ? problemList(editing, entries, true) : html`<p class="hint">The net is checked as you edit, and nothing is wrong with it.</p>`}
    </section>`;
  }

  protected override render() {
    const { message } = this.editing;
    return html`<pb-full-window label="Net editor" .open=${this.expanded} @window-leave=${() => this.expand(false, this.escapedFrom)}>
      <div
        class="frame ${this.expanded ? "expanded" : ""}"
        role="group"
        aria-label="Net editor"
        @keydown=${this.keyDown}
        @reactions-change=${({ detail }: CustomEvent<ReactionsChange>) => (this.reactions = detail.reactions)}
        @draft-refused=${({ detail }: CustomEvent<string>) => this.editing.say(detail, "error")}
      >
        ${this.header()}
        <div class="panes">
          ${this.panes()}
          <div class="message" role="status">${message ? html`<p class="notice ${message.severity}">${message.text}</p>` : nothing}</div>
        </div>
        ${this.drawerContent()}
      </div>
    </pb-full-window>`;
  }
}
