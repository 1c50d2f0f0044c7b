import { property } from "lit/decorators.js";
import { columnOf, offeredBy } from "../../engine/results/observed.ts";
import { selectColumns } from "../../engine/results/select.ts";
import type { Column } from "../../engine/spec/trace.ts";
import type { CurveStyle, LegendPosition, LineSpec, LineStyle, Selection } from "../../engine/spec/view.ts";
import type { Chart } from "../../views/plot/chart.ts";
import { chosenFrom, isSweep, stylesOf } from "../../views/plot/source.ts";
import { chooseDisplay } from "../../views/plot/sweep/choice.ts";
import { choicesOf, field, textInput } from "./fields.ts";
import { SpecElement } from "./spec-element.ts";

export const LINES = choicesOf<LineStyle>({
  solid: "Solid",
  dashed: "Dashed",
  dotted: "Dotted",
  "dash-dot": "Dash-dot",
});
export const MARKS = choicesOf<NonNullable<LineSpec["marks"]>>({ lines: "Line", symbols: "Symbols", both: "Both" });

export const POSITIONS = choicesOf<LegendPosition>({
  "top-left": "Top left",
  top: "Top centre",
  "top-right": "Top right",
  left: "Left",
  centre: "Centre",
  right: "Right",
  "bottom-left": "Bottom left",
  bottom: "Bottom centre",
  "bottom-right": "Bottom right",
  none: "Hidden",
});
export const TEX_HINT = "Titles, labels and names take TeX between dollars, as in $\\alpha_1$.";
const MOST_RENAMED = 30;

/** A field for what each entry of a legend reads. */
export const legendFields = (
  legend: Chart["legend"] = [],
  labelled: readonly { readonly name: string; readonly label?: string }[] = [],
  rename: (name: string, label?: string) => void,
) =>
  legend.slice(0, MOST_RENAMED).map(({ name, label = name }) => {
    const own = labelled.find((each) => each.name === name)?.label;
    return field(
      name,
      textInput(`Legend name of ${name}`, own, (text) => rename(name, text), label),
    );
  });

/** A panel of a view's settings. */
export abstract class Panel extends SpecElement {
  @property({ attribute: false }) columns?: readonly Column[];

  protected get available(): readonly Column[] {
    if (this.columns?.length) return this.columns;
    const series = this.sources.flatMap(({ table }) => offeredBy(table));
    return [...new Map(series.map((column) => [column.name, column])).values()];
  }

  protected restyle(name: string, part: Partial<CurveStyle>): void {
    const styles = stylesOf(this.spec);
    styles.set(name, { ...styles.get(name), name, ...part });
    this.change("Style a curve", { curves: [...styles.values()] }, `curve ${name} ${Object.keys(part)}`);
  }

  /** The view's selection. Where it has none, and shows other than a net's places, this lists what it shows. */
  protected get selection(): Selection {
    const { spec, sources } = this;
    const sweep = sources.find(isSweep)?.table;
    const outcome = sweep && chooseDisplay(sweep, spec).outcome;
    // A sweep always shows a column.
    if (outcome && !spec.selection.names?.length && !spec.selection.pattern)
      return { ...spec.selection, names: [outcome.name] };
    if (spec.selection.names || spec.selection.pattern) return spec.selection;
    const usual = selectColumns(spec.selection, this.available).map(({ name }) => name);
    const shown = sources.flatMap(({ table }) => chosenFrom({ ...spec, viewer: "xy" }, table).map(columnOf));
    const names = [...new Set([...usual, ...shown])];
    return names.length > usual.length ? { ...spec.selection, names } : spec.selection;
  }
}
