import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { InputError } from "../../engine/problem.ts";
import { withCommas } from "../../engine/wording.ts";
import type { TaskOutput } from "../../workers/tasks.ts";
import { initialSpecOf, SPEC_SLOTS, type SpecInputs, specSchema } from "../experiments/inputs.ts";
import { meaningKey } from "../experiments/key.ts";
import type { Job, JobContext, Kind, Named } from "../kind.ts";
import type { Given } from "../output.ts";

export const ANALYSES = ["invariants", "states", "conflicts", "equations", "advice"] as const;
export type Analysis = (typeof ANALYSES)[number];

/** Lower than the command's, since the cell searches again at every edit. */
export const STATE_LIMIT = 100_000;
const MOST_EQUATION_ARCS = 50_000;

export interface AnalysisCell extends Named<"analysis">, SpecInputs {
  /** The one on show; the first if absent. */
  readonly analysis?: Analysis;
  /** The most states to visit. */
  readonly stateLimit?: number;
}

/** Text says why the net has no such thing. */
export type Findings = { readonly [Name in Analysis]?: TaskOutput<Name> | string };

interface Found {
  readonly key: string;
  readonly findings: Findings;
}

export interface AnalysisOutput {
  readonly spec: SimulationSpec;
  /** Those that hold for the present inputs. */
  readonly findings: Findings;
}

/** What a text can quote, by the names of `petribook analyse --json`, and the analysis that each needs. */
const QUOTED: Readonly<Record<string, "states" | "invariants">> = {
  states: "states",
  edges: "states",
  deadlocks: "states",
  placeInvariants: "invariants",
  transitionInvariants: "invariants",
};

function quote(name: string, { states, invariants }: Findings): number | string | InputError {
  const found = QUOTED[name] === "states" ? states : invariants;
  if (typeof found !== "object") return found === undefined ? "…" : new InputError(found);
  if ("complete" in found) {
    const count = found[name as "states" | "edges" | "deadlocks"];
    return found.complete ? count : `at least ${withCommas(count)}`;
  }
  const list = name === "placeInvariants" ? found.places : found.transitions;
  return list?.length ?? new InputError("There are too many invariants to work out.");
}

async function analyse(name: Analysis, spec: SimulationSpec, most: number, context: JobContext<Found>) {
  const { net, values, settings } = spec;
  const { runner, signal, onProgress } = context;
  if (name === "advice") return runner.task(name, spec, { signal });
  if (name !== "states")
    return runner.task(
      name,
      { net, values, limit: name === "equations" ? MOST_EQUATION_ARCS : settings.unfoldLimit },
      { signal },
    );
  const continuous = [...net.places, ...net.transitions].find(({ kind }) => kind === "continuous");
  if (continuous) return `Only a discrete net has states to count, and ${continuous.name} is continuous.`;
  const onReport = (fraction: number) => onProgress?.({ stage: "running", fraction });
  return runner.task(name, { net, values, most }, { signal, onReport });
}

export const analysis: Kind<AnalysisCell, "numbers", AnalysisOutput> = {
  label: "Analysis",
  hint: "Invariants, states, conflicts, equations and advice",
  blank: { model: "" },
  schema: (parts) => ({ ...specSchema(parts), analysis: parts.maybeOneOf(ANALYSES), stateLimit: parts.maybeNumber }),
  gives: { numbers: "" },
  slots: SPEC_SLOTS,
  rename: (cell) => cell,
  evaluate(cell, inputs): Job<Given & AnalysisOutput, Found> {
    const spec = initialSpecOf(cell, inputs, "An analysis");
    const most = Math.max(1, Math.floor(cell.stateLimit ?? STATE_LIMIT));
    const key = `analyses ${most}\n${meaningKey(spec)}`;
    const quoted = inputs.wants.flatMap(({ name = "" }) => (Object.hasOwn(QUOTED, name) ? QUOTED[name] : []));
    // A script takes the spec, and analyses it itself.
    const wanted = inputs.wants.some(({ script }) => script) ? [] : [cell.analysis ?? ANALYSES[0], ...quoted];
    return {
      key: () => key,
      serves: ({ findings }) => wanted.every((name) => findings?.[name]),
      async run(context) {
        let findings = context.earlier?.findings ?? {};
        for (const name of wanted) {
          findings = { ...findings, [name]: findings[name] ?? (await analyse(name, spec, most, context)) };
          context.onPartial?.({ key, findings });
        }
        return { key, findings };
      },
      give(found) {
        const findings = (found.key === key && found.findings) || {};
        return { spec, findings, numbers: new Map(Object.keys(QUOTED).map((name) => [name, quote(name, findings)])) };
      },
    };
  },
};
