import { css, html, nothing, type PropertyValues } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { BookmarkPlus, Download, ListChecks, Paintbrush } from "lucide";
import { InputError } from "../../engine/problem.ts";
import { loadPatterns } from "../../engine/results/pattern.ts";
import { hasCurves, type Table } from "../../engine/results/table.ts";
import type { Column } from "../../engine/spec/trace.ts";
import type { HistogramSpec, SweepDisplay, ViewSpec } from "../../engine/spec/view.ts";
import type { Drawing } from "../../views/plot/drawing.ts";
import { isRun, isSweep } from "../../views/plot/source.ts";
import { chooseDisplay } from "../../views/plot/sweep/choice.ts";
import { icon } from "../controls/icon.ts";
import "../controls/menu.ts";
import { messageOf } from "../../cells/output.ts";
import { type Mode, modeOf, momentsOf, shownGrid } from "../../views/plot/mode.ts";
import type { MenuItem } from "../controls/menu.ts";
import { select } from "../controls/select.ts";
import { toast } from "../controls/toast.ts";
import { controls } from "../styles/controls.ts";
import type { ExportFormat } from "./export.ts";
import { referenceList, snapshotFields } from "./extras.ts";
import { checkbox, choicesOf, fieldStyles, segmented } from "./fields.ts";
import "./plot.ts";
import type { Plot } from "./plot.ts";
import { SpecElement } from "./spec-element.ts";
import { sweepChoices } from "./sweep-choices.ts";
import "./time-slider.ts";

const VIEWERS = choicesOf<ViewSpec["viewer"]>({
  xy: "Plot",
  table: "Table",
  histogram: "Histogram",
  heatmap: "Heat map",
  survival: "Survival",
});
const DISPLAYS = choicesOf<SweepDisplay>({
  curves: "Curves",
  response: "Response",
  heatmap: "Heat map",
  sensitivity: "Sensitivity",
  survival: "Survival",
  table: "Table",
});
const COUNTED = choicesOf({ time: "over time", runs: "across runs" });
const IMAGES = choicesOf({ svg: "SVG", pdf: "PDF", png: "PNG", jpeg: "JPEG", gif: "GIF", bmp: "BMP" });
const DATA = choicesOf({
  comma: "CSV with commas",
  semicolon: "CSV with semicolons",
  colon: "CSV with colons",
  tab: "CSV with tabs",
});
const PANELS = {
  columns: () => Promise.all([import("./columns-panel.ts"), loadPatterns()]),
  style: () => import("./style-panel.ts"),
};

type TimeEvent = CustomEvent<Pick<ViewSpec, "time">>;

/** Results as a plot or a table, with the controls to choose, style and export them. */
@customElement("pb-view")
export class View extends SpecElement {
  static override styles = [
    controls,
    fieldStyles,
    css`
      :host { display: flex; flex-direction: column; gap: var(--space-2); font-size: var(--text-sm); container-type: inline-size; }
      .segmented { max-width: 100%; overflow-x: auto; }
      .tools { gap: 2px; margin-left: auto; }
      .inline { margin-left: var(--space-1); }
      .panel { margin-top: var(--space-1); padding-top: var(--space-4); border-top: 1px solid var(--border); }
      .moments > :is(pb-time-slider, input) { flex: 1; }
      .references { gap: var(--space-1); }
      .references .hint { margin-right: var(--space-1); }
      button.chip { max-width: 100%; min-height: 24px; padding-right: var(--space-1); border: 0; font-weight: 400; }
      button.chip span { overflow: hidden; text-overflow: ellipsis; }
      button.chip svg { width: 13px; height: 13px; }
      @container (width < 760px) {
        .tools > button { padding: 0 6px; }
        .tools > button:not(.keep) span, .keep span span { display: none; }
      }
      @container (width < 510px) {
        .segmented > button { padding: 0 6px; }
        .keep span { display: none; }
      }
      @media print { .controls, .references, .moments, .panel { display: none; } }
      .empty { display: grid; min-height: 200px; place-content: center; }
    `,
  ];

