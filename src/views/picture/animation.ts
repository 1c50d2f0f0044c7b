import { range } from "d3-array";
import { InputError } from "../../engine/problem.ts";
import { timesOf } from "../../engine/results/table.ts";
import type { Exhibit } from "../plot/files.ts";
import { gridRamp } from "../plot/heatmap.ts";
import { shownGrid } from "../plot/mode.ts";

const MOST_FRAMES = 60;
/** Its pixels are those of the page. */
export const ANIMATION_DPI = 96;

/** A grid from its first row to its last, on one colour scale. */
export function framesOf(exhibit: Exhibit): Exhibit[] {
  const { spec, sources, drawing } = exhibit;
  const shown = drawing ? undefined : shownGrid(spec, sources);
  if (!shown) throw new InputError("Only the heat map of a coloured grid makes an animation.");
  const times = timesOf(shown.table);
  const count = Math.min(MOST_FRAMES, times.length);
  const rows = range(count).map((frame) => Math.round((frame * (times.length - 1)) / Math.max(1, count - 1)));
  const [min, max] = gridRamp(spec, shown.series, shown.grid, rows).scale.domain;
  const z = { ...spec.z, min, max };
  return rows.map((row) => ({ ...exhibit, spec: { ...spec, z, time: times[row], snapshots: undefined } }));
}
