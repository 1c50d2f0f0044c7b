import type { AnalysisCell } from "../cells/kinds/analysis.ts";
import type { Invariant } from "../engine/analysis/invariants.ts";
import { examine, type Verdicts, verdictsOf } from "../engine/analysis/report.ts";
import type { SimulationSpec } from "../engine/experiment/spec.ts";
import { InputError } from "../engine/problem.ts";
import type { Distributions } from "../engine/results/distribution.ts";
import type { CommonOptions } from "./options.ts";
import type { Model } from "./read.ts";
import { compute } from "./study.ts";

type ValueOptions = Pick<CommonOptions, "set" | "valueSets" | "rateSet" | "unfoldLimit">;

export interface AnalyseOptions extends ValueOptions {
  /** The most states to visit; 1,000,000 if absent. */
  readonly stateLimit?: number;
}

export interface AnalyseResult extends Verdicts {
  /** The weights of each one's members; null if there are too many. */
  readonly placeInvariants: Record<string, number>[] | null;
  readonly transitionInvariants: Record<string, number>[] | null;
}

export type DistributionOptions = ValueOptions &
  Pick<CommonOptions, "columns" | "start" | "end" | "intervals" | "times" | "algorithm" | "moleculesPerUnit">;

const specOf = async (model: Model, options: CommonOptions) =>
  (await compute<AnalysisCell>(model, { kind: "analysis" }, options)).spec as SimulationSpec;

/** A net's states, deadlocks, boundedness, liveness, conflicts and invariants. */
export async function analyse(model: Model, { stateLimit, ...options }: AnalyseOptions = {}): Promise<AnalyseResult> {
  if (stateLimit !== undefined && !(Number.isInteger(stateLimit) && stateLimit >= 1))
    throw new InputError(`stateLimit is ${stateLimit}, but must be a whole number, 1 or more`);
  const found = examine(await specOf(model, options), stateLimit);
  const weights = (list?: readonly Invariant[]) =>
    list?.map(({ members }) => Object.fromEntries(members.map(({ name, weight }) => [name, Number(weight)]))) ?? null;
  const { places, transitions } = found.invariants;
  return { ...verdictsOf(found), placeInvariants: weights(places), transitionInvariants: weights(transitions) };
}

/** The exact distributions of a stochastic net's places and observers over time, from its master equation. */
export async function distribution(model: Model, options: DistributionOptions = {}): Promise<Distributions> {
  const { distributionsOf } = await import("../engine/analysis/master/distributions.ts");
  const found = distributionsOf({ ...(await specOf(model, options)), columns: options.columns });
  if (options.columns && found.refused.length > 0) throw new InputError(found.refused[0].reason);
  return found;
}
