import { describe, expect, test } from "vitest";
import { planOf } from "../../src/engine/experiment/prepare.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { example, hybrid } from "../support/nets.ts";
import { expectMean, expectSameMean, INTEGRATORS, simulate } from "./support.ts";

describe("rate patterns", () => {
  const rateOf = (kind, arcs, rate, algorithm) =>
    simulate(hybrid({ amounts: "A = 10; B = 4;", [kind]: `t : ${arcs} : ${rate};` }), {
      algorithm,
      end: 1e-9,
      intervals: 1,
      columns: ["t"],
    }).at("t", 0);

  test.each([
    ["stochastic", ": [A - 2] & [B - 1]", "MassAction(3)", "stochastic", 3 * 45 * 4],
    ["stochastic", ": [A - 2] & [B - 1]", "MassAction(3)", "continuous", 3 * 50 * 4],
    ["continuous", ": [A - 2] & [B - 1]", "MassAction(3)", "continuous", 3 * 100 * 4],
    ["continuous", ": [A - 2] & [B - 1]", "MassAction(3)", "stochastic", 3 * 90 * 4],
    ["stochastic", ": [A - 5]", "MassAction(1)", "auto", 252],
    ["continuous", ": [A - 4]", "MassAction(1)", "stochastic", 5040],
    ["stochastic", "[A >= 3] : [A - 1]", "MassAction(1)", "auto", 120],
    ["continuous", "[B >= 2] : [A - 1]", "MassAction(1)", "auto", 160],
    ["continuous", "[B >= 5] : [A - 1]", "MassAction(1)", "auto", 0],
    ["stochastic", "[A < 11] & [B] : ", "MassAction(0.5*B)", "auto", 2],
    ["continuous", ": [A - 1]", "MichaelisMenten(6, 5)", "auto", 4],
    ["continuous", ": [A + 1]", "MichaelisMenten(6, 4)", "auto", 1.5],
    ["stochastic", "[B] : [A - 2]", "LevelInterpretation(3, 20)", "auto", 3 * 20 * 0.5 * 0.2],
  ])("%s %s @ %s under %s is %d", (kind, arcs, rate, algorithm, expected) => {
    expect(rateOf(kind, arcs, rate, algorithm)).toBeCloseTo(expected, 10);
  });
});

test("T7 runs as its textbook ODEs, through tem < 1, to their steady state", () => {
  const { at, work } = simulate(example("t7.andl"), { algorithm: "continuous", end: 3000, rtol: 1e-8 });
  const tem = (1.99 * 10_000) / (1000 - 0.75);
  for (const [name, value] of Object.entries({ tem, gen: 10 * tem, struct: 10_000 }))
    expect(at(name) / value).toBeCloseTo(1, 6);
  expect(work.restarts).toBe(0);
});

test("a read arc that the rate does not imply is still a switch", () => {
  const net = hybrid({ tokens: "A = 2; B = 0;", stochastic: "decay : : [A - 1] : A; make : [A >= 1] : [B + 1] : 1;" });
  expect(simulate(net, { algorithm: "continuous" }).at("B")).toBeCloseTo(Math.LN2, 4);
});

test("a reversible transition fires backwards when its rate is negative", () => {
  const net = hybrid({ amounts: "A = 0; B = 40;", continuous: "t {rev} : [B] : [A - 1] & [B + 1] : 3*A - B;" });
  expect(simulate(net, { algorithm: "stochastic" }).at("A")).toBe(10);
});

test("columns give rates, firings since the last row, totals, constants and observers", () => {
  const tank = example("water-tank.andl");
  const net = { ...tank, observers: [{ name: "net", formula: "Water_increase - Water_decrease", alias: "[net]" }] };
  const { curve } = simulate(net, {
    start: 10,
    end: 70,
    intervals: 3,
    columns: ["Pulse", "#Pulse", "#Water_decrease", "high", "[net]"],
  });
  expect([curve("Pulse"), curve("#Pulse"), curve("high"), curve("[net]")]).toEqual([
    [0, 0, 1, 1],
    [0, 0, 1, 2],
    [2, 2, 2, 2],
    [0.1, -0.1, -0.1, -0.1],
  ]);
  expect(curve("#Water_decrease")[3]).toBeCloseTo(1.9 + 2, 9);
  expect(() => simulate(net, { columns: ["Puls"] })).toThrow("Did you mean Pulse?");
});

test("a fixed place is never changed, but must hold enough", () => {
  const loose = hybrid({
    tokens: "A = 1; B = 0; C = 0;",
    deterministic: "one : : [A - 1] & [B + 1] : 1; two : : [A - 2] & [C + 1] : 1;",
  });
  const { at } = simulate({ ...loose, places: loose.places.with(0, { ...loose.places[0], fixed: true }) });
  expect([at("A"), at("B"), at("C")]).toEqual([1, 100, 0]);
});

