import { describe, expect, test } from "vitest";
import { LINEAR_SOLVERS, SOLVERS } from "../../src/engine/spec/settings.ts";
import {
  advance,
  grid,
  hires,
  oscillator,
  relativeError,
  robertson,
  started,
  systemOf,
  tracking,
  vanDerPol,
  within,
} from "./problems.ts";

const STIFF_SOLVERS = ["ark", "bdf", "auto"];

describe("order of convergence", () => {
  // y = 1/(1 + t²): nonlinear, and dependent on time.
  const bell = { system: systemOf(1, (t, [y], out) => out.set([-2 * t * y * y])), y0: [1] };

  test.each([
    ["rk", 5],
    ["ark", 4],
  ])("%s has order %i at fixed steps", (name, order) => {
    const errorWith = (h) => {
      const { integrator } = started(name, oscillator, { rtol: 1, atol: 1, initialStep: h, maxStep: h });
      const [sine, cosine] = advance(integrator, 4);
      return Math.hypot(sine - Math.sin(4), cosine - Math.cos(4));
    };
    expect(Math.log2(errorWith(1 / 8) / errorWith(1 / 16))).toBeCloseTo(order, 0);
  });

  test.each(["rk", "ark"])("the dense output of %s has order 4", (name) => {
    const errorWith = (h) => {
      const { integrator } = started(name, oscillator, { rtol: 1, atol: 1, initialStep: h });
      integrator.step(1);
      const { t, y } = within(integrator, 0.4);
      return Math.hypot(y[0] - Math.sin(t), y[1] - Math.cos(t));
    };
    expect(Math.log2(errorWith(1 / 16) / errorWith(1 / 32))).toBeCloseTo(5, 0);
  });

  test.each([
    ["bdf", 5],
    ["adams", 7],
  ])("%s climbs from order 1 to %i, and converges like it", (name, order) => {
    const [rough, fine] = [1e-6, 1e-11].map((rtol) => {
      const { integrator, work } = started(name, oscillator, { rtol, atol: rtol });
      const orders = new Set();
      const [sine, cosine] = advance(integrator, 100, () => orders.add(integrator.dense().degree));
      return { error: Math.hypot(sine - Math.sin(100), cosine - Math.cos(100)), steps: work.steps, orders };
    });
    expect([...fine.orders].slice(0, order)).toEqual(Array.from({ length: order }, (_, k) => k + 1));
    expect(Math.log(rough.error / fine.error) / Math.log(fine.steps / rough.steps)).toBeGreaterThan(order - 0.5);
  });

  test.each(SOLVERS)("%s delivers an error in proportion to rtol", (name) => {
    for (const rtol of [1e-3, 1e-6, 1e-9, 1e-12]) {
      const { integrator } = started(name, bell, { rtol, atol: 0 });
      advance(integrator, 5, () => {
        const { t, y } = within(integrator, 0.6);
        expect(relativeError(y, [1 / (1 + t * t)])).toBeLessThan(10 * rtol);
      });
    }
  });
});

describe.each(LINEAR_SOLVERS)("published solutions, with the %s linear solver", (linearSolver) => {
  test.each([
    ["ark", "Robertson", robertson, 800],
    ["bdf", "Robertson", robertson, 1500],
    ["auto", "Robertson", robertson, 1500],
    ["ark", "HIRES", hires, 450],
    ["bdf", "HIRES", hires, 600],
    ["adams", "HIRES", hires, 2000],
    ["auto", "HIRES", hires, 650],
    ["ark", "Van der Pol", vanDerPol, 1300],
    ["bdf", "Van der Pol", vanDerPol, 1900],
    ["auto", "Van der Pol", vanDerPol, 1300],
  ])("%s solves %s", (name, _, problem, mostSteps) => {
    const { integrator, work } = started(name, problem, { rtol: 1e-6, atol: problem.atol, linearSolver });
    expect(relativeError(advance(integrator, problem.end), problem.exact)).toBeLessThan(1e-5);
    expect(work.steps + work.rejectedSteps).toBeLessThan(mostSteps);
    expect(work.factorisations).toBeLessThan(work.steps / 2);
  });

  test.each(["ark", "bdf", "adams"])("%s diffuses without losing mass", (name) => {
    const problem = grid(12, 5);
    const y = advance(started(name, problem, { linearSolver }).integrator, 4);
    expect(relativeError(y, problem.at(4))).toBeLessThan(1e-5);
    expect(y.reduce((sum, value) => sum + value) / 144).toBeCloseTo(3, 12);
  });
});

test("rk solves HIRES, slowly", () => {
  const { integrator, work } = started("rk", hires, { atol: hires.atol });
  expect(relativeError(advance(integrator, hires.end), hires.exact)).toBeLessThan(1e-5);
  expect(work.rejectedSteps).toBeLessThan(work.steps / 20);
});

