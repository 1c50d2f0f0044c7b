import { css, html, nothing } from "lit";
import { customElement, property } from "lit/decorators.js";
import { MAX_SINGLE_RUNS } from "../../engine/results/needs.ts";
import { columnOf } from "../../engine/results/observed.ts";
import type { Key } from "../../engine/results/table.ts";
import type { Axis, HistogramSpec, ViewSpec } from "../../engine/spec/view.ts";
import type { Chart } from "../../views/plot/chart.ts";
import { type Mode, modeOf } from "../../views/plot/mode.ts";
import { firstCurves, isRun, isSweep, shownSeries, stylesOf } from "../../views/plot/source.ts";
import { DEFAULT_WIDTH, WIDTHS } from "../../views/plot/svg.ts";
import { chooseDisplay } from "../../views/plot/sweep/choice.ts";
import { asChoices, select } from "../controls/select.ts";
import { controls } from "../styles/controls.ts";
import { checkbox, choicesOf, field, fieldStyles, numberInput, textInput } from "./fields.ts";
import { LINES, legendFields, MARKS, Panel, POSITIONS, TEX_HINT } from "./panel.ts";

const ORDERS = choicesOf({ selection: "As chosen", ascending: "A to Z", descending: "Z to A" });
const SPREADS = choicesOf({ sd: "± standard deviation", quantiles: "Quantiles", none: "None" });
const FREQUENCIES = choicesOf({ count: "Count", percent: "Percent" });
const AXES = { x: "X axis", y: "Y axis", y2: "Right axis", z: "Colours" };
const MOST_X_COLUMNS = 1000;
const MOST_ON_RIGHT = 30;

const section = (name: string, ...fields: unknown[]) =>
  html`<section role="group" aria-label=${name}><h2>${name}</h2><div class="fields">${fields}</div></section>`;

const checks = (...boxes: unknown[]) => html`<div class="checks">${boxes}</div>`;

/** The title, legend, axes and marks of a view. It offers only what the current viewer uses. */
@customElement("pb-view-style")
export class StylePanel extends Panel {
  static override styles = [
    controls,
    fieldStyles,
    css`
      :host { display: flex; flex-direction: column; gap: var(--space-4); container-type: inline-size; }
      section { display: grid; grid-template-columns: 72px 1fr; gap: var(--space-2); }
      h2 { margin-top: 27px; }
      .fields { grid-template-columns: repeat(auto-fill, minmax(118px, 1fr)); gap: var(--space-2) var(--space-3); }
      .checks { display: flex; flex-wrap: wrap; grid-column: span 2; gap: 0 var(--space-4); align-self: end; }
      .checks.all { grid-column: 1 / -1; }
      section:has(.all) h2 { margin-top: 5px; }
      .field > span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
      .wide { grid-column: span 2; }
      @container (width < 520px) {
        section { grid-template-columns: 1fr; }
        h2 { margin-top: 0; }
        .fields { grid-template-columns: repeat(3, minmax(0, 1fr)); }
        .checks { grid-column: 1 / -1; }
      }
    `,
  ];

  /** The entries that the plot has. */
  @property({ attribute: false }) legend: Chart["legend"];

  private set<Field extends keyof ViewSpec>(key: Field): (value: ViewSpec[Field]) => void {
    return (value) => this.change("Restyle the view", { [key]: value }, key);
  }

  private renderFigure(mode: Mode) {
    const { title, legend = "top-left", legendOrder = "selection" } = this.spec;
    const listed = mode !== "table" && mode !== "heatmap" && mode !== "sensitivity";
    return section(
      "Figure",
      html`<label class="field wide"><span>Title</span>${textInput("Title", title, this.set("title"))}</label>`,
      listed ? field("Legend", select("Legend", POSITIONS, legend, this.set("legend"))) : nothing,
      listed ? field("Legend order", select("Legend order", ORDERS, legendOrder, this.set("legendOrder"))) : nothing,
      mode === "xy" ? this.renderXColumn() : nothing,
    );
  }

  private renderAxis(key: keyof typeof AXES, scaled: boolean) {
    return section(AXES[key], this.axisFields(key, scaled));
  }

  private axisFields(key: keyof typeof AXES, scaled: boolean) {
    const name = AXES[key];
    const axis = this.spec[key] ?? {};
    const set = (part: Axis) =>
      this.change("Change an axis", { [key]: { ...axis, ...part } }, `${key} ${Object.keys(part)}`);
    const log = axis.log ?? (key === "x" && this.variedOnLogScale);
    return [
      field(
        "Label",
        textInput(`${name} label`, axis.label, (label) => set({ label }), axis.label === "" ? "hidden" : "auto"),
      ),
      scaled
        ? field(
            "From",
            numberInput(`${name} from`, axis.min, (min) => set({ min })),
          )
        : nothing,
      scaled
        ? field(
            "To",
            numberInput(`${name} to`, axis.max, (max) => set({ max })),
          )
        : nothing,
      checks(
        scaled ? checkbox("Log scale", log, (log) => set({ log }), `${name} log scale`) : nothing,
        checkbox(
          "Show label",
          axis.label !== "",
          (shown) => set({ label: shown ? undefined : "" }),
          `${name} show label`,
        ),
      ),
    ];
  }

  private renderNames() {
    const { legend, spec, sources } = this;
    if (!legend?.length || spec.legend === "none") return nothing;
    const hasLabels = sources.some(({ table }) => table.series.some(({ label }) => label));
    return section(
      "Names",
      legendFields(legend, spec.curves, (name, label) => this.restyle(name, { label })),
      hasLabels ? checks(checkbox("Display names", spec.displayNames ?? true, this.set("displayNames"))) : nothing,
    );
  }

