import { InputError } from "../../engine/problem.ts";
import { completeSettings, type LinearSolverName, type SolverSettings } from "../../engine/spec/settings.ts";
import type { Node } from "./node.ts";

type Settings = Partial<SolverSettings>;
export type Warn = (at: Node, message: string) => void;

const LINEAR_SOLVERS = new Map<string, LinearSolverName>([
  ["CVDense", "dense"],
  ["CVDiag", "diagonal"],
  ["CVSpbcg", "bicgstab"],
  ["CVSptfqmr", "tfqmr"],
]);
/** Any other key is a variable, or else a slip. */
const KEYS =
  "runs threads seed delta semantic iniStep relTol absTol linSolver autoStepSize reductResultingODE checkNegativeVal outputNoiseVal single avg".split(
    " ",
  );

function methodOf(type: Node, solver: Node | undefined, warn: Warn): Settings {
  const name = solver?.text ?? "";
  const replace = (by: string, settings: Settings) => {
    if (solver) warn(solver, `The solver ${name} is replaced by ${by}.`);
    return settings;
  };
  if (/^stoch/i.test(type.text))
    return /^direct$/i.test(name)
      ? { algorithm: "stochastic" }
      : replace("exact stochastic simulation", { algorithm: "stochastic" });
  if (/^cont/i.test(type.text)) {
    const own = (["bdf", "adams"] as const).find((each) => each === name.toLowerCase());
    return own
      ? { algorithm: "continuous", solver: own }
      : replace("the integrator that Petribook chooses", { algorithm: "continuous" });
  }
  if (!/^hybrid$/i.test(type.text))
    throw type.fault(`The type is ${type.text || "missing"}, but must be stochastic, continuous or hybrid`);
  const own = (["dynamic", "hrssa"] as const).find((each) => name.toLowerCase().includes(each));
  return own ? { algorithm: own } : replace("exact hybrid simulation", { algorithm: "exact" });
}

/** In version 1.0, where the solver stands beside the type, the middle is the step. It is also wherever it cannot be a count. */
function spanOf(simulation: Node, warn: Warn) {
  const interval = simulation.get("interval");
  const value = interval?.entry.value;
  if (!interval || value?.kind !== "list" || value.terms.length !== 3)
    throw (interval ?? simulation).fault("A simulation needs an interval, as start:count:end");
  const [start, middle, end] = value.terms.map((term) => interval.evaluate(term).number ?? Number.NaN);
  const isStep =
    !Number.isInteger(middle) || (simulation.get("solver") !== undefined && !simulation.get("type")?.items.length);
  if (isStep) warn(interval, `The ${middle} in the interval is read as the step, as in Spike 1.0.`);
  return { ...(start !== 0 && { start }), end, intervals: isStep ? Math.round((end - start) / middle) : middle };
}

export function settingsOf(simulation: Node, warn: Warn) {
  const type = simulation.get("type");
  if (!type) throw simulation.fault("A simulation needs a type");
  const solver = type.get("solver") ?? simulation.get("solver");
  const entry = (key: string) => solver?.get(key) ?? type.get(key) ?? simulation.get(key);
  const flag = (key: string) => entry(key) && entry(key)?.number !== 0;
  const method = methodOf(type, solver, warn);
  const linear = entry("linSolver");
  if (linear && !LINEAR_SOLVERS.has(linear.text))
    warn(linear, `The linear solver ${linear.text} is replaced by the one that Petribook chooses.`);
  for (const other of solver?.children.filter(({ entry }) => !KEYS.includes(entry.key)) ?? [])
    warn(other, `${other.entry.key} is not a setting that Petribook knows, so it is only a variable.`);
  const semantic = entry("semantic");
  if (semantic && !/^(bio|adapt)/.test(semantic.text))
    throw semantic.fault(`semantic is "${semantic.text}", but must be "bio" or "adapt"`);
  const all: Settings = {
    ...method,
    ...(method.algorithm !== "continuous" && { runs: entry("runs")?.number, seed: entry("seed")?.number }),
    ...(method.algorithm !== "stochastic" && {
      semantics: semantic && (semantic.text.startsWith("bio") ? "bio" : "adaptive"),
      linearSolver: LINEAR_SOLVERS.get(linear?.text ?? ""),
      rtol: entry("relTol")?.number,
      atol: entry("absTol")?.number,
      initialStep: flag("autoStepSize") ? undefined : entry("iniStep")?.number || undefined,
      reduce: flag("reductResultingODE"),
      checkNegative: flag("checkNegativeVal"),
      suppressNoise: entry("outputNoiseVal") && !flag("outputNoiseVal"),
    }),
    ...spanOf(simulation, warn),
  };
  const settings: Settings = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  try {
    return {
      settings,
      complete: completeSettings(settings),
      writesRuns: flag("single") ?? false,
      writesMean: flag("avg") ?? true,
    };
  } catch (error) {
    throw error instanceof InputError ? simulation.fault(`In this simulation, ${error.message}`) : error;
  }
}
