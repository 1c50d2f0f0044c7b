import { designSize } from "../../engine/experiment/design.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { courseFor, covers, formulasOf, type Needs, needsInstances, needsOf } from "../../engine/results/needs.ts";
import { awaitsPatterns, loadPatterns } from "../../engine/results/pattern.ts";
import type { SweepPlan } from "../../engine/results/sweep.ts";
import { rowCountOf } from "../../engine/spec/settings.ts";
import type { Column } from "../../engine/spec/trace.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { canonical } from "../canonical.ts";
import type { JobContext, Want } from "../kind.ts";
import { netKey } from "./key.ts";

/** What a simulation or sweep is asked for. */
export interface Demand {
  readonly spec: SimulationSpec;
  readonly plan?: SweepPlan;
  readonly wants: readonly Want[];
}

/** What a run records, out of the columns there are. */
export interface Recording {
  readonly columns: readonly Column[];
  /** Whether `columns` has the instances of coloured nodes. */
  readonly unfolded: boolean;
  readonly needs: Needs;
}

function viewsOf({ wants }: Demand): ViewSpec[] {
  const names = wants.flatMap(({ name }) => name ?? []);
  const views = wants.flatMap(({ view }) => view ?? []);
  return names.length > 0 ? [...views, { viewer: "table", selection: { names } }] : views;
}

function needsFor(demand: Demand, columns: readonly Column[]): Needs {
  const { spec, plan, wants } = demand;
  const views = viewsOf(demand);
  if (plan?.measures?.length) return { samples: 0, firings: false, columns: [] };
  // A text asks for none: there max(A) is a measure, and as a formula it would be A.
  const formulas = formulasOf(
    wants.flatMap(({ view }) => view ?? []),
    columns,
  );
  const ends = wants.some(({ ports }) => ports.includes("values"));
  if (!plan) return { ...needsOf(views, columns, spec.settings), formulas, ends, course: courseFor(spec.settings) };
  const size = { runs: 1, intervals: rowCountOf(spec.settings) * Math.max(1, designSize(plan) || 0) };
  return { samples: 0, firings: false, columns: needsOf(views, columns, size).columns, formulas };
}

const wantsInstances = (demand: Demand, columns: readonly Column[]): boolean =>
  viewsOf(demand).some((view) => needsInstances(view, columns));

/** Whether a run that records this has all that is wanted of it. */
export function serves(recording: Recording | undefined, demand: Demand): boolean {
  if (!recording || viewsOf(demand).some(awaitsPatterns)) return false;
  if (!recording.unfolded && wantsInstances(demand, recording.columns)) return false;
  return covers(recording.needs, needsFor(demand, recording.columns));
}

/** Listing columns may unfold the net, so a worker does it, and the last lists of each net are remembered. */
const lists = new Map<string, readonly Column[]>();
const MOST_LISTS = 8;

async function listOf(
  { net, values, settings }: SimulationSpec,
  unfolded: boolean,
  { runner, signal }: Pick<JobContext<object>, "runner" | "signal">,
) {
  const key = netKey(net, values) + (unfolded ? canonical([values.overrides]) : "");
  const columns =
    lists.get(key) ??
    (await runner.task("columns", { net, values, unfolded, limit: settings.unfoldLimit }, { signal }));
  lists.delete(key);
  lists.set(key, columns);
  if (lists.size > MOST_LISTS) lists.delete(lists.keys().next().value as string);
  return columns;
}

/** Decides what to record. A script decides for itself. */
export async function recordingOf(
  demand: Demand,
  context: Pick<JobContext<object>, "runner" | "signal">,
): Promise<Recording | undefined> {
  if (demand.wants.some(({ script }) => script)) return undefined;
  if (viewsOf(demand).some(awaitsPatterns)) await loadPatterns();
  const folded = await listOf(demand.spec, false, context);
  const unfolded = wantsInstances(demand, folded);
  const columns = unfolded ? await listOf(demand.spec, true, context) : folded;
  return { columns, unfolded, needs: needsFor(demand, columns) };
}

/** What to hand to the runner. A faulty formula is the fault of the view that lists it, but ends a script. */
export async function orderOf({ spec, wants }: Demand, recording: Recording | undefined, seed?: number) {
  const { columns: recorded, formulas: listed, ...needed } = recording?.needs ?? {};
  const script = await wants.find(({ script }) => script)?.script?.(spec);
  const { columns = recorded, keep = needed, onFiring } = script ?? {};
  const formulas = script?.formulas ?? listed?.map((formula) => ({ name: formula, formula }));
  const settings = { ...spec.settings, seed: spec.settings.seed ?? seed };
  return { spec: { ...spec, columns, formulas, forgiving: !script, settings }, keep, onFiring };
}
