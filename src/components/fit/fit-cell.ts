import { css, html, nothing, type PropertyValues } from "lit";
import { customElement, query, state } from "lit/decorators.js";
import { ArrowUpToLine, FileDown } from "lucide";
import { replaceCell } from "../../cells/edits.ts";
import { applyToValues } from "../../cells/fit/apply.ts";
import type { FitCell } from "../../cells/fit/cell.ts";
import { cellsOf } from "../../cells/notebook.ts";
import { messageOf } from "../../cells/output.ts";
import { counted } from "../../engine/wording.ts";
import { estimateRows } from "../../views/fit/estimates.ts";
import { trustOf } from "../../views/fit/figures.ts";
import { type Fit, stageNote } from "../../views/fit/fit.ts";
import { CellBody } from "../cells/body.ts";
import "../cells/run-tools.ts";
import { download } from "../controls/download.ts";
import { editAndTell } from "../controls/edit-and-tell.ts";
import { icon } from "../controls/icon.ts";
import "../controls/menu.ts";
import { toast } from "../controls/toast.ts";
import { controls } from "../styles/controls.ts";
import { estimateTable, estimateTableStyles, summaryOf } from "./estimate-table.ts";
import type { FitChange } from "./part.ts";
import "./pictures.ts";
import type { FitPictures } from "./pictures.ts";
import "./setup.ts";

const MOST_WARNINGS = 3;

@customElement("pb-fit-cell")
export class FitCellBody extends CellBody<FitCell> {
  static override styles = [
    controls,
    estimateTableStyles,
    css`
      :host { display: flex; flex-direction: column; gap: var(--space-3); padding: 0 var(--space-4) var(--space-3); font-size: var(--text-sm); }
      pb-fit-setup + pb-fit-pictures { padding-top: var(--space-3); border-top: 1px solid var(--border); }
      pb-fit-pictures + .estimates { margin-top: calc(-1 * var(--space-2)); }
      .foot > div { flex: 1 1 320px; overflow-wrap: anywhere; }
      .stack { gap: var(--space-2); }
    `,
  ];

  @query("pb-fit-pictures") private pictures?: FitPictures;
  /** What the last export could not hold. */
  @state() private losses: readonly string[] = [];
  private fit?: Fit;

  protected override willUpdate(changed: PropertyValues): void {
    const { problem, outcome } = this.output;
    if (problem !== this.fit?.problem || outcome !== this.fit?.outcome)
      this.fit = problem && outcome && { problem, outcome };
    if (changed.has("cell")) this.losses = [];
  }

  /** A slow fit is kept in the notebook and waits for a click from then on. That is no step to undo. */
  protected override updated(changed: PropertyValues): void {
    const { toKeep: kept, status } = this.output;
    if (!changed.has("output") || !kept || status !== "fresh") return;
    const { notebook } = this.session;
    const cell = cellsOf(notebook, "fit").find(({ name }) => name === this.cell.name);
    if (cell && cell.kept !== kept) this.session.amend(replaceCell(notebook, { ...cell, kept, manual: true }));
  }

  private apply({ problem, outcome }: Fit): void {
    const verdicts = outcome.intervals?.filter((each) => each && each.verdict !== "determined") ?? [];
    const doubts = verdicts.length > 0 ? ` The data do not pin down ${verdicts.length} of them.` : "";
    const what = outcome.stage === "done" ? "the estimates" : "the partial estimates";
    try {
      const text = `Copied ${what} to ${this.cell.values ?? "a new values cell"}.${doubts}`;
      editAndTell(
        this.session,
        (notebook) => applyToValues(notebook, this.cell, problem, outcome),
        "Apply to values",
        text,
      );
    } catch (error) {
      toast({ text: messageOf(error), error: true });
    }
  }

  private async exportEstimates(fit: Fit): Promise<void> {
    const { chunksOf } = await import("../../formats/csv/write.ts");
    const { reason } = this.output;
    const stem = `${this.cell.name}-estimates${reason ? "-provisional" : ""}`;
    download(`${stem}.csv`, [...chunksOf(estimateRows(fit, reason), {})].join(""), "text/csv");
  }

