import { css, html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import { type Analysis, type AnalysisCell, STATE_LIMIT } from "../../cells/kinds/analysis.ts";
import { changeNet } from "../../cells/rename-elements.ts";
import { type Advice, applyAdvice } from "../../engine/analysis/apply-advice.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { CellBody } from "../cells/body.ts";
import { editAndTell } from "../controls/edit-and-tell.ts";
import { controls } from "../styles/controls.ts";
import { choicesOf, fieldStyles, inline, numberInput, segmented } from "../view/fields.ts";
import "../cells/run-tools.ts";
import "./advice.ts";
import "./conflicts.ts";
import "./equations.ts";
import "./invariants.ts";
import "./states.ts";

const TABS = choicesOf<Analysis>({
  invariants: "Invariants",
  states: "States",
  conflicts: "Conflicts",
  equations: "Equations",
  advice: "Advice",
});

@customElement("pb-analysis-cell")
export class AnalysisCellBody extends CellBody<AnalysisCell> {
  static override styles = [
    controls,
    fieldStyles,
    css`
      :host { display: block; container-type: inline-size; overflow: clip; border-radius: 0 0 var(--radius-lg) var(--radius-lg); }
      .tools { justify-content: space-between; padding: var(--space-1) var(--space-4) var(--space-3); border-bottom: 1px solid var(--border); }
      .segmented { max-width: 100%; overflow-x: auto; }
      @container (width < 480px) { .segmented > button { padding: 0 5px; } }
      pb-number { width: 96px; }
      [role="status"] { display: grid; place-content: center; height: 380px; }
    `,
  ];

  private apply({ net }: SimulationSpec, advice: Advice): void {
    const { session, cell } = this;
    const change = { net: applyAdvice(net, advice), label: "Apply advice", renames: [], log: [] };
    editAndTell(session, (notebook) => changeNet(notebook, cell.model, change), change.label, `Changed ${cell.model}.`);
  }

  private renderFindings(analysis: Analysis, spec: SimulationSpec) {
    const { net } = spec;
    const { findings, status } = this.output;
    const found = findings?.[analysis];
    if (typeof found === "string") return html`<p class="empty">${found}</p>`;
    if (!found) return status === "running" ? html`<p class="hint" role="status">Working it out…</p>` : nothing;
    const apply = () => this.apply(spec, found as Advice);
    return {
      invariants: () => html`<pb-invariants .net=${net} .invariants=${found}></pb-invariants>`,
      states: () => html`<pb-states .spec=${spec} .runner=${this.session.services.runner} .space=${found}></pb-states>`,
      conflicts: () => html`<pb-conflicts .net=${net} .conflicts=${found}></pb-conflicts>`,
      equations: () => html`<pb-equations .equations=${found}></pb-equations>`,
      advice: () =>
        html`<pb-advice .net=${net} .advice=${found} .readonly=${this.readonly} @advice-apply=${apply}></pb-advice>`,
    }[analysis]();
  }

  protected override render() {
    const { spec } = this.output;
    const { analysis = "invariants", stateLimit } = this.cell;
    if (!spec) return nothing;
    const limitOptions = { min: 1, max: 1e9, integer: true, placeholder: String(STATE_LIMIT) };
    const limit = numberInput(
      "Most states",
      stateLimit,
      (stateLimit) => this.change({ stateLimit }, "Set state limit"),
      limitOptions,
    );
    return html`<div class="row tools">
        ${segmented("Analysis", TABS, analysis, (analysis) => this.change({ analysis }, "Choose analysis", "analysis"))}
        ${analysis === "states" ? inline("Most states", limit) : nothing}
      </div>
      ${this.renderFindings(analysis, spec)}`;
  }
}