test.each(INTEGRATORS)("leaving out conserved totals changes nothing under %s", (solver) => {
  const net = hybrid({
    amounts: "E = 1; S = 10; ES = 0; P = 0;",
    continuous:
      "bind : : [E - 1] & [S - 1] & [ES + 1] : MassAction(50); make : : [ES - 1] & [E + 1] & [P + 2] : MassAction(1);",
    scheduled: "feed : : [S + 5] & [E + 1] : 3, 0, 3;",
  });
  const [whole, reduced] = [false, true].map((reduce) => simulate(net, { solver, reduce, end: 6, rtol: 1e-7 }));
  for (const name of ["E", "S", "ES", "P"]) expect(reduced.at(name)).toBeCloseTo(whole.at(name), 4);
  expect(reduced.at("S") + reduced.at("ES") + reduced.at("P") / 2).toBeCloseTo(15, 12);
});

test("changed numbers reuse the compiled program, and only a colour set's size unfolds again", () => {
  const machineOf = (net, name, value) =>
    planOf({
      net,
      values: {
        overrides: [
          { name, value },
          { name: "D", value: name === "D" ? value : 3 },
        ],
      },
      settings: completeSettings(),
    }).machine;
  const first = machineOf(example("diffusion.candl"), "k", 1);
  expect(machineOf(example("diffusion.candl"), "k", 2)).toBe(first);
  expect(machineOf(example("diffusion.candl"), "D", 4)).not.toBe(first);
});

test("a large net that was saved unfolded shares its code, and keeps its answer", () => {
  const cells = Array.from({ length: 2000 }, (_, i) => i);
  const net = hybrid({
    constants: "double k = 1;",
    amounts: cells.map((i) => `x${i} = ${i};`).join(" "),
    continuous: cells.map((i) => `t${i} : [x${i} >= 100] : [x${i} - 1] : k;`).join(" "),
  });
  expect(planOf({ net, values: {}, settings: completeSettings() }).machine.program.behaviours).toHaveLength(1);
  const { at } = simulate(net, { end: 10 });
  expect([at("x50"), at("x105"), at("x1999")].map((value) => Math.round(value * 1e6) / 1e6)).toEqual([50, 100, 1989]);
});

test("auto reports the method that the net's structure calls for", () => {
  const channel = {
    tokens: "A = 0;",
    amounts: "x = 1;",
    continuous: "d : : [x - 1] : x;",
    stochastic: "t : : [A + 1] : 1;",
  };
  const nets = [example("vilar.andl"), example("water-tank.andl"), example("t7.andl"), hybrid(channel)];
  expect(nets.map((net) => simulate(net, { end: 1 }).simulation.algorithm)).toEqual([
    "stochastic",
    "continuous",
    "hrssa",
    "accelerated",
  ]);
});

test("independent firings restart the integrator under exact alone", () => {
  const net = hybrid({
    tokens: "A = 0;",
    amounts: "x = 1;",
    continuous: "d : : [x - 1] : x;",
    stochastic: "t : : [A + 1] : 10;",
  });
  const workOf = (algorithm) => simulate(net, { algorithm }).work;
  expect(workOf("exact").restarts).toBe(workOf("exact").firings);
  expect([workOf("accelerated").restarts, workOf("hrssa").restarts]).toEqual([0, 0]);
});

describe("dynamic", () => {
  const net = hybrid({
    tokens: "A = 5000; B = 0; C = 0;",
    stochastic: "pair : : [A - 2] & [B + 1] : A/2; decay : : [B - 1] & [C + 1] : 0.5*B;",
  });
  const run = simulate(net, { algorithm: "dynamic", runs: 300, end: 12, intervals: 12, rateThreshold: 50 });

  test("records when each transition flows", () => {
    expect(run.partition.filter(({ transition }) => transition === "pair").map(({ regime }) => regime)).toEqual([
      "stochastic",
      "continuous",
      "stochastic",
    ]);
    expect(run.work.firings).toBeLessThan(1000);
  });

  test("returns to whole tokens, keeping the conservation law and the mean", () => {
    const [a, b, c] = ["A", "B", "C"].map((name) => run.sample(name));
    expect(new Set(a.map((_, i) => a[i] + 2 * b[i] + 2 * c[i]))).toEqual(new Set([5000]));
    expect([...a, ...b, ...c].every((count) => Number.isInteger(count) && count >= 0)).toBe(true);
    expectMean(b, 5000 * (Math.exp(-6) - Math.exp(-12)));
  });

  test("keeps timed transitions working, with whole tokens for them to move", () => {
    const pulsed = hybrid({
      tokens: "A = 0; kept = 0;",
      stochastic: "make : : [A + 1] : 1000;",
      scheduled: "take : : [A - A] & [kept + A] : 5, 5, 10;",
    });
    const { sample } = simulate(pulsed, { algorithm: "dynamic", runs: 100, end: 10, rateThreshold: 10 });
    expect(sample("kept").every(Number.isInteger)).toBe(true);
    expectMean(sample("kept"), 10_000);
  });

  test("does not let a flow run without its catalyst", () => {
    const catalysed = hybrid({
      tokens: "A = 1000; E = 1;",
      stochastic: "make : [E >= 2] : [A + 1] : MassAction(1e6); also : : [E - 2] & [E + 2] & [A + 1] : 1e6;",
    });
    expect(simulate(catalysed, { algorithm: "dynamic" }).at("A")).toBe(1000);
  });
});

