import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Cycles } from "../../src/engine/results/cycles.ts";
import { Path } from "../../src/engine/results/path.ts";
import { readModel } from "../../src/formats/read.ts";
import { hybrid } from "../support/nets.ts";
import { PLAIN_UNITS, randomUnits, scaledNet, worstError } from "./scaled-nets.ts";
import { EXACT, expectSameAsGeneral, expectShare, INTEGRATORS, simulate } from "./support.ts";

const fixture = (name) => readModel(readFileSync(new URL(`../fixtures/units/${name}`, import.meta.url))).net;
const expectClose = (value, expected, part = 1e-3) => expect(Math.abs(value / expected - 1)).toBeLessThan(part);
const SIZES = [1e-24, 1, 1e24];
/** How `hrssa` uses its random numbers depends on the steps, and `dynamic` would make tokens of amounts near 1. */
const WITH_HAZARDS = ["exact", "accelerated", "continuous"];
const WITHOUT = ["auto", "dynamic", "hrssa", "exact"];

test.each(Array.from({ length: 24 }, (_, i) => i + 1))("random net %i gives the scaled curves in any units", (seed) => {
  const withHazard = seed % 2 === 0;
  const withDrain = seed % 3 === 0;
  const algorithm = withHazard ? WITH_HAZARDS[(seed >> 2) % 3] : WITHOUT[(seed >> 1) % 4];
  const settings = { intervals: 16, semantics: withDrain ? "adaptive" : "bio", algorithm };
  const units = randomUnits(seed, { farFromTokens: algorithm === "dynamic" });
  const [net, plainNet] = [units, PLAIN_UNITS].map((each) => scaledNet(seed, each, { withHazard, withDrain }));
  const plain = simulate(plainNet, { ...settings, end: 8, rtol: 1e-8, algorithm: withHazard ? algorithm : "auto" });
  for (const solver of [INTEGRATORS[seed % 5], INTEGRATORS[(seed + 2) % 5]]) {
    const scaled = simulate(net, { ...settings, end: 8 * units.time, solver });
    expect(worstError(scaled, units, plain)).toBeLessThan(2e-3);
    expect(scaled.warnings).toEqual([]);
    expect(scaled.work.steps).toBeLessThan(4000);
  }
});

describe.each(["auto", "dynamic"])("tiny amounts under %s", (algorithm) => {
  test.each([
    ["tiny-cell.xml", "[A]", 1, Math.exp(-1)],
    ["tiny-cell-fed.xml", "[A]", 25, 1],
    ["tiny-cell-rule.xml", "[A]", 25, (Math.exp(-0.025) - Math.exp(-25)) / 999],
    ["tiny-gene.andl", "x", 5, 1e-15 * (1 - Math.exp(-3))],
  ])("%s is right however long the run", (name, column, time, expected) => {
    for (const intervals of [1, 40]) {
      const run = simulate(fixture(name), { algorithm, end: time * intervals, intervals, columns: [column] });
      expectClose(run.at(column, time), expected);
      expect(run.warnings).toEqual([]);
    }
  });

  test("an oscillator that starts empty keeps its course", () => {
    const plain = hybrid({
      amounts: "x = 0; y = 0;",
      continuous: "r1 : : [x + 1] : 1 - 4*x + x*x*y; r2 : : [y + 1] : 3*x - x*x*y;",
    });
    const tiny = simulate(fixture("tiny-oscillator.andl"), { algorithm, end: 30 });
    expectClose(tiny.at("y"), 1e-15 * simulate(plain, { end: 30 - 2.05, rtol: 1e-9 }).at("y"));
  });
});

