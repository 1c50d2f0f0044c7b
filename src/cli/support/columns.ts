import { InputError } from "../../engine/problem.ts";
import type { Column, SimulationSpec } from "../../engine/simulate/trace.ts";
import { needsInstances, needsOf } from "../../engine/view/needs.ts";
import { awaitsPatterns, compilePattern, loadPatterns } from "../../engine/view/pattern.ts";
import { shownColumns } from "../../engine/view/select.ts";
import type { ViewSpec } from "../../engine/view-spec.ts";
import type { Runner, SimulateOptions } from "../../workers/runner.ts";
import { asUsage } from "./messages.ts";
import type { RunFlags } from "./run-options.ts";

/** What to record. */
export interface Recording {
  readonly columns?: readonly string[];
  readonly keep?: SimulateOptions["keep"];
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

/** The columns that the options ask for, if they do. */
export async function askedColumns(runner: Runner, spec: SimulationSpec, { columns, select }: RunFlags) {
  return select === undefined ? columns : matching(select, await available(runner, spec, true));
}

/** What a view shows and, if it is to be drawn, whatever else that takes. */
export async function recordingFor(
  runner: Runner,
  spec: SimulationSpec,
  view: ViewSpec,
  drawn: boolean,
): Promise<Recording> {
  if (awaitsPatterns(view)) await loadPatterns();
  const folded = await available(runner, spec, false);
  const columns = needsInstances(view, folded) ? await available(runner, spec, true) : folded;
  const shown = shownColumns(view, columns).map(({ name }) => name);
  if (shown.length === 0) throw new InputError("The view shows no column of this model");
  const names = [...new Set([...(view.xColumn === undefined ? [] : [view.xColumn]), ...shown])];
  const needed = columns.filter(({ name }) => names.includes(name));
  return { columns: names, keep: drawn ? needsOf([view], needed, spec.settings) : undefined };
}
