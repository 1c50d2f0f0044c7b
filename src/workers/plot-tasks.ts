import { flattenLoaded } from "../engine/experiment/preparation.ts";
import type { Net } from "../engine/net/net.ts";
import type { Values } from "../engine/net/values.ts";
import { listColumns } from "../engine/simulate/columns.ts";
import { runBatch } from "./batch.ts";

export interface NetInput {
  readonly net: Net;
  readonly values: Values;
  /** The most arcs to unfold to. */
  readonly limit?: number;
}

export const flatOf = ({ net, values, limit }: NetInput, onProgress: (fraction: number) => void) =>
  flattenLoaded(net, values, { limit, onProgress });

async function columns(input: NetInput & { readonly unfolded: boolean }, report: (fraction: number) => void) {
  if (input.net.colours) await import("../engine/experiment/prepare.ts");
  return listColumns(input.net, flatOf(input, report), { unfolded: input.unfolded });
}

/** The tasks that a plot needs, which are the only ones that a worker starts with. */
export const PLOT_TASKS = { runs: runBatch, columns };
