import { css, html } from "lit";
import { customElement } from "lit/decorators.js";
import { controls } from "../styles/controls.ts";
import { SolverFields } from "./solver-fields.ts";

/** A collapsed solver, which keeps the settings that are changed most. */
@customElement("pb-solver-line")
export class SolverLine extends SolverFields {
  static override styles = [
    controls,
    css`
      :host { display: flex; flex-wrap: wrap; align-items: start; gap: 2px var(--space-3); min-width: 0; font-size: var(--text-xs); }
      label { display: flex; align-items: start; gap: 6px; color: var(--muted); line-height: 30px; }
      select { field-sizing: content; padding-left: var(--space-1); border-color: transparent; }
      select:hover { border-color: var(--border-strong); }
      pb-number { max-width: 9rem; color: var(--text); line-height: 1.5; }
      pb-number::part(field) { width: 64px; min-height: 26px; margin-block: 2px; border-color: var(--border); }
      .hint { line-height: 30px; }
    `,
  ];

  protected override render() {
    const { start, seed } = this.settings;
    return html`${this.picker("algorithm")}
      <label>${start === 0 ? "" : `from ${start} `}until ${this.field("end")}</label>
      <label>runs ${this.field("runs")}</label>
      ${seed === undefined ? "" : html`<span class="hint">seed ${seed}</span>`}`;
  }
}