describe.each(SIZES)("with amounts of %d", (size) => {
  const filled = (rate, rest = "") =>
    hybrid({ amounts: "x = 0; a = 1; b = 0;", continuous: `t : : [x + 1] : ${size}*(${rate}); ${rest}` });
  const drained = (rate) =>
    hybrid({ amounts: `x = ${size}; big = 1e6;`, continuous: `t : : [x - 1] : ${rate}; u : : [big + 1] : 1;` });

  test.each([
    ["round-off at first", "1 - cos(time)", 4 - Math.sin(4)],
    ["a steep sigmoid", "1 + tanh(20*(time - 3))", 2],
    ["a kink", "max(0, time - 2)", 2],
    ["a root", "sqrt(max(0, time - 3))", 2 / 3],
    ["a pulse", "exp(-((time - 2.03)/0.001)^2)", 0.001 * Math.sqrt(Math.PI)],
    ["infinite at first", "1/sqrt(time)", 4],
  ])("an empty place follows a rate that is %s", (_, rate, expected) => {
    const net = filled(rate);
    for (const solver of INTEGRATORS) {
      const run = simulate(net, { end: 4, intervals: 1, solver });
      expectClose(run.at("x"), size * expected);
      expect(run.work.steps).toBeLessThan(12_000);
    }
  });

  test.each([
    ["a conserved total", "1 - a - b", "u : : [a - 1] & [b + 1] : a;"],
    ["a formula", "sin(time)^2 + cos(time)^2 - 1", ""],
    ["two constants", "0.3", `u : : [x - 1] : ${size}*0.30000000000000004;`],
  ])("a place that gets only the round-off of %s costs few steps and no warning", (_, rate, rest) => {
    const net = filled(rate, rest);
    for (const solver of INTEGRATORS) {
      const run = simulate(net, { end: 4, intervals: 4, solver });
      expect(Math.abs(run.at("x"))).toBeLessThan(1e-12 * size);
      expect(run.warnings).toEqual([]);
      expect(run.work.steps).toBeLessThan(10_000);
    }
  });

  test.each(INTEGRATORS)("%s empties a place in finite time", (solver) => {
    const isExplicit = solver === "rk" || solver === "adams";
    for (const rate of [`sqrt(${size}*x)`, `${size}*x/(${(isExplicit ? 0.01 : 1e-9) * size} + x)`]) {
      const run = simulate(drained(rate), { end: 4, intervals: 4, solver });
      expect(Math.abs(run.at("x"))).toBeLessThan(1e-7 * size);
      expect(run.warnings).toEqual([]);
    }
  });

  test("a place that goes negative gets a warning, and one that is stopped at 0 gets none", () => {
    const net = drained(0.37 * size);
    expect(simulate(net, { end: 3 }).warnings.map(({ kind }) => kind)).toEqual(["negative-marking"]);
    const stopped = simulate(net, { end: 3, semantics: "adaptive" });
    expect([stopped.at("x"), stopped.warnings]).toEqual([0, []]);
  });

  test("a rate that brings an infinite amount stops the run, and so does a blow-up", () => {
    expect(simulate(filled("1/time")).failure.kind).toBe("blow-up");
    expect(simulate(filled(`1 + (x/${size})^2`)).failure.message).toMatch(/place x: at time 1.57.*without bound/);
  });

  test.each(EXACT)("%s follows a hazard that reads the place", (algorithm) => {
    const net = hybrid({
      tokens: "P = 1;",
      amounts: "x = 0; big = 1;",
      continuous: `t : : [x + 1] : ${size}*big - x; u : : [big + 1] : 0;`,
      stochastic: `s : : [P - 1] : P*x/${size}/10;`,
    });
    const run = simulate(net, { algorithm, end: 10, intervals: 1, runs: 150 });
    expectShare(run.sample("P"), (tokens) => tokens === 1, Math.exp(-0.9));
  });

  test("bursts equal the general path, and a run does not depend on the one before", () => {
    const net = hybrid({
      tokens: "n = 0;",
      amounts: "x = 0; y = 0;",
      continuous: `t : : [x + 1] : ${size}*n - x; u : : [y + 1] : y*(x/${size} - 12 - y/${size}) + 1e-9*x;`,
      stochastic: `s : : [n + 1] : 100; r : : [n - 1] : n*(1 + x/${size});`,
    });
    const settings = { algorithm: "exact", end: 20, runs: 3 };
    expectSameAsGeneral(net, settings, "smallBursts");
    const { simulation, traces } = simulate(net, settings);
    simulation.run(7, 1, 1, ({ values }) => expect(values).toEqual(traces[1].values));
  });

  test("the extremes and the period of a curve are found", () => {
    const path = new Path(0, false, 1000, new Cycles(0, 1000));
    path.follow(0, 1000, (time) => Float64Array.of(size * Math.sin(5 * time)));
    expectClose(path.max, size, 1e-6);
    expectClose(path.cycles.period(), (2 * Math.PI) / 5);
  });
});

test.each(INTEGRATORS)("%s follows a place that dips far below its tolerance and grows back", (solver) => {
  const net = hybrid({
    amounts: "x = 1;",
    continuous: "grow : : [x + 1] : time*x; die : : [x - 1] : 10*x;",
  });
  expectClose(simulate(net, { end: 20, intervals: 1, solver }).at("x"), 1, 0.01);
});

test("a long oscillation keeps its phase", () => {
  const net = hybrid({ amounts: "x = 3; y = 2;", continuous: "t : : [x + 1] : 2 - y; u : : [y + 1] : x - 2;" });
  const run = simulate(net, { end: 4000, intervals: 1 });
  expect(Math.hypot(run.at("x") - 2 - Math.cos(4000), run.at("y") - 2 - Math.sin(4000))).toBeLessThan(2e-3);
});

test("the solver's own atol is relative to a place that stays below 1", () => {
  const steps = (size, atol) =>
    simulate(hybrid({ amounts: `x = ${size};`, continuous: "t : : [x - 1] : x;" }), { end: 30, atol }).work.steps;
  expect(steps(1e-20, 1e-4)).toBeLessThan(0.7 * steps(1e-20, 1e-10));
  expect(Math.abs(steps(1e-20, 1e-4) - steps(1, 1e-4))).toBeLessThanOrEqual(2);
});
