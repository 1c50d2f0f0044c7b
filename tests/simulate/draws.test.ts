import { describe, expect, test } from "vitest";
import { sliderRows, startingValues } from "../../src/cells/sliders.ts";
import { checkNet } from "../../src/engine/compile/check.ts";
import { OdeProblem } from "../../src/engine/experiment/ode-problem.ts";
import { drawingElements } from "../../src/engine/net/drawn.ts";
import { surveyOf } from "../../src/engine/sensitivity/local.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { endsOf } from "../experiment/support.ts";
import { specOf } from "../sensitivity/support.ts";
import { spread } from "../support/matrix.ts";
import { hybrid } from "../support/nets.ts";
import { ALL, expectMean, expectSameAsGeneral, expectShare, KEEPING_JUMPS, near, simulate } from "./support.ts";

function expectMoments(values, mean, variance) {
  expectMean(values, mean);
  expectMean(
    values.map((value) => (value - mean) ** 2),
    variance,
  );
}

const MOMENTS = {
  "normal(3, 2)": [3, 4],
  "normal(0, 1, 0, Infinity)": [Math.sqrt(2 / Math.PI), 1 - 2 / Math.PI],
  "uniform(-1, 3)": [1, 4 / 3],
  "bernoulli(0.2)": [0.2, 0.16],
  "binomialDraw(20, 0.3)": [6, 4.2],
  "atan(cauchy(0, 1))": [0, Math.PI ** 2 / 12],
  "chisquare(3)": [3, 6],
  "exponential(4)": [0.25, 1 / 16],
  "gammaDraw(0.5, 3)": [1.5, 4.5],
  "laplace(1, 2)": [1, 8],
  "laplace(2)": [0, 8],
  "log(lognormal(1, 2))": [1, 4],
  "poisson(2.5)": [2.5, 2.5],
  "rayleigh(2)": [Math.sqrt(2 * Math.PI), 8 - 2 * Math.PI],
  // Each call draws, a function's argument once.
  "noise() - noise()": [0, 2],
  "twice(normal(0, 1))": [0, 4],
};

test("an event's draws have their distributions' moments", () => {
  const draws = Object.keys(MOMENTS);
  const net = hybrid({
    functions: "noise() = normal(0, 1); twice(a) = a + a;",
    amounts: draws.map((_, i) => `x${i} {signed} = 0;`).join(" "),
    event: `e {firesAtStart} : : ${draws.map((draw, i) => `[x${i} := ${draw}]`).join(" & ")};`,
  });
  expect(checkNet(net)).toEqual([]);
  const { sample, simulation } = simulate(net, { runs: 2000, end: 1, intervals: 1 });
  expect(simulation.random).toBe(true);
  for (const [i, [mean, variance]] of Object.values(MOMENTS).entries()) expectMoments(sample(`x${i}`), mean, variance);
});

describe("in firings", () => {
  test.each(spread("drawn delays", ALL))("exponential delays make a Poisson process under %s", (algorithm) => {
    const net = hybrid({
      tokens: "A = 0; B = 0; go = 1;",
      deterministic: "t : : [A + 1] : exponential(2);",
      event: "e {firesAtStart} : : [go - 1] & [B + 1] : exponential(3); again {when go == 0} : : [go + 1];",
    });
    const { sample } = simulate(net, { algorithm, runs: 400, end: 2, intervals: 1 });
    expectMoments(sample("A"), 4, 4);
    expectMoments(sample("B"), 6, 6);
  });

  test.each(spread("drawn weights", KEEPING_JUMPS))("bursts and thinning under %s", (algorithm) => {
    const net = hybrid({
      tokens: "A = 0; B = 100; C = 2;",
      stochastic: "burst : : [A + poisson(3)] : 2;",
      scheduled: "thin : : [B - binomialDraw(B, 0.25)] & [C - poisson(50)] : 0.5, 0, 1;",
    });
    const { sample } = simulate(net, { algorithm, runs: 400, end: 1, intervals: 1 });
    expectMoments(sample("A"), 6, 24);
    expectMoments(sample("B"), 75, 18.75);
    expect(new Set(sample("C"))).toEqual(new Set([0]));
  });

  test("a drawn priority", () => {
    const net = hybrid({
      amounts: "y = 0;",
      event: "a {firesAtStart} {priority uniform(0, 4)} : : [y := 1]; b {firesAtStart} {priority 1} : : [y := 2];",
    });
    expectShare(simulate(net, { runs: 400, end: 1, intervals: 1 }).sample("y"), (y) => y === 2, 0.75);
  });

  test("a draw that cannot be made is named, unless its branch is not taken", () => {
    const failureOf = (weight) =>
      simulate(hybrid({ amounts: "x {signed} = 0;", event: `e {when time >= 2} : : [x := ${weight}];` })).failure;
    expect(failureOf("normal(0, 1 - time)")?.message).toMatch(/e: at time 2, normal\(0, -1\) .* standard deviation/);
    expect(failureOf("if(x > 0, gammaDraw(x, 1), 0)")).toBeUndefined();
  });
});

