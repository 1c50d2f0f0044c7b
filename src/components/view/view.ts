import { css, html, nothing, type PropertyValues } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { Download, ListChecks, Paintbrush } from "lucide";
import { factorName, type SweepResult } from "../../engine/ensemble/sweep.ts";
import { InputError } from "../../engine/problem.ts";
import type { Column } from "../../engine/simulate/trace.ts";
import type { SweepDisplay, SweepViewSpec, ViewSpec } from "../../engine/view-spec.ts";
import { isSweep } from "../../views/plot/source.ts";
import { chooseDisplay } from "../../views/plot/sweep/choice.ts";
import { icon } from "../controls/icon.ts";
import "../controls/menu.ts";
import type { MenuItem } from "../controls/menu.ts";
import { controls } from "../styles/controls.ts";
import type { ExportFormat } from "./export.ts";
import { choicesOf, fieldStyles, inline, namedChoices, segmented, select } from "./fields.ts";
import { modeOf, momentsOf } from "./mode.ts";
import "./plot.ts";
import type { Plot } from "./plot.ts";
import { SpecElement } from "./spec-element.ts";
import "./table.ts";
import "./time-slider.ts";

const VIEWERS = choicesOf<ViewSpec["viewer"]>({
  xy: "Plot",
  table: "Table",
  histogram: "Histogram",
  heatmap: "Heat map",
});
const DISPLAYS = choicesOf<SweepDisplay>({
  curves: "Curves",
  response: "Response",
  heatmap: "Heat map",
  sensitivity: "Sensitivity",
  table: "Table",
});
const IMAGES = choicesOf({ svg: "SVG", png: "PNG", jpeg: "JPEG", gif: "GIF", bmp: "BMP" });
const DATA = choicesOf({
  comma: "CSV with commas",
  semicolon: "CSV with semicolons",
  colon: "CSV with colons",
  tab: "CSV with tabs",
});
const PANELS = { columns: () => import("./columns-panel.ts"), style: () => import("./style-panel.ts") };
const MOST_CHOICES = 1000;

type TimeEvent = CustomEvent<Pick<ViewSpec, "time">>;

/** Results as a plot or a table, with the controls to choose, style and export them. */
@customElement("pb-view")
export class View extends SpecElement {
  static override styles = [
    controls,
    fieldStyles,
    css`
      :host { display: flex; flex-direction: column; gap: var(--space-2); font-size: var(--text-sm); }
      .segmented { max-width: 100%; overflow-x: auto; }
      .tools { gap: 2px; margin-left: auto; }
      .choices { gap: var(--space-2) var(--space-4); }
      .panel { margin-top: var(--space-1); padding-top: var(--space-4); border-top: 1px solid var(--border); }
      .empty { display: grid; min-height: 200px; place-content: center; }
    `,
  ];

