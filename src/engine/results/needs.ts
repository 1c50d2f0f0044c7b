import { InputError } from "../problem.ts";
import { SAMPLE_BUDGET } from "../spec/limits.ts";
import { rowCountOf, type SolverSettings } from "../spec/settings.ts";
import type { Column } from "../spec/trace.ts";
import type { ViewSpec } from "../spec/view.ts";
import type { Keep } from "./result.ts";
import { hasFewInstances, isFormula, selectColumns, shownColumns } from "./select.ts";

/** What a simulation must record for its views. */
export interface Needs extends Pick<Keep, "course"> {
  readonly columns: readonly string[];
  readonly formulas?: readonly string[];
  /** How many of the first runs to keep one by one. Quantiles and histograms over runs come from these. */
  readonly samples: number;
  /** Whether to log the first run's firings. */
  readonly firings: boolean;
  /** Whether to save the states in which the runs end. */
  readonly ends?: boolean;
  /** The columns whose exact distributions are drawn. */
  readonly exact?: readonly string[];
}

export const MAX_SINGLE_RUNS = 100;
const SPARE_RUNS = 20;
/** How many numbers are recorded in case a view wants them later. */
const SPARE_BUDGET = 500_000;

function showsDistribution({ viewer, spread, histogram }: ViewSpec): boolean {
  return viewer === "histogram" ? histogram?.over === "runs" : viewer === "xy" && spread === "quantiles";
}

function namedBy(spec: ViewSpec): readonly string[] {
  return [...(spec.selection.names ?? []), ...(spec.xColumn === undefined ? [] : [spec.xColumn])];
}

/** What these views list that is no column, and must be worked out. */
export function formulasOf(specs: readonly ViewSpec[], available: readonly Column[]): string[] {
  const listed = new Set(specs.flatMap(namedBy).filter(isFormula));
  if (listed.size > 0) for (const { name } of available) listed.delete(name);
  return [...listed];
}

/** Whether `needsOf` must be given the instances of coloured nodes too, which can be very many. */
export function needsInstances(spec: ViewSpec, folded: readonly Column[]): boolean {
  if (!folded.some((column) => column.folded)) return false;
  const { names, pattern, colours } = spec.selection;
  if (spec.viewer === "heatmap" || (colours ?? "folded") !== "folded") return true;
  if (!names && !pattern && !colours && hasFewInstances(folded)) return true;
  const known = new Set(folded.map((column) => column.name));
  return namedBy(spec).some((name) => !known.has(name));
}

function columnsOf(spec: ViewSpec, available: readonly Column[]): Column[] {
  try {
    return [...shownColumns(spec, available), ...selectColumns({ names: namedBy(spec) }, available)];
  } catch (error) {
    // The view reports its own faulty pattern; the simulation's other views go on.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/**
 * What these views need of one simulation. Style has no effect on it. While that is cheap it includes every
 * place and observer and a few single runs, so that most changes of selection have none either.
 */
export function needsOf(
  specs: readonly ViewSpec[],
  available: readonly Column[],
  settings: Pick<SolverSettings, "runs" | "intervals" | "times">,
): Needs {
  const { runs } = settings;
  const rows = rowCountOf(settings);
  const distribution = specs.some(showsDistribution);
  const wanted = new Set(specs.flatMap((spec) => columnsOf(spec, available)));
  const spare = available.filter(({ type, instanceOf }) => (type === "place" || type === "observer") && !instanceOf);
  const cheap = distribution ? spare.length * rows * runs <= SAMPLE_BUDGET / 2 : spare.length * rows <= SPARE_BUDGET;
  if (cheap) for (const column of spare) wanted.add(column);

  const perRun = Math.max(1, wanted.size) * rows;
  const drawn = Math.max(0, ...specs.map((spec) => (spec.viewer === "xy" ? (spec.singleRuns ?? 0) : 0)));
  let samples = drawn > 0 || SPARE_RUNS * perRun <= SPARE_BUDGET ? SPARE_RUNS : 0;
  if (drawn > SPARE_RUNS) samples = MAX_SINGLE_RUNS;
  if (distribution) samples = runs;
  const exact = specs
    .filter(({ viewer, histogram }) => viewer === "histogram" && histogram?.over === "runs" && histogram.exact)
    .flatMap((spec) => columnsOf(spec, available).map(({ name }) => name));
  return {
    ...(exact.length > 0 && { exact: [...new Set(exact)] }),
    columns: available.filter((column) => wanted.has(column)).map((column) => column.name),
    samples: runs > 1 ? Math.min(samples, runs, Math.floor(SAMPLE_BUDGET / perRun)) : 0,
    firings: specs.some((spec) => spec.viewer === "xy" && spec.firings === true),
  };
}

/** A plot draws a single run through its events. */
export const courseFor = ({ runs }: Pick<SolverSettings, "runs">): Keep["course"] =>
  runs === 1 ? "always" : "if-alike";

/** Whether what was recorded for `had` also serves `wanted`, so that nothing need run again. */
export function covers(had: Needs, wanted: Needs): boolean {
  const columns = new Set(had.columns);
  return (
    had.samples >= wanted.samples &&
    (had.firings || !wanted.firings) &&
    (had.ends || !wanted.ends) &&
    (wanted.formulas ?? []).every((formula) => had.formulas?.includes(formula)) &&
    (wanted.exact ?? []).every((name) => had.exact?.includes(name)) &&
    wanted.columns.every((name) => columns.has(name))
  );
}
