import { css, html, LitElement, nothing, type PropertyValues } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { Workflow } from "lucide";
import { cellsOf, type Notebook } from "../../cells/notebook.ts";
import { InputError } from "../../engine/problem.ts";
import { icon } from "../controls/icon.ts";
import { controls } from "../styles/controls.ts";

/** Larger nets take long to lay out, and are a smudge at this size. */
const MAX_DRAWN_NODES = 120;

/** The first sentence of the notebook's text, without its markup. */
function summaryOf(notebook: Notebook): string {
  const paragraphs = cellsOf(notebook, "text").flatMap(({ text }) => text.slice(0, 2000).split(/\n\s*\n/));
  const first = paragraphs.find((paragraph) => !paragraph.startsWith("#")) ?? "";
  return first.replace(/[*`$]|\]\([^)]*\)|\[/g, "").split(/(?<=[.?!])\s/)[0];
}

async function thumbnailOf(notebook: Notebook): Promise<string | undefined> {
  const net = cellsOf(notebook, "model").at(0)?.net;
  const nodes = net ? net.places.length + net.transitions.length : 0;
  if (!net || nodes === 0 || nodes > MAX_DRAWN_NODES) return undefined;
  const [{ withLayout }, { netToSvg }] = await Promise.all([
    import("../../views/net/layout.ts"),
    import("../../views/net/svg.ts"),
  ]);
  return netToSvg(await withLayout(net), { theme: "inherit" });
}

/** A link to a notebook, with a picture of its result or its net. It reads the notebook as it nears the view, and draws it last. */
@customElement("pb-card")
export class Card extends LitElement {
  static override styles = [
    controls,
    css`
      :host { position: relative; display: flex; flex-direction: column; border: 1px solid var(--border); border-radius: var(--radius-lg); background: var(--surface); transition: border-color 0.12s; }
      :host(:hover) { border-color: var(--accent); }
      .picture { display: flex; align-items: center; justify-content: center; height: 156px; padding: var(--space-2); border-bottom: 1px solid var(--border); color: var(--border-strong); }
      .picture svg { max-width: 100%; max-height: 100%; }
      .picture svg.glyph { width: 40px; height: 40px; }
      .words { display: flex; align-items: start; padding: var(--space-3) var(--space-2) var(--space-3) var(--space-4); }
      .words > div { flex: 1; min-width: 0; padding-right: var(--space-2); }
      a { color: var(--text); font-size: 0.875rem; font-weight: 600; text-decoration: none; overflow-wrap: anywhere; }
      a::after { content: ""; position: absolute; inset: 0; }
      .hint { margin-top: 2px; }
      ::slotted(pb-menu) { position: relative; }
    `,
  ];

  @property() href = "";
  /** The notebook's title and first sentence stand in for these. */
  @property() heading?: string;
  @property() detail?: string;
  @property({ attribute: false }) load!: () => Notebook | Promise<Notebook>;
  /** Gives a ready SVG, to show in place of the net. */
  @property({ attribute: false }) picture?: () => Promise<string> | undefined;
  /** The notebook is read again when this changes. */
  @property({ type: Number }) revision = 0;
  @state() private notebook?: Notebook;
  @state() private thumbnail?: string;
  @state() private fault?: string;

  /** Waits until the card is within this many pixels of the view. */
  private near(pixels: number): Promise<void> {
    return new Promise((resolve) => {
      const seen = (entries: IntersectionObserverEntry[]) => {
        if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
        observer.disconnect();
        resolve();
      };
      const observer = new IntersectionObserver(seen, { rootMargin: `${pixels}px` });
      observer.observe(this);
    });
  }

  protected override updated(changed: PropertyValues<this>): void {
    if (changed.has("revision")) void this.read(this.revision);
  }

  private async read(revision: number): Promise<void> {
    await this.near(2000);
    if (revision !== this.revision) return;
    try {
      [this.notebook, this.fault] = [await this.load(), undefined];
    } catch (error) {
      this.fault = error instanceof InputError ? "cannot be read as it is" : "could not be loaded";
      return;
    }
    await this.near(400);
    const thumbnail = await (this.picture?.() ?? thumbnailOf(this.notebook)).catch(() => undefined);
    if (revision === this.revision) this.thumbnail = thumbnail;
  }

  protected override render() {
    const { notebook } = this;
    return html`<div class="picture" aria-hidden="true">${this.thumbnail ? unsafeHTML(this.thumbnail) : icon(Workflow)}</div>
      <div class="words">
        <div>
          <a href=${this.href}>${(this.heading ?? notebook?.title ?? "…") || "Untitled"}</a>
          <p class="hint">${this.detail ?? (notebook && summaryOf(notebook))}${this.fault ? ` · ${this.fault}` : nothing}</p>
          <slot name="note"></slot>
        </div>
        <slot></slot>
      </div>`;
  }
}
