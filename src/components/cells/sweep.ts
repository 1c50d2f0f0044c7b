import { html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import { cellsOf, type SweepCell } from "../../cells/notebook.ts";
import type { Values } from "../../engine/net/values.ts";
import type { SweepPlan } from "../../engine/results/sweep.ts";
import "../sweep/sweep.ts";
import "./run-tools.ts";
import { PlotBody } from "./view.ts";

@customElement("pb-sweep-cell")
export class SweepCellBody extends PlotBody<SweepCell> {
  protected override render() {
    const { cell } = this;
    const { model, outcome, columns } = this.output;
    if (!model) return nothing;
    const solver = cellsOf(this.session.notebook, "solver").find(({ name }) => name === cell.solver);
    return html`<pb-sweep
      .plan=${cell.plan}
      .view=${cell.view}
      .result=${outcome && "sweep" in outcome ? outcome.sweep : undefined}
      .net=${model.net}
      .values=${model.values}
      .columns=${columns}
      .runs=${solver?.settings.runs ?? 1}
      .name=${cell.name}
      .readonly=${this.readonly}
      @plan-change=${({ detail }: CustomEvent<{ plan: SweepPlan; label: string }>) => this.change({ plan: detail.plan }, detail.label)}
      @spec-change=${this.onSpecChange}
      @adopt-values=${({ detail }: CustomEvent<{ values: Values }>) => this.adopt(cell.name, detail.values)}
    ></pb-sweep>`;
  }
}
