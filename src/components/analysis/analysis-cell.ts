import { css, html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import type { AnalysisCell } from "../../cells/notebook.ts";
import { changeNet } from "../../cells/rename-elements.ts";
import { type Advice, applyAdvice } from "../../engine/analysis/apply-advice.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import type { TaskInput, TaskName, TaskOutput } from "../../workers/tasks.ts";
import { CellBody } from "../cells/body.ts";
import { toast } from "../controls/toast.ts";
import { Task } from "../editor/task.ts";
import { specKey } from "../game/spec-key.ts";
import { controls } from "../styles/controls.ts";
import { choicesOf, fieldStyles, inline, numberInput, segmented } from "../view/fields.ts";
import "./advice.ts";
import "./equations.ts";
import "./invariants.ts";
import "./states.ts";

type Analysis = NonNullable<AnalysisCell["analysis"]>;

const TABS = choicesOf<Analysis>({
  invariants: "Invariants",
  states: "States",
  equations: "Equations",
  advice: "Advice",
});
/** Lower than the command's, since the cell searches again at every edit. */
const STATE_LIMIT = 100_000;
const MOST_EQUATION_ARCS = 50_000;

@customElement("pb-analysis-cell")
export class AnalysisCellBody extends CellBody<AnalysisCell> {
  static override styles = [
    controls,
    fieldStyles,
    css`
      :host { display: block; overflow: clip; border-radius: 0 0 var(--radius-lg) var(--radius-lg); }
      .tools { justify-content: space-between; padding: var(--space-1) var(--space-4) var(--space-3); border-bottom: 1px solid var(--border); }
      pb-number { width: 96px; }
      .notice { margin: var(--space-3) var(--space-4); }
      [role="status"] { display: grid; place-content: center; height: 380px; }
    `,
  ];

  private readonly task = new Task<unknown>(this, "Working it out");

  private work<Name extends TaskName>(
    key: string,
    name: Name,
    input: TaskInput<Name>,
    show: (output: TaskOutput<Name>) => unknown,
  ) {
    const { runner } = this.session.services;
    return this.task.render(
      `${name} ${key}`,
      (signal, onReport) => runner.task(name, input, { signal, onReport: onReport as never }),
      (output) => show(output as TaskOutput<Name>),
    );
  }

  private apply({ net }: SimulationSpec, advice: Advice): void {
    const { session, cell } = this;
    const change = { net: applyAdvice(net, advice), label: "Apply advice", renames: [], log: [] };
    session.edit((notebook) => changeNet(notebook, cell.model, change), change.label);
    const after = session.notebook;
    toast({ text: `Changed ${cell.model}.`, undo: () => session.notebook === after && session.travel("undo") });
  }

  private renderStates({ net, values }: SimulationSpec, key: string) {
    const most = Math.max(1, Math.floor(this.cell.stateLimit ?? STATE_LIMIT));
    const continuous = [...net.places, ...net.transitions].find(({ kind }) => kind === "continuous");
    if (continuous)
      return html`<p class="empty">Only a discrete net has states to count, and ${continuous.name} is continuous.</p>`;
    return this.work(
      `${most} ${key}`,
      "states",
      { net, values, most },
      (space) => html`<pb-states .space=${space}></pb-states>`,
    );
  }

  private renderAnalysis(analysis: Analysis, spec: SimulationSpec) {
    const { net, values, settings } = spec;
    const key = specKey(spec);
    switch (analysis) {
      case "invariants":
        return this.work(
          key,
          analysis,
          { net, values, limit: settings.unfoldLimit },
          (found) => html`<pb-invariants .net=${net} .invariants=${found}></pb-invariants>`,
        );
      case "states":
        return this.renderStates(spec, key);
      case "equations":
        return this.work(
          key,
          analysis,
          { net, values, limit: MOST_EQUATION_ARCS },
          (found) => html`<pb-equations .equations=${found}></pb-equations>`,
        );
      case "advice":
        return this.work(
          key,
          analysis,
          spec,
          (advice) =>
            html`<pb-advice .net=${net} .advice=${advice} .readonly=${this.readonly} @advice-apply=${() => this.apply(spec, advice)}></pb-advice>`,
        );
    }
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
      ${this.renderAnalysis(analysis, spec)}`;
  }
}
