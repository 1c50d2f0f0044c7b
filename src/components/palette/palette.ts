import { css, html, LitElement, nothing, type PropertyValues } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { Search } from "lucide";
import { NOT_LOADED } from "../../workers/failed-load.ts";
import { emit, textOf } from "../controls/events.ts";
import { icon } from "../controls/icon.ts";
import type { Desk } from "../notebook/desk.ts";
import { controls } from "../styles/controls.ts";
import { type Entry, find, type Group } from "./find.ts";

/** The search behind Ctrl+K. Only its sources are loaded later, so that no key is lost. It emits `dialog-close`. */
@customElement("pb-palette")
export class Palette extends LitElement {
  static override styles = [
    controls,
    css`
      dialog {
        width: min(600px, 100vw - 24px);
        margin-top: min(12vh, 110px);
        padding: 0;
        border: 1px solid var(--border);
        border-radius: var(--radius-lg);
        background: var(--surface);
        color: var(--text);
        box-shadow: var(--shadow);
      }
      dialog::backdrop { background: rgb(10 14 20 / 25%); }
      .query { display: flex; align-items: center; gap: 2px; padding: 0 14px; border-bottom: 1px solid var(--border); }
      input { flex: 1; height: 46px; border: 0; font-size: 0.9375rem; }
      input:focus-visible { outline: none; }
      svg { color: var(--muted); }
      [role="listbox"] { max-height: min(430px, 62vh); padding: var(--space-1); overflow-y: auto; scroll-padding: 32px 0 4px; scrollbar-width: thin; }
      .heading { padding: var(--space-2) 10px 2px; font-weight: 600; }
      [role="option"] { display: flex; align-items: center; gap: 10px; height: 32px; padding: 0 10px; border-radius: var(--radius); white-space: nowrap; cursor: pointer; }
      [role="option"] span { overflow: hidden; text-overflow: ellipsis; }
      [role="option"] .hint { flex: 1; }
      [role="option"] .keys { flex: none; }
      [aria-selected="true"] { background: var(--accent-soft); }
      [aria-selected="true"] svg { color: var(--accent); }
      @media (forced-colors: active) { [aria-selected="true"] { outline: 2px solid; } }
    `,
  ];

  @property({ attribute: false }) desk!: Desk;
  /** In the order of their sources, with gaps for those that have not answered yet. */
  @state() private groups: readonly (Group | undefined)[] = [];
  @state() private typed = "";
  @state() private active = 0;
  @state() private loading: "under way" | "done" | "failed" = "under way";
  @query("dialog") private dialog!: HTMLDialogElement;
  private found: readonly Group[] = [];
  /** Enter came before there was anything to choose. */
  private isImpatient = false;

  protected override async firstUpdated(): Promise<void> {
    this.dialog.showModal();
    try {
      const { SOURCES } = await import("./sources.ts");
      this.groups = SOURCES.map(() => undefined);
      await Promise.all(
        SOURCES.map(async (source, i) => {
          const entries = await source.entries(this.desk);
          this.groups = this.groups.with(i, { ...source, entries });
        }),
      );
      this.loading = "done";
    } catch {
      this.loading = "failed";
    }
  }

  private get entries(): Entry[] {
    return this.found.flatMap(({ entries }) => entries);
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (!changed.has("typed") && !changed.has("groups")) return;
    const chosen = this.active > 0 && !changed.has("typed") ? this.entries[this.active] : undefined;
    this.found = find(
      this.groups.filter((group) => group !== undefined),
      this.typed,
    );
    this.active = Math.max(0, chosen ? this.entries.indexOf(chosen) : 0);
  }

  protected override updated(): void {
    this.renderRoot.querySelector('[aria-selected="true"]')?.scrollIntoView({ block: "nearest" });
    if (this.isImpatient && this.loading !== "under way") this.choose(this.entries[0]);
  }

  /** Closing gives the focus back first, so that the action may move it on. */
  private choose(entry?: Entry): void {
    this.isImpatient = !entry && this.loading === "under way";
    if (!entry) return;
    this.dialog.close();
    entry.action();
  }

  private onKey(event: KeyboardEvent): void {
    const { entries } = this;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || (step === undefined && event.key !== "Enter")) return;
    event.preventDefault();
    if (step === undefined) this.choose(entries[this.active]);
    else if (entries.length > 0) this.active = (this.active + step + entries.length) % entries.length;
  }

  private renderEntry(entry: Entry, index: number) {
    return html`<div role="option" id="entry-${index}" aria-selected=${index === this.active}
      @pointermove=${() => (this.active = index)} @click=${() => this.choose(entry)}>
      ${icon(entry.icon ?? Search)}<span>${entry.label}</span><span class="hint">${entry.hint}</span>
      ${entry.keys ? html`<span class="hint keys">${entry.keys}</span>` : nothing}
    </div>`;
  }

  protected override render() {
    const { entries, loading } = this;
    const lack = loading === "done" && entries.length === 0 ? `Nothing is found for “${this.typed.trim()}”.` : "";
    const note = loading === "failed" ? NOT_LOADED : lack;
    const group = ({ heading, entries: own }: Group) => html`<div role="group" aria-label=${heading}>
      <div class="heading hint" aria-hidden="true">${heading}</div>
      ${own.map((entry) => this.renderEntry(entry, entries.indexOf(entry)))}
    </div>`;
    return html`<dialog aria-label="Search" closedby="any" @close=${() => emit(this, "dialog-close")}
      @click=${({ target }: Event) => target === this.dialog && this.dialog.close()}>
      <div class="query">
        ${icon(Search)}
        <input role="combobox" aria-label="Search" aria-autocomplete="list" aria-controls="found" aria-expanded=${entries.length > 0}
          aria-activedescendant=${entries.length > 0 ? `entry-${this.active}` : nothing} autocomplete="off" spellcheck="false"
          placeholder="Find a command, a cell, a node or help" @input=${(event: Event) => (this.typed = textOf(event))} @keydown=${this.onKey} />
      </div>
      <div id="found" role="listbox" aria-label="Found" tabindex="-1" ?hidden=${entries.length === 0}>${this.found.map(group)}</div>
      <div role="status">${note ? html`<p class="empty">${note}</p>` : nothing}</div>
    </dialog>`;
  }
}