describe("at the start of each run", () => {
  const parts = {
    constants: "double mu = 1; double k = uniform(0, 2*mu); double half = k/2; double other = normal(0, 1);",
    amounts: "x = uniform(1, 2); x0 = x;",
    continuous: "decay : : [x - 1] : 2*half*x;",
  };
  const net = hybrid(parts);
  const settings = { runs: 6, end: 1, intervals: 2, columns: ["x", "x0", "k", "other"] };
  const plain = simulate(net, settings);

  test("a net that only flows is random, and what depends on a draw follows it", () => {
    const { sample, simulation, isCertain } = simulate(net, { ...settings, runs: 300 });
    expect([simulation.random, isCertain]).toEqual([true, undefined]);
    const [k, x0] = [sample("k"), sample("x0")];
    expectMoments(k, 1, 1 / 3);
    for (const [i, x] of sample("x").entries()) near(x, x0[i] * Math.exp(-k[i]), 4);
  });

  test("run i depends on the seed and i alone", () => {
    const later: number[][] = [];
    plain.simulation.run(7, 4, 1, ({ values }) => later.push([...values]));
    expect(later).toEqual([[...plain.traces[4].values]]);
    expect(simulate(net, { ...settings, seed: 8 }).at("k")).not.toBe(plain.at("k"));
  });

  test("a value that is set leaves the other draws alone, and moves those that read it smoothly", () => {
    const set = (name, value) => simulate(net, { ...settings, values: { overrides: [{ name, value }] } });
    expect(set("k", 1).sample("other")).toEqual(plain.sample("other"));
    expect(set("mu", 2).sample("k")).toEqual(plain.sample("k").map((k) => 2 * k));
  });

  test("a run keeps its constants through a protocol, a warm-up and a later simulation", () => {
    const stepped = simulate(net, { ...settings, interventions: [{ time: 0.5, name: "mu", formula: "9" }] });
    const later = simulate(net, { ...settings, seed: 8, from: endsOf(net, { ...settings, end: 0.5 }), start: 0.5 });
    const warmed = simulate(net, { ...settings, settle: 0.5, end: 0.5 });
    for (const { sample } of [stepped, later, warmed]) {
      expect(sample("k")).toEqual(plain.sample("k"));
      for (const [i, x] of sample("x").entries()) near(x, plain.sample("x")[i], 4);
    }
  });

  test("the fast paths change no bit", () => {
    const births = hybrid({
      constants: "double k = uniform(3000, 4000);",
      tokens: "A = poisson(50);",
      stochastic: "in : : [A + 1] : k; out : : [A - 1] : A;",
    });
    expectSameAsGeneral(births, { runs: 4, end: 1 }, "smallBursts");
  });

  const cells = (constants, marking = "poisson(4)`all") =>
    readAndl(`colhpn [cells] { constants: ${constants} colorsets: Cell = {1..N}; variables: Cell : c;
      places: discrete: Cell A = ${marking}; Cell B = 0\`all;
      transitions: scheduled: t : : [B + {binomialDraw(10, 0.5)\`all}] : 0, 0, 0; }`).net;

  test("each colour has a draw of its own", () => {
    const names = (place) => Array.from({ length: 300 }, (_, i) => `${place}_${i + 1}`);
    const grid = cells("int N = 300;");
    expect(checkNet(grid)).toEqual([]);
    const { at } = simulate(grid, { end: 1, intervals: 1, columns: [...names("A"), ...names("B")] });
    expectMoments(
      names("A").map((name) => at(name)),
      4,
      4,
    );
    expectMoments(
      names("B").map((name) => at(name)),
      5,
      2.5,
    );
    const graded = simulate(cells("int N = 2;", "binomialDraw(5*c, 1)`c"), { columns: ["A_1", "A_2"] });
    expect([graded.at("A_1"), graded.at("A_2")]).toEqual([5, 10]);
  });

  test("a colour set cannot depend on one", () => {
    const grid = cells("double m = poisson(3); int N = m + 1;");
    expect(checkNet(grid)[0].message).toMatch(/colour set Cell: N is drawn at random/);
    expect(() => simulate(grid)).toThrow(/N is drawn at random/);
  });

  test("a coloured net is checked for draws too", () => {
    expect(checkNet(cells("int N = 2;", "poisson(-1)`all"))[0].message).toMatch(
      /place A: poisson\(-1\) cannot be drawn/,
    );
    const grid = cells("int N = 2;");
    const reading = { ...grid, arcs: grid.arcs.map((arc) => ({ ...arc, kind: "read" }) as const) };
    expect(checkNet(reading)[0].message).toMatch(/read arc from B to t: binomialDraw draws a random number/);
  });

  test("a marking that its place cannot hold names the run", () => {
    const risky = hybrid({ amounts: "x = normal(1, 5);" });
    expect(() => simulate(risky, { runs: 50 })).toThrow(/place x: .* cannot be negative \(in run \d+\)/);
  });

  test("what needs one value refuses by name, until it is set", () => {
    expect(() => new OdeProblem(specOf(parts))).toThrow(/constant k: it is drawn at random/);
    const values = { overrides: ["k", "other", "x"].map((name) => ({ name, value: 1 })) };
    expect(new OdeProblem(specOf(parts, { values })).size).toBe(1);
    expect(drawingElements(net, values)).toEqual({ constants: [], places: [], transitions: [] });
    expect(simulate(net, { values }).simulation.random).toBe(false);
    expect(() => simulate(net, { interventions: [{ time: "half", name: "x", formula: "0" }] })).toThrow(
      /half is drawn/,
    );
  });

  test("sensitivities are by what the draws are made with", () => {
    expect(surveyOf(specOf(parts))).toMatchObject({ hasChance: true, parameters: [{ name: "mu" }] });
    expect(() => surveyOf(specOf(parts), ["k"])).toThrow(/k is drawn at random/);
  });

  test("a slider shows no value, and stands at the median", () => {
    expect([...startingValues(net, {})]).toEqual([["mu", 1]]);
    const rows = sliderRows(net, { sliders: [], values: {} }, {}, ["half", "x"]);
    expect(rows.map(({ value, typical }) => [value, typical])).toEqual([
      [undefined, 0.5],
      [undefined, 1.5],
    ]);
  });
});