  /** What the picker offers; the results' own columns if absent. */
  @property({ attribute: false }) columns?: readonly Column[];
  /** A figure to show in the place of the sources, which then only say how far it can be trusted. */
  @property({ attribute: false }) drawing?: Drawing;
  /** Of exported files. */
  @property() name = "view";
  @property({ type: Boolean }) readonly = false;
  /** More items for the Export menu. */
  @property({ attribute: false }) otherExports: readonly MenuItem[] = [];
  @state() private panel?: keyof typeof PANELS;
  /** The time slider's position while it moves, or for a reader, who changes nothing. */
  @state() private moment?: Pick<ViewSpec, "time">;
  @state() private problem?: string;
  @query("pb-plot") private plot?: Plot;
  private shown = this.spec;
  private axesOwner?: Mode;
  private readonly putAside = new Map<Mode, Pick<ViewSpec, "x" | "y" | "z">>();

  private get isTable(): boolean {
    return !this.drawing && modeOf(this.spec, this.sources) === "table";
  }

  protected override async scheduleUpdate(): Promise<void> {
    if (this.isTable && !customElements.get("pb-table")) await import("./table.ts");
    await super.scheduleUpdate();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("spec")) this.moment = this.problem = undefined;
    if (changed.has("spec") || changed.has("moment"))
      this.shown = this.moment ? { ...this.spec, ...this.moment } : this.spec;
  }

  private async toggle(panel: keyof typeof PANELS): Promise<void> {
    await PANELS[panel]();
    this.panel = this.panel === panel ? undefined : panel;
  }

  private async export(format: ExportFormat): Promise<void> {
    const { exportView } = await import("./export.ts");
    try {
      this.problem = undefined;
      const { plot, sources, drawing } = this;
      await exportView(format, this.name, {
        spec: plot?.shownSpec ?? this.shown,
        sources,
        drawing,
        hidden: plot?.switchedOff,
      });
    } catch (error) {
      this.problem = error instanceof InputError ? `Nothing was exported. ${error.message}` : messageOf(error);
    }
  }

  private async keep(): Promise<void> {
    try {
      const { withReference } = await import("../../views/plot/freeze.ts");
      this.change("Keep as reference", withReference(this.spec, this.sources, this.plot?.switchedOff));
    } catch (error) {
      toast({ text: messageOf(error) });
    }
  }

  private get exports(): MenuItem[] {
    const items = (formats: readonly [ExportFormat, string][]) =>
      formats.map(([format, label]) => ({ label, action: () => this.export(format) }));
    const data = [{ heading: "Numbers" }, ...items(DATA)];
    if (this.isTable) return data;
    const animation = shownGrid(this.spec, this.sources) ? items([["animation", "Animation"]]) : [];
    return [{ heading: "Picture" }, ...items(IMAGES), ...animation, ...this.otherExports, "separator", ...data];
  }

  private setTime({ detail }: TimeEvent): void {
    this.moment = detail;
    if (!this.readonly) this.change("Choose a time", detail, "time");
  }

  /** Labels and ranges belong to the picture they were made for, so they are put aside until it returns. */
  private switchTo(next: Mode, part: Partial<ViewSpec>): void {
    const { x, y, z } = this.spec;
    const now = modeOf(this.spec, this.sources);
    if (now !== "table") this.axesOwner = now;
    const owner = this.axesOwner ?? next;
    this.putAside.set(owner, { x, y, z });
    const axes = this.putAside.get(next === "table" ? owner : next) ?? { x: undefined, y: undefined, z: undefined };
    this.change("Change the viewer", { ...part, ...axes });
  }

  private renderViewers() {
    const { viewer, histogram } = this.spec;
    const survives = viewer === "survival" || this.sources.some(({ table }) => table.survival?.length);
    const possible = VIEWERS.filter(([each]) => each !== "survival" || survives);
    const viewers = segmented("Viewer", possible, viewer, (viewer) => this.switchTo(viewer, { viewer }));
    if (viewer !== "histogram") return viewers;
    const { over = "time", exact = false } = histogram ?? {};
    const set = (part: HistogramSpec) => this.change("Change the histogram", { histogram: { ...histogram, ...part } });
    return [
      viewers,
      select("What to count", COUNTED, over, (over) => set({ over })),
      over === "runs"
        ? checkbox("Exact", exact, (on) => set({ exact: on || undefined }), "Exact distribution")
        : nothing,
    ];
  }

  private renderDisplays(sweep: Table) {
    const { display, displays } = chooseDisplay(sweep, this.spec);
    const possible = DISPLAYS.filter(([each]) => displays.includes(each));
    return segmented("Display", possible, display, (display) =>
      this.switchTo(display, { sweep: { ...this.spec.sweep, display } }),
    );
  }

  private renderPanel(hasColumns: boolean) {
    const { spec, sources, columns, panel } = this;
    if (this.readonly || !panel || (!hasColumns && panel === "columns")) return nothing;
    return panel === "columns"
      ? html`<pb-view-columns class="panel" .spec=${spec} .sources=${sources} .columns=${columns}></pb-view-columns>`
      : html`<pb-view-style class="panel" .legend=${this.plot?.legend} .spec=${spec} .sources=${sources} .columns=${columns}></pb-view-style>`;
  }

  private renderResults() {
    const { shown, sources, drawing } = this;
    if (drawing) return html`<pb-plot .spec=${shown} .drawing=${drawing}></pb-plot>`;
    if (sources.length === 0) return html`<p class="empty">No results yet.</p>`;
    const times = momentsOf(shown, sources);
    const isGrid = shownGrid(shown, sources) !== undefined;
    const slider = html`<pb-time-slider .times=${times} .time=${shown.time} @time-input=${({ detail }: TimeEvent) => (this.moment = detail)} @time-change=${this.setTime}></pb-time-slider>`;
    return html`${
      this.isTable
        ? html`<pb-table .spec=${shown} .sources=${sources}></pb-table>`
        : html`<pb-plot .spec=${shown} .sources=${sources} @plot-drawn=${() => this.panel === "style" && this.requestUpdate()}></pb-plot>`
    }
    ${
      times?.length
        ? html`<div class="row moments">
            ${isGrid && shown.snapshots?.length ? nothing : slider}
            ${isGrid && !this.readonly ? snapshotFields(shown, times, this.change.bind(this)) : nothing}
          </div>`
        : nothing
    }`;
  }

  protected override render() {
    const sweep = this.sources.find(isSweep)?.table;
    const editable = !this.readonly && !this.drawing;
    const hasColumns = sweep ? hasCurves(sweep) : this.spec.viewer !== "survival";
    const opener = (panel: keyof typeof PANELS, label: string, shape: typeof ListChecks) =>
      html`<button class="quiet" aria-label=${label} title=${label} aria-pressed=${this.panel === panel} @click=${() => this.toggle(panel)}>${icon(shape)}<span>${label}</span></button>`;
    const canKeep = !this.drawing && modeOf(this.spec, this.sources) === "xy" && this.sources.some(isRun);
    const keep = html`<button class="quiet keep" aria-label="Keep as reference" title="Keep as reference" @click=${this.keep}>${icon(BookmarkPlus)}<span>Keep<span> as reference</span></span></button>`;
    return html`${this.renderResults()}
      <div class="row controls">
        ${editable ? (sweep ? this.renderDisplays(sweep) : this.renderViewers()) : nothing}
        ${editable && sweep ? sweepChoices(sweep, this.spec, this.columns, (part) => this.change("Change the display", part)) : nothing}
        <div class="row tools">
          ${canKeep ? keep : nothing}
          ${editable && hasColumns ? opener("columns", "Columns", ListChecks) : nothing}
          ${editable ? opener("style", "Style", Paintbrush) : nothing}
          <pb-menu label="Export" .icon=${Download} .items=${this.exports} ?hidden=${this.sources.length === 0 && !this.drawing}></pb-menu>
        </div>
      </div>
      ${canKeep ? referenceList(this.spec, this.sources, this.change.bind(this)) : nothing}
      ${this.problem ? html`<p class="notice error" role="alert">${this.problem}</p>` : nothing}
      ${this.renderPanel(hasColumns)}`;
  }
}
