import { indicesWhere } from "../compile/links.ts";
import { type Extras, hazardVaries } from "../compile/ode-code.ts";
import type { Program } from "../compile/program.ts";
import { mayFlow, mayJump, type Partition, Role } from "../compile/roles.ts";
import type { AlgorithmName } from "../spec/settings.ts";
import type { Source } from "./columns.ts";
import { mayEventsTie } from "./events/ties.ts";
import type { Flow } from "./flow/flow.ts";
import { Accelerated } from "./jumps/accelerated.ts";
import { Direct } from "./jumps/direct.ts";
import { Exact } from "./jumps/exact.ts";
import { Hrssa } from "./jumps/hrssa.ts";
import type { Jumps } from "./jumps/jumps.ts";
import type { RunState } from "./state/state.ts";

/** How a program is to be run. */
export interface Method {
  readonly algorithm: Exclude<AlgorithmName, "auto">;
  readonly Jumps: new (state: RunState, flow: Flow) => Jumps;
  readonly extras: Extras;
  /** False if every run is the same. */
  readonly random: boolean;
}

export function partitionFor(algorithm: AlgorithmName): Partition {
  return algorithm === "stochastic" || algorithm === "continuous" || algorithm === "dynamic" ? algorithm : "drawn";
}

interface Features {
  readonly jumps: boolean;
  readonly flows: boolean;
  /** Some hazard follows continuous places or time. */
  readonly varies: boolean;
}

/** The fastest that is exact for the net as drawn. */
function fastest({ jumps, flows, varies }: Features): Method["algorithm"] {
  if (!flows) return "stochastic";
  if (!jumps) return "continuous";
  return varies ? "hrssa" : "accelerated";
}

function samplerFor(algorithm: Method["algorithm"], { jumps, flows, varies }: Features): Method["Jumps"] {
  if (algorithm === "hrssa" || algorithm === "dynamic") return Hrssa;
  if (algorithm === "exact" && jumps && (flows || varies)) return Exact;
  if (!varies) return Direct;
  return algorithm === "accelerated" ? Accelerated : Hrssa;
}

export function methodFor(program: Program, asked: AlgorithmName, sources: readonly Source[]): Method {
  const { behaviours, traits, roles } = program;
  const features = {
    jumps: behaviours.some(({ role }) => mayJump(role)),
    flows: behaviours.some(({ role }) => mayFlow(role)),
    varies: behaviours.some((behaviour) => mayJump(behaviour.role) && hazardVaries(behaviour, traits)),
  };
  const algorithm = asked === "auto" ? fastest(features) : asked;
  const sampler = samplerFor(algorithm, features);
  const isTotalled = new Uint8Array(roles.length);
  for (const { column, first, count } of sources) if (column.type === "total") isTotalled.fill(1, first, first + count);
  const totals = indicesWhere(behaviours.length, (b) => {
    const { role, rows } = behaviours[b];
    return role === Role.EITHER || (role === Role.FLOW && rows.ids.some((id) => isTotalled[id]));
  });
  const rivals = (least: number, most: number): number =>
    roles.reduce((count, role) => count + +(role >= least && role <= most), 0);
  return {
    algorithm,
    Jumps: sampler,
    extras: { totals: [...totals], hazard: sampler === Exact || sampler === Accelerated },
    random:
      features.jumps ||
      program.variateCounts !== undefined ||
      mayEventsTie(program) ||
      rivals(Role.IMMEDIATE, Role.IMMEDIATE) > 1 ||
      rivals(Role.DETERMINISTIC, Role.SCHEDULED) > 1,
  };
}
