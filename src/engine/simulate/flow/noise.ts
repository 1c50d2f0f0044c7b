import type { Odes } from "../../compile/ode-code.ts";
import type { OdeSystem } from "../../ode/integrator.ts";
import type { RunState } from "../state/state.ts";

/** The derivative, with the rule of `RunState.valueWithoutNoise`. */
export function ignoringNoise(state: RunState, { size, derivative }: Odes): OdeSystem["derivative"] {
  const cleaned = new Float64Array(size);
  const { flowing } = state.program;
  return (t, y, out) => {
    derivative(t, y, out);
    let sum = 0;
    for (let i = 0; i < size; i++) sum += out[i];
    if (!Number.isNaN(sum)) return;
    for (let i = 0; i < size; i++) cleaned[i] = i < flowing.length && state.isNoise(flowing[i], y[i]) ? 0 : y[i];
    derivative(t, cleaned, out);
  };
}
