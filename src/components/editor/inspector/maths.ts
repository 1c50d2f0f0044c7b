import { css, html, LitElement } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";

/** A formula set by KaTeX, which is loaded when the first one is shown. */
@customElement("pb-maths")
export class Maths extends LitElement {
  static override styles = css`
    :host { display: flex; align-items: center; min-height: 30px; overflow: auto hidden; }
    div { flex: none; padding: 3px var(--space-2); white-space: nowrap; }
  `;

  @property() tex = "";
  @state() private typeset?: (source: string, display: boolean) => string | undefined;

  protected override async firstUpdated(): Promise<void> {
    const katex = await import("../../cells/tex.ts").catch(() => undefined);
    if (katex) this.shadowRoot?.adoptedStyleSheets.unshift(katex.texStyles);
    this.typeset = katex?.renderTex;
  }

  protected override render() {
    return html`<div>${unsafeHTML(this.tex && this.typeset?.(`\\displaystyle ${this.tex}`, false))}</div>`;
  }
}
