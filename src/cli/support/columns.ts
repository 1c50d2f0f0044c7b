import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { InputError } from "../../engine/problem.ts";
import { courseFor, formulasOf, needsInstances, needsOf } from "../../engine/results/needs.ts";
import { awaitsPatterns, compilePattern, loadPatterns } from "../../engine/results/pattern.ts";
import type { FormulaColumn, Keep } from "../../engine/results/result.ts";
import { shownColumns } from "../../engine/results/select.ts";
import type { Column } from "../../engine/spec/trace.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import type { Runner } from "../../workers/runner.ts";
import type { MeasureFlags } from "./measures.ts";
import { asUsage } from "./messages.ts";
import { figureFormat } from "./output.ts";

/** What to record, and how to show it. */
export interface Showing {
  readonly columns?: readonly string[];
  readonly formulas?: readonly FormulaColumn[];
  readonly keep?: Keep;
  readonly view?: ViewSpec;
}

const available = (runner: Runner, { net, values, settings }: SimulationSpec, unfolded: boolean) =>
  runner.task("columns", { net, values, unfolded, limit: settings.unfoldLimit });

/** Places and observers that match, a coloured place as its instances if any match; failing those, anything that does. */
async function matching(pattern: string, columns: readonly Column[]): Promise<string[]> {
  await loadPatterns();
  const matches = asUsage(() => compilePattern(pattern));
  const found = columns.filter(({ name }) => matches(name));
  const unfolded = new Set(found.map(({ instanceOf }) => instanceOf));
  const finest = found.filter(({ name }) => !unfolded.has(name));
  const usual = finest.filter(({ type }) => type === "place" || type === "observer");
  if (found.length === 0) throw new InputError(`No column matches ${pattern}`);
  return (usual.length > 0 ? usual : finest).map(({ name }) => name);
}

/** What a view shows, and whatever else it takes to draw that. */
async function shownBy(runner: Runner, spec: SimulationSpec, view: ViewSpec) {
  if (awaitsPatterns(view)) await loadPatterns();
  const folded = await available(runner, spec, false);
  const columns = needsInstances(view, folded) ? await available(runner, spec, true) : folded;
  const formulas = formulasOf([view], columns);
  const withFormulas = formulas.map((name): Column => ({ name, formula: name, type: "observer", stepwise: false }));
  const shown = shownColumns(view, [...columns, ...withFormulas]).map(({ name }) => name);
  const names = new Set([...(view.xColumn === undefined ? [] : [view.xColumn]), ...shown]);
  const needed = columns.filter(({ name }) => names.has(name));
  return {
    columns: [...names],
    formulas,
    keep: { ...needsOf([view], needed, spec.settings), course: courseFor(spec.settings) },
  };
}

/** The columns that the options ask for, or else those of the view, if there is one. */
export async function showingOf(
  runner: Runner,
  spec: SimulationSpec,
  flags: MeasureFlags,
  stored?: ViewSpec,
): Promise<Showing> {
  const { columns, select, output, formula = [] } = flags;
  const names = select === undefined ? columns : await matching(select, await available(runner, spec, true));
  const drawn = figureFormat(output) !== undefined;
  if (!stored || (names && !drawn)) return { columns: names, formulas: formula };
  const view = names ? { ...stored, selection: { names } } : stored;
  const shown = await shownBy(runner, spec, view);
  // A view passes over a name that it does not know; one that was typed must reach the engine, to be reported.
  const recorded = [...new Set([...shown.columns, ...(names ?? [])])];
  if (recorded.length === 0) throw new InputError("The view shows no column of this model");
  const added = formula.map(({ name }) => name);
  const listed = shown.formulas.filter((name) => !added.includes(name)).map((name) => ({ name, formula: name }));
  return {
    columns: recorded,
    formulas: [...formula, ...listed],
    keep: drawn ? shown.keep : undefined,
    view: added.length > 0 ? { ...view, selection: { names: [...new Set([...recorded, ...added])] } } : view,
  };
}
