import { InputError } from "../../engine/problem.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import type { Chart, ChartOptions } from "./chart.ts";
import { heatmapChart } from "./heatmap.ts";
import { histogramChart } from "./histogram.ts";
import { runChart, withNotes } from "./run-chart.ts";
import { isRun, isSweep, type Source, troubleNotes } from "./source.ts";
import { chooseDisplay } from "./sweep/choice.ts";
import { familyChart } from "./sweep/family.ts";
import { coverageNotes, progressNotes } from "./sweep/points.ts";
import { rankingChart } from "./sweep/ranking.ts";
import { responseChart } from "./sweep/response.ts";
import { surfaceChart } from "./sweep/surface.ts";
import { xyChart } from "./xy.ts";

function sweepChart(spec: ViewSpec, first: Source, sources: readonly Source[], options: ChartOptions): Chart {
  const sweep = first.table;
  const choice = chooseDisplay(sweep, spec);
  const [runs, sweeps] = [sources.filter(isRun), sources.filter(isSweep)];
  const finish = (chart: Chart, drawn: readonly Source[]) => {
    const unused = sources.filter((source) => source !== first && !drawn.includes(source)).map(({ name }) => name);
    return withNotes(chart, [
      ...(choice.outcome ? coverageNotes(sweep, choice.outcome) : []),
      ...progressNotes(sweep),
      ...troubleNotes([first, ...drawn.filter((source) => source !== first)]),
      ...(unused.length > 0 ? [`This display cannot include ${unused.join(", ")}.`] : []),
    ]);
  };
  if (!choice.outcome) throw new InputError(progressNotes(sweep).join(" ") || "The sweep has no columns.");
  if (choice.display === "curves") return finish(familyChart(sweep, runs, spec, choice, options), runs);
  if (choice.display === "heatmap") return finish(surfaceChart(sweep, spec, choice, options), []);
  if (choice.display === "sensitivity") return finish(rankingChart(sweep, spec, choice, options), []);
  return finish(responseChart(sweeps, spec, choice, options), sweeps);
}

/** The picture of a view; a table's is its XY plot or response curve. `InputError` says why there is none. */
export function chartOf(spec: ViewSpec, sources: readonly Source[], options: ChartOptions): Chart {
  const sweep = sources.find(isSweep);
  if (sweep) return sweepChart(spec, sweep, sources, options);
  const viewer = { xy: xyChart, table: xyChart, histogram: histogramChart, heatmap: heatmapChart }[spec.viewer];
  return runChart(spec, sources.filter(isRun), options, viewer);
}
