import { InputError } from "../../engine/problem.ts";
import { LEGEND_POSITIONS } from "../../engine/spec/view.ts";
import { type FigureSpec, LETTERINGS, type PanelSpec, Y_SHARINGS } from "../../views/figure/spec.ts";
import type { Kind, Named } from "../kind.ts";
import type { Output } from "../output.ts";

export interface FigureCell extends Named<"figure">, FigureSpec {}

export interface FigureOutput {
  /** That of each panel's cell, by name. */
  readonly shown: ReadonlyMap<string, Output>;
}

/** A cell that computes draws its picture from its table. */
const PORTS = ["picture", "table"] as const;

export const figure: Kind<FigureCell, never, FigureOutput> = {
  label: "Figure",
  hint: "Plots and nets as panels, for a paper",
  blank: { panels: [] },
  schema: ({ list, objectOf, text, maybeText, maybeNumber, maybeFlag, maybeList, maybeOneOf }) => ({
    panels: list(
      objectOf<PanelSpec>({
        cell: text,
        picture: maybeText,
        span: maybeNumber,
        title: maybeText,
        xLabel: maybeText,
        yLabel: maybeText,
        legend: maybeOneOf(LEGEND_POSITIONS),
        names: maybeList(objectOf<{ name: string; label: string }>({ name: text, label: text })),
      }),
    ),
    width: maybeNumber,
    height: maybeNumber,
    typeSize: maybeNumber,
    columns: maybeNumber,
    letters: maybeOneOf(LETTERINGS),
    shareX: maybeFlag,
    shareY: maybeOneOf(Y_SHARINGS),
    notes: maybeFlag,
    dpi: maybeNumber,
  }),
  gives: {},
  slots: [],
  mentions: {
    refs: ({ panels }) => panels.map(({ cell }) => ({ cell, ports: PORTS })),
    retarget: (figure, from, to) =>
      figure.panels.some(({ cell }) => cell === from)
        ? { ...figure, panels: figure.panels.map((panel) => (panel.cell === from ? { ...panel, cell: to } : panel)) }
        : figure,
  },
  rename: (figure, renamer) => ({
    ...figure,
    panels: figure.panels.map((panel) =>
      panel.names && renamer.follows(panel.cell)
        ? { ...panel, names: panel.names.map((each) => ({ ...each, name: renamer.label(each.name) })) }
        : panel,
    ),
  }),
  evaluate({ panels }, inputs) {
    const shown = new Map<string, Output>();
    let fault: InputError | undefined;
    for (const { cell } of panels) {
      try {
        shown.set(cell, inputs.output(cell, ...PORTS));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        fault ??= error;
      }
    }
    return { shown, fault };
  },
};
