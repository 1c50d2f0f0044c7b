import { InputError } from "../../engine/problem.ts";
import { completeSettings, type SolverSettings } from "../../engine/spec/settings.ts";
import { type SnoopyDocument, tableOf, textOf } from "./document.ts";
import { LINEAR_SOLVER_NAMES, ODE_SOLVERS, PROPERTIES, SIMULATORS } from "./vocabulary.ts";

/** The first steps that Snoopy proposes, in one version or another. */
const DEFAULT_STEPS = [0.1, 0.01];

/** The stored simulation settings. What is at Snoopy's default is left to ours, or to the automatic choice. */
export function readSettings(document: SnoopyDocument): Partial<SolverSettings> | undefined {
  const [element] = document.metadata("Simulation Properties");
  if (!element) return undefined;
  const rows = ["simulator properties", "ODE Solver properties"].flatMap((name) => tableOf(element, name).rows);
  const properties = new Map(rows.map(([key, value]) => [key, value]));
  const known: readonly string[] = Object.values(PROPERTIES).flat();
  for (const [key, value] of properties) {
    if (key && !known.includes(key))
      document.lose(element, "These simulator properties are not used", `${key} ${value}`);
  }
  const numberOf = (name: string) => {
    const text = textOf(element, name) || properties.get(name);
    return text ? Number(text.replace(",", ".")) : undefined;
  };
  const chosen = <T>(name: string, value: T | undefined, stored: string | number): T | "auto" => {
    if (value === undefined) document.lose(element, "Our automatic choice replaces Snoopy's", `${name} ${stored}`);
    return value ?? "auto";
  };
  const hybrid = document.timing === "hybrid";
  const [simulator, solver, step, seed] = ["simulator", "ODE Solver", "IntegratorStepSize", "Seed"].map(numberOf);
  const linear = properties.get("LinearSolverType") || "CVDense";
  const ownStep = step !== undefined && !DEFAULT_STEPS.includes(step) && !numberOf("CalculateStepSize");
  const stored: Partial<SolverSettings> = {
    algorithm: chosen("simulator", hybrid || !simulator ? SIMULATORS[simulator ?? 0] : undefined, simulator ?? 0),
    solver: chosen("ODE solver", hybrid ? ODE_SOLVERS[solver ?? 1] : "auto", solver ?? 1),
    linearSolver: chosen("linear solver", LINEAR_SOLVER_NAMES.get(linear), linear),
    semantics: numberOf("simulator Semantics") === 1 ? "adaptive" : undefined,
    end: numberOf("interval end"),
    start: numberOf("interval start"),
    intervals: numberOf("output step"),
    rtol: numberOf("RelativeTol"),
    atol: numberOf("AbsTol"),
    initialStep: ownStep ? step : undefined,
    runs: numberOf("RunCount"),
    seed: (seed && seed > 0) || textOf(element, "Seed") ? seed : undefined,
  };
  let settings: Partial<SolverSettings> = {};
  for (const [name, value] of Object.entries(stored)) {
    if (value === undefined) continue;
    try {
      completeSettings({ ...settings, [name]: value });
      settings = { ...settings, [name]: value };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      document.lose(element, "Stored settings that are out of range are not used", `${name} ${value}`);
    }
  }
  return settings;
}
