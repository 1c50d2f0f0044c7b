import { property } from "lit/decorators.js";
import type { Column } from "../../engine/spec/trace.ts";
import type { LineSpec, LineStyle } from "../../engine/spec/view.ts";
import { isRun } from "../../views/plot/source.ts";
import { choicesOf } from "./fields.ts";
import { SpecElement } from "./spec-element.ts";

export const LINES = choicesOf<LineStyle>({
  solid: "Solid",
  dashed: "Dashed",
  dotted: "Dotted",
  "dash-dot": "Dash-dot",
});
export const MARKS = choicesOf<NonNullable<LineSpec["marks"]>>({ lines: "Line", symbols: "Symbols", both: "Both" });

/** A panel of a view's settings. */
export abstract class Panel extends SpecElement {
  @property({ attribute: false }) columns?: readonly Column[];

  protected get available(): readonly Column[] {
    if (this.columns?.length) return this.columns;
    const series = this.sources.filter(isRun).flatMap(({ table }) => table.series);
    return [...new Map(series.map((column) => [column.name, column])).values()];
  }
}