describe.each(STIFF_SOLVERS)("%s on stiff problems", (name) => {
  const worstWithin = (integrator) =>
    Math.max(
      ...[0.1, 0.5, 0.8, 1]
        .map((theta) => within(integrator, theta))
        .map(({ t, y }) => relativeError(y, [2 + Math.sin(t)])),
    );

  test.each([1e3, 1e8])("is accurate inside steps at stiffness %d", (stiffness) => {
    const { integrator, work } = started(
      name,
      tracking(() => stiffness),
      { rtol: 1e-5 },
    );
    advance(integrator, 20, () => expect(worstWithin(integrator)).toBeLessThan(3e-5));
    expect(work.steps).toBeLessThan(250);
  });

  test.each([0.05, 0.3, 0.6, 0.9])("keeps long steps when restarted at %d of every other step", (theta) => {
    const { integrator, work } = started(
      name,
      tracking(() => 1e8),
      { rtol: 1e-5 },
    );
    advance(integrator, 20, () => {
      expect(worstWithin(integrator)).toBeLessThan(3e-5);
      const { t, y } = within(integrator, theta);
      if (work.steps % 2 === 0 && integrator.time < 20) integrator.restart(t, y);
      expect(work.steps).toBeLessThan(700);
    });
  });

  test("follows the fast transient after a jump", () => {
    const { integrator } = started(
      name,
      tracking(() => 1e5),
    );
    integrator.restart(
      5,
      advance(integrator, 5).map((y) => y + 1),
    );
    advance(integrator, 6, () => {
      const { t, y } = within(integrator, 0.2);
      expect(relativeError(y, [2 + Math.sin(t) + Math.exp(-1e5 * (t - 5))])).toBeLessThan(1e-5);
    });
  });

  test("is not fooled by its old Jacobian when a jump switches a fast decay off", () => {
    let decay = 1e9;
    const system = systemOf(2, (t, [x, z], out) => out.set([Math.cos(t) - decay * x, -z * z]));
    const { integrator } = started(name, { system, y0: [0, 1] }, { atol: 1e-7 });
    advance(integrator, 5);
    decay = 0;
    integrator.restart(5, integrator.y);
    expect(advance(integrator, 8)[0]).toBeCloseTo(Math.sin(8) - Math.sin(5), 4);
  });

  test.each([1e8, 1e10, 1e13, 1e18])("crosses a transient of rate %d that is too fast for the clock", (rate) => {
    const system = systemOf(
      3,
      (_, [a, b], out) => out.set([-3 * rate * a, rate * a - b, 2 * rate * a]),
      () => [
        [-3 * rate, 0, 0],
        [rate, -1, 0],
        [2 * rate, 0, 0],
      ],
    );
    const { integrator, work } = started(name, { system, y0: [0, 0, 0] });
    advance(integrator, 1e7);
    integrator.restart(1e7, Float64Array.of(3, 0, 0));
    const [, b, c] = advance(integrator, 1e7 + 1);
    expect(relativeError([b, c], [Math.exp(-1), 2])).toBeLessThan(1e-5);
    expect(work.steps).toBeLessThan(500);
  });

  test("survives a rough Jacobian", () => {
    const { system, y0 } = tracking(() => 1e4);
    const { integrator } = started(name, { system: { ...system, jacobian: (_t, _y, out) => out.fill(-1.5e4) }, y0 });
    expect(relativeError(advance(integrator, 10), [2 + Math.sin(10)])).toBeLessThan(1e-5);
  });
});

describe("auto", () => {
  const methodsOf = (problem, end, afterStep = (_) => {}) => {
    const { integrator, work } = started("auto", problem, { rtol: 1e-5 });
    const methods = [];
    advance(integrator, end, () => {
      if (methods.at(-1) !== integrator.method) methods.push(integrator.method);
      afterStep(integrator);
    });
    return { methods, work, y: integrator.y };
  };

  test("stays explicit on an oscillator", () => {
    expect(methodsOf(oscillator, 500).methods).toEqual(["rk"]);
  });

  test("goes implicit and back as stiffness comes and goes", () => {
    const { methods, y } = methodsOf(
      tracking((t) => 1e6 * Math.exp(-((t - 20) ** 2) / 4)),
      80,
    );
    expect(methods).toEqual(["rk", "bdf", "rk"]);
    expect(relativeError(y, [2 + Math.sin(80)])).toBeLessThan(1e-4);
  });

  test("takes ark while jumps are frequent, and bdf when they stop", () => {
    let steps = 0;
    const { methods } = methodsOf(
      tracking(() => 1e6),
      60,
      (integrator) => {
        if (integrator.time < 20 && ++steps % 3 === 0) integrator.restart(integrator.time, integrator.y);
      },
    );
    expect(methods).toEqual(["rk", "ark", "bdf"]);
  });

  test("keeps switching promptly when short stiff phases recur", () => {
    let stiffness = 0;
    const system = systemOf(1, (_, [y], out) => out.set([-stiffness * (y - 1)]));
    const { integrator, work } = started("auto", { system, y0: [1] });
    for (let phase = 1; phase <= 40; phase++) {
      stiffness = phase % 2 === 0 ? 1e7 : 1;
      integrator.restart(integrator.time, Float64Array.of(1.001));
      if (stiffness > 1) advance(integrator, phase);
      else for (let k = 49; k >= 0; k--) integrator.restart(phase - k / 50, advance(integrator, phase - k / 50));
    }
    expect(integrator.y[0]).toBeCloseTo(1, 6);
    expect(work.steps).toBeLessThan(3000);
  });

  test("does not factorise 10,000 equations to save a few hundred steps", () => {
    const problem = grid(100, 1);
    const { work, y } = methodsOf(problem, 100);
    expect(work.factorisations).toBe(0);
    expect(work.steps).toBeLessThan(300);
    expect(relativeError(y, problem.at(100))).toBeLessThan(1e-4);
  });

  test("takes bdf for a large system that is very stiff", () => {
    const problem = grid(40, 1000);
    const { methods, work, y } = methodsOf(problem, 10);
    expect(methods).toEqual(["rk", "bdf"]);
    expect(work.steps).toBeLessThan(250);
    expect(relativeError(y, problem.at(10))).toBeLessThan(1e-4);
  });
});
