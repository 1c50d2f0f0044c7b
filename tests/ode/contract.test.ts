import { describe, expect, test } from "vitest";
import { LINEAR_SOLVERS, SOLVERS } from "../../src/engine/spec/settings.ts";
import { advance, hires, oscillator, relativeError, robertson, started, systemOf, within } from "./problems.ts";

const problemOf = (y0, slopes) => ({ system: systemOf(y0.length, (t, y, out) => out.set(slopes(t, y))), y0 });

function failureOf(name, problem, end) {
  const { integrator, work } = started(name, problem);
  try {
    advance(integrator, end);
  } catch ({ reason, component }) {
    return { reason, component, time: integrator.time, tries: work.steps + work.rejectedSteps };
  }
}

describe.each(SOLVERS)("%s", (name) => {
  test("joins its dense output to the states at both ends", () => {
    const { integrator } = started(name, hires);
    let before = integrator.y.slice();
    advance(integrator, 10, () => {
      expect(within(integrator, 0).y).toEqual(before);
      before = integrator.y.slice();
      for (const [i, value] of within(integrator, 1).y.entries()) expect(value).toBeCloseTo(before[i], 14);
    });
  });

  test("steps a system of no equations", () => {
    const { integrator, work } = started(
      name,
      problemOf([], () => []),
    );
    advance(integrator, 1e6);
    expect([integrator.time, work.steps]).toEqual([1e6, 1]);
  });

  test("reaches limits 0 or a few ulps ahead, and then goes on at full size", () => {
    const { integrator, work } = started(name, oscillator);
    advance(integrator, 10);
    const usual = 10 / work.steps;
    for (const ulps of [0, 1, 3, 1000]) {
      const limit = integrator.time + ulps * 8 * Number.EPSILON;
      integrator.step(limit);
      expect(integrator.time).toBe(limit);
      expect(within(integrator, 0.5).y[0]).toBeCloseTo(Math.sin(10), 4);
    }
    integrator.step(20);
    expect(integrator.time - integrator.start).toBeGreaterThan(usual / 2);
    expect(advance(integrator, 20)[0]).toBeCloseTo(Math.sin(20), 4);
  });

  test("takes one step per jump when jumps are frequent, with few factorisations", () => {
    const { integrator, work } = started(
      name,
      problemOf([1], (_, [y]) => [-y]),
    );
    let exact = 1;
    for (let jump = 1; jump <= 500; jump++) {
      integrator.restart(
        jump / 100,
        advance(integrator, jump / 100).map((y) => y + 0.02),
      );
      exact = exact * Math.exp(-0.01) + 0.02;
    }
    expect(relativeError(integrator.y, [exact])).toBeLessThan(1e-6);
    expect(work.steps).toBeLessThan(520);
    expect(work.factorisations).toBeLessThan(20);
  });

  test("obeys the initial and the longest step", () => {
    const { integrator } = started(
      name,
      problemOf([0], () => [1]),
      { initialStep: 0.125, maxStep: 0.25 },
    );
    integrator.step(10);
    expect(integrator.time).toBe(0.125);
    advance(integrator, 10.001, () => expect(integrator.time - integrator.start).toBeLessThan(0.25 + 1e-12));
    expect(integrator.y[0]).toBeCloseTo(10.001, 12);
  });

  test("repeats a run exactly, whatever ran before", () => {
    const { integrator } = started(name, hires);
    const run = () => {
      integrator.begin(0, Float64Array.from(hires.y0));
      for (const t of [20, 20.5, 40])
        integrator.restart(
          t,
          advance(integrator, t).map((y) => 1.1 * y),
        );
      return advance(integrator, 60).slice();
    };
    expect(run()).toEqual(run());
  });

  test("does not hide one lively component among many still ones", () => {
    const lively = (size) => {
      const system = systemOf(size, (t, _, out) => out.fill(0).set([Math.cos(t)]));
      return advance(started(name, { system, y0: Array(size).fill(2) }).integrator, 10)[0];
    };
    expect(lively(100)).toBeCloseTo(lively(1), 12);
  });

  test.each(LINEAR_SOLVERS)("keeps totals and constants with the %s linear solver", (linearSolver) => {
    const problem = problemOf([0.1, 1, 0, 0], (_, [enzyme, a, b]) => {
      const [bound, made] = [3000 * enzyme * a - 200 * b, b * b];
      return [0, -bound, bound - made, made];
    });
    // Differences would break the law by their round-off.
    const { system } = problem;
    const exact = systemOf(4, system.derivative, (_, [enzyme, a, b]) => [
      [0, 0, 0, 0],
      [-3000 * a, -3000 * enzyme, 200, 0],
      [3000 * a, 3000 * enzyme, -200 - 2 * b, 0],
      [0, 0, 2 * b, 0],
    ]);
    const { integrator } = started(name, { ...problem, system: exact }, { rtol: 1e-3, linearSolver });
    advance(integrator, 3, () => {
      const [enzyme, a, b, c] = within(integrator, 0.7).y;
      expect(enzyme).toBe(0.1);
      expect(a + b + c).toBeCloseTo(1, 12);
    });
  });

  test("shortens a step whose trial values have no derivative", () => {
    const problem = problemOf([1], (_, [y]) => [-Math.sqrt(y) * Math.sqrt(y)]);
    const { integrator, work } = started(name, problem, { initialStep: 50 });
    expect(advance(integrator, 100)[0]).toBeCloseTo(0, 9);
    expect(work.steps + work.rejectedSteps).toBeLessThan(1000);
  });

  test("stops at a blow-up", () => {
    const failure = failureOf(
      name,
      problemOf([1, 1], (_, [x, y]) => [-x, y * y]),
      2,
    );
    expect(failure).toMatchObject({ reason: "step-collapsed", component: 1, time: expect.closeTo(1, 4) });
    expect(failure.tries).toBeLessThan(3000);
  });

  test("stops at an overflow", () => {
    const failure = failureOf(
      name,
      problemOf([1, 1e290], (_, [x, y]) => [-x, y]),
      100,
    );
    expect(failure).toMatchObject({ component: 1, time: expect.closeTo(41, -1) });
    expect(failure.tries).toBeLessThan(3000);
  });

  test.each([0, 3])("names the derivative that is not a number from time %d", (time) => {
    const failure = failureOf(
      name,
      problemOf([1, 1], (t, [, y]) => [y, t < time ? 1 : Number.NaN]),
      5,
    );
    expect(failure).toMatchObject({ reason: "not-finite", component: 1, time: expect.closeTo(time, 9) });
    expect(failure.tries).toBeLessThan(300);
  });

  test("copes with atol 0 on components that start at 0", () => {
    const { integrator, work } = started(name, robertson, { atol: 0 });
    expect(advance(integrator, 0.4)[0]).toBeCloseTo(0.98517, 5);
    expect(work.steps).toBeLessThan(20_000);
  });
});
