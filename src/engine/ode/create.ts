import type { Integrator, IntegratorOptions, OdeSystem, SolverName } from "./integrator.ts";
import { Rk } from "./rk.ts";

export function createIntegrator(_name: SolverName, system: OdeSystem, options: IntegratorOptions): Integrator {
  return new Rk(system, options);
}
