import { css, html, LitElement, nothing } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { messageOf } from "../../cells/output.ts";
import type { Session } from "../../cells/session.ts";
import { saveToFile } from "../app/files.ts";
import { pageFrame } from "../app/page-frame.ts";
import type { Workspace } from "../app/workspace.ts";
import { commitTyping, emit } from "../controls/events.ts";
import { toast } from "../controls/toast.ts";
import { controls } from "../styles/controls.ts";
import "./cell-list.ts";
import { editAndTell } from "../controls/edit-and-tell.ts";
import type { CellList } from "./cell-list.ts";
import type { Desk, DialogName, Panel } from "./desk.ts";
import "./notices.ts";
import "../palette/palette.ts";
import { Panels, panelStyles } from "./panels.ts";
import { UNTITLED } from "./title.ts";
import { toolbar, toolbarStyles } from "./toolbar.ts";
import { watchTyping } from "./typing.ts";

/** The page of an open notebook. */
@customElement("pb-notebook")
export class NotebookPage extends LitElement implements Desk {
  static override styles = [
    controls,
    pageFrame,
    toolbarStyles,
    panelStyles,
    css`
      .desk { display: flex; }
      main { flex: 1; min-width: 0; max-width: none; padding-block: 0; }
      h1 { margin: 0 var(--space-2); padding: 2px 9px; }
      h1:has(pb-title) { padding: 0; }
    `,
  ];

  @property({ attribute: false }) workspace!: Workspace;
  @property({ type: Boolean }) reading = false;
  @state() private dialog?: DialogName;
  @state() selected?: string;
  /** The cells are on the page. */
  @state() private shown = false;
  @query("pb-cell-list") private list!: CellList;
  private readonly overview = new Panels(this);
  private listening?: AbortController;

  get session(): Session {
    return this.workspace.session;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.listening = new AbortController();
    const { signal } = this.listening;
    for (const source of [this.session, this.workspace.autosave]) {
      source.addEventListener("change", () => this.requestUpdate(), { signal });
    }
    this.session.addEventListener("refusal", (event) => toast({ text: (event as CustomEvent).detail }), { signal });
    const isTyping = watchTyping(signal);
    addEventListener("keydown", (event) => this.onKey(event, isTyping), { signal });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.listening?.abort();
  }

  protected override async firstUpdated(): Promise<void> {
    await this.list.updateComplete;
    this.shown = true;
  }

  protected override updated(): void {
    this.ariaBusy = String(this.session.graph.busy || !this.shown || this.list.isBehind);
    const title = `${this.session.notebook.title || UNTITLED} · Petribook`;
    if (document.title !== title) document.title = title;
  }

  private onKey(event: KeyboardEvent, isTyping: (target: EventTarget) => boolean): void {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.defaultPrevented) return;
    const key = event.key.toLowerCase();
    const [target] = event.composedPath();
    if (key === "s") {
      commitTyping();
      void this.save();
    } else if (key === "o") emit(this, "open-request");
    else if (key === "k" && !event.shiftKey) this.dialog ??= "search";
    else if ((key === "z" || key === "y") && !isTyping(target))
      this.session.travel(key === "y" || event.shiftKey ? "redo" : "undo");
    else return;
    event.preventDefault();
  }

  async save(): Promise<void> {
    const { workspace } = this;
    try {
      const written = await saveToFile(this.session.notebook, workspace.file);
      workspace.file = written ?? workspace.file;
      if (written) toast({ text: `Saved to ${written.handle.name}.` });
    } catch (error) {
      workspace.file = undefined;
      toast({ text: `The file could not be written, so a copy was downloaded. ${messageOf(error)}`, error: true });
    }
  }

  async addData(file: File): Promise<void> {
    const add = await (await import("../../cells/add-data.ts")).dataAdder(file);
    if (!this.isConnected) return;
    const position = this.session.notebook.cells.length;
    editAndTell(this.session, add, "Add data", "The data are at the end of the notebook.");
    await this.list.reveal(this.session.notebook.cells[position].name, "start");
  }

  async openDialog(dialog: DialogName): Promise<void> {
    if (dialog !== "search") await (dialog === "share" ? import("./share.ts") : import("./versions.ts"));
    this.dialog = dialog;
  }

  get panels(): readonly Panel[] {
    return this.overview.open;
  }

  toggle(panel: Panel): void {
    void this.overview.toggle(panel);
  }

  reveal(name: string, block?: ScrollLogicalPosition, stays?: boolean) {
    return this.list.reveal(name, block, stays);
  }

  private onPress(event: PointerEvent): void {
    const [target] = event.composedPath();
    this.overview.clearPage();
    if (target === event.currentTarget || target === this.list) this.selected = undefined;
  }

  private renderTitle() {
    const { title } = this.session.notebook;
    if (this.reading) return html`<h1>${title || UNTITLED}</h1>`;
    const rename = ({ detail }: CustomEvent<string>) =>
      this.session.edit((now) => (now.title === detail ? now : { ...now, title: detail }), "Rename notebook", "title");
    return html`<h1 aria-label=${title || UNTITLED}><pb-title .value=${title} @title-change=${rename}></pb-title></h1>`;
  }

  protected override render() {
    const { workspace, dialog, overview } = this;
    return html`${toolbar(this)}
      <div class="desk">${overview.render("outline")}
      <main @dialog-close=${() => (this.dialog = undefined)} @pointerdown=${this.onPress} @focusin=${overview.clearPage}>
        <pb-notices .workspace=${workspace} .reading=${this.reading}></pb-notices>
        <pb-cell-list .session=${this.session} .readonly=${this.reading} .selected=${this.selected}
          @cell-select=${({ detail }: CustomEvent<string | null>) => (this.selected = detail ?? undefined)} @pace-change=${() => this.requestUpdate()}>
          ${this.renderTitle()}${overview.render("dataflow")}
        </pb-cell-list>
        ${dialog === "share" ? html`<pb-share .workspace=${workspace}></pb-share>` : nothing}
        ${dialog === "versions" ? html`<pb-versions .workspace=${workspace}></pb-versions>` : nothing}
        ${dialog === "search" ? html`<pb-palette .desk=${this}></pb-palette>` : nothing}
      </main></div>`;
  }
}
