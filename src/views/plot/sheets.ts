import { groups } from "d3-array";
import { columnOf } from "../../engine/results/observed.ts";
import type { Quantity, Table } from "../../engine/results/table.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { bandsOf, QUANTILES } from "./bands.ts";
import { modeOf } from "./mode.ts";
import { keptCurves } from "./references.ts";
import type { Sheet, SheetColumn } from "./sheet.ts";
import { isData, isEnsemble, isSweep, keyOf, type Shown, type Source, sameKey, shownSeries } from "./source.ts";
import { asSurvival } from "./survival.ts";
import { chooseDisplay } from "./sweep/choice.ts";
import { companionsOf } from "./sweep/companions.ts";
import { familySheet, sweepSheet } from "./sweep/sheet.ts";
import { plottable } from "./xy.ts";

/** What stands beside a mean. */
type Spread = Pick<ViewSpec, "spread" | "singleRuns">;

function sameRows(a: Table, b: Table): boolean {
  const [these, those] = [keyOf(a), keyOf(b)];
  return sameKey(a.keys[0], b.keys[0]) && these.length === those.length && these.every((at, row) => at === those[row]);
}

/** A column and its spread, by the endings of their names. */
function partsOf(series: Quantity, table: Table, { spread = "sd", singleRuns = 0 }: Spread): [string, Float64Array][] {
  const parts: [string, Float64Array][] = [["", series.mean]];
  if (series.errors) return [...parts, [`-${series.bars ?? "se"}`, series.errors]];
  if (series.interval && spread !== "none") parts.push(["-low", series.interval.low], ["-high", series.interval.high]);
  if (!isEnsemble(table)) return parts;
  if (series.counts) parts.push(["-runs", series.counts]);
  if (spread === "sd") parts.push(["-sd", series.sd]);
  const [outer, inner] = spread === "quantiles" ? bandsOf(series, spread) : [];
  for (const [i, cells] of (outer ? [outer.low, inner.low, inner.high, outer.high] : []).entries())
    parts.push([`-p${Math.round(100 * QUANTILES[i])}`, cells]);
  for (const [run, cells] of (series.samples ?? []).slice(0, Math.max(0, singleRuns)).entries())
    parts.push([`-run${run + 1}`, cells]);
  return parts;
}

/** Tables side by side. Simulations share their times if they can, and data keep their own. */
function sideBySide(shown: readonly Shown[], spread: Spread, hasOwnKeys = false): Sheet {
  const blocks = groups(shown, ({ source }) => source).sort(([a], [b]) => Number(isData(a)) - Number(isData(b)));
  const runs = blocks.map(([source]) => source).filter((source) => !isData(source));
  const areShared = !hasOwnKeys && runs.every(({ table }) => sameRows(table, runs[0].table));
  return blocks.flatMap(([source, own], index): SheetColumn[] => {
    const { table } = source;
    const suffix = hasOwnKeys ? ` · ${source.name}` : own[0].label.slice(own[0].series.name.length);
    const isShared = areShared && !isData(source);
    const key = { ...table.keys[0], name: table.keys[0].name + (isShared ? "" : suffix) };
    const columns = own.flatMap(({ series }) =>
      partsOf(series, table, spread).map(([ending, cells]) => ({
        name: series.name + ending + suffix,
        unit: ending === "-runs" ? undefined : series.unit,
        lowerBounds: ending ? undefined : series.lowerBounds,
        cells: table.measured ? Array.from(cells, (cell) => (Number.isNaN(cell) ? undefined : cell)) : cells,
      })),
    );
    return isShared && index > 0 ? columns : [key, ...columns];
  });
}

/** Only a plot has a Band to choose, so the other viewers always keep the standard deviation. */
function runSheet(spec: ViewSpec, sources: readonly Source[], hidden?: ReadonlySet<string>): Sheet {
  if (spec.viewer !== "xy") return sideBySide(shownSeries(spec, sources), {});
  const drawn = plottable(spec, sources);
  const { xColumn } = spec;
  const across = xColumn === undefined ? [] : shownSeries({ ...spec, selection: { names: [xColumn] } }, drawn, true);
  const shown = shownSeries(spec, drawn).filter(
    ({ series, label }) => columnOf(series) !== xColumn && !hidden?.has(label),
  );
  const { kept } = keptCurves(
    spec,
    drawn,
    shownSeries(spec, drawn).map(({ series }) => columnOf(series)),
  );
  const references = kept
    .filter(({ entry }) => !hidden?.has(entry.name))
    .flatMap(({ name, x, y }) => [
      { name: `${xColumn ?? drawn[0].table.keys[0].name} of ${name}`, cells: x },
      { name, cells: y },
    ]);
  return [...sideBySide([...across, ...shown], spec), ...references];
}

/** The numbers of a view, but for the curves that are `hidden`. */
export function sheetOf(spec: ViewSpec, sources: readonly Source[], hidden?: ReadonlySet<string>): Sheet {
  const mode = modeOf(spec, sources);
  if (mode === "survival") {
    const drawn = asSurvival(spec, sources);
    return sheetOf(drawn.spec, drawn.sources, hidden);
  }
  const [first, ...others] = sources.filter(isSweep);
  if (!first) return runSheet(spec, sources, hidden);
  const choice = chooseDisplay(first.table, spec);
  const joining = mode === "response" || mode === "table" ? others : [];
  const rest = sources.filter((source) => !isSweep(source));
  const companions =
    mode === "table"
      ? shownSeries({ ...spec, viewer: "table" }, rest, true)
      : companionsOf(first.table, sources, spec, choice).filter(({ label }) => !hidden?.has(label));
  return [
    ...(mode === "curves" ? familySheet(first.table, spec, choice) : sweepSheet(first.table, choice)),
    ...joining.flatMap(({ name, table }) =>
      sweepSheet(table, chooseDisplay(table, spec)).map((column) => ({ ...column, name: `${column.name} · ${name}` })),
    ),
    ...sideBySide(companions, { spread: "none" }, true),
  ];
}
