import { describe, expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { matchEquations } from "../../src/engine/net/matching.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { spread } from "../support/matrix.ts";
import { hybrid } from "../support/nets.ts";
import { expectClose, expectMean, INTEGRATORS, KEEPING_JUMPS, simulate } from "./support.ts";

const failureOf = (net, settings = {}) => simulate(net, { end: 3, ...settings }).traces[0].failure;

test("a matching lets earlier equations give way, and leaves over what it must", () => {
  expect(matchEquations([["a", "b"], ["a"], ["a", "b"], ["c", "d"]])).toEqual(["b", "a", undefined, "c"]);
});

describe.each(spread("constraints", INTEGRATORS))("under %s", (solver) => {
  test.each([1, 1e-15, 1e15])("z² = x with x′ = −z gives a parabola, at scale %d", (s) => {
    const net = hybrid({
      amounts: `x = ${4 * s * s}; z {solved} = 1;`,
      constraints: "root : z^2 = x;",
      continuous: `out : [z] : [x - 1] : ${s}*z;`,
    });
    const run = simulate(net, { solver, end: 3, intervals: 30 });
    expectClose(run, "z", (t) => s * (2 - t / 2));
    expectClose(run, "x", (t) => (s * (2 - t / 2)) ** 2);
  });

  test("coupled constraints are solved, from a guess at which they are singular", () => {
    const net = hybrid({
      amounts: "u {solved, signed} = 0; v {solved, signed} = 0; w {signed} = 0;",
      constraints: "a : u*v = 2*exp(time); b : u^3 - v^3 = 8*exp(3*time) - 1;",
      continuous: "in : [u] & [v] : [w + 1] : u*v;",
    });
    const run = simulate(net, { solver, end: 2, intervals: 20 });
    expectClose(run, "u", (t) => 2 * Math.exp(t));
    expectClose(run, "w", (t) => 2 * Math.exp(t) - 2);
  });

  test("Robertson's problem in its algebraic form has the published solution", () => {
    const net = hybrid({
      amounts: "a = 1; b = 0; c {solved} = 0;",
      constraints: "total : a + b + c = 1;",
      continuous: `r1 : : [a - 1] & [b + 1] : 0.04*a; r2 : : [b - 1] : 3e7*b^2; r3 : [c] : [b - 1] & [a + 1] : 1e4*b*c;`,
    });
    const isStiff = solver !== "rk" && solver !== "adams";
    const run = simulate(net, { solver, end: isStiff ? 40 : 0.4, intervals: 1 });
    expect(run.at("c") / (isStiff ? 0.2841637457 : 0.0147940222)).toBeCloseTo(1, 4);
    expect(run.traces[0].work.steps).toBeLessThan(2000);
  });

  test("an event is set off once by a solved place, which follows its assignment", () => {
    const net = hybrid({
      tokens: "n = 0;",
      amounts: "x = 1; z {solved} = 1;",
      constraints: "c : exp(z) = x;",
      continuous: "grow : [x] : [x + 1] : x;",
      event: "back {when z >= 0.7} : : [x := 1] & [n + 1]; seen {when z >= 0.3} : : [n + 10];",
    });
    const run = simulate(net, { solver, end: 3, intervals: 6 });
    expect(run.at("n")).toBe(44);
    expect(run.at("z")).toBeCloseTo(0.2, 4);
  });
});

test("a small difference of large places is accurate too", () => {
  const net = hybrid({
    amounts: "a = 0; rest {solved} = 0;",
    constraints: "c : a + rest = 1;",
    continuous: "fill : [rest] : [a + 1] : rest;",
  });
  expectClose(simulate(net, { end: 12, intervals: 12 }), "rest", (t) => Math.exp(-t), 1e-4);
});

test("curves of time alone are followed between rows, through kinks, steps and infinite slopes", () => {
  const net = hybrid({
    amounts:
      "a {solved, signed} = 0; b {solved} = 0; c {solved, signed} = 0; d {solved} = 0; e {solved, signed} = 0; f = 2; g = 1;",
    constraints: `p : a = sin(30*time); q : b^2 = time; r : c^3 = time - 1.05; s : d = if(time >= 1, 5, abs(time - 0.55));
      nothing : e + f + g = 3;`,
    continuous: "move : : [f - 1] & [g + 1] : f;",
  });
  const run = simulate(net, { end: 2, intervals: 20 });
  expectClose(run, "a", (t) => Math.sin(30 * t));
  expectClose(run, "b", Math.sqrt);
  expectClose(run, "c", (t) => Math.cbrt(t - 1.05));
  expectClose(run, "d", (t) => (t >= 1 ? 5 : Math.abs(t - 0.55)));
  expect(Math.abs(run.at("e"))).toBeLessThan(1e-13);
  expect(run.traces[0].work.steps).toBeLessThan(2000);
});

test("initial markings read the solved values, even in a circle, unless they are set", () => {
  const net = hybrid({ amounts: "x = 3*z; z {solved} = 7;", constraints: "c : z = x - 4;" });
  expect(simulate(net, { end: 1 }).at("x", 0)).toBeCloseTo(6, 12);
  expect(simulate(net, { end: 1, values: { overrides: [{ name: "x", value: 5 }] } }).at("z", 0)).toBe(1);
});

test("a root is followed among many others", () => {
  const net = hybrid({
    amounts: "z {solved} = 0.1; x = 0;",
    constraints: "c : sin(z - 20*time) = 0;",
    continuous: "in : [z] : [x + 1] : z;",
  });
  const run = simulate(net, { end: 40, intervals: 4 });
  expectClose(run, "z", (t) => 20 * t);
  expectClose(run, "x", (t) => 10 * t * t);
});

test("a net with constraints and fast transitions can first come to rest", () => {
  const net = hybrid({
    amounts: "A = 0; B = 0; z {solved} = 1;",
    constraints: "c : z^3 + z = A;",
    continuous: "swap {rev} {fast} : [B] : [A - 1] & [B + 1] : 3*A - B; in {rev} : [z] : [A + 1] : 1 - z;",
  });
  expect(simulate(net, { end: 1, settle: true }).at("B", 0)).toBeCloseTo(6, 5);
});

test("a first guess may lie on a pole, of its constraint or of a marking", () => {
  const net = hybrid({ amounts: "z {solved} = 0; y = 1/z;", constraints: "c : 2/z = 4;" });
  expect(simulate(net, { end: 1 }).at("y", 0)).toBeCloseTo(2, 12);
});

test("an intervention is followed at once", () => {
  const net = hybrid({ constants: "double k = 1;", amounts: "z {solved} = 1;", constraints: "c : z^3 = k;" });
  const run = simulate(net, { end: 2, intervals: 2, interventions: [{ time: 1, name: "k", formula: "8" }] });
  expect(run.curve("z")).toEqual([1, 2, 2]);
});

test("a marking slides along a threshold of a solved place", () => {
  const net = hybrid({
    amounts: "x = 0; z {solved} = 0;",
    constraints: "c : z + z^3 = 2*x;",
    continuous: "in : [z < 1] : [x + 1] : 2; out : : [x - 1] : 1;",
  });
  const run = simulate(net, { end: 5 });
  expect(run.at("x")).toBeCloseTo(1, 5);
  expect(run.traces[0].work.steps).toBeLessThan(200);
});

test.each(spread("solved hazards", KEEPING_JUMPS))("a hazard reads a solved place under %s", (algorithm) => {
  const net = hybrid({
    tokens: "A = 10;",
    amounts: "z {solved} = 1;",
    constraints: "c : z^3 = (A*time)^3;",
    stochastic: "die : [z] : [A - 1] : z;",
  });
  expectMean(simulate(net, { algorithm, end: 1, intervals: 1, runs: 25 }).sample("A"), 10 * Math.exp(-0.5));
});

test("a coloured constraint holds for each colour", () => {
  const { net } = readAndl(`colhpn [rod] {
    colorsets: Cell = {1..9};
    variables: Cell : x;
    places: continuous: Cell Z {solved} = 0\`all; Cell A = 2\`all;
    constraints: poisson : 2*Z[x] - Z[x-1] - Z[x+1] = A[x];
    transitions: continuous: decay : : [A - {x}] : A[x];
  }`);
  const run = simulate(net, { end: 1 });
  for (const x of [1, 5, 8]) expectClose(run, `Z_${x}`, (t) => x * (10 - x) * Math.exp(-t));
});

describe("errors", () => {
  const amounts = "x = 1; z {solved} = 1;";
  test.each([
    [{ amounts, constraints: "a : z = 1; b : z = x;" }, /constraint b: .*overdetermined/],
    [{ amounts: `${amounts} w {solved} = 0;`, constraints: "a : z = w;" }, /place \w: .*underdetermined/],
    [{ amounts, constraints: "a : x = time;" }, /constraint a: .*higher index/],
    [{ amounts, constraints: "a : z = y;" }, /constraint a: y is not declared/],
    [{ amounts, constraints: "a : z = x;", continuous: "t : : [z - 1] : 1;" }, /is solved, so .*transition/],
  ])("in the structure are found by the check and by a run: %#", (parts, message) => {
    expect(checkNet(hybrid(parts))[0].message).toMatch(message);
    expect(() => simulate(hybrid(parts))).toThrow(message);
  });

  test.each([
    ["z^2 + 1 = 0", /constraint c: at time 0, it has no solution for z/],
    ["(x - 1)*z = 0", /constraint c: at time 0, it does not determine z/],
    ["z^2 = 2 - time", /constraint c: at time 2, it has no solution for z/],
    ["z^3 - 3*z = -time", /constraint c: at time 2, it loses the solution for z/],
  ])("%s names the constraint and the time", (formula, message) => {
    const net = hybrid({ amounts: "x = 1; z {solved, signed} = 2;", constraints: `c : ${formula};` });
    expect(failureOf(net).message).toMatch(message);
  });
});
