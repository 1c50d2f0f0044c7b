import { DEFAULT_SETTINGS, type SolverSettings, withDefaults } from "../../engine/spec/settings.ts";
import type { Tag } from "../xml-writer.ts";
import type { SnoopyClass } from "./classes.ts";
import type { Elements } from "./elements.ts";
import { keyOf, LINEAR_SOLVER_NAMES, ODE_SOLVERS, PROPERTIES, SIMULATORS } from "./vocabulary.ts";
import type { Lose } from "./write-colours.ts";

type Property = (typeof PROPERTIES)[keyof typeof PROPERTIES][number];

function propertiesOf(settings: SolverSettings): Record<Property, string | number> {
  return {
    InBetweenVisualization: 1,
    Refreshrate: 5000,
    RunCount: settings.runs,
    ThreadCount: 1,
    Seed: settings.seed ?? 0,
    IntegratorStepSize: settings.initialStep ?? 0.1,
    LinearSolverType: keyOf(LINEAR_SOLVER_NAMES, settings.linearSolver) ?? "CVDense",
    CalculateStepSize: Number(settings.initialStep === undefined),
    CheckValues: Number(settings.checkNegative),
    OutputNoiseValues: Number(!settings.suppressNoise),
    UseODEsReduction: Number(settings.reduce),
    RelativeTol: settings.rtol,
    AbsTol: settings.atol,
  };
}

export function settingsMetadata(
  given: Partial<SolverSettings>,
  { timing }: SnoopyClass,
  elements: Elements,
  lose: Lose,
): Tag {
  const settings = withDefaults(given);
  const { algorithm, solver, linearSolver, semantics, seed } = settings;
  const hybrid = timing === "hpn";
  const [simulator, odeSolver] = hybrid ? [SIMULATORS.indexOf(algorithm), ODE_SOLVERS.indexOf(solver)] : [-1, -1];
  const natural = { pn: "auto", xpn: "auto", spn: "stochastic", cpn: "continuous", hpn: "exact" }[timing];
  const changed = (...names: (keyof SolverSettings)[]) =>
    names.filter((name) => settings[name] !== DEFAULT_SETTINGS[name]).map((name) => `${name} ${settings[name]}`);
  const unsaid = [
    simulator < 0 && !["auto", "exact", natural].includes(algorithm) && `algorithm ${algorithm}`,
    odeSolver < 0 && solver !== "auto" && solver !== "bdf" && `solver ${solver}`,
    !keyOf(LINEAR_SOLVER_NAMES, linearSolver) && linearSolver !== "dense" && `linear solver ${linearSolver}`,
    timing !== "cpn" && semantics === "adaptive" && "adaptive semantics",
    ...changed("times", "moleculesPerUnit", "rateThreshold", "markingThreshold", "unfoldLimit"),
    ...(timing === "cpn" ? changed("runs") : []),
    ...(timing === "spn" ? changed("rtol", "atol", "initialStep") : []),
  ];
  for (const setting of unsaid) if (setting) lose("This class of Snoopy file cannot store the settings", setting);
  if (seed !== undefined && timing === "spn") {
    lose("Only Petribook reads this back, since Snoopy's stochastic nets store no seed", String(seed));
  }

  // Snoopy matches the rows by position, and ignores a table that lacks one.
  const properties = propertiesOf(settings);
  const table = (name: string, ...groups: (readonly Property[])[]) =>
    elements.table(
      name,
      ["", ""],
      groups.flat().map((key) => [key, String(properties[key])]),
    );
  const { display, runs, seeding, ode } = PROPERTIES;
  return elements.metadata(
    elements.values({
      "interval start": settings.start,
      "interval end": settings.end,
      "output step": settings.intervals,
      simulator: Math.max(0, simulator),
      "ODE Solver": hybrid ? (odeSolver < 0 ? 1 : odeSolver) : undefined,
      "simulator Semantics": timing === "cpn" ? semantics === "adaptive" : undefined,
      // In the table, 0 stands for no seed.
      Seed: hybrid && seed !== 0 ? undefined : seed,
    }),
    table("simulator properties", display, timing === "cpn" ? ode : runs, hybrid ? seeding : []),
    hybrid && table("ODE Solver properties", ode),
  );
}
