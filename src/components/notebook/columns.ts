import { css, html, LitElement } from "lit";
import { customElement, property } from "lit/decorators.js";

/** The page and the side pane. A cell that is pinned only changes slot, and so keeps its state. */
@customElement("pb-columns")
export class Columns extends LitElement {
  static override styles = css`
    :host { display: block; max-width: var(--page-width, 992px); margin: 0 auto; }
    :host([split]) {
      display: grid;
      grid-template-columns: minmax(650px, 3fr) minmax(0, 2fr);
      gap: var(--space-3);
      max-width: 1800px;
      --top: var(--space-5);
    }
    .column { display: flex; flex-direction: column; min-width: 0; min-height: calc(100vh - 50px); }
    .page {
      display: grid;
      flex: 1;
      grid-template-columns: repeat(6, minmax(0, 1fr));
      align-content: start;
      padding: var(--top, var(--space-6)) 0 var(--space-6);
      container: page / inline-size;
    }
    .pane {
      position: sticky;
      top: 50px;
      box-sizing: border-box;
      height: calc(100vh - 50px);
      margin-right: calc(-1 * var(--space-1));
      padding: 0 var(--space-1) var(--space-3);
      overflow: hidden auto;
      scrollbar-width: thin;
      --plot-shape: 0.4;
    }
    .pane:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
    @media (min-height: 860px) { .pane { --plot-shape: 0.5; } }
    @media (min-height: 1000px) { .pane { --plot-shape: 0.6; } }
    @media (max-height: 800px) { :host([split]) { --top: var(--space-3); } }
    @media (max-width: 600px) { :host { --top: var(--space-5); } }
    @media print {
      :host, :host([split]), .column, .page { display: block; max-width: none; min-height: 0; padding: 0; }
      .pane { position: static; height: auto; overflow: visible; }
    }
  `;

  /** Some cell is pinned. */
  @property({ type: Boolean, reflect: true }) split = false;

  protected override render() {
    return html`<div class="column"><div class="page"><slot></slot></div><slot name="foot"></slot></div>
      <div class="pane" role="region" aria-label="Side pane" tabindex="0" ?hidden=${!this.split}><slot name="pane"></slot></div>`;
  }
}