test.each([
  [{ stochastic: "t : : [x + 1] : normal(1, 1);" }, "transition t"],
  [{ continuous: "t : : [x + poisson(1)] : 1;" }, "arc from t to x"],
  [{ immediate: "t : [x >= poisson(1)] : [x - 1] : 1;" }, "read arc from x to t"],
  [{ scheduled: "t : : [x + 1] : uniform(0, 1), 0, 9;" }, "transition t"],
  [{ event: "t {when x > uniform(0, 1)} : : [x + 1];" }, "transition t"],
  [{ observers: "o = x + normal(0, 1);" }, "observer o"],
  [{ functions: "f() = normal(0, 1);", continuous: "t : : [x + 1] : f();" }, "transition t"],
])("a draw is refused in %j", (parts, subject) => {
  const net = hybrid({ amounts: "x = 0;", ...parts });
  const message = new RegExp(`^${subject}: .*draws a random number`);
  expect(checkNet(net)[0].message).toMatch(message);
  expect(() => simulate(net, { columns: ["x", ...net.observers.map(({ name }) => name)] })).toThrow(message);
});

test("wrong arguments are told as they are typed, and a declared name hides a draw", () => {
  const messageOf = (formula, functions = "") =>
    checkNet(hybrid({ constants: `double k = ${formula};`, functions }))[0]?.message;
  expect(messageOf("normal(1, 2, 3)")).toMatch(
    /normal takes its mean and its standard deviation, and then both bounds/,
  );
  expect(messageOf("exponential(-1)")).toMatch(
    /constant k: exponential\(-1\) cannot be drawn: its rate must be above 0/,
  );
  expect(messageOf("normal(-1)", "normal(a) = a;")).toBeUndefined();
});
