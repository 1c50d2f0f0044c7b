import { html, LitElement, nothing, type PropertyValues } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { classMap } from "lit/directives/class-map.js";
import { guard } from "lit/directives/guard.js";
import { ref } from "lit/directives/ref.js";
import { repeat } from "lit/directives/repeat.js";
import { Pin, Plus } from "lucide";
import { positionOf } from "../../cells/edits.ts";
import type { Spot } from "../../cells/layout.ts";
import type { Session } from "../../cells/session.ts";
import { loadBody } from "../cells/bodies.ts";
import { type CellFrame, DRAGGED_CELL } from "../cells/cell.ts";
import { emit } from "../controls/events.ts";
import { focusedElement, keepFocus } from "../controls/focus.ts";
import { icon } from "../controls/icon.ts";
import "../controls/menu.ts";
import { controls } from "../styles/controls.ts";
import { statusStyles } from "../styles/status.ts";
import { addItems } from "./add-items.ts";
import "./columns.ts";
import { type Landing, landed, landingAt } from "./dropping.ts";
import { listStyles } from "./list-styles.ts";
import { type Drawn, Pacer } from "./pacer.ts";
import { type Relation, relationsTo, relationWords } from "./relations.ts";
import { type Seat, type Seating, seatingOf } from "./seats.ts";
import { WIDE } from "./wide.ts";

/**
 * A notebook's cells as they are arranged, below its own content and above its `foot` slot. It emits `cell-select`
 * with a name, and `pace-change` when it falls behind or catches up.
 */
@customElement("pb-cell-list")
export class CellList extends LitElement {
  static override styles = [controls, statusStyles, listStyles];

  @property({ attribute: false }) session!: Session;
  @property({ type: Boolean }) readonly = false;
  @property() selected?: string;
  @state() private landing?: Landing;
  @state() private printing = false;
  private seating: Seating = { seats: [], outline: "" };
  /** Some cells out of sight do not show the latest results yet. */
  isBehind = false;
  private dragged?: string;
  private readonly pacer = new Pacer(this);
  private listening?: AbortController;

  get seats(): readonly Seat[] {
    return this.seating.seats;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.listening = new AbortController();
    const { signal } = this.listening;
    for (const source of [this.session, WIDE])
      source.addEventListener("change", () => this.requestUpdate(), { signal });
    const { graph } = this.session;
    graph.patience = (name) => this.pacer.patience(name, graph);
    this.session.addEventListener("edit", () => this.pacer.noteEdit(), { signal });
    for (const type of ["beforeprint", "afterprint"])
      addEventListener(type, () => this.setPrinting(type === "beforeprint"), { signal });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.listening?.abort();
  }

  private setPrinting(printing: boolean): void {
    this.printing = printing;
    this.pacer.hurry(this.seats.map(({ key }) => key));
  }

  /** The cells first appear together, so that the page does not jump as each kind's code arrives. */
  protected override async scheduleUpdate(): Promise<void> {
    if (!this.hasUpdated) await Promise.allSettled(this.session.notebook.cells.map(({ kind }) => loadBody(kind)));
    super.scheduleUpdate();
  }

  private frameOf(seat?: Seat): CellFrame | undefined {
    return (seat && this.pacer.trackOf(seat).element?.querySelector<CellFrame>("pb-cell")) ?? undefined;
  }

  /** The focus stays in a cell that moves, and passes from a deleted cell to the one that takes its place. */
  protected override update(changed: PropertyValues): void {
    const focused = this.shadowRoot?.activeElement;
    const position = focused ? this.seats.findIndex((seat) => this.frameOf(seat) === focused) : -1;
    const chosen = this.seats.find(({ cell }) => cell.name === this.selected);
    this.seating = seatingOf(this.session, this.seating, WIDE.matches && !this.printing);
    const restore = keepFocus();
    super.update(changed);
    const name = chosen && this.seats.find(({ key }) => key === chosen.key)?.cell.name;
    if (chosen && name !== this.selected) emit(this, "cell-select", name);
    if (position >= 0)
      restore(this.frameOf(this.seats[position]) ?? this.renderRoot.querySelector<HTMLElement>(".end pb-menu"));
  }

  protected override updated(): void {
    if (this.isBehind === this.pacer.isBehind) return;
    this.isBehind = this.pacer.isBehind;
    emit(this, "pace-change");
  }

  /** Scrolls to a cell and selects it, once it has its body and so its height. It takes the focus unless it `stays`. */
  async reveal(name: string, block: ScrollLogicalPosition = "nearest", stays = false): Promise<CellFrame | undefined> {
    const { notebook } = this.session;
    const position = positionOf(notebook, name);
    const focused = focusedElement();
    emit(this, "cell-select", name);
    await Promise.allSettled([
      this.updateComplete,
      ...notebook.cells.slice(position).map(({ kind }) => loadBody(kind)),
    ]);
    this.pacer.hurry(this.seats.slice(Math.max(0, position - 2), position + 4).map(({ key }) => key));
    await new Promise(requestAnimationFrame);
    const seat = this.seats.find(({ cell }) => cell.name === name);
    const frame = this.frameOf(seat);
    frame?.scrollIntoView({ block: seat?.spot.pinned ? "nearest" : block });
    // The user may have gone on, and a new text focuses its own editor.
    if (!stays && focusedElement() === focused) await frame?.focus({ preventScroll: true });
    return frame;
  }