describe("T7", () => {
  const drawn = example("t7.andl");
  const allStochastic = {
    ...drawn,
    places: drawn.places.map((place) => ({ ...place, kind: "discrete" })),
    transitions: drawn.transitions.map((transition) => ({ ...transition, kind: "stochastic" })),
  };
  const measures = ({ sample }) => {
    const [tem, gen] = [sample("tem"), sample("gen")];
    return [tem, gen, tem.map((count) => count ** 2), tem.map((count, i) => +(count + gen[i] === 0))];
  };
  let reference = null;

  test.each([
    ["exact", drawn],
    ["accelerated", drawn],
    ["hrssa", drawn],
    ["dynamic", allStochastic],
  ])(
    "under %s agrees with stochastic, extinction included",
    (algorithm, net) => {
      reference ??= measures(
        simulate(allStochastic, { algorithm: "stochastic", runs: 500, end: 40, intervals: 1, seed: 1 }),
      );
      for (const [i, values] of measures(simulate(net, { algorithm, runs: 2000, end: 40, intervals: 1 })).entries())
        expectSameMean(values, reference[i]);
    },
    120_000,
  );

  test("matches an independent program's 6,000 runs at t = 200", () => {
    const [tem, , , extinct] = measures(simulate(drawn, { runs: 1000, end: 200, intervals: 1 }));
    expectSameMean(tem, [14 - 0.12, 14 + 0.12]);
    expectSameMean(extinct, [0.253 - 0.0056, 0.253 + 0.0056]);
  });
});

test.each(["auto", "ark", "bdf"])("reducing the ODEs keeps the accuracy of a place that empties, with %s", (solver) => {
  const robertson = hybrid({
    amounts: "a = 1; b = 0; c = 0;",
    continuous:
      "r1 : : [a - 1] & [b + 1] : 0.04*a; r2 : : [b - 1] & [c + 1] : 3e7*b*b; r3 : [c] : [b - 1] & [a + 1] : 1e4*b*c;",
  });
  // The Test Set for IVP Solvers gives 2.0833e-8.
  expect(simulate(robertson, { solver, reduce: true, end: 1e11 }).at("a") / 2.0833e-8).toBeCloseTo(1, 1);
});

test.each(["auto", "ark", "bdf"])(
  "a place settles below the absolute tolerance if its rates need it to, with %s",
  (solver) => {
    const net = hybrid({ amounts: "x = 5;", continuous: "in : : [x + 1] : 0.4; out : : [x - 1] : x/(x + 1e-14);" });
    const { at, work } = simulate(net, { solver });
    expect(at("x") / 1e-14).toBeCloseTo(2 / 3, 2);
    expect(work.steps).toBeLessThan(1000);
  },
);

describe.each(["stochastic", "dynamic"])("under %s, a flow's negative rate", (algorithm) => {
  const warned = (continuous, amounts = "A = 0; B = 10; C = 0;") =>
    simulate(hybrid({ amounts, continuous }), { algorithm, end: 1, runs: 20 }).traces.map(({ warnings }) =>
      warnings.map(({ kind }) => kind).join(),
    );

  test("is warned of though its input is empty", () => {
    expect(new Set(warned("t : : [A - 1] & [B + 1] : A - B;"))).toEqual(new Set(["negative-rate"]));
  });

  test("is warned of if it arises later", () => {
    const net = "t : [C] : [A - 1] : A - C; fill : : [C + 1] : 100;";
    expect(new Set(warned(net))).toEqual(new Set(["negative-rate"]));
  });

  test("is not warned of while a test switches the flow off, nor where it only could be negative", () => {
    expect(new Set(warned("t : [B < 5] : [A - 1] & [C + 1] : A - B;"))).toEqual(new Set([""]));
    expect(new Set(warned("t : : [B - 2] : 5*B*(B - 1);"))).toEqual(new Set([""]));
  });
});
