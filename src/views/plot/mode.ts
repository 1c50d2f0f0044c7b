import { InputError } from "../../engine/problem.ts";
import { timesOf } from "../../engine/results/table.ts";
import type { SweepDisplay, ViewSpec } from "../../engine/spec/view.ts";
import { arrange } from "./grid.ts";
import { firstCurves, isSweep, type Source, simulatedOverTime } from "./source.ts";
import { chooseDisplay } from "./sweep/choice.ts";

/** What is on show: a viewer of simulations, or a display of a sweep. */
export type Mode = ViewSpec["viewer"] | SweepDisplay;

export function modeOf(spec: ViewSpec, sources: readonly Source[]): Mode {
  const sweep = sources.find(isSweep)?.table;
  return sweep ? chooseDisplay(sweep, spec).display : spec.viewer;
}

/** The times to choose from, if the view shows a single moment. */
export function momentsOf(spec: ViewSpec, sources: readonly Source[]): Float64Array | undefined {
  const mode = modeOf(spec, sources);
  const sweep = sources.find(isSweep)?.table;
  const curves = sweep && mode !== "curves" ? firstCurves(sweep) : undefined;
  if (sweep) return curves && timesOf(curves);
  const run = sources.find(simulatedOverTime);
  if (!run) return undefined;
  if (mode === "histogram") return spec.histogram?.over === "runs" ? timesOf(run.table) : undefined;
  return shownGrid(spec, sources) && timesOf(run.table);
}

/** The coloured grid that the view shows as a heat map, if it does. */
export function shownGrid(spec: ViewSpec, sources: readonly Source[]) {
  const run = sources.find(simulatedOverTime);
  if (!run || spec.viewer !== "heatmap" || sources.some(isSweep)) return undefined;
  try {
    const { series, grid } = arrange(spec, run);
    return grid && { series, grid, table: run.table };
  } catch (error) {
    // The plot says why it has nothing to show.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