  /** A reader who moves a slider is not asking how the cells are connected. */
  private select(event: Event): void {
    const target = event.target as HTMLElement;
    if (target.closest(".end, .gap") || !this.renderRoot.contains(target)) return;
    const name = this.readonly ? undefined : target.closest<HTMLElement>(".seat")?.dataset.name;
    if (name !== this.selected && (name || event.type === "pointerdown")) emit(this, "cell-select", name);
  }

  private onDragOver(event: DragEvent): void {
    if (!this.dragged || !event.dataTransfer?.types.includes(DRAGGED_CELL)) return;
    event.preventDefault();
    const seats = [...this.renderRoot.querySelectorAll<HTMLElement>(".seat")];
    const docks = (event.target as HTMLElement).closest(".dock");
    this.landing = docks ? "pane" : landingAt(event, seats, this.session.notebook, this.dragged);
  }

  private endDrag({ type }: DragEvent): void {
    const { landing, dragged } = this;
    this.landing = this.dragged = undefined;
    if (type === "drop" && dragged && landing) this.session.edit((now) => landed(now, dragged, landing), "Move cell");
  }

  private renderCell({ cell, output }: Seat, { row, pinned, collapsed }: Spot) {
    const { session, readonly } = this;
    const { name } = cell;
    const gap = html`<div class="gap"><pb-menu compact label="Insert a cell here" .icon=${Plus} .items=${() => this.itemsAbove(name)}></pb-menu></div>`;
    return html`${!readonly && !pinned && row[0] === name ? gap : nothing}
      <pb-cell name=${name} status=${output.status} ?pinned=${pinned} .collapsed=${collapsed} .outline=${this.seating.outline}
        .session=${session} .cell=${cell} .output=${output} .readonly=${readonly}></pb-cell>`;
  }

  private renderSeat(seat: Seat, drawn?: Drawn, relation?: Relation) {
    const { landing } = this;
    const { cell, spot } = seat;
    const { name } = cell;
    const { row, pinned, collapsed } = spot;
    const words = relationWords(relation, this.selected);
    const side = typeof landing === "object" && landing.other === name && landing.side;
    const look = [
      `of-${row.length}`,
      row[0] === name && "first",
      row.at(-1) === name && "last",
      relation,
      collapsed ? "line" : cell.kind,
    ]
      .filter(Boolean)
      .join(" ");
    return guard(
      [drawn, name, look, pinned, words, side],
      () => html`<div ${ref(this.pacer.trackOf(seat).ref)} class="seat ${look}"
      data-name=${name} slot=${pinned ? "pane" : nothing} data-landing=${side || nothing}>
      ${drawn && this.renderCell(drawn, spot)}${words ? html`<span class="tag">${words}</span>` : nothing}
    </div>`,
    );
  }

  /** A cell that is put into a gap follows on the one that is seen above the gap. */
  private itemsAbove(name: string) {
    const position = positionOf(this.session.notebook, name);
    return addItems(this, position, this.seats.slice(0, position).findLast(({ spot }) => !spot.pinned)?.cell.name);
  }

  protected override render() {
    const { session, seats, landing } = this;
    const mode = `${this.readonly} ${this.seating.outline}`;
    const relations = relationsTo(session.graph.wiring, this.selected);
    const pinned = seats.filter(({ spot }) => spot.pinned).length;
    const looks = { rows: seats.some(({ spot }) => spot.row.length > 1), crowded: pinned > 1, long: this.pacer.isLong };
    const begin = ({ dataTransfer }: DragEvent) => (this.dragged = dataTransfer?.getData(DRAGGED_CELL));
    return html`<pb-columns class=${classMap(looks)} ?split=${pinned > 0}
      @pointerdown=${this.select} @focusin=${this.select} @dragstart=${begin} @dragover=${this.onDragOver} @drop=${this.endDrag} @dragend=${this.endDrag}>
      <slot></slot>
      ${repeat(
        seats,
        ({ key }) => key,
        (seat, position) =>
          this.renderSeat(seat, this.pacer.admit(seat, position, mode), relations.get(seat.cell.name)),
      )}
      ${this.readonly ? nothing : html`<div class="end"><pb-menu label="Add cell" .icon=${Plus} .items=${() => addItems(this, seats.length, this.selected)}></pb-menu></div>`}
      <slot name="foot" slot="foot"></slot>
      ${landing && pinned === 0 && WIDE.matches ? html`<div slot="foot" class="dock ${landing === "pane" ? "target" : ""}">${icon(Pin)}Pin here</div>` : nothing}
    </pb-columns>`;
  }
}
