import { css, html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import { adoptPoint } from "../../cells/adopt.ts";
import { insertCell, positionOf } from "../../cells/edits.ts";
import type { SweepCell } from "../../cells/kinds/sweep.ts";
import type { ViewCell } from "../../cells/kinds/view.ts";
import type { Values } from "../../engine/net/values.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { editAndTell } from "../controls/edit-and-tell.ts";
import { controls } from "../styles/controls.ts";
import "../view/view.ts";
import { CellBody } from "./body.ts";

/** What view and sweep cells share: both store a view, and both can adopt a sweep's point. */
export abstract class PlotBody<C extends ViewCell | SweepCell> extends CellBody<C> {
  static override styles = [
    controls,
    css`
      :host { display: block; padding: 0 var(--space-4) var(--space-3); }
      .empty { display: grid; place-content: center; height: 380px; }
    `,
  ];

  protected onSpecChange({ detail }: CustomEvent<{ spec: ViewSpec; label: string; merge?: string }>): void {
    this.change({ view: detail.spec } as Partial<C>, detail.label, detail.merge);
  }

  protected adopt(sweep: string, values: Values): void {
    const { notebook, told } = adoptPoint(this.session.notebook, sweep, values);
    editAndTell(this.session, () => notebook, "Adopt values", told);
  }
}

@customElement("pb-view-cell")
export class ViewCellBody extends PlotBody<ViewCell> {
  protected override render() {
    const { sources, columns, status } = this.output;
    if (!sources) return nothing;
    if (sources.length === 0) return status === "running" ? html`<p class="empty">Running…</p>` : nothing;
    const adopt = ({ detail: { values } }: CustomEvent<{ values: Values }>) => {
      const sweep = sources.find(({ table }) => table.rows?.some((row) => row.values === values));
      if (sweep) this.adopt(sweep.name, values);
    };
    const { name } = this.cell;
    const figure = { kind: "figure", name: "figure", panels: [{ cell: name }], width: 90 } as const;
    const action = () =>
      editAndTell(
        this.session,
        (notebook) => insertCell(notebook, positionOf(notebook, name) + 1, figure),
        "Add figure",
        `Added a figure of ${name}.`,
      );
    return html`<pb-view
        .otherExports=${this.readonly ? [] : [{ label: "Make a figure", hint: "Choose its size, type and resolution", action }]}
        .spec=${this.cell.view}
        .sources=${sources}
        .columns=${columns}
        .name=${this.cell.name}
        .readonly=${this.readonly}
        @spec-change=${this.onSpecChange}
        @adopt-values=${adopt}
      ></pb-view>`;
  }
}
