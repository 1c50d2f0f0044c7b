import type { FigureCell, FigureOutput } from "../../cells/kinds/figure.ts";
import type { FitOutput } from "../../cells/kinds/fit.ts";
import type { Cell } from "../../cells/kinds/index.ts";
import { sourceOf, type ViewOutput } from "../../cells/kinds/view.ts";
import type { Notebook } from "../../cells/notebook.ts";
import type { Output } from "../../cells/output.ts";
import { contentsOf, picturesOf } from "../../cells/pictures.ts";
import { InputError } from "../../engine/problem.ts";
import { offeredBy } from "../../engine/results/observed.ts";
import { awaitsPatterns, loadPatterns } from "../../engine/results/pattern.ts";
import type { Selection } from "../../engine/spec/view.ts";
import { type CsvOptions, chunksOf } from "../../formats/csv/write.ts";
import { provisionalNotes } from "../../views/figure/notes.ts";
import { sizeOf } from "../../views/figure/spec.ts";
import { estimateRows } from "../../views/fit/estimates.ts";
import { trustOf } from "../../views/fit/figures.ts";
import { csvOf, type Exhibit, fileStem } from "../../views/plot/files.ts";
import { blankDocument, drawFigure, encode } from "../figure.ts";
import { tell } from "./messages.ts";
import type { FigureFormat } from "./output.ts";

/** Something that a cell shows, ready to be written. */
export interface Piece {
  /** Its file's name, without an extension, and not yet safe. */
  readonly stem: string;
  /** The page has a picture of it, or a viewer that draws one. */
  readonly isFigure?: boolean;
  csv?(options: CsvOptions): Promise<Iterable<string>>;
  picture?(format: FigureFormat, dpi?: number): Promise<Uint8Array>;
}

function pieceOf(name: string, exhibit: Exhibit, isFigure: boolean): Piece {
  const { spec, sources, drawing } = exhibit;
  return {
    stem: fileStem(name, sources),
    isFigure,
    async csv(options) {
      if (awaitsPatterns(spec)) await loadPatterns();
      return csvOf(exhibit, options);
    },
    picture: (format, dpi) => drawFigure(format, sources, spec, drawing, dpi),
  };
}

function numbersPiece(name: string, { numbers, status }: Output): Piece[] {
  const rows = [...(numbers ?? [])].map(([name, number]) => {
    if (number instanceof InputError) return [name, "", "", "", number.message];
    if (typeof number !== "object") return [name, number, "", "", ""];
    const { value, error = Number.NaN, unit = "", isLowerBound, caveat } = number;
    const note = [isLowerBound && "This is only a lower bound.", caveat].filter(Boolean).join(" ");
    return [name, value, Number.isNaN(error) ? "" : error, unit, note];
  });
  const stem = `${name}-numbers${status === "fresh" ? "" : "-provisional"}`;
  const csv = async (options: CsvOptions) => chunksOf([["name", "value", "se", "unit", "note"], ...rows], options);
  return rows.length > 0 ? [{ stem, csv }] : [];
}

function estimatesPiece(name: string, { problem, outcome, reason }: Output & FitOutput): Piece[] {
  if (!problem || !outcome) return [];
  const csv = async (options: CsvOptions) => chunksOf(estimateRows({ problem, outcome }, reason), options);
  return [{ stem: fileStem(`${name}-estimates`, trustOf(name, reason)), csv }];
}

/** Its numbers are those of its panels' cells. */
function figurePiece(cell: FigureCell, output: Output & Partial<FigureOutput>, notebook: Notebook): Piece {
  const contents = contentsOf(cell, output, notebook);
  return {
    stem: cell.name + (contents.flatMap(provisionalNotes).length > 0 ? "-provisional" : ""),
    isFigure: true,
    async picture(format, dpi = sizeOf(cell, "dpi")) {
      const { compose } = await import("../../views/figure/compose.ts");
      const { svg, advice } = await compose(cell, contents, blankDocument());
      if (format === "pdf") for (const text of advice) tell(`warning: in ${cell.name}: ${text}`);
      return encode(format, svg.outerHTML, dpi);
    },
  };
}

/** All that a cell shows, the chief thing first. `selection` takes the place of its own. */
export function piecesOf(cell: Cell, output: Output, notebook: Notebook, selection?: Selection): Piece[] {
  if (cell.kind === "figure") return [figurePiece(cell, output, notebook)];
  const own = sourceOf(cell.name, output);
  const sources = (output as Partial<ViewOutput>).sources ?? (own ? [own] : []);
  const pieces: Piece[] = [];
  if ((cell.kind === "view" || cell.kind === "sweep") && sources.length > 0) {
    pieces.push(
      pieceOf(cell.name, { spec: { ...cell.view, selection: selection ?? cell.view.selection }, sources }, true),
    );
  } else if (own?.table.series.length) {
    const all = { names: offeredBy(own.table).map(({ name }) => name) };
    const spec = { viewer: "table", sweep: { display: "table" }, selection: selection ?? all } as const;
    pieces.push(pieceOf(cell.name, { spec, sources }, false));
  }
  for (const [suffix, content] of "view" in cell ? [] : picturesOf(cell, output)) {
    const stem = `${cell.name}-${suffix}`;
    if (typeof content === "string") {
      const refuse = () => Promise.reject(new InputError(content));
      pieces.push({ stem, isFigure: true, csv: refuse, picture: refuse });
    } else if ("spec" in content) pieces.push(pieceOf(stem, content, true));
  }
  if (cell.kind === "fit") pieces.push(...estimatesPiece(cell.name, output));
  return [...pieces, ...numbersPiece(cell.name, output)];
}
