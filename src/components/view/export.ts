import type { ViewSpec } from "../../engine/spec/view.ts";
import { csvLine, SEPARATORS, type SeparatorName, sweepCsv } from "../../formats/csv/write.ts";
import type { ChartOptions } from "../../views/plot/chart.ts";
import { drawChart, FILE_WIDTH } from "../../views/plot/figure.ts";
import { cellOf, rowCount, type Table } from "../../views/plot/sheet.ts";
import { isSweep, type Source } from "../../views/plot/source.ts";
import { tableOf } from "../../views/plot/table.ts";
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

function* tableCsv(table: Table, separator: SeparatorName): Iterable<string> {
  yield csvLine(
    table.map(({ name }) => name),
    { separator },
  );
  for (let row = 0, rows = rowCount(table); row < rows; row++)
    yield csvLine(
      table.map((column) => cellOf(column, row)),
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
  const sweep = sources.find(isSweep)?.sweep;
  if (sweep && !drawn) return sweepCsv(sweep, { separator, sd: spec.spread === "sd" });
  return tableCsv(drawn ?? tableOf(spec, sources), separator);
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
  if (isCsv(format)) return download(`${name}.csv`, await collect(csvOf(format, spec, sources, options)));
  const svg = new XMLSerializer().serializeToString(drawChart(chartOf(spec, sources, options), spec, options).svg);
  const file = `${name}.${format === "jpeg" ? "jpg" : format}`;
  download(file, format === "svg" ? svg : await rasterise(svg, format), "image/svg+xml");
}
