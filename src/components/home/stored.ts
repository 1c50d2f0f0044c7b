import { css, html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { repeat } from "lit/directives/repeat.js";
import { Copy, Download, Ellipsis, Pencil, Trash2 } from "lucide";
import { describeDifferences } from "../../cells/differences.ts";
import { messageOf } from "../../cells/output.ts";
import { readNotebook } from "../../cells/read.ts";
import { newId, type StoredNotebook } from "../../cells/storage/database.ts";
import type { Library } from "../../cells/storage/library.ts";
import { onStoredChange } from "../../cells/storage/tabs.ts";
import { NOTEBOOK_EXTENSION, writeNotebook } from "../../cells/write.ts";
import { formatTime } from "../app/page-frame.ts";
import { formatRoute } from "../app/route.ts";
import { download } from "../controls/download.ts";
import type { MenuItem } from "../controls/menu.ts";
import { toast } from "../controls/toast.ts";
import { controls } from "../styles/controls.ts";
import "./card.ts";
import "./rename-dialog.ts";
import { shelf } from "./shelf.ts";

const RETRY_MS = 5000;

function differenceOf(copy: StoredNotebook, original: StoredNotebook): string {
  try {
    return describeDifferences(readNotebook(original.text), readNotebook(copy.text));
  } catch {
    return "";
  }
}

/** The notebooks in this browser, and the deleted ones, as any tab leaves them. */
@customElement("pb-stored")
export class StoredNotebooks extends LitElement {
  static override styles = [
    controls,
    shelf,
    css`
      details, .notice { margin-top: var(--space-4); }
      ul { max-width: 640px; margin: 0; padding: 0; list-style: none; }
      li { padding: 6px 0; border-top: 1px solid var(--border); overflow-wrap: anywhere; }
      [slot="note"] { margin-top: var(--space-1); overflow-wrap: anywhere; }
      .chip { background: var(--warning-soft); color: var(--warning); }
    `,
  ];

  @property({ attribute: false }) library!: Library;
  @state() private records: readonly StoredNotebook[] = [];
  @state() private unavailable = false;
  @state() private renaming?: StoredNotebook;

  /** Settles when the notebooks have been listed, and take their room. */
  listed?: Promise<void>;
  private listening?: AbortController;

  override connectedCallback(): void {
    super.connectedCallback();
    this.listening = new AbortController();
    onStoredChange(() => document.hidden || this.refresh(), this.listening.signal);
    this.listed = this.refresh();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.listening?.abort();
    this.renaming = undefined;
  }

  private async refresh(): Promise<void> {
    const records = await this.library.list().catch(() => undefined);
    this.unavailable = !records;
    this.records = records ?? [];
    if (!records) setTimeout(() => this.isConnected && this.refresh(), RETRY_MS);
  }

  private async act(work: () => Promise<unknown>): Promise<void> {
    await work().catch((error) => toast({ text: messageOf(error), error: true }));
    await this.refresh();
  }

  /** Stores a notebook under another title: in its own place, or as a new one. */
  private async retitle(source: string, title: string, id = source): Promise<void> {
    const { notebook, revision } = await this.library.load(source);
    const draft = { id, title, text: writeNotebook({ ...notebook, title }), writer: newId(), modified: Date.now() };
    await this.library.save({ ...draft, revision: id === source ? revision : 0 });
  }

  private async duplicate({ id, title }: StoredNotebook): Promise<void> {
    let copy = `${title} (copy)`;
    for (let n = 2; this.records.some((other) => other.title === copy); n++) copy = `${title} (copy ${n})`;
    await this.retitle(id, copy, newId());
    toast({ text: `Made ${copy}.` });
  }

  private menuItems(record: StoredNotebook): MenuItem[] {
    const { id, title } = record;
    const save = async () => {
      const latest = (await this.library.record(id)) ?? record;
      download(latest.title + NOTEBOOK_EXTENSION, latest.text, "application/json");
    };
    const remove = async () => {
      await this.library.setDeleted(id, true);
      toast({ text: `Deleted ${title}.`, undo: () => this.act(() => this.library.setDeleted(id, false)) });
    };
    return [
      { label: "Rename…", icon: Pencil, action: () => (this.renaming = record) },
      { label: "Duplicate", icon: Copy, action: () => this.act(() => this.duplicate(record)) },
      { label: "Download", icon: Download, action: () => this.act(save) },
      "separator",
      { label: "Delete", icon: Trash2, danger: true, action: () => this.act(remove) },
    ];
  }

  private renderConflict(record: StoredNotebook) {
    const original = this.records.find(({ id, deleted }) => id === record.conflictOf && !deleted);
    if (!original) return nothing;
    const difference = guard([record.revision, original.revision], () => differenceOf(record, original));
    return html`<p class="hint" slot="note"><span class="chip">Conflict copy</span> ${difference}</p>`;
  }

  private renderCard(record: StoredNotebook) {
    return html`<pb-card href=${formatRoute({ page: "notebook", key: record.id })} heading=${record.title}
      detail=${formatTime(record.modified)} .revision=${record.revision} .load=${() => readNotebook(record.text)}>
      ${this.renderConflict(record)}
      <pb-menu compact label="Actions for ${record.title}" .icon=${Ellipsis} .items=${this.menuItems(record)}></pb-menu>
    </pb-card>`;
  }

  private renderDeleted({ id, title, modified }: StoredNotebook) {
    const purge = async () => {
      if (!confirm(`Delete ${title} and all its versions for good?`) || (await this.library.purge(id))) return;
      toast({ text: `${title} is in use again in another tab, so it was kept.` });
    };
    return html`<li class="row">
      <span class="spacer">${title} <span class="hint">${formatTime(modified)}</span></span>
      <button @click=${() => this.act(() => this.library.setDeleted(id, false))}>Restore</button>
      <button class="quiet" @click=${() => this.act(purge)}>Delete for good</button>
    </li>`;
  }

  private renderRenaming({ id, title }: StoredNotebook) {
    const rename = ({ detail }: CustomEvent<string>) => {
      this.renaming = undefined;
      void this.act(() => this.retitle(id, detail));
    };
    return html`<pb-rename .value=${title} @title-change=${rename} @dialog-close=${() => (this.renaming = undefined)}></pb-rename>`;
  }

  protected override render() {
    if (this.unavailable) {
      return html`<p class="notice warning">The browser's storage is unavailable. Notebooks still work, but download them to keep them.</p>`;
    }
    const kept = this.records.filter(({ deleted }) => !deleted);
    const deleted = this.records.filter((record) => record.deleted);
    if (this.records.length === 0) return nothing;
    return html`<h2>Your notebooks</h2>
      <div class="cards">${repeat(
        kept,
        ({ id }) => id,
        (record) => this.renderCard(record),
      )}</div>
      ${deleted.length > 0 ? html`<details><summary>Deleted (${deleted.length})</summary><ul>${deleted.map((record) => this.renderDeleted(record))}</ul></details>` : nothing}
      ${this.renaming ? this.renderRenaming(this.renaming) : nothing}`;
  }
}
