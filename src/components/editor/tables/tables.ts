import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import { ArrowDownAZ, Plus, X } from "lucide";
import { addSet, declare, removeSet, renameSet, sortByName } from "../../../engine/edit/declarations.ts";
import { type Column, columnsOf, pasteCells, rowCount, type Table } from "../../../engine/edit/paste-cells.ts";
import { listOf } from "../../../engine/edit/update.ts";
import type { Place } from "../../../engine/net/net.ts";
import { textOf } from "../../controls/events.ts";
import { icon } from "../../controls/icon.ts";
import { controls } from "../../styles/controls.ts";
import { EditorPart } from "../editor-part.ts";
import { problemStyles } from "../problems.ts";
import type { TextField } from "../text-field.ts";
import { TABLES } from "./catalogue.ts";
import { isDrawn, tableRow } from "./rows.ts";
import { cellsIn, numberTidier } from "./spreadsheet.ts";
import { tableStyles } from "./styles.ts";

const PAGE_ROWS = 60;

/** The net's declarations, markings, rates and arcs, as tables that are edited in place. */
@customElement("pb-tables")
export class Tables extends EditorPart {
  static override styles = [controls, problemStyles, tableStyles];

  @state() private filter = "";
  @state() private most = PAGE_ROWS;
  private sought?: object;

  protected override firstUpdated(): void {
    this.renderRoot.addEventListener("paste", (event) => this.paste(event as ClipboardEvent));
  }

  private get table(): Table {
    const { view, net } = this.editing;
    return view.pane === "tables" && (net.colours || !TABLES[view.table].colouredOnly) ? view.table : "constant";
  }

  /** The rows that pass the filter, by their positions in the net. */
  private get rows(): number[] {
    const { table, editing } = this;
    const wanted = this.filter.trim().toLowerCase();
    const items = table === "arc" ? editing.net.arcs : listOf(editing.net, table);
    const textIn = (item: object) =>
      Object.values({ ...item, label: (item as Place).description?.label })
        .flat()
        .filter((value) => typeof value === "string")
        .join("\n");
    return items.flatMap((item, row) => (!wanted || textIn(item).toLowerCase().includes(wanted) ? [row] : []));
  }

  private open(table: Table, row?: string): void {
    this.filter = "";
    this.most = PAGE_ROWS;
    this.editing.show({ pane: "tables", table, row });
  }

  private cell(row: number | undefined, column: number | string | undefined): TextField | null {
    return this.renderRoot.querySelector(`[data-row="${row}"] > [data-column="${column}"] > pb-text-field`);
  }

  protected override updated(): void {
    const { view, net } = this.editing;
    if (view === this.sought || view.pane !== "tables" || !view.row || view.table === "arc") return;
    this.sought = view;
    const row = listOf(net, view.table).findIndex(({ name }) => name === view.row);
    this.filter = row < 5 * PAGE_ROWS ? "" : view.row;
    this.most = Math.max(this.most, Math.min(row + 1, 5 * PAGE_ROWS));
    void this.updateComplete.then(() => this.cell(row, 0)?.edit());
  }

  private add(): void {
    const { table, editing } = this;
    if (table === "arc") return;
    editing.apply(`Add ${TABLES[table].noun}`, (net) => declare(net, table));
    this.open(table, listOf(editing.net, table).at(-1)?.name);
  }

  private positionOf(event: Event): { row: number; column: number } | undefined {
    const cell = (event.target as Element).closest<HTMLElement>("td[data-column]");
    return cell ? { row: Number(cell.parentElement?.dataset.row), column: Number(cell.dataset.column) } : undefined;
  }

  /** Enter and the arrow keys go up and down a column. */
  private keyDown(event: KeyboardEvent): void {
    const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    const at = this.positionOf(event);
    if (!step || !at || (event.target as Element).localName !== "pb-text-field") return;
    const { rows } = this;
    event.preventDefault();
    void this.cell(rows[rows.indexOf(at.row) + step], at.column)?.edit();
  }

  private paste(event: ClipboardEvent): void {
    const at = this.positionOf(event);
    const { table, rows, editing } = this;
    const block = cellsIn(event.clipboardData?.getData("text/plain") ?? "", !at?.column && table !== "arc");
    const isProse = at && columnsOf(editing.net, table)[at.column].property === "comment";
    if (block.flat().length < 2 || editing.readonly || (isProse && block[0].length === 1)) return;
    event.preventDefault();
    const target = { table, rows: at ? rows.slice(rows.indexOf(at.row)) : rows, column: at?.column ?? 0 };
    editing.apply("Paste", (net) => pasteCells(net, target, block, numberTidier(block)));
  }

