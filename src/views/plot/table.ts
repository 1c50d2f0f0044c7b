import type { ViewSpec } from "../../engine/spec/view.ts";
import type { Table, TableColumn } from "./sheet.ts";
import { isEnsemble, isRun, isSweep, type RunSource, type Source, shownSeries } from "./source.ts";
import { chooseDisplay } from "./sweep/choice.ts";
import { sweepTable } from "./sweep/table.ts";

const sameTimes = (a: Float64Array, b: Float64Array) =>
  a.length === b.length && a.every((time, row) => time === b[row]);

/** Time and the chosen columns. Simulations stand side by side, each with its own time if that differs. */
function resultTable(spec: ViewSpec, sources: readonly RunSource[]): Table {
  const shown = shownSeries(spec, sources);
  const shared = sources.every(
    ({ result }) => result === sources[0].result || sameTimes(result.times, sources[0].result.times),
  );
  const x = spec.viewer === "xy" ? spec.xColumn : undefined;
  const table: TableColumn[] = [];
  for (const [index, { source, series, label }] of shown.entries()) {
    const suffix = label.slice(series.name.length);
    if (source !== shown[index - 1]?.source) {
      if (index === 0 || !shared)
        table.push({ name: shared ? "time" : `time${suffix}`, cells: source.result.times, times: true });
      const across = source.result.series.find(({ name }) => name === x);
      if (across && !shown.some((each) => each.series === across))
        table.push({ name: across.name + suffix, cells: across.mean });
    }
    table.push({ name: label, cells: series.mean });
    if (isEnsemble(source.result) && spec.spread !== "none")
      table.push({ name: `${series.name}-sd${suffix}`, cells: series.sd });
  }
  return table;
}

export function tableOf(spec: ViewSpec, sources: readonly Source[]): Table {
  const sweep = sources.find(isSweep)?.sweep;
  return sweep ? sweepTable(sweep, chooseDisplay(sweep, spec)) : resultTable(spec, sources.filter(isRun));
}
