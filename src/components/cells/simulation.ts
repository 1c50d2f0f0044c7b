import { css, html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import type { SimulationCell } from "../../cells/kinds/simulation.ts";
import type { Warning } from "../../cells/output.ts";
import type { Result } from "../../engine/results/result.ts";
import type { Work } from "../../engine/spec/trace.ts";
import { counted, withCommas } from "../../engine/wording.ts";
import { controls } from "../styles/controls.ts";
import { CellBody } from "./body.ts";
import "./run-tools.ts";
import { CHOICES } from "./solver-options.ts";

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

function summarise({ algorithm, solver, runs, random, seed }: Result): string {
  const method = [CHOICES.algorithm.options[algorithm][0], ...(solver ? [CHOICES.solver.options[solver][0]] : [])];
  return [...method, ...(random ? [counted(runs, "run"), `seed ${seed}`] : ["no randomness"])].join(" · ");
}

@customElement("pb-simulation-cell")
export class SimulationCellBody extends CellBody<SimulationCell> {
  static override styles = [
    controls,
    css`
      :host { display: block; }
      .stack { gap: var(--space-2); padding: 0 var(--space-4) var(--space-3); }
      summary { font-weight: 400; }
      details[open] > summary { margin-bottom: var(--space-2); }
      dl { display: flex; flex-wrap: wrap; gap: var(--space-2) var(--space-5); margin: 0; }
      dd { margin: 0; font-variant-numeric: tabular-nums; }
    `,
  ];

  protected override render() {
    const { result, status, warnings } = this.output;
    if (!result) return nothing;
    // A result that an error has left behind says nothing about the present inputs.
    if (status === "failed" && !result.failure) return nothing;
    const { work } = result;
    const counters = Object.entries(COUNTERS) as [keyof Work, string][];
    const warning = ({ cell, message }: Warning) =>
      html`<p class="notice warning">${cell === this.cell.name ? "" : `In ${cell}: `}${message}</p>`;
    const more = warnings.slice(MAX_WARNINGS);
    return html`<div class="stack">
      <details>
        <summary>${summarise(result)}</summary>
        <dl>${counters.map(([key, label]) => html`<div><dt class="hint">${label}</dt><dd>${withCommas(work[key])}</dd></div>`)}</dl>
      </details>
      ${warnings.slice(0, MAX_WARNINGS).map(warning)}
      ${more.length > 0 ? html`<details><summary>${counted(more.length, "more warning")}</summary>${more.slice(0, 200).map(warning)}</details>` : nothing}
    </div>`;
  }
}
