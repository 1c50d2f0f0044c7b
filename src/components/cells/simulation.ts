import { css, html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import { Plus } from "lucide";
import { replaceCell } from "../../cells/edits.ts";
import { quotedAs } from "../../cells/experiments/numbers.ts";
import type { SimulationCell } from "../../cells/kinds/simulation.ts";
import type { Warning } from "../../cells/output.ts";
import { renameNumber } from "../../cells/renamer.ts";
import { type Measure, measureName } from "../../engine/results/measure.ts";
import type { Result } from "../../engine/results/result.ts";
import type { Work } from "../../engine/spec/trace.ts";
import { counted, withCommas } from "../../engine/wording.ts";
import { icon } from "../controls/icon.ts";
import { controls } from "../styles/controls.ts";
import { CellBody } from "./body.ts";
import { numbersStyles, renderNumbers } from "./numbers.ts";
import "./run-tools.ts";
import { describeRuns } from "./summary.ts";

const COUNTERS: Readonly<Record<keyof Work, string>> = {
  firings: "Firings",
  steps: "Steps",
  rejectedSteps: "Rejected steps",
  rateEvaluations: "Rate evaluations",
  jacobianEvaluations: "Jacobians",
  factorisations: "Factorisations",
  restarts: "Restarts",
};
const MAX_WARNINGS = 5;

const loadEditor = () => import("../sweep/measure-list.ts");

@customElement("pb-simulation-cell")
export class SimulationCellBody extends CellBody<SimulationCell> {
  static override styles = [
    controls,
    numbersStyles,
    css`
      :host { display: block; }
      .stack { gap: var(--space-2); padding: 0 var(--space-4) var(--space-3); }
      summary { font-weight: 400; }
      details[open] > summary { margin-bottom: var(--space-2); }
      .head { display: flex; flex-wrap: wrap; align-items: start; gap: 0 var(--space-3); }
      .head details { flex: 1; min-width: min(100%, 240px); }
      .head button { margin: -5px -6px -5px auto; }
      pb-measure-list { font-size: var(--text-sm); }
      details dl { display: flex; flex-wrap: wrap; gap: var(--space-2) var(--space-5); margin: 0; }
      details dd { margin: 0; font-variant-numeric: tabular-nums; }
    `,
  ];

  /** A measure that is only given another name keeps its quotes. */
  private setMeasures(measures: readonly Measure[]): void {
    const before = this.cell.measures ?? [];
    const renamed = measures.findIndex(
      (each, i) =>
        before.length === measures.length &&
        measureName(each) === measureName(before[i]) &&
        each.name !== before[i].name,
    );
    this.cell = { ...this.cell, measures: measures.length > 0 ? measures : undefined };
    const { cell } = this;
    this.session.edit((notebook) => {
      const changed = replaceCell(notebook, cell);
      return renamed < 0
        ? changed
        : renameNumber(changed, cell.name, quotedAs(before[renamed]), quotedAs(measures[renamed]));
    }, "Change the measures");
  }

  private async addMeasure(): Promise<void> {
    const { nextMeasure } = await loadEditor();
    if (this.output.spec) this.setMeasures([nextMeasure(this.output.spec.net, [])]);
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>("pb-measure-list")?.focus();
  }

  private renderEditor() {
    const { measures } = this.cell;
    const { spec } = this.output;
    if (!measures || !spec || this.readonly) return nothing;
    void loadEditor();
    return html`<pb-measure-list
      named
      .measures=${measures}
      .net=${spec.net}
      .end=${spec.settings.end}
      @measures-change=${({ detail }: CustomEvent<readonly Measure[]>) => this.setMeasures(detail)}
    ></pb-measure-list>`;
  }

  private renderSummary(result: Result) {
    const counters = Object.entries(COUNTERS) as [keyof Work, string][];
    return html`<details>
      <summary>${describeRuns(result)}</summary>
      <dl>${counters.map(([key, label]) => html`<div><dt class="hint">${label}</dt><dd>${withCommas(result.work[key])}</dd></div>`)}</dl>
    </details>`;
  }

  protected override render() {
    const { status, spec, numbers } = this.output;
    // A result that an error has left behind says nothing about the present inputs.
    const result = status === "failed" && !this.output.result?.failure ? undefined : this.output.result;
    if (!result && !spec) return nothing;
    const warnings = result ? this.output.warnings : [];
    const mayAdd = spec && !this.readonly && !this.cell.measures;
    const warning = ({ cell, message }: Warning) =>
      html`<p class="notice warning">${cell === this.cell.name ? "" : `In ${cell}: `}${message}</p>`;
    const more = warnings.slice(MAX_WARNINGS);
    return html`<div class="stack">
      <div class="head">
        ${result ? this.renderSummary(result) : nothing}
        ${mayAdd ? html`<button class="quiet" @click=${this.addMeasure}>${icon(Plus)}Add a measure</button>` : nothing}
      </div>
      ${this.renderEditor()}
      ${status === "failed" ? nothing : renderNumbers(this.cell.name, numbers, status !== "fresh")}
      ${warnings.slice(0, MAX_WARNINGS).map(warning)}
      ${more.length > 0 ? html`<details><summary>${counted(more.length, "more warning")}</summary>${more.slice(0, 200).map(warning)}</details>` : nothing}
    </div>`;
  }
}
