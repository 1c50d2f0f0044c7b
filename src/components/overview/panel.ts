import { css, html, LitElement } from "lit";
import { property, state } from "lit/decorators.js";
import { X } from "lucide";
import { stepFocus } from "../controls/focus.ts";
import { icon } from "../controls/icon.ts";
import type { Desk, Panel } from "../notebook/desk.ts";
import { controls } from "../styles/controls.ts";
import { statusStyles } from "../styles/status.ts";

/** What the outline and the dataflow share. Each is one stop for Tab, and the arrow keys walk its `.item`s. */
export abstract class OverviewPanel extends LitElement {
  static override styles = [
    controls,
    statusStyles,
    css`
      header { display: flex; flex: none; align-items: center; gap: var(--space-3); padding: 6px 6px 2px var(--space-4); }
      h2 { margin: 0; font-size: var(--text-sm); font-weight: 600; }
      header button { margin-left: auto; }
      .item { justify-content: start; font-weight: 400; }
      .item svg { color: var(--relation, var(--muted)); }
      .name { min-width: 0; margin-right: auto; overflow: hidden; text-overflow: ellipsis; }
      .item.selected, .item.selected:enabled:hover { background: var(--accent-soft); --relation: var(--accent); }
      @media print { :host { display: none !important; } }
    `,
  ];

  @property({ attribute: false }) desk!: Desk;
  @property() selected?: string;
  /** The place among the items of the one that Tab reaches. */
  @state() protected stop = 0;
  protected abstract readonly panel: Panel;
  private listening?: AbortController;

  override connectedCallback(): void {
    super.connectedCallback();
    this.listening = new AbortController();
    this.desk.session.addEventListener("change", () => this.follow(), { signal: this.listening.signal });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.listening?.abort();
  }

  protected follow(): void {
    this.requestUpdate();
  }

  private get items(): HTMLElement[] {
    return [...this.renderRoot.querySelectorAll<HTMLElement>(".item")];
  }

  override async focus(): Promise<void> {
    await this.updateComplete;
    (this.renderRoot.querySelector<HTMLElement>(".item.selected") ?? this.items[0])?.focus();
  }

  protected override updated(): void {
    if (this.stop > 0 && this.stop >= this.items.length) this.stop = 0;
  }

  protected onKey(event: KeyboardEvent): void {
    if (event.key === "Escape") this.desk.toggle(this.panel);
    else stepFocus(event, this.items);
  }

  protected onFocus({ target }: FocusEvent): void {
    this.stop = Math.max(0, this.items.indexOf(target as HTMLElement));
  }

  protected renderHeader(title: string, note?: unknown) {
    return html`<header><h2>${title}</h2>${note}
      <button class="icon" aria-label="Hide the ${this.panel}" title="Hide" @click=${() => this.desk.toggle(this.panel)}>${icon(X)}</button>
    </header>`;
  }
}
