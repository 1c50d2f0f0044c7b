import { css, html, LitElement, nothing } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { ChevronDown, type IconNode } from "lucide";
import { controls } from "../styles/controls.ts";
import { emit } from "./events.ts";
import { stepFocus } from "./focus.ts";
import { icon } from "./icon.ts";

export interface MenuAction {
  readonly label: string;
  /** A second, quieter line. */
  readonly hint?: string;
  readonly icon?: IconNode;
  /** Its keyboard shortcut. */
  readonly keys?: string;
  readonly disabled?: boolean;
  readonly danger?: boolean;
  readonly action: () => unknown;
}

/** Choosing it shows its items in the place of the list. */
type Submenu = Omit<MenuAction, "action"> & { readonly items: readonly MenuItem[] };

export type MenuItem = MenuAction | Submenu | { readonly heading: string } | "separator";

const MARGIN = 8;

/** A button that opens a list of actions. It emits `menu-open`, and `menu-leave` if it closes with the focus inside. */
@customElement("pb-menu")
export class Menu extends LitElement {
  static override styles = [
    controls,
    css`
      :host { display: inline-flex; }
      .quiet > svg { color: var(--muted); }
      [popover] {
        min-width: 190px;
        max-width: min(340px, 100vw - 16px);
        font: var(--text-sm) / 1.4 var(--font);
      }
      [popover] button {
        display: flex;
        align-items: start;
        justify-content: start;
        gap: 10px;
        width: 100%;
        padding: 6px 10px;
        border: 0;
        font-weight: 400;
        text-align: left;
        white-space: normal;
      }
      [popover] button:focus-visible { outline-offset: -2px; }
      [popover] svg { margin-top: 1px; color: var(--muted); }
      [popover] .danger, [popover] .danger svg { color: var(--error); }
      button .hint { display: block; }
      .keys { margin-left: auto; padding: 1px 0 0 var(--space-3); white-space: nowrap; }
      .heading { padding: 6px 10px 2px; font-weight: 600; }
      hr { margin: var(--space-1) 0; border: 0; border-top: 1px solid var(--border); }
    `,
  ];

  @property() label = "";
  @property({ attribute: false }) icon?: IconNode;
  /** Show the icon alone. */
  @property({ type: Boolean }) compact = false;
  /** A context menu, which has no button. */
  @property({ type: Boolean }) bare = false;
  /** A function is asked when the list opens. */
  @property({ attribute: false }) items: readonly MenuItem[] | (() => readonly MenuItem[]) = [];
  @state() private shown?: readonly MenuItem[];
  @state() private open = false;
  @query("[popover]") private list!: HTMLElement;

  private point?: DOMRect;

  /** Opens the list at a point of the window. */
  openAt(x: number, y: number): void {
    this.point = new DOMRect(x, y);
    this.list.showPopover();
  }

  override focus(options?: FocusOptions): void {
    this.renderRoot.querySelector("button")?.focus(options);
  }

  private get choices(): HTMLElement[] {
    return [...this.list.querySelectorAll<HTMLElement>("button:enabled")];
  }

  protected override updated(): void {
    if (this.open) this.place();
  }

  private onToggle({ newState }: ToggleEvent): void {
    this.open = newState === "open";
    this.shown = this.open && typeof this.items === "function" ? this.items() : undefined;
    if (this.open) emit(this, "menu-open");
    else if (this.list.matches(":focus-within")) {
      this.focus({ preventScroll: true });
      emit(this, "menu-leave");
    }
    // The list is rendered before it is shown, and can be measured only after.
    requestAnimationFrame(() => this.updated());
  }

  private place(): void {
    const { style } = this.list;
    const { x, y, width: buttonWidth, height: buttonHeight } = this.point ?? this.getBoundingClientRect();
    // A result that arrives while the list is open may push its button out of the window.
    const anchor = new DOMRect(x, Math.max(0, Math.min(y, innerHeight - buttonHeight)), buttonWidth, buttonHeight);
    const below = innerHeight - anchor.bottom - 2 * MARGIN;
    const leftwards = !this.point && anchor.left > innerWidth / 2;
    const upwards = this.list.scrollHeight > below && anchor.top > below;
    style.maxHeight = `${upwards ? anchor.top - 2 * MARGIN : below}px`;
    style.left = "0";
    const { offsetWidth: width, offsetHeight: height } = this.list;
    style.top = `${upwards ? anchor.top - height - 4 : anchor.bottom + 4}px`;
    style.left = `${Math.max(MARGIN, leftwards ? anchor.right - width : Math.min(anchor.left, innerWidth - width - MARGIN))}px`;
    if (!this.list.contains(this.shadowRoot?.activeElement ?? null)) this.choices[0]?.focus({ preventScroll: true });
  }

  private navigate(event: KeyboardEvent): void {
    if (event.key === "Tab") this.list.hidePopover();
    else stepFocus(event, this.choices);
  }

  private renderItem(item: MenuItem) {
    if (item === "separator") return html`<hr />`;
    if ("heading" in item) return html`<div class="heading hint" role="presentation">${item.heading}</div>`;
    const choose = () => {
      if ("items" in item) this.shown = item.items;
      else {
        this.list.hidePopover();
        item.action();
      }
    };
    return html`<button role="menuitem" class=${item.danger ? "danger" : ""} ?disabled=${item.disabled} @click=${choose}>
      ${item.icon ? icon(item.icon) : nothing}
      <span>${item.label}${item.hint ? html`<span class="hint">${item.hint}</span>` : nothing}</span>
      ${item.keys ? html`<span class="hint keys" aria-hidden="true">${item.keys}</span>` : nothing}
    </button>`;
  }

  protected override render() {
    const items = this.shown ?? (typeof this.items === "function" ? [] : this.items);
    return html`<button
        part="button"
        ?hidden=${this.bare}
        class=${this.compact ? "icon" : "quiet"}
        popovertarget="list"
        aria-haspopup="menu"
        aria-label=${this.label}
        title=${this.compact ? this.label : nothing}
      >
        ${this.icon ? icon(this.icon) : nothing}${this.compact ? nothing : this.label}${this.icon ? nothing : icon(ChevronDown)}
      </button>
      <div
        id="list"
        popover
        role="menu"
        aria-label=${this.label}
        @beforetoggle=${this.onToggle}
        @keydown=${this.navigate}
      >
        ${
          this.open
            ? keyed(
                this.shown,
                items.map((item) => this.renderItem(item)),
              )
            : nothing
        }
      </div>`;
  }
}
