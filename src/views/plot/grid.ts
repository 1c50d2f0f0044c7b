import type { Series } from "../../engine/results/result.ts";
import type { Table } from "../../engine/results/table.ts";
import type { Column } from "../../engine/spec/trace.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { type Source, shownSeries } from "./source.ts";

/** Where the instances of a node coloured by a product lie. */
export interface Grid {
  readonly xs: readonly string[];
  readonly ys: readonly string[];
  /** Per instance: `y * xs.length + x`. Instances that differ only in a later component share a cell. */
  readonly cells: Int32Array;
  readonly components: number;
}

export const MOST_SNAPSHOTS = 12;
const MOST_CELLS = 4_000_000;

function levels(labels: readonly string[]): Map<string, number> {
  const distinct = [...new Set(labels)];
  if (distinct.every((label) => Number.isFinite(Number(label)))) distinct.sort((a, b) => Number(a) - Number(b));
  return new Map(distinct.map((label, index) => [label, index]));
}

/** There is no grid unless all instances have the same two or more components. */
export function gridOf(instances: readonly Column[]): Grid | undefined {
  const node = instances[0]?.instanceOf;
  if (node === undefined) return undefined;
  const colours = instances.map(({ name, labels }) => labels ?? name.slice(node.length + 1).split("_"));
  const components = colours[0].length;
  if (components < 2 || colours.some((colour) => colour.length !== components)) return undefined;
  const [xs, ys] = [0, 1].map((component) => levels(colours.map((colour) => colour[component])));
  if (xs.size * ys.size > MOST_CELLS) return undefined;
  const cells = Int32Array.from(colours, ([x, y]) => (ys.get(y) ?? 0) * xs.size + (xs.get(x) ?? 0));
  return { xs: [...xs.keys()], ys: [...ys.keys()], cells, components };
}

interface Arrangement {
  readonly selection: ViewSpec["selection"];
  readonly series: readonly Series[];
  readonly grid?: Grid;
}

/** Moving the time slider should not read a quarter of a million names again. */
const arrangements = new WeakMap<Table, Arrangement>();

export function arrange(spec: ViewSpec, source: Source): Arrangement {
  const known = arrangements.get(source.table);
  if (known?.selection === spec.selection) return known;
  const series = shownSeries(spec, [source]).map((shown) => shown.series);
  const arrangement = { selection: spec.selection, series, grid: gridOf(series) };
  arrangements.set(source.table, arrangement);
  return arrangement;
}
