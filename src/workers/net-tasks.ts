import { adviceOf } from "../engine/analysis/advice.ts";
import { boundednessOf } from "../engine/analysis/boundedness.ts";
import { conflictsOf } from "../engine/analysis/conflicts.ts";
import { equationsOf } from "../engine/analysis/equations.ts";
import { invariantsOf } from "../engine/analysis/invariants.ts";
import { distributionsOf } from "../engine/analysis/master/distributions.ts";
import { exploreStates } from "../engine/analysis/reachability.ts";
import { listBindings } from "../engine/colour/bindings.ts";
import { unfoldedNet } from "../engine/convert/unfolded.ts";
import type { SimulationSpec } from "../engine/experiment/spec.ts";
import { grade } from "../engine/game/grade.ts";
import { play } from "../engine/game/play.ts";
import { sizeOf } from "../engine/net/flat.ts";
import { InputError } from "../engine/problem.ts";
import { flatOf, type NetInput } from "./plot-tasks.ts";

/** The size of the unfolded net, and the net itself if it has at most `most` nodes and arcs. */
function unfolded(input: NetInput & { readonly most: number }, report: (fraction: number) => void) {
  const size = sizeOf(flatOf(input, report));
  const small = size.places + size.transitions + size.arcs <= input.most;
  return { size, ...(small ? unfoldedNet(input.net, input.values) : { net: undefined, losses: [] }) };
}

function states({ net, values, most }: NetInput & { readonly most: number }, report: (fraction: number) => void) {
  const space = exploreStates(net, values, { limit: most, onProgress: (states) => report(states / most) });
  return { ...space, boundedness: boundednessOf(net, values, { space }) };
}

/** A net that has none can still be run, so the reason is an answer too. */
function distributions(spec: SimulationSpec, onProgress: (fraction: number) => void) {
  try {
    return distributionsOf(spec, { onProgress });
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** What the editor, the token game and the analyses ask about a net. */
export const NET_TASKS = {
  unfolded,
  play,
  grade,
  distributions,
  advice: adviceOf,
  invariants: ({ net, values, limit }: NetInput) => invariantsOf(net, values, limit),
  equations: ({ net, values, limit }: NetInput) => equationsOf(net, values, { limit }),
  states,
  way: ({ net, values, state }: NetInput & { readonly state: number }, report: (states: number) => void) =>
    exploreStates(net, values, { limit: state + 1, wanted: state, graphLimit: 0, onProgress: report }).wanted,
  conflicts: ({ net, values, limit }: NetInput) =>
    conflictsOf(net, values, limit) ?? "The net is too large to list its conflicts.",
  bindings: ({ net, values, transition, most }: NetInput & { readonly transition: string; readonly most: number }) =>
    listBindings(net, values, transition, most),
};
