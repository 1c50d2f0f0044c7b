import { meaningKey } from "../../cells/experiments/key.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";

/** Equal for specs that give the same run. A spec whose meaning cannot be told is left for the worker to refuse. */
export function specKey(spec: SimulationSpec): string {
  try {
    return meaningKey(spec);
  } catch {
    return JSON.stringify(spec);
  }
}
