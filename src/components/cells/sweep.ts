import { html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import type { SweepCell } from "../../cells/kinds/sweep.ts";
import { sourceOf } from "../../cells/kinds/view.ts";
import type { Values } from "../../engine/net/values.ts";
import type { SweepPlan } from "../../engine/results/sweep.ts";
import "../sweep/sweep.ts";
import "./run-tools.ts";
import { PlotBody } from "./view.ts";

@customElement("pb-sweep-cell")
export class SweepCellBody extends PlotBody<SweepCell> {
  protected override render() {
    const { cell } = this;
    const { spec, columns } = this.output;
    if (!spec) return nothing;
    return html`<pb-sweep
      .plan=${cell.plan}
      .view=${cell.view}
      .source=${sourceOf(cell.name, this.output)}
      .net=${spec.net}
      .values=${spec.values}
      .columns=${columns}
      .runs=${spec.settings.runs}
      .name=${cell.name}
      .readonly=${this.readonly}
      @plan-change=${({ detail }: CustomEvent<{ plan: SweepPlan; label: string }>) => this.change({ plan: detail.plan }, detail.label)}
      @spec-change=${this.onSpecChange}
      @adopt-values=${({ detail }: CustomEvent<{ values: Values }>) => this.adopt(cell.name, detail.values)}
    ></pb-sweep>`;
  }
}
