import { describe, expect, test } from "vitest";
import { localSensitivities } from "../../src/engine/sensitivity/local.ts";
import { History } from "../../src/engine/simulate/implied/history.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { findSteadyStates } from "../../src/engine/steady/steady.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { longTest, spread } from "../support/matrix.ts";
import { hybrid } from "../support/nets.ts";
import { expectClose, expectMean, INTEGRATORS, KEEPING_JUMPS, simulate } from "./support.ts";

/** x′ = rate. */
const equation = (rate, marking = "1", more = {}) =>
  hybrid({ amounts: `x {signed} = ${marking};`, continuous: `f {rev} : [x] : [x + 1] : ${rate};`, ...more });

/** The solution of x′ = k·x(t − lag) with a past of 1, by the method of steps. */
function stepwise(k, lag, t) {
  let sum = 1;
  for (let n = 1, factorial = 1; (n - 1) * lag < t && n < 60; factorial *= ++n)
    sum += (k * (t - (n - 1) * lag)) ** n / factorial;
  return sum;
}

describe.each(spread("delays", INTEGRATORS))("under %s", (solver) => {
  test.each([
    [1, 1],
    [1e-15, 1e9],
    [1e15, 1e-9],
  ])("the method of steps, for amounts of %d and times of %d", (size, unit) => {
    const net = equation(`-delay(x, ${unit})/${unit}`, String(size));
    const run = simulate(net, { solver, end: 8 * unit, intervals: 32 });
    expectClose(run, "x", (t) => size * stepwise(-1, 1, t / unit), 1e-4);
    expect(run.traces[0].work.steps).toBeLessThan(300);
  });

  test.each(spread("lags", [0, 1e-14, 1e-7, 1e-3, 0.03]))(
    "a delay of %d does not shorten the steps to its own length",
    (lag) => {
      const run = simulate(equation(`delay(x, ${lag})`), { solver, end: 5, intervals: 10 });
      expectClose(run, "x", (t) => stepwise(1, lag, t), 3e-5);
      expect(run.traces[0].work.steps).toBeLessThan(400);
    },
  );

  test("the pantograph equation, whose delay vanishes at 0", () => {
    const series = (t) => {
      let [sum, term] = [0, 1];
      for (let n = 0; n < 30; term *= t / 2 ** n / ++n) sum += term;
      return sum;
    };
    expectClose(simulate(equation("delay(x, time/2)"), { solver, end: 5 }), "x", series);
  });

  test("a delay that depends on the state meets its kinks (Neves and Feldstein)", () => {
    // y′ = y·y(ln y)/t from t = 1, with a past of 1.
    const net = equation("x*delay(x, time + 1 - log(x))/(time + 1)");
    const exact = (t) =>
      t <= Math.E ? t : t <= Math.E ** 2 ? Math.exp(t / Math.E) : (Math.E / (3 - Math.log(t))) ** Math.E;
    expectClose(simulate(net, { solver, end: 8, intervals: 16 }), "x", (t) => exact(t + 1), 5e-5);
  });

  test("a jump comes back exactly, and again through a nested delay", () => {
    const net = hybrid({
      tokens: "n = 0; seen = 0;",
      amounts: "x = 0; at = 0;",
      observers: "once = delay(n, 0.7); twice = delay(2*delay(n, 0.7), 0.3 + 0.1*time);",
      continuous: "f : : [x + 1] : delay(n, 0.7);",
      event:
        "on {when time >= 0.3} : : [n + 1]; off {when time >= 0.3001} : : [n + 1]; echo {when twice > 3} : : [at := time] & [seen + 1];",
    });
    const run = simulate(net, { solver, end: 2, intervals: 20, columns: ["x", "once", "at", "seen"] });
    expect([run.at("once", 0.9), run.at("once", 1), run.at("once", 1.1), run.at("seen")]).toEqual([0, 1, 2, 1]);
    expect(run.at("x")).toBeCloseTo(2 - 1e-4, 10);
    expect(run.at("at")).toBeCloseTo(1.3001 / 0.9, 10);
  });
});

/** Classical Runge-Kutta on a grid that the lag fits, with Hermite's value halfway. */
function onGrid(f, past, lag, end, perLag) {
  const h = lag / perLag;
  const [x, slopes] = [[past], []];
  for (let n = 0; n < Math.round(end / h); n++) {
    const m = n - perLag;
    const [early, late] = [x[m] ?? past, x[m + 1] ?? past];
    slopes[n] = f(x[n], early);
    const middle = m < 0 ? past : (early + late) / 2 + (h * (slopes[m] - slopes[m + 1])) / 8;
    const k2 = f(x[n] + (h * slopes[n]) / 2, middle);
    const k3 = f(x[n] + (h * k2) / 2, middle);
    x.push(x[n] + (h * (slopes[n] + 2 * k2 + 2 * k3 + f(x[n] + h * k3, late))) / 6);
  }
  return (t) => x[Math.round(t / h)];
}

longTest("Mackey and Glass's equation agrees with a solution on a fine grid", () => {
  const net = equation("0.2*delay(x, 17)/(1 + delay(x, 17)^10) - 0.1*x", "1.2");
  const exact = onGrid((x, late) => (0.2 * late) / (1 + late ** 10) - 0.1 * x, 1.2, 17, 300, 340);
  expectClose(simulate(net, { end: 300, intervals: 30 }), "x", exact, 1e-4);
});

