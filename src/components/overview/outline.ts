import { css, html, nothing, type PropertyValues } from "lit";
import { customElement, property } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { ArrowRightFromLine, ArrowRightToLine, Pin } from "lucide";
import { type Cell, kindOf } from "../../cells/kinds/index.ts";
import { spotsOf } from "../../cells/layout.ts";
import { BODIES } from "../cells/bodies.ts";
import { summaryOf } from "../cells/summary.ts";
import { icon } from "../controls/icon.ts";
import { type Relation, relationsTo, relationWords } from "../notebook/relations.ts";
import { statusWord } from "../styles/status.ts";
import { headingsOf, showHeading } from "./headings.ts";
import { OverviewPanel } from "./panel.ts";

/** The headings and cells of a notebook, with their status and what they are to the selected cell. */
@customElement("pb-outline")
export class Outline extends OverviewPanel {
  static override styles = [
    ...OverviewPanel.styles,
    css`
      nav { display: flex; flex-direction: column; height: 100%; border-right: 1px solid var(--border); background: var(--surface); }
      ul { position: relative; margin: 0; padding: 2px var(--space-2) var(--space-4); overflow-y: auto; list-style: none; scrollbar-width: thin; }
      .item { gap: var(--space-2); width: 100%; min-height: 28px; padding: 0 var(--space-2); border: 0; outline-offset: -2px; }
      .item.text { color: var(--muted); }
      .item.heading { font-weight: 600; }
      .item.minor { padding-left: var(--space-4); font-weight: 500; }
      li + li > .heading:not(.minor) { margin-top: var(--space-2); }
      .mark { display: flex; }
      .mark svg { width: 13px; height: 13px; }
    `,
  ];

  protected readonly panel = "outline";
  /** It lies over the page, and so closes once it has led somewhere. */
  @property({ type: Boolean }) floating = false;

  protected override updated(changed?: PropertyValues): void {
    super.updated();
    if (changed?.has("selected")) this.renderRoot.querySelector(".selected")?.scrollIntoView({ block: "nearest" });
  }

  private go(cell: Cell, heading?: number): void {
    if (this.floating) this.desk.toggle("outline");
    void (heading === undefined ? this.desk.reveal(cell.name, "start") : showHeading(this.desk, cell.name, heading));
  }

  private renderMarks(cell: Cell, pinned: boolean, relation?: Relation) {
    const output = this.desk.session.graph.output(cell.name);
    const mark = (shape: typeof Pin, words: string) =>
      html`<span class="mark" role="img" aria-label=${words} title=${words}>${icon(shape)}</span>`;
    const words = relationWords(relation, this.selected);
    const word = statusWord(output, BODIES[cell.kind].tools !== undefined);
    const isFresh = output.status === "fresh";
    return html`${words ? mark(relation === "input" ? ArrowRightToLine : ArrowRightFromLine, words) : nothing}
      ${pinned ? mark(Pin, "pinned") : nothing}
      <span class="status ${output.status}" title=${output.reason ?? word} style=${isFresh && cell.kind === "text" ? "visibility: hidden" : nothing}>
        <span class=${isFresh || output.status === "running" ? "visually-hidden" : ""}>${word}</span>
      </span>`;
  }

  /** A text stands for itself by its headings, if it has any. `stop` counts from this cell's first item. */
  private renderCell(cell: Cell, stop: number, pinned: boolean, relation?: Relation) {
    const headings = headingsOf(cell);
    const item = (index: number, look: string, content: unknown, heading?: number) =>
      html`<li><button class="item ${look} ${index === 0 ? relation : ""}" tabindex=${index === stop ? 0 : -1}
        aria-current=${index === 0 && relation === "selected"} @click=${() => this.go(cell, heading)}>
        ${content}${index === 0 ? this.renderMarks(cell, pinned, relation) : nothing}
      </button></li>`;
    const name = (text: string, title = text) => html`<span class="name" title=${title}>${text}</span>`;
    if (headings.length > 0)
      return headings.map(({ level, title }, i) => item(i, level > 2 ? "heading minor" : "heading", name(title), i));
    const label =
      cell.kind === "text"
        ? name(summaryOf(cell, this.desk.session.graph.output(cell.name)) || cell.name)
        : name(cell.name, `${kindOf(cell).label} ${cell.name}`);
    return item(0, cell.kind, [icon(BODIES[cell.kind].icon), label]);
  }

  protected override render() {
    const { notebook, graph } = this.desk.session;
    const relations = relationsTo(graph.wiring, this.selected);
    const spots = spotsOf(notebook);
    let first = 0;
    const rows = notebook.cells.map((cell) => {
      const [stop, relation] = [this.stop - first, relations.get(cell.name)];
      const pinned = spots.get(cell.name)?.pinned === true;
      const { status, reason } = graph.output(cell.name);
      first += Math.max(1, headingsOf(cell).length);
      const sources = [cell, status, reason, stop, pinned, relation, relation && this.selected];
      return guard(sources, () => this.renderCell(cell, stop, pinned, relation));
    });
    return html`<nav aria-label="Outline" @keydown=${this.onKey}>
      ${this.renderHeader("Outline")}<ul @focusin=${this.onFocus}>${rows}</ul>
    </nav>`;
  }
}
