import { designSize } from "../../engine/experiment/design.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { covers, type Needs, needsInstances, needsOf } from "../../engine/results/needs.ts";
import { awaitsPatterns } from "../../engine/results/pattern.ts";
import type { SweepPlan } from "../../engine/results/sweep.ts";
import type { Column } from "../../engine/spec/trace.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import type { Runner } from "../../workers/runner.ts";
import { canonical } from "../write.ts";
import { netKey } from "./key.ts";

/** What a simulation or sweep cell is asked for. */
export interface Request {
  readonly spec: SimulationSpec;
  readonly plan?: SweepPlan;
  /** Whatever shows the result. */
  readonly views: readonly ViewSpec[];
  readonly manual: boolean;
}

/** What a run records, out of the columns there are. */
export interface Recording {
  readonly columns: readonly Column[];
  /** Whether `columns` has the instances of coloured nodes. */
  readonly unfolded: boolean;
  readonly needs: Needs;
}

function needsFor({ spec, plan, views }: Request, columns: readonly Column[]): Needs {
  if (!plan) return needsOf(views, columns, spec.settings);
  const intervals = spec.settings.intervals * Math.max(1, designSize(plan) || 0);
  const curves = plan.measures?.length ? [] : needsOf(views, columns, { ...spec.settings, runs: 1, intervals }).columns;
  return { ...needsOf([], [], { ...spec.settings, runs: 1 }), columns: curves };
}

function wantsInstances({ views }: Request, columns: readonly Column[]): boolean {
  return views.some((view) => needsInstances(view, columns));
}

/** Whether a run that records this has all that the request's views show. */
export function serves(recording: Recording, request: Request): boolean {
  if (request.views.some(awaitsPatterns)) return false;
  if (!recording.unfolded && wantsInstances(request, recording.columns)) return false;
  return covers(recording.needs, needsFor(request, recording.columns));
}

/** Decides what one cell records. Listing columns may unfold the net, so a worker does it, and it is remembered. */
export function createRecorder(runner: Runner): (request: Request, signal: AbortSignal) => Promise<Recording> {
  const lists = new Map<boolean, { key: string; columns: readonly Column[] }>();

  async function list({ net, values, settings }: SimulationSpec, unfolded: boolean, signal: AbortSignal) {
    const key = netKey(net, values) + (unfolded ? canonical(values.overrides) : "");
    const last = lists.get(unfolded);
    if (last?.key === key) return last.columns;
    const columns = await runner.task("columns", { net, values, unfolded, limit: settings.unfoldLimit }, { signal });
    lists.set(unfolded, { key, columns });
    return columns;
  }

  return async (request, signal) => {
    const folded = await list(request.spec, false, signal);
    const unfolded = wantsInstances(request, folded);
    const columns = unfolded ? await list(request.spec, true, signal) : folded;
    return { columns, unfolded, needs: needsFor(request, columns) };
  };
}
