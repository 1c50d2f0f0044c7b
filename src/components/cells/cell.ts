import { nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { html, literal, type StaticValue } from "lit/static-html.js";
import { ChevronDown, ChevronUp, Ellipsis, Pencil, Pin, PinOff, TriangleAlert } from "lucide";
import { collapseCell } from "../../cells/arrange.ts";
import { renameCell } from "../../cells/edits.ts";
import type { Cell } from "../../cells/kinds/index.ts";
import { CELL_KINDS } from "../../cells/kinds/index.ts";
import { messageOf } from "../../cells/output.ts";
import { counted } from "../../engine/wording.ts";
import { NOT_LOADED } from "../../workers/failed-load.ts";
import { textOf } from "../controls/events.ts";
import { keepFocus } from "../controls/focus.ts";
import { icon } from "../controls/icon.ts";
import { WIDE } from "../notebook/wide.ts";
import { statusStyles, statusWord } from "../styles/status.ts";
import { cellActions, pinAction } from "./cell-actions.ts";
import { summaryOf } from "./summary.ts";
import "../controls/menu.ts";
import { toast } from "../controls/toast.ts";
import { controls } from "../styles/controls.ts";
import { BODIES, isBodyLoaded, loadBody } from "./bodies.ts";
import { CellBody } from "./body.ts";
import { cellStyles } from "./cell-styles.ts";
import { inputPickers } from "./input-pickers.ts";
import type { TextCellBody } from "./text.ts";

/** The type of a drag's data when it moves a cell. */
export const DRAGGED_CELL = "application/x-petribook-cell";

/** The frame of any cell: its name, inputs, status, menu and error, around the body for its kind. */
@customElement("pb-cell")
export class CellFrame extends CellBody<Cell> {
  static override styles = [controls, statusStyles, cellStyles];

  /** Changes when the notebook's names or order do, which the pickers show. */
  @property() outline = "";
  @property({ type: Boolean }) pinned = false;
  @property({ type: Boolean }) collapsed = false;
  /** A reader has opened it. */
  @state() private peeks = false;
  @state() private problem?: string;
  /** The name while it is being typed. */
  @state() private typed?: string;

  protected override async firstUpdated(): Promise<void> {
    try {
      await loadBody(this.cell.kind);
      this.requestUpdate();
    } catch {
      this.problem = NOT_LOADED;
    }
  }

  override async focus(options?: FocusOptions): Promise<void> {
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>(".arrangers > :last-child")?.focus(options);
  }

  /** When a text's editor closes, the focus passes to the button that opens it. */
  private readonly followEditor = {
    capture: true,
    handleEvent: () => {
      const restore = keepFocus();
      requestAnimationFrame(() => restore(this.renderRoot.querySelector<HTMLElement>(".edit")));
    },
  };

  private rename(): void {
    const name = this.typed?.trim() ?? this.cell.name;
    this.typed = undefined;
    try {
      this.session.edit((notebook) => renameCell(notebook, this.cell.name, name), "Rename cell");
    } catch (error) {
      toast({ text: messageOf(error) });
    }
  }

  private endNaming({ key, isComposing }: KeyboardEvent): void {
    if (key === "Escape") this.typed = undefined;
    else if (key === "Enter" && !isComposing) this.rename();
  }

  private get isCollapsed(): boolean {
    return this.collapsed && !(this.readonly && this.peeks);
  }

  /** A reader looks inside without changing the notebook. */
  collapse(collapsed: boolean): void {
    if (this.readonly) this.peeks = !collapsed;
    else if (collapsed !== this.collapsed)
      this.session.edit((now) => collapseCell(now, this.cell, collapsed), collapsed ? "Collapse cell" : "Expand cell");
  }

  /** The element of its kind, which it first opens for. */
  async opened<Body extends HTMLElement>(): Promise<Body | null> {
    this.collapse(false);
    await new Promise(requestAnimationFrame);
    return this.renderRoot.querySelector<Body>("section > :last-child");
  }

  private renderBody(tag?: StaticValue) {
    if (!tag || !isBodyLoaded(this.cell.kind)) return nothing;
    return html`<${tag} .session=${this.session} .cell=${this.cell} .output=${this.output} .readonly=${this.readonly}></${tag}>`;
  }

  private renderStatus() {
    const { status, reason } = this.output;
    const { showsStatus, tools } = BODIES[this.cell.kind];
    if (status !== "failed" && !showsStatus) return nothing;
    const word = statusWord(this.output, tools !== undefined);
    return html`<span class="status ${status}" title=${reason ?? word}>
      <span class=${status === "fresh" ? "visually-hidden" : ""}>${word}</span>
    </span>`;
  }

  private renderSummary() {
    const { cell, output } = this;
    if (!this.isCollapsed) return html`<span class="spacer"></span>`;
    if (cell.kind === "solver" && !this.readonly) return this.renderBody(literal`pb-solver-line`);
    const summary = summaryOf(cell, output);
    const open = () => this.collapse(false);
    const warnings = output.status === "failed" ? [] : output.warnings.map(({ message }) => message);
    return html`<span class="summary" title=${summary} @click=${open}>${summary}</span>
      ${
        warnings.length > 0
          ? html`<button class="quiet warnings" title=${warnings[0]} @click=${open}>${icon(TriangleAlert)}${counted(warnings.length, "warning")}</button>`
          : nothing
      }`;
  }

  private renderPin() {
    const { cell, pinned } = this;
    if (!WIDE.matches || this.readonly || this.isCollapsed) return nothing;
    const { label, action } = pinAction(this.session, cell.name, pinned);
    return html`<button class="icon pin" aria-label="${pinned ? "Unpin" : "Pin"} ${cell.name}" title=${label} @click=${action}>${icon(pinned ? PinOff : Pin)}</button>`;
  }

  private renderArrangers() {
    const { cell, readonly, isCollapsed } = this;
    if (readonly && (!this.collapsed || cell.kind === "solver")) return nothing;
    const verb = isCollapsed ? "Expand" : "Collapse";
    return html`<span class="arrangers">
      <button class="icon" aria-label="${verb} ${cell.name}" title=${verb} aria-expanded=${!isCollapsed}
        @click=${() => this.collapse(!isCollapsed)}>${icon(isCollapsed ? ChevronDown : ChevronUp)}</button>
      ${readonly ? nothing : html`<pb-menu compact label="Actions for ${cell.name}" .icon=${Ellipsis} .items=${() => cellActions(this.session, this.cell)}></pb-menu>`}
    </span>`;
  }

  private renderHeader() {
    const { cell, readonly } = this;
    const body = BODIES[cell.kind];
    const drag = ({ dataTransfer }: DragEvent) => dataTransfer?.setData(DRAGGED_CELL, cell.name);
    const edit = () => this.renderRoot.querySelector<TextCellBody>("pb-text-cell")?.edit();
    const connect = (changed: Cell) => this.change(changed, "Connect cell");
    const pickers = readonly ? [] : inputPickers(this.session.notebook, cell, connect);
    return html`<header>
      <span class="handle" title=${CELL_KINDS[cell.kind].label} draggable=${readonly ? "false" : "true"} @dragstart=${drag}>${icon(body.icon)}</span>
      <div class="row">
        ${
          readonly
            ? html`<span class="name">${cell.name}</span>`
            : html`<input class="name" aria-label="Cell name" size=${Math.max(4, (this.typed ?? cell.name).length)} spellcheck="false" .value=${live(this.typed ?? cell.name)}
                  @input=${(event: Event) => (this.typed = textOf(event))}
                  @blur=${this.rename}
                  @keydown=${this.endNaming} />`
        }
      </div>
      ${pickers.length > 0 ? html`<div class="row inputs">${pickers}</div>` : nothing}
      ${this.renderSummary()}${this.renderPin()}${this.renderStatus()}${this.renderBody(body.tools)}
      ${cell.kind === "text" && !readonly && !this.isCollapsed ? html`<button class="icon edit" aria-label="Edit text" title="Edit text" @click=${edit}>${icon(Pencil)}</button>` : nothing}
      ${this.renderArrangers()}
    </header>`;
  }

  protected override render() {
    const { kind, name } = this.cell;
    const { status, inherited, reason } = this.output;
    const error = this.problem ?? this.output.error;
    // A text marks each of its numbers instead, and sliders work all the same.
    const isHalted =
      status === "stale" && inherited && kind !== "text" && (BODIES[kind].showsStatus || !this.output.values);
    const follow = kind === "text" ? this.followEditor : undefined;
    return html`<section class=${this.isCollapsed ? "collapsed" : kind === "text" ? "prose" : ""} role="group" aria-label="${CELL_KINDS[kind].label} cell ${name}" @keydown=${follow} @click=${follow}>
      ${kind === "text" && this.readonly && !this.collapsed ? nothing : this.renderHeader()}
      ${error ? html`<p class="notice error" role="alert">${error}</p>` : nothing}
      ${isHalted ? html`<p class="notice warning">${reason}</p>` : nothing}
      ${this.isCollapsed ? nothing : this.renderBody(BODIES[kind].tag)}
    </section>`;
  }
}