  /** Its nominal values are the estimates, if those are final. */
  private async exportPetab({ problem, outcome }: Fit): Promise<void> {
    try {
      const { writePetab, zipped } = await import("../../formats/petab/write.ts");
      const written = writePetab(problem, outcome.stage === "done" ? outcome.values : undefined);
      download(`${this.session.notebook.title}.petab.zip`, new Blob([new Uint8Array(zipped(written))]));
      this.losses = written.losses.map(({ message }) => `Not in the PEtab files: ${message}`);
    } catch (error) {
      toast({ text: messageOf(error), error: true });
    }
  }

  private renderWarnings() {
    const { warnings } = this.output;
    const messages = warnings.map(({ cell, message }) =>
      cell === this.cell.name ? message : `In ${cell}: ${message}`,
    );
    const notices = [...this.losses, ...messages].map((message) => html`<p class="notice warning">${message}</p>`);
    const more = notices.slice(MOST_WARNINGS);
    return html`${notices.slice(0, MOST_WARNINGS)}
      ${more.length > 0 ? html`<details><summary>${counted(more.length, "more warning")}</summary><div class="stack">${more}</div></details>` : nothing}`;
  }

  /** What these results are, if they are not the finished fit of the present inputs. */
  private renderState({ outcome }: Fit) {
    const { status, outdated, error } = this.output;
    if (outcome.failure && outcome.failure !== error) return html`<p class="notice error">${outcome.failure}</p>`;
    if (status === "running") return nothing;
    if (outcome.stage !== "present" && (outdated || status === "failed"))
      return html`<p class="notice warning">These results are out of date.</p>`;
    const note = stageNote(outcome);
    if (outcome.stage !== "present") return note ? html`<p class="notice warning" role="status">${note}</p>` : nothing;
    return html`<p class="notice">${note} ${status === "stale" && !this.output.inherited ? "Press Run to fit." : ""}</p>`;
  }

  private renderResults(fit: Fit) {
    const { status, reason, outdated } = this.output;
    const { stage } = fit.outcome;
    const mayApply = stage !== "present" && status !== "running" && status !== "failed" && !outdated;
    const exports = [
      { label: "Estimates as CSV", action: () => this.exportEstimates(fit) },
      {
        label: "Export as PEtab",
        hint: "Model, data and bounds, for other tools",
        disabled: outdated || status === "failed",
        action: () => this.exportPetab(fit),
      },
    ];
    const [facts, ...search] = summaryOf(fit);
    const progress = status === "running" && stage === "profiling" ? "Working out the intervals…" : "";
    return html`<pb-fit-pictures .fit=${fit} .sources=${trustOf(this.cell.name, reason)} .name=${this.cell.name}></pb-fit-pictures>
      ${this.renderState(fit)}
      ${estimateTable(fit, status !== "fresh", (name) => this.pictures?.show("profiles", name))}
      <div class="row foot">
        <div><p class="hint">${facts}</p><p class="hint">${search} ${progress}</p></div>
        <pb-menu label="Export the fit" .icon=${FileDown} .items=${exports}></pb-menu>
        ${this.readonly ? nothing : html`<button ?disabled=${!mayApply} @click=${() => this.apply(fit)}>${icon(ArrowUpToLine)}Apply to values</button>`}
      </div>`;
  }

  protected override render() {
    const { cell, fit } = this;
    const { choices, faults, problem } = this.output;
    const givers = cellsOf(this.session.notebook, "values").filter(({ model }) => model === cell.model);
    const setup = html`<pb-fit-setup .cell=${cell} .choices=${choices} .faults=${faults} .problem=${problem} .givers=${givers.map(({ name }) => name)}
      @fit-change=${({ detail }: CustomEvent<FitChange>) => this.change(detail.fields, detail.label)}></pb-fit-setup>`;
    return html`${choices && !this.readonly ? setup : nothing}${fit ? this.renderResults(fit) : nothing}${this.renderWarnings()}`;
  }
}
