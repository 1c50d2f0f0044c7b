import { createIntegrator } from "../../src/engine/ode/create.ts";

/** A system with a full pattern and a difference Jacobian, unless one is given (by rows). */
export function systemOf(size, derivative, exactJacobian?) {
  const pattern = {
    starts: Int32Array.from({ length: size + 1 }, (_, j) => j * size),
    rows: Int32Array.from({ length: size * size }, (_, p) => p % size),
  };
  const [base, moved] = [new Float64Array(size), new Float64Array(size)];
  function jacobian(t, y, out) {
    const exact = exactJacobian?.(t, y);
    derivative(t, y, base);
    for (let j = 0; j < size; j++) {
      const delta = 1e-8 * (Math.abs(y[j]) + 1e-4);
      derivative(t, y.with(j, y[j] + delta), moved);
      for (let i = 0; i < size; i++) {
        const entry = exact ? exact[i][j] : (moved[i] - base[i]) / delta;
        out[j * size + i] = Number.isFinite(entry) ? entry : 0;
      }
    }
  }
  return { size, derivative, jacobian, pattern: () => pattern };
}

export function started(name, { system, y0 }, { rtol = 1e-6, atol = 1e-10, ...rest } = {}) {
  const work = { steps: 0, rejectedSteps: 0, rateEvaluations: 0, jacobianEvaluations: 0, factorisations: 0 };
  const options = {
    rtol,
    atol: new Float64Array(system.size).fill(atol),
    maxStep: Infinity,
    linearSolver: "auto",
    work,
    ...rest,
  };
  const integrator = createIntegrator(name, system, options);
  integrator.begin(0, Float64Array.from(y0));
  return { integrator, work };
}

export function advance(integrator, end, afterStep = () => {}) {
  for (let steps = 0; integrator.time < end; steps++) {
    if (steps > 500_000) throw new Error(`Stuck at ${integrator.time}`);
    integrator.step(end);
    afterStep();
  }
  return integrator.y;
}

/** The time and the state at a fraction of the last step. */
export function within(integrator, theta) {
  const { degree, coefficients } = integrator.dense();
  const y = integrator.y.map((_, i) => {
    let value = 0;
    for (let k = degree; k >= 0; k--) value = value * theta + coefficients[k * integrator.y.length + i];
    return value;
  });
  return { t: integrator.start + theta * (integrator.time - integrator.start), y };
}

export const relativeError = (y, exact) => Math.max(...exact.map((value, i) => Math.abs(y[i] / value - 1)));

export const oscillator = {
  system: systemOf(2, (_, y, out) => out.set([y[1], -y[0]])),
  y0: [0, 1],
};

/** Prothero and Robinson: y = 2 + sin t, however stiff. */
export const tracking = (stiffness) => ({
  system: systemOf(
    1,
    (t, y, out) => out.set([Math.cos(t) - stiffness(t) * (y[0] - 2 - Math.sin(t))]),
    (t) => [[-stiffness(t)]],
  ),
  y0: [2],
});

// End values: the reference solutions of Hairer and Wanner's stiff test problems and the Bari test set for IVP solvers.
export const robertson = {
  system: systemOf(
    3,
    (_, [a, b, c], out) => out.set([-0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b]),
    (_, [, b, c]) => [
      [-0.04, 1e4 * c, 1e4 * b],
      [0.04, -1e4 * c - 6e7 * b, -1e4 * b],
      [0, 6e7 * b, 0],
    ],
  ),
  y0: [1, 0, 0],
  end: 1e11,
  atol: 1e-20,
  exact: [0.2083340149701255e-7, 0.8333360770334713e-13, 0.999999979166505],
};

export const hires = {
  system: systemOf(8, (_, y, out) => {
    const binding = 280 * y[5] * y[7];
    out[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
    out[1] = 1.71 * y[0] - 8.75 * y[1];
    out[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
    out[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
    out[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
    out[5] = -binding + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
    out[6] = binding - 1.81 * y[6];
    out[7] = -out[6];
  }),
  y0: [1, 0, 0, 0, 0, 0, 0, 0.0057],
  end: 321.8122,
  atol: 1e-12,
  exact: [
    0.7371312573325668e-3, 0.1442485726316185e-3, 0.5888729740967575e-4, 0.1175651343283149e-2, 0.2386356198831331e-2,
    0.6238968252742796e-2, 0.2849998395185769e-2, 0.2850001604814231e-2,
  ],
};

export const vanDerPol = {
  system: systemOf(
    2,
    (_, [x, v], out) => out.set([v, 1000 * (1 - x * x) * v - x]),
    (_, [x, v]) => [
      [0, 1],
      [-2000 * x * v - 1, 1000 * (1 - x * x)],
    ],
  ),
  y0: [2, 0],
  end: 2000,
  atol: 1e-10,
  exact: [1.706167732170469, -0.8928097010248125e-3],
};

/** Diffusion on a square with closed edges. The start is a constant plus two cosines, each of which just decays. */
export function grid(side, rate) {
  const size = side * side;
  const starts = new Int32Array(size + 1);
  const rows = [];
  const entries = [];
  for (let j = 0; j < size; j++) {
    const near = [j - side, j % side > 0 ? j - 1 : -1, j, (j + 1) % side > 0 ? j + 1 : -1, j + side];
    const inside = near.filter((i) => i >= 0 && i < size);
    rows.push(...inside);
    entries.push(...inside.map((i) => (i === j ? 1 - inside.length : 1) * rate));
    starts[j + 1] = rows.length;
  }
  const pattern = { starts, rows: Int32Array.from(rows) };
  function derivative(_, y, out) {
    for (let j = 0; j < size; j++) {
      let sum = 0;
      for (let p = starts[j]; p < starts[j + 1]; p++) sum += y[rows[p]] - y[j];
      out[j] = rate * sum;
    }
  }
  const wave = (k, x, t) =>
    Math.cos((Math.PI * k * (x + 0.5)) / side) * Math.exp(-2 * rate * t * (1 - Math.cos((Math.PI * k) / side)));
  const at = (t) => Array.from({ length: size }, (_, i) => 3 + wave(1, i % side, t) + wave(7, Math.floor(i / side), t));
  return {
    system: { size, derivative, pattern: () => pattern, jacobian: (_t, _y, out) => out.set(entries) },
    y0: at(0),
    at,
  };
}