  private heading({ property, label, set, kind }: Column) {
    const { editing, table } = this;
    const { sets } = TABLES[table];
    if (!sets || !set || editing.readonly) {
      return html`<th scope="col" class="${property} ${kind === "flag" || /type|returns/.test(property) ? "narrow" : ""}"><span>${label}</span></th>`;
    }
    const rename = (to: string) =>
      editing.attempt(`Rename ${sets.noun}`, (net) => ({
        net: renameSet(net, sets.type, label, to),
        renames: [{ type: sets.type, from: label, to }],
      }));
    return html`<th scope="col"><div class="set">
      <pb-text-field bare label="Name of ${sets.noun} ${label}" .value=${label} .commit=${rename}></pb-text-field>
      <button class="icon" aria-label="Delete ${sets.noun} ${label}" title="Delete this ${sets.noun}"
        @click=${() => editing.apply(`Delete ${sets.noun}`, (net) => removeSet(net, sets.type, label))}>${icon(X)}</button>
    </div></th>`;
  }

  private async addSet(): Promise<void> {
    const { sets } = TABLES[this.table];
    if (sets) this.editing.apply(`Add ${sets.noun}`, (net) => addSet(net, sets.type));
    await this.updateComplete;
    await [...this.renderRoot.querySelectorAll<TextField>(".set pb-text-field")].at(-1)?.edit();
  }

  private actions() {
    const { table, editing } = this;
    const { noun, sets } = TABLES[table];
    const edits =
      table === "arc" || editing.readonly
        ? nothing
        : html`<button @click=${this.add}>${icon(Plus)}Add ${noun}</button>
            ${sets ? html`<button class="quiet" @click=${this.addSet}>${icon(Plus)}Add ${sets.noun}</button>` : nothing}
            <button class="quiet" @click=${() => editing.apply("Sort by name", (net) => sortByName(net, table))}>${icon(ArrowDownAZ)}Sort by name</button>`;
    return html`<div class="row actions">
      ${edits}<span class="spacer"></span>
      <input type="search" aria-label="Filter rows" placeholder="Filter" .value=${this.filter} @input=${(event: Event) => (this.filter = textOf(event))} />
    </div>`;
  }

  private tabs() {
    const { net, problems } = this.editing;
    const tables = (Object.keys(TABLES) as Table[]).filter((table) => net.colours || !TABLES[table].colouredOnly);
    const isFaulty = (table: Table) =>
      problems.some(({ subject, severity }) => subject?.type === table && severity === "error");
    return html`<div class="list" role="group" aria-label="Tables">
      ${tables.map(
        (table) => html`<button class="quiet" aria-pressed=${table === this.table} @click=${() => this.open(table)}>
          ${TABLES[table].title} <span class="hint ${isFaulty(table) ? "faulty" : ""}">${rowCount(net, table) || ""}</span>
        </button>`,
      )}
    </div>`;
  }

  protected override render() {
    const { table, editing, rows } = this;
    const { title, hint } = TABLES[table];
    const columns = columnsOf(editing.net, table);
    const plain = (labels: string[], width = "") =>
      labels.map((label) => html`<th scope="col" class=${width}><span>${label}</span></th>`);
    return html`${this.tabs()}
      <div class="main">
        ${this.actions()}
        <div class="scroller" tabindex="-1" @keydown=${this.keyDown}>
          <table aria-label=${title}>
            <thead><tr>
              ${plain(table === "arc" ? ["From", "To"] : [])}${columns.map((column) => this.heading(column))}${plain(isDrawn(table) ? ["Kind"] : [], "narrow")}
              <th class="narrow"><span class="visually-hidden">Actions</span></th>
            </tr></thead>
            <tbody>${repeat(
              rows.slice(0, this.most),
              (row) => `${table} ${row}`,
              (row) => tableRow(editing, table, row, columns),
            )}</tbody>
          </table>
          ${rows.length > this.most ? html`<button class="quiet" @click=${() => (this.most += 4 * PAGE_ROWS)}>Show more (${rows.length - this.most} left)</button>` : nothing}
          <p class="hint">${hint}${editing.readonly ? "" : " Cells copied from a spreadsheet can be pasted here."}</p>
        </div>
      </div>`;
  }
}
