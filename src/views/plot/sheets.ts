import { timesOf } from "../../engine/results/table.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import type { Sheet, SheetColumn } from "./sheet.ts";
import { isEnsemble, isRun, isSweep, type Source, shownSeries } from "./source.ts";
import { chooseDisplay } from "./sweep/choice.ts";
import { sweepSheet } from "./sweep/sheet.ts";

const sameTimes = (a: Float64Array, b: Float64Array) =>
  a.length === b.length && a.every((time, row) => time === b[row]);

/** Time and the chosen columns. Simulations stand side by side, each with its own time if that differs. */
function runSheet(spec: ViewSpec, sources: readonly Source[]): Sheet {
  const shown = shownSeries(spec, sources);
  const shared = sources.every(
    ({ table }) => table === sources[0].table || sameTimes(timesOf(table), timesOf(sources[0].table)),
  );
  const x = spec.viewer === "xy" ? spec.xColumn : undefined;
  const sheet: SheetColumn[] = [];
  for (const [index, { source, series, label }] of shown.entries()) {
    const suffix = label.slice(series.name.length);
    if (source !== shown[index - 1]?.source) {
      if (index === 0 || !shared)
        sheet.push({ name: shared ? "time" : `time${suffix}`, cells: timesOf(source.table), isTime: true });
      const across = source.table.series.find(({ name }) => name === x);
      if (across && !shown.some((each) => each.series === across))
        sheet.push({ name: across.name + suffix, cells: across.mean });
    }
    sheet.push({ name: label, cells: series.mean });
    if (isEnsemble(source.table) && spec.spread !== "none")
      sheet.push({ name: `${series.name}-sd${suffix}`, cells: series.sd });
  }
  return sheet;
}

export function sheetOf(spec: ViewSpec, sources: readonly Source[]): Sheet {
  const sweep = sources.find(isSweep)?.table;
  return sweep ? sweepSheet(sweep, chooseDisplay(sweep, spec)) : runSheet(spec, sources.filter(isRun));
}