  /** Its own settings come once a curve is on it. */
  private renderRightAxis() {
    const shown = this.legend ? shownSeries(this.spec, this.sources, true) : [];
    const names = [...new Set(shown.map(({ series }) => columnOf(series)))].filter(
      (name) => name !== this.spec.xColumn,
    );
    if (names.length < 2) return nothing;
    const isRight = (name: string) => stylesOf(this.spec).get(name)?.axis === "right";
    const move = (name: string) => (on: boolean) => this.restyle(name, { axis: on ? "right" : undefined });
    const boxes = names
      .slice(0, MOST_ON_RIGHT)
      .map((name) => checkbox(name, isRight(name), move(name), `${name} on the right axis`));
    return section(
      AXES.y2,
      html`<div class="checks all">${boxes}</div>`,
      names.some(isRight) ? this.axisFields("y2", true) : nothing,
    );
  }

  private get key(): Key | undefined {
    return (this.sources.find(isRun) ?? this.sources.at(0))?.table.keys[0];
  }

  private get variedOnLogScale(): boolean {
    const sweep = this.sources.find(isSweep)?.table;
    const mode = modeOf(this.spec, this.sources);
    if (mode === "xy") return this.spec.xColumn === undefined && this.key?.log === true;
    if (!sweep || mode !== "response") return false;
    const factor = sweep.keys[chooseDisplay(sweep, this.spec).x];
    return factor.log === true;
  }

  private renderXColumn() {
    const { xColumn } = this.spec;
    const names = new Set([
      ...(xColumn ? [xColumn] : []),
      ...this.available.slice(0, MOST_X_COLUMNS).map(({ name }) => name),
    ]);
    const change = (name: string) => this.change("Change the X axis", { xColumn: name || undefined, x: undefined });
    return field(
      "Plot against",
      select(
        "Plot against",
        [["", !this.key || this.key.isTime ? "Time" : this.key.name], ...asChoices([...names])],
        xColumn ?? "",
        change,
      ),
    );
  }

  private renderCurves(mode: Mode) {
    const {
      marks = mode === "response" ? "both" : "lines",
      line = "solid",
      width,
      steps = true,
      firings = false,
      partition = true,
      protocol = true,
    } = this.spec;
    const partitioned = this.sources.filter(isRun).some(({ table }) => table.partition);
    const stepped = this.sources.some(({ table }) => (firstCurves(table) ?? table).steps?.length);
    return section(
      "Curves",
      field("Draw", select("Draw", MARKS, marks, this.set("marks"))),
      field("Line style", select("Line style", LINES, line, this.set("line"))),
      field(
        "Line width",
        numberInput("Line width", width, this.set("width"), { ...WIDTHS, placeholder: String(DEFAULT_WIDTH) }),
      ),
      checks(
        mode === "response" ? nothing : checkbox("Steps", steps, this.set("steps")),
        mode === "xy" ? checkbox("Firings", firings, this.set("firings")) : nothing,
        mode === "xy" && partitioned ? checkbox("Partition", partition, this.set("partition")) : nothing,
        mode !== "response" && stepped ? checkbox("Protocol", protocol, this.set("protocol")) : nothing,
      ),
    );
  }

  private renderRuns(mode: Mode) {
    const { spread = mode === "xy" ? "sd" : "none", singleRuns } = this.spec;
    const spreads = SPREADS.filter(([each]) => mode === "xy" || each !== "quantiles");
    const count = { integer: true, min: 0, max: MAX_SINGLE_RUNS, placeholder: "0" };
    return section(
      "Runs",
      html`<label class="field wide"><span>Band around the mean</span>${select("Band", spreads, spread, this.set("spread"))}</label>`,
      mode === "xy"
        ? field("Single runs", numberInput("Single runs", singleRuns, this.set("singleRuns"), count))
        : nothing,
    );
  }

  private renderBars() {
    const { histogram = {} } = this.spec;
    const set = (part: HistogramSpec) => this.change("Change the histogram", { histogram: { ...histogram, ...part } });
    return section(
      "Bars",
      field(
        "Bin width",
        numberInput("Bin width", histogram.binWidth, (width) => set({ binWidth: width || undefined }), { min: 0 }),
      ),
      field(
        "Bar width (%)",
        numberInput("Bar width", histogram.barWidth, (barWidth) => set({ barWidth }), {
          min: 1,
          max: 100,
          placeholder: "90",
        }),
      ),
      field(
        "Frequency",
        select("Frequency", FREQUENCIES, histogram.frequency ?? "count", (frequency) => set({ frequency })),
      ),
    );
  }

  protected override render() {
    const mode = modeOf(this.spec, this.sources);
    if (mode === "table") return this.renderFigure(mode);
    const scaled = mode !== "heatmap" && mode !== "sensitivity";
    return html`${this.renderFigure(mode)} ${this.renderNames()}
      ${this.renderAxis("x", scaled)} ${this.renderAxis("y", scaled)}
      ${mode === "xy" ? this.renderRightAxis() : nothing}
      ${mode === "heatmap" ? this.renderAxis("z", true) : nothing}
      ${mode === "histogram" ? this.renderBars() : scaled ? this.renderCurves(mode) : nothing}
      ${mode === "xy" || mode === "curves" ? this.renderRuns(mode) : nothing}
      <p class="hint">${TEX_HINT}</p>`;
  }
}
