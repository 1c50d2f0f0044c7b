import { html, LitElement, nothing } from "lit";
import { customElement, query, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { ArrowLeft, X } from "lucide";
import type { CellKind } from "../../cells/kinds/index.ts";
import { textOf } from "../controls/events.ts";
import { stepFocus } from "../controls/focus.ts";
import { icon } from "../controls/icon.ts";
import { controls } from "../styles/controls.ts";
import { isForDevelopers, KIND_PAGES, PAGES, pageAt } from "./manual.ts";
import { HELP_ROUTE, type Page } from "./page.ts";
import { anyOf, highlight, patternsOf, search } from "./search.ts";
import { helpStyles } from "./styles.ts";

/** The manual. It lies over the page, which goes on as it was, and keeps its own place and history while closed. */
@customElement("pb-help")
class Help extends LitElement {
  static override styles = [controls, helpStyles];

  @state() private address = PAGES[0].name;
  @state() private typed = "";
  /** Where only one fits, the contents or the finds are shown in place of the page. */
  @state() private listing = false;
  @state() private trail: readonly { address: string; top: number }[] = [];
  @query("dialog") private dialog!: HTMLDialogElement;
  @query(".reader") private reader!: HTMLElement;
  @query("input") private field!: HTMLInputElement;
  /** How far the page is scrolled, which a hidden element forgets. */
  private top = 0;

  async show(address?: string): Promise<void> {
    if (address && !this.hasUpdated) this.address = address;
    await this.updateComplete;
    if (!this.dialog.open) this.dialog.showModal();
    if (address) {
      this.typed = "";
      return this.go(address);
    }
    this.reader.scrollTop = this.top;
    // On a phone, the keyboard would cover half of the page.
    if (!matchMedia("(pointer: coarse)").matches) this.beginSearch();
  }

  private beginSearch(): void {
    this.field.focus();
    this.field.select();
  }

  protected override firstUpdated(): void {
    addEventListener("hashchange", ({ newURL }) => newURL.includes("#/help") || this.dialog.close());
  }

  private async go(address: string): Promise<void> {
    if (address !== this.address) this.trail = [...this.trail, { address: this.address, top: this.top }];
    await this.arrive(address);
  }

  private async back(): Promise<void> {
    const { address, top } = this.trail[this.trail.length - 1];
    this.trail = this.trail.slice(0, -1);
    await this.arrive(address);
    this.reader.scrollTop = top;
  }

  private async arrive(address: string): Promise<void> {
    [this.address, this.listing] = [address, false];
    await this.updateComplete;
    const heading = this.shadowRoot?.getElementById(address) ?? this.reader.querySelector("h1");
    heading?.focus({ preventScroll: true });
    heading?.scrollIntoView();
    this.renderRoot.querySelector('[aria-current="true"]')?.scrollIntoView({ block: "nearest" });
  }

  protected override updated(): void {
    highlight(this.reader, patternsOf(this.typed));
  }

  /** With a modifier, the browser opens the link's address in another tab. */
  private onClick(event: MouseEvent): void {
    const href = (event.target as Element).closest("a")?.getAttribute("href");
    if (!href?.startsWith(HELP_ROUTE) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    void this.go(href.slice(HELP_ROUTE.length));
  }

  private onKey(event: KeyboardEvent): void {
    const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
    // The notebook behind must not be undone unseen.
    if (["k", "y", "z"].includes(key)) event.stopPropagation();
    if (key === "k") {
      event.preventDefault();
      this.beginSearch();
    }
    const stops = [this.field, ...this.renderRoot.querySelectorAll<HTMLElement>("nav a")];
    if (!stops.includes(event.target as HTMLElement) || event.isComposing) return;
    if (/^Arrow(Up|Down)$/.test(event.key)) stepFocus(event, stops);
    if (event.key === "Enter" && event.target === this.field && this.typed.trim()) stops[1]?.click();
  }

  private onScroll(): void {
    if (this.reader.offsetParent) this.top = this.reader.scrollTop;
  }

  private onInput(event: Event): void {
    this.typed = textOf(event);
    this.listing = this.typed !== "";
    this.renderRoot.querySelector("nav")?.scrollTo(0, 0);
  }

  private async toggleList(): Promise<void> {
    this.listing = !this.listing;
    await this.updateComplete;
    this.reader.scrollTop = this.top;
  }

  private renderContents(shown?: Page) {
    const entry = (page: Page) => {
      const parts = page === shown ? page.sections.filter(({ level }) => level === 2) : [];
      return html`<li>
        <a href=${HELP_ROUTE + page.name} aria-current=${page === shown}>${page.title}</a>
        ${parts.length > 0 ? html`<ul role="list">${parts.map(({ address, heading }) => html`<li><a href=${HELP_ROUTE + address}>${heading}</a></li>`)}</ul>` : nothing}
      </li>`;
    };
    return html`<ul role="list">${PAGES.filter((page) => !isForDevelopers(page)).map(entry)}</ul>
      <p class="hint">For developers</p>
      <ul role="list">${PAGES.filter(isForDevelopers).map(entry)}</ul>`;
  }

  private renderFinds(patterns: readonly RegExp[]) {
    const marked = (text: string) =>
      text.split(anyOf(patterns)).map((part, i) => (i % 2 ? html`<mark>${part}</mark>` : part));
    const finds = search(PAGES, patterns).map(
      ({ page, section: { address, heading }, excerpt }) => html`<li>
        <a href=${HELP_ROUTE + address} aria-current=${address === this.address}>
          <b>${address === page.name ? heading : `${page.title} › ${heading}`}</b><span class="hint">${marked(excerpt)}</span>
        </a>
      </li>`,
    );
    const status = finds.length > 0 ? `${finds.length} found` : `Nothing is found for “${this.typed.trim()}”.`;
    return html`<p role="status" class=${finds.length > 0 ? "visually-hidden" : "empty"}>${status}</p>
      <ul role="list">${finds}</ul>`;
  }

  protected override render() {
    const [page, patterns] = [pageAt(this.address), patternsOf(this.typed)];
    const searches = patterns.length > 0;
    const lack = html`<h1 tabindex="-1">No such page</h1><p>The manual has no page named “${this.address}”. Try the search or the contents.</p>`;
    return html`<dialog aria-label="Help" closedby="any" @click=${this.onClick} @keydown=${this.onKey}>
      <div class="top">
        <button class="icon" aria-label="Back" title="Back" ?disabled=${this.trail.length === 0} @click=${this.back}>${icon(ArrowLeft)}</button>
        <input type="search" aria-label="Search the manual" placeholder="Search the manual" spellcheck="false" maxlength="200"
          .value=${this.typed} @input=${this.onInput} />
        <button class="quiet contents" aria-pressed=${this.listing} @click=${this.toggleList}>${searches ? "Found" : "Contents"}</button>
        <button class="icon" aria-label="Close" title="Close" @click=${() => this.dialog.close()}>${icon(X)}</button>
      </div>
      <div class="panes ${this.listing ? "listing" : ""}">
        <nav aria-label=${searches ? "Found" : "Contents"} class=${searches ? "found" : ""}>
          ${searches ? this.renderFinds(patterns) : this.renderContents(page)}
        </nav>
        <section class="reader" tabindex="0" autofocus aria-label="Page" @scroll=${this.onScroll}>
          <article>${page ? guard([page], () => unsafeHTML(page.markup())) : lack}</article>
        </section>
      </div>
    </dialog>`;
  }
}

/** A page of the manual, as `views` or `views/export`, or the page of a kind of cell. */
export type Topic = string | { readonly kind: CellKind };

let help: Help | undefined;

export function showHelp(topic?: Topic): Promise<void> {
  help ??= document.body.appendChild(new Help());
  return help.show(typeof topic === "object" ? KIND_PAGES[topic.kind] : topic);
}
