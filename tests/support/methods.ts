import { INTEGRATORS } from "../simulate/support.ts";
import { FULL_MATRIX, matrix } from "./matrix.ts";

/** The algorithms and integrators to run one case with. `stochastic` has no flows, so it is no test of an integrator. */
export function methodsFor(name: string, algorithms: readonly string[], full = FULL_MATRIX) {
  const integrating = algorithms.filter((algorithm) => algorithm !== "stochastic");
  if (full || integrating.length === 0) return matrix(name, { algorithm: algorithms, solver: INTEGRATORS }, full);
  const methods = matrix(name, { algorithm: integrating, solver: INTEGRATORS }, false);
  return algorithms.includes("stochastic") ? [...methods, { ...methods[0], algorithm: "stochastic" }] : methods;
}
