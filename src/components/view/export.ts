import type { ViewSpec } from "../../engine/spec/view.ts";
import { csvLine, keyCell, SEPARATORS, type SeparatorName, tableCsv } from "../../formats/csv/write.ts";
import type { ChartOptions } from "../../views/plot/chart.ts";
import { drawChart, FILE_WIDTH } from "../../views/plot/figure.ts";
import { withNotes } from "../../views/plot/run-chart.ts";
import { rowCount, type Sheet } from "../../views/plot/sheet.ts";
import { sheetOf } from "../../views/plot/sheets.ts";
import { isSweep, type Source } from "../../views/plot/source.ts";
import { PRINT_THEME } from "../../views/plot/theme.ts";
import { chartOf } from "../../views/plot/view.ts";
import { download } from "../controls/download.ts";
import { drawSvg } from "../controls/rasterise.ts";
import { encodeBmp, encodeGif } from "./bitmap.ts";
import { modeOf } from "./mode.ts";

type ImageFormat = "svg" | "png" | "jpeg" | "gif" | "bmp";
export type ExportFormat = ImageFormat | SeparatorName;

/** Milliseconds of writing between which the page gets a turn. */
const SLICE = 25;

const isCsv = (format: ExportFormat): format is SeparatorName => format in SEPARATORS;

function* sheetCsv(sheet: Sheet, separator: SeparatorName): Iterable<string> {
  yield csvLine(
    sheet.map(({ name }) => name),
    { separator },
  );
  for (let row = 0, rows = rowCount(sheet); row < rows; row++)
    yield csvLine(
      sheet.map((column) => keyCell(column, row)),
      { separator },
    );
}

/** What is counted or ranked, for those displays; otherwise every row, as the command writes it. */
function csvOf(
  separator: SeparatorName,
  spec: ViewSpec,
  sources: readonly Source[],
  options: ChartOptions,
): Iterable<string> {
  const mode = modeOf(spec, sources);
  const drawn = mode === "histogram" || mode === "sensitivity" ? chartOf(spec, sources, options).table : undefined;
  const sweep = sources.find(isSweep)?.table;
  if (sweep && !drawn) return tableCsv(sweep, { separator, sd: spec.spread === "sd" });
  return sheetCsv(drawn ?? sheetOf(spec, sources), separator);
}

async function collect(pieces: Iterable<string>): Promise<Blob> {
  const parts: Blob[] = [];
  let text = "";
  let due = performance.now() + SLICE;
  for (const piece of pieces) {
    text += piece;
    if (performance.now() < due) continue;
    parts.push(new Blob([text]));
    text = "";
    await new Promise((resolve) => setTimeout(resolve));
    due = performance.now() + SLICE;
  }
  return new Blob([...parts, text], { type: "text/csv" });
}

async function rasterise(svg: string, format: Exclude<ImageFormat, "svg">): Promise<Blob> {
  const canvas = await drawSvg(svg);
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  const type = `image/${format}`;
  if (format === "png" || format === "jpeg") return canvas.convertToBlob({ type, quality: 0.95 });
  const pixels = context.getImageData(0, 0, canvas.width, canvas.height);
  return new Blob([format === "gif" ? encodeGif(pixels) : encodeBmp(pixels)], { type });
}

/** Downloads a view. Pictures are on white and of one width, whatever the page looks like. */
export async function exportView(
  format: ExportFormat,
  name: string,
  spec: ViewSpec,
  sources: readonly Source[],
  hidden?: ReadonlySet<string>,
): Promise<void> {
  const options = { document, width: FILE_WIDTH, theme: PRINT_THEME, standalone: true, hidden };
  const caveats = sources.flatMap(({ caveat }) => caveat ?? []);
  // A remark within a CSV would trip its reader, so the file's name bears the mark.
  const stem = caveats.length > 0 ? `${name}-provisional` : name;
  if (isCsv(format)) return download(`${stem}.csv`, await collect(csvOf(format, spec, sources, options)));
  const chart = withNotes(
    chartOf(spec, sources, options),
    [...new Set(caveats)].map((caveat) => `Provisional: ${caveat}`),
  );
  const svg = new XMLSerializer().serializeToString(drawChart(chart, spec, options).svg);
  const file = `${stem}.${format === "jpeg" ? "jpg" : format}`;
  download(file, format === "svg" ? svg : await rasterise(svg, format), "image/svg+xml");
}