  /** What the picker offers; the results' own columns if absent. */
  @property({ attribute: false }) columns?: readonly Column[];
  /** Of exported files. */
  @property() name = "view";
  @property({ type: Boolean }) readonly = false;
  @state() private panel?: keyof typeof PANELS;
  /** The time slider's position while it moves, or for a reader, who changes nothing. */
  @state() private moment?: Pick<ViewSpec, "time">;
  @state() private problem?: string;
  @query("pb-plot") private plot?: Plot;
  private shown = this.spec;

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
      await exportView(format, this.name, this.plot?.shownSpec ?? this.shown, this.sources, this.plot?.switchedOff);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problem = `There is nothing to export. ${error.message}`;
    }
  }

  private get exports(): MenuItem[] {
    const items = (formats: readonly [ExportFormat, string][]) =>
      formats.map(([format, label]) => ({ label, action: () => this.export(format) }));
    const data = [{ heading: "Numbers" }, ...items(DATA)];
    return modeOf(this.spec, this.sources) === "table"
      ? data
      : [{ heading: "Picture" }, ...items(IMAGES), "separator", ...data];
  }

  private setTime({ detail }: TimeEvent): void {
    this.moment = detail;
    if (!this.readonly) this.change("Choose a time", detail, "time");
  }

  /** The axes' labels and ranges were those of the picture that is being left. */
  private show(label: string, part: Partial<ViewSpec>, axes: readonly ("x" | "y" | "z")[]): void {
    this.change(label, { ...part, ...Object.fromEntries(axes.map((axis) => [axis, undefined])) });
  }

  private renderViewers() {
    const { spec } = this;
    const change = (viewer: ViewSpec["viewer"]) => this.change("Change the viewer", { viewer });
    const over = choicesOf({ time: "over time", runs: "across runs" });
    return html`${segmented("Viewer", spec.viewer, VIEWERS, change)}
      ${
        spec.viewer === "histogram"
          ? select("What to count", spec.histogram?.over ?? "time", over, (over) =>
              this.change("Change the histogram", { histogram: { ...spec.histogram, over } }),
            )
          : nothing
      }`;
  }

  private renderDisplays(sweep: SweepResult) {
    const { display, displays } = chooseDisplay(sweep, this.spec);
    const change = (next: SweepDisplay) => {
      const axes = next === "table" || display === "table" ? [] : (["x", "y", "z"] as const);
      this.show("Change the display", { sweep: { ...this.spec.sweep, display: next } }, axes);
    };
    return segmented(
      "Display",
      display,
      DISPLAYS.filter(([each]) => displays.includes(each)),
      change,
    );
  }

  private renderSweepChoices(sweep: SweepResult) {
    const { display, outcome, outcomes, x, y } = chooseDisplay(sweep, this.spec);
    const factors = sweep.plan.factors.map(factorName);
    const choice = (label: string, value: string, names: readonly string[], change: (name: string) => void) =>
      names.length > 1 ? [inline(label, select(label, value, namedChoices(names.slice(0, MOST_CHOICES)), change))] : [];
    const set = (part: SweepViewSpec, ...axes: ("x" | "y" | "z")[]) =>
      this.show("Change the display", { sweep: { ...this.spec.sweep, ...part } }, axes);
    const heat = display === "heatmap";
    const choices = [
      ...choice(
        "Show",
        outcome?.name ?? "",
        outcomes.map(({ name }) => name),
        (measure) => set({ measure }, heat ? "z" : "y"),
      ),
      ...(display === "curves" ? choice("Colour by", factors[x], factors, (x) => set({ x }, "z")) : []),
      ...(display === "response" || heat ? choice("X axis", factors[x], factors, (x) => set({ x }, "x")) : []),
      ...(heat ? choice("Y axis", factors[y], factors.toSpliced(x, 1), (y) => set({ y }, "y")) : []),
    ];
    return choices.length > 0 && display !== "table" ? html`<div class="row choices">${choices}</div>` : nothing;
  }

  private renderPanel(forSweep: boolean) {
    const { spec, sources, columns, panel } = this;
    if (this.readonly || !panel || (forSweep && panel === "columns")) return nothing;
    return panel === "columns"
      ? html`<pb-view-columns class="panel" .spec=${spec} .sources=${sources} .columns=${columns}></pb-view-columns>`
      : html`<pb-view-style class="panel" .spec=${spec} .sources=${sources} .columns=${columns}></pb-view-style>`;
  }

  private renderResults() {
    const { shown, sources } = this;
    if (sources.length === 0) return html`<p class="empty">No results yet.</p>`;
    const times = momentsOf(shown, sources);
    return html`${
      modeOf(shown, sources) === "table"
        ? html`<pb-table .spec=${shown} .sources=${sources}></pb-table>`
        : html`<pb-plot .spec=${shown} .sources=${sources}></pb-plot>`
    }
    ${
      times?.length
        ? html`<pb-time-slider .times=${times} .time=${shown.time} @time-input=${({ detail }: TimeEvent) => (this.moment = detail)} @time-change=${this.setTime}></pb-time-slider>`
        : nothing
    }`;
  }

  protected override render() {
    const sweep = this.sources.find(isSweep)?.sweep;
    const editable = !this.readonly;
    const opener = (panel: keyof typeof PANELS, label: string, shape: typeof ListChecks) =>
      html`<button class="quiet" aria-pressed=${this.panel === panel} @click=${() => this.toggle(panel)}>${icon(shape)}${label}</button>`;
    return html`${this.renderResults()}
      ${editable && sweep ? this.renderSweepChoices(sweep) : nothing}
      <div class="row">
        ${editable ? (sweep ? this.renderDisplays(sweep) : this.renderViewers()) : nothing}
        <div class="row tools">
          ${editable && !sweep ? opener("columns", "Columns", ListChecks) : nothing}
          ${editable ? opener("style", "Style", Paintbrush) : nothing}
          <pb-menu label="Export" .icon=${Download} .items=${this.exports} ?hidden=${this.sources.length === 0}></pb-menu>
        </div>
      </div>
      ${this.problem ? html`<p class="notice error" role="alert">${this.problem}</p>` : nothing}
      ${this.renderPanel(sweep !== undefined)}`;
  }
}
