import { css, html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { TextCell } from "../../cells/kinds/text.ts";
import { textOf } from "../controls/events.ts";
import { fitText } from "../controls/fit-text.ts";
import { toast } from "../controls/toast.ts";
import { controls } from "../styles/controls.ts";
import { CellBody } from "./body.ts";
import { type Context, renderMarkdown } from "./markdown.ts";

const prose = css`
  :host { display: block; padding: var(--space-1) var(--space-4); }
  .prose { max-width: 46rem; font-size: var(--text-md); line-height: 1.65; overflow-wrap: anywhere; contain: paint; }
  .prose > :first-child { margin-top: 0; }
  .prose > :last-child { margin-bottom: 0; }
  h1, h2, h3, h4 { margin: 1.2em 0 0.4em; font-weight: 620; line-height: 1.25; letter-spacing: -0.012em; }
  .prose > :is(h1, h2):first-child { margin-top: var(--space-4); }
  h1 { font-size: 1.5rem; }
  h2 { font-size: var(--text-lg); }
  h3, h4 { font-size: var(--text-md); }
  .prose :is(p, ul, ol, pre, table, blockquote) { margin: 0.7em 0; }
  strong { font-weight: 620; }
  .prose code { padding: 1px 4px; border-radius: 4px; background: var(--sunken); font-size: 0.85em; }
  pre { padding: var(--space-3); border-radius: var(--radius); background: var(--sunken); line-height: 1.4; white-space: pre-wrap; }
  .prose pre code { padding: 0; }
  blockquote { padding-left: var(--space-4); border-left: 3px solid var(--border-strong); color: var(--muted); }
  table { display: block; overflow-x: auto; font-size: 0.9em; overflow-wrap: normal; }
  td { border-bottom: 1px solid var(--border); }
  hr { border: 0; border-top: 1px solid var(--border); }
  img { max-width: 100%; }
  .katex-display { overflow: auto hidden; padding: 2px 0; }
  .live { padding: 0 3px; border-radius: 4px; background: var(--accent-soft); font-variant-numeric: tabular-nums; }
  .doubtful { background: var(--doubt-soft, var(--warning-soft)); color: var(--doubt, var(--warning)); text-decoration: var(--doubt-line, underline dotted); }
  .mark { display: var(--mark, inline); font-size: 0.85em; }
  /* Quick runs would make them flicker. The delay is the container's, since each partial result replaces its content. */
  .running { animation: quiet 0.25s; }
  @keyframes quiet { from, to { --doubt-soft: var(--accent-soft); --doubt: currentColor; --doubt-line: none; --mark: none; } }
  .prose:focus:not(:focus-visible), .prose [tabindex]:focus { outline: none; }
  .prose :is(h1, h2, h3, h4, h5, h6) { scroll-margin-top: var(--space-5); }
  .live.failed { background: var(--error-soft); color: var(--error); font-size: 0.85em; }
  .editor { gap: var(--space-2); margin-bottom: var(--space-3); }
  textarea { field-sizing: content; width: 100%; min-height: 96px; padding: var(--space-3); line-height: 1.6; resize: vertical; }
  .placeholder { color: var(--muted); }
`;

/** As `#half-life` stands for the heading "Half life?". */
const slugOf = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

function goTo(heading: HTMLElement): void {
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
  heading.scrollIntoView();
}

/** Those on the page, where a link may look for its heading. */
const bodies = new Set<TextCellBody>();

@customElement("pb-text-cell")
export class TextCellBody extends CellBody<TextCell> {
  static override styles = [controls, prose];

  @state() private editing = false;
  @state() private renderTex?: Context["tex"];

  async edit(): Promise<void> {
    if (this.readonly) return;
    this.editing = true;
    await this.updateComplete;
    this.renderRoot.querySelector("textarea")?.focus();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    bodies.add(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    bodies.delete(this);
  }

  protected override firstUpdated(): void {
    if (this.cell.text === "" && this.session.history.peek("undo")) void this.edit();
  }

  /** KaTeX is large, so it loads at the first formula. Until then, or if it cannot, formulas stay as typed. */
  private async loadTex(): Promise<void> {
    const loaded = await import("./tex.ts").catch(() => undefined);
    if (!loaded || this.renderTex) return;
    this.shadowRoot?.adoptedStyleSheets.unshift(loaded.texStyles);
    this.renderTex = loaded.renderTex;
  }

  private onKey(event: KeyboardEvent): void {
    if (event.key !== "Escape" && !(event.key === "Enter" && (event.shiftKey || event.ctrlKey || event.metaKey)))
      return;
    event.preventDefault();
    this.finish();
  }

  private finish(): void {
    this.editing = false;
  }

  /** The address's fragment is the app's own, and headings lie in shadow roots, so the browser cannot do this. */
  private followLink(event: MouseEvent): void {
    if (event.button > 1) return;
    const address = (event.target as Element).closest("a")?.getAttribute("href");
    if (!address?.startsWith("#") || address.startsWith("#/")) return;
    event.preventDefault();
    const wanted = new URLSearchParams(`to=${address.slice(1)}`).get("to") ?? "";
    const heading = [this, ...bodies]
      .flatMap(({ headings }) => headings)
      .find(({ textContent }) => slugOf(textContent ?? "") === slugOf(wanted));
    if (heading) goTo(heading);
    else toast({ text: `This notebook has no heading "${wanted}".` });
  }

  private get headings(): HTMLElement[] {
    return [...this.renderRoot.querySelectorAll<HTMLElement>("h1, h2, h3, h4, h5, h6")];
  }

  showHeading(index: number): void {
    if (this.headings[index]) goTo(this.headings[index]);
  }

  private renderEditor() {
    return html`<div class="stack editor">
      <textarea ${fitText()}
        class="mono"
        aria-label="Markdown"
        .value=${live(this.cell.text)}
        @input=${(event: Event) => this.change({ text: textOf(event) }, "Edit text", "text")}
        @keydown=${this.onKey}
      ></textarea>
      <div class="row">
        <span class="hint spacer">
          Markdown, <code>$TeX$</code>, and live values such as <code>{{values.k}}</code> or
          <code>{{simulation.A at 20}}</code>
        </span>
        <button @click=${this.finish}>Done</button>
      </div>
    </div>`;
  }

  protected override render() {
    const { text } = this.cell;
    const editing = this.editing && !this.readonly;
    const markup = renderMarkdown(text, {
      quotes: this.output.quotes,
      tex: this.renderTex ?? (() => void this.loadTex()),
    });
    const blank = text.trim() === "" && !editing && !this.readonly;
    return html`${editing ? this.renderEditor() : nothing}
      <div class="prose ${this.output.status === "running" ? "running" : ""}" @dblclick=${this.edit} @click=${this.followLink} @auxclick=${this.followLink}>
        ${blank ? html`<p class="placeholder">Double-click to write.</p>` : unsafeHTML(markup)}
      </div>`;
  }
}
