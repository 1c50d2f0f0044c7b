import type { OdeSystem } from "../../ode/integrator.ts";
import type { SparsePattern } from "../../ode/linear/matrix.ts";

/** Up to here the pattern is full, since a slide couples places that no rate does. */
const LARGEST_FULL = 32;
/** Beyond this, an evaluation for each column costs too much. */
const LARGEST_DIFFERENCED = 1000;
const RELATIVE_STEP = 1e-7;

export function fullPattern(size: number): SparsePattern {
  return {
    starts: Int32Array.from({ length: size + 1 }, (_, column) => column * size),
    rows: Int32Array.from({ length: size * size }, (_, entry) => entry % size),
  };
}

/**
 * The symbolic Jacobian takes the shares of a slide for constants, which can make it far too stiff, and then Newton's
 * method seems to converge when it has not. So while `isSliding`, it is found by differences of `derivative`.
 */
export function slidingJacobian(
  odes: OdeSystem,
  derivative: OdeSystem["derivative"],
  isSliding: () => boolean,
  leastScale: (component: number) => number,
): Pick<OdeSystem, "pattern" | "jacobian"> {
  const { size } = odes;
  if (size > LARGEST_DIFFERENCED) return { pattern: odes.pattern, jacobian: odes.jacobian };
  const full = size <= LARGEST_FULL ? fullPattern(size) : undefined;
  const pattern = (): SparsePattern => full ?? odes.pattern();
  const [point, base, shifted] = [0, 1, 2].map(() => new Float64Array(size));
  const entries = new Float64Array(full ? size * size : 0);

  const symbolic: OdeSystem["jacobian"] = (t, y, out) => {
    odes.jacobian(t, y, full ? entries : out);
    if (!full) return;
    const { starts, rows } = odes.pattern();
    out.fill(0);
    for (let j = 0; j < size; j++) for (let p = starts[j]; p < starts[j + 1]; p++) out[j * size + rows[p]] = entries[p];
  };
  const differenced: OdeSystem["jacobian"] = (t, y, out) => {
    const { starts, rows } = pattern();
    point.set(y);
    derivative(t, point, base);
    for (let j = 0; j < size; j++) {
      point[j] += RELATIVE_STEP * Math.max(Math.abs(y[j]), leastScale(j));
      derivative(t, point, shifted);
      for (let p = starts[j]; p < starts[j + 1]; p++) {
        const slope = (shifted[rows[p]] - base[rows[p]]) / (point[j] - y[j]);
        out[p] = Number.isFinite(slope) ? slope : 0;
      }
      point[j] = y[j];
    }
  };
  return { pattern, jacobian: (t, y, out) => (isSliding() ? differenced : symbolic)(t, y, out) };
}
