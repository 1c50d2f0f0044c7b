import { DEFAULT_VIEW } from "../engine/spec/view.ts";
import type { Content } from "../views/figure/panels.ts";
import { picturesOf as fitPictures, trustOf } from "../views/fit/figures.ts";
import { drawingOf } from "../views/sensitivity/figures.ts";
import { steadyFigure } from "../views/steady/figures.ts";
import type { FigureCell, FigureOutput } from "./kinds/figure.ts";
import type { Cell, CellKind, CellOf, OutputOf } from "./kinds/index.ts";
import { sourceOf } from "./kinds/view.ts";
import type { Notebook } from "./notebook.ts";
import type { Output } from "./output.ts";

/** By what tells them apart, the chief one first. */
type Pictures = Readonly<Record<string, Content | undefined>>;
type Maker<C extends Cell> = (cell: C, output: OutputOf<C>) => Pictures;

const sourcesOf = ({ name }: Cell, output: Output) => {
  const own = sourceOf(name, output);
  return own ? [own] : trustOf(name, output.reason);
};

/** The kinds of cell whose element shows pictures. */
const PICTURES: { readonly [Kind in CellKind]?: Maker<CellOf<Kind>> } = {
  model: ({ net }) => ({ net: { net } }),
  view: ({ view }, { sources }) => ({ view: sources?.length ? { spec: view, sources } : undefined }),
  sweep: (cell, output) => ({ view: output.table && { spec: cell.view, sources: sourcesOf(cell, output) } }),
  steady(cell, output) {
    const figure = steadyFigure(cell, output);
    return { figure: typeof figure === "object" ? { ...figure, sources: sourcesOf(cell, output) } : figure };
  },
  sensitivity(cell, output) {
    const drawing = output.sensitivities && drawingOf(output.sensitivities, cell);
    return { figure: drawing && { spec: DEFAULT_VIEW, drawing, sources: sourcesOf(cell, output) } };
  },
  fit({ name }, { problem, outcome, reason }) {
    const pictures = problem && outcome ? fitPictures({ problem, outcome }) : [];
    const sources = trustOf(name, reason);
    return Object.fromEntries(
      pictures.map(({ suffix, drawing }) => [suffix || "curves", { spec: DEFAULT_VIEW, sources, drawing }]),
    );
  },
};

export const hasPictures = ({ kind }: Cell): boolean => kind in PICTURES;

/** Those that a cell has by now. Text says why one that was asked for cannot be drawn. */
export function picturesOf(cell: Cell, output: Output): Map<string, Content> {
  const made = (PICTURES[cell.kind] as ((cell: Cell, output: Output) => Pictures) | undefined)?.(cell, output) ?? {};
  return new Map(Object.entries(made).flatMap(([name, content]) => (content ? [[name, content] as const] : [])));
}

/** What each panel of a figure shows. */
export function contentsOf({ panels }: FigureCell, { shown }: Partial<FigureOutput>, { cells }: Notebook): Content[] {
  return panels.map(({ cell: name, picture }) => {
    const [cell, output] = [cells.find((each) => each.name === name), shown?.get(name)];
    if (cell && !hasPictures(cell)) return `${name} has no picture. Add a view of it.`;
    if (!cell || !output) return `${name} is missing.`;
    const pictures = picturesOf(cell, output);
    const lack = cell.kind === "steady" ? "shows a list: choose one of its diagrams" : `has no ${picture ?? "picture"}`;
    return pictures.get(picture ?? [...pictures.keys()][0]) ?? output.reason ?? `${name} ${lack}.`;
  });
}