longTest("a stiff equation with a tiny delay takes few steps", () => {
  const run = simulate(equation("1e5*(cos(time) - delay(x, 1e-7))"), { end: 10 });
  expect(run.at("x")).toBeCloseTo(Math.cos(10) + 1e-5 * Math.sin(10), 5);
  expect(run.traces[0].work.steps).toBeLessThan(2000);
});

test("a narrow pulse in the past is not stepped over", () => {
  const net = hybrid({
    amounts: "p = 0; x = 0;",
    continuous:
      "in : : [p + 1] : exp(-((time - 1)/0.01)^2)/0.01/sqrt(pi); out : : [p - 1] : 100*p; f : : [x + 1] : 100*delay(p, 50);",
  });
  expect(simulate(net, { end: 100 }).at("x")).toBeCloseTo(1, 4);
});

test("before time 0, markings follow their formulas, and constraints hold", () => {
  const net = hybrid({
    amounts: "x {signed} = sin(time); y {signed} = delay(x, 2); z {solved, signed} = 0;",
    constraints: "c : z = 2*time + x;",
    observers: "a = delay(x, 1); b = delay(y, 1); d = delay(z, 1);",
  });
  const run = simulate(net, { end: 2, intervals: 8, columns: ["a", "b", "d"] });
  expectClose(run, "a", (t) => Math.sin(Math.min(0, t - 1)));
  expectClose(run, "b", (t) => Math.sin(Math.min(0, t - 1) - 2));
  expectClose(run, "d", (t) => 2 * (t - 1) + Math.sin(Math.min(0, t - 1)));
  expect(simulate(net, { end: 1, columns: ["a"], values: { overrides: [{ name: "x", value: 0 }] } }).at("a", 0)).toBe(
    0,
  );
});

test("a solved place that reads its own past starts from its marking", () => {
  const net = hybrid({ amounts: "z {solved} = 0;", constraints: "c : z = delay(z, 1)/2 + 1;" });
  expect(simulate(net, { end: 2, intervals: 4 }).curve("z")).toEqual([1, 1, 1.5, 1.5, 1.75]);
});

test("events may change a lag, from 0 and back", () => {
  const net = hybrid({
    amounts: "x = 0; lag = 0;",
    observers: "y = delay(x, lag);",
    continuous: "f : : [x + 1] : 1;",
    event: "on {when time >= 1} : : [lag := 1.5]; off {when time >= 3} : : [lag := 0];",
  });
  expectClose(simulate(net, { end: 4, intervals: 8, columns: ["y"] }), "y", (t) =>
    t >= 1 && t < 3 ? Math.max(0, t - 1.5) : t,
  );
});

test("a relay with a delay keeps its period", () => {
  const run = simulate(equation("-sign(delay(x, 1))"), { end: 42, intervals: 4 });
  expectClose(run, "x", (t) => Math.abs((t % 4) - 2) - 1, 1e-9);
});

test("a constant that is changed keeps its past", () => {
  const net = hybrid({ constants: "double k = 1;", amounts: "x = 1;", observers: "late = delay(k, 2);" });
  const run = simulate(net, {
    end: 4,
    intervals: 4,
    columns: ["late"],
    interventions: [{ time: 1, name: "k", formula: "5" }],
  });
  expect(run.curve("late")).toEqual([1, 1, 1, 5, 5]);
});

test.each(spread("delayed hazards", KEEPING_JUMPS))(
  "a delayed hazard has the mean of its equation under %s",
  (algorithm) => {
    const net = hybrid({ tokens: "A = 3;", stochastic: "birth : [A] : [A + 1] : delay(A, 0.5);" });
    expectMean(simulate(net, { algorithm, end: 1.5, intervals: 1, runs: 50 }).sample("A"), 3 * stepwise(1, 0.5, 1.5));
  },
);

test("each colour has a past and a delay of its own", () => {
  const { net } = readAndl(`colhpn [cells] {
    colorsets: Cell = {1..3};
    variables: Cell : c;
    places: continuous: Cell A = 1\`all;
    transitions: continuous: grow : : [A + {c}] : delay(A[c], c/2);
  }`);
  const run = simulate(net, { end: 3, intervals: 6 });
  for (const c of [1, 2, 3]) expectClose(run, `A_${c}`, (t) => stepwise(1, c / 2, t));
});

test("a history forgets what no delay reaches", () => {
  const history = new History(0, () => 0, 100);
  history.begin();
  history.longestLag = 10;
  for (let time = 0; time < 5000; time++) history.add(time, 1, [time, 1, 0, 0, 0, 0, 0, 0]);
  expect(history.size).toBeLessThan(400);
  expect(history.at(4990.5, 0, Infinity)).toBe(4990.5);
});

test("derivatives are differences of runs, and what needs a saved past is refused", () => {
  const net = equation("k*delay(x, 1)", "1", { constants: "double k = 2;" });
  const spec = { net, values: {}, settings: completeSettings({ end: 2, intervals: 1 }) };
  const { slopes, warnings } = localSensitivities(spec, ["k"]);
  expect(slopes[1]).toBeCloseTo(4, 4);
  expect(warnings.join()).toMatch(/differences of runs/);
  expect(() => simulate(net, { settle: true })).toThrow(/transition f: it uses delay/);
  expect(() => findSteadyStates(spec)).toThrow(/transition f: steady states/);
  expect(simulate(equation("delay(x, 1 - time)"), { end: 2 }).traces[0].failure.message).toMatch(
    /f: at time 1, .*future/,
  );
});
