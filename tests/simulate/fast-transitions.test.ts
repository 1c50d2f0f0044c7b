import { describe, expect, test } from "vitest";
import { readAndl } from "../../src/formats/andl/read.ts";
import { spread } from "../support/matrix.ts";
import { hybrid } from "../support/nets.ts";
import { EXACT, expectClose, expectMean, INTEGRATORS, simulate } from "./support.ts";

describe.each(spread("fast transitions", INTEGRATORS))("under %s", (solver) => {
  test.each([1, 1e-15, 1e15])("a chain and a cycle share a decay, at scale %d", (s) => {
    const net = hybrid({
      amounts: `A = ${7 * s}; B = 0; C = 0;`,
      continuous: `ab {rev} {fast} : [B] : [A - 1] & [B + 1] : 1e6*(2*A - B);
        bc {rev} {fast} : [C] : [B - 1] & [C + 1] : 1e-3*(2*B - C);
        ca {rev} {fast} : [A] : [C - 1] & [A + 1] : C - 4*A;
        out : : [C - 1] : 7*C;`,
    });
    const run = simulate(net, { solver, end: 2, intervals: 10 });
    expectClose(run, "A", (t) => s * Math.exp(-4 * t), 1e-4);
    expectClose(run, "C", (t) => 4 * s * Math.exp(-4 * t), 1e-4);
  });

  test("fast binding to a rare enzyme gives Michaelis and Menten's curve", () => {
    const net = hybrid({
      amounts: "E = 1e-9; S = 5; ES = 0; P = 0;",
      continuous: `bind {rev} {fast} : [ES] : [E - 1] & [S - 1] & [ES + 1] : E*S - 2*ES;
        turn : : [ES - 1] & [E + 1] & [P + 1] : 1e9*ES;`,
    });
    const run = simulate(net, { solver, end: 8, intervals: 8 });
    for (const [t, S] of run.curve("S").entries()) expect(5 - S + 2 * Math.log(5 / S)).toBeCloseTo(t, 3);
    expect((run.at("E") + run.at("ES")) / 1e-9).toBeCloseTo(1, 5);
  });

  test("irreversible rivals share an inflow by their rates at each time", () => {
    const net = hybrid({
      amounts: "A = 3; B = 0; C = 0;",
      continuous: `b {fast} : : [A - 1] & [B + 1] : A; c {fast} : : [A - 1] & [C + 1] : (2 + time)*A; in : : [A + 1] : 1;`,
    });
    const run = simulate(net, { solver, end: 4, intervals: 8 });
    expectClose(run, "B", (t) => 1 + Math.log(1 + t / 3));
    expect(Math.abs(run.at("A"))).toBeLessThan(1e-12);
  });

  test("a titration goes over from one reactant to the other", () => {
    const net = hybrid({
      amounts: "A = 1; B = 2.05; C = 0;",
      continuous: "join {fast} : : [A - 1] & [B - 1] & [C + 1] : A*B; in : : [A + 1] : 1;",
    });
    const run = simulate(net, { solver, end: 2, intervals: 20 });
    expectClose(run, "A", (t) => Math.max(0, t - 1.05));
    expectClose(run, "C", (t) => Math.min(1 + t, 2.05));
    expect(run.traces[0].warnings).toEqual([]);
  });
});

test.each([
  ["second order", "t {fast} : : [A - 2] & [B + 1] : A^2; in : : [A + 1] : 1;", 0, 4 + 3 / 2 + 1],
  ["autocatalysis", "t {fast} : : [A - 1] & [B + 1] : A*B;", 0, 7],
  ["a negative law", "t {rev} {fast} : : [A - 1] & [B + 1] : -A*B;", 7, 0],
  ["saturation", "t {fast} : : [A - 1] & [B + 1] : A/(0.01 + A);", 0, 7],
  ["a root", "t {fast} : : [A - 1] & [B + 1] : sqrt(A);", 0, 7],
  ["a rate of 0", "t {fast} : : [A - 1] & [B + 1] : 0*A; in : : [A + 1] : 1;", 5, 4],
  ["a condition", "t {fast} : : [A - 1] & [B + 1] : if(time > 1, A, 0); out : : [A - 1] : A;", 0, 4 + 3 / Math.E],
  ["a turn", "t {rev} {fast} : : [A - 1] & [B + 1] : if(time < 1, A, B)*(1 - time);", 7, 0],
  ["a moving equilibrium", "t {rev} {fast} : : [A - 1] & [B + 1] : 3*time*A - B;", 1, 6],
  ["the nearest of three roots", "t {rev} {fast} : : [A - 1] & [B + 1] : (A - 1)*(A - 3.01)*(A - 5);", 1, 6],
])("%s leads to where the flow would", (_, continuous, A, B) => {
  const run = simulate(hybrid({ amounts: "A = 3; B = 4;", continuous }), { end: 2, intervals: 2 });
  expect(run.at("A")).toBeCloseTo(A, 5);
  expect(run.at("B")).toBeCloseTo(B, 5);
});

test("rivals of different order share a dose by their whole way", () => {
  const net = hybrid({
    amounts: "A = 0; B = 0; C = 0;",
    continuous: "b {fast} : : [A - 1] & [B + 1] : A; c {fast} : : [A - 1] & [C + 1] : A^2;",
    event: "dose {when time >= 1} : : [A + 3];",
  });
  expectClose(simulate(net, { end: 2, intervals: 2 }), "B", (t) => (t < 1 ? 0 : Math.log(4)));
});

test("a fast rate reads a solved place that depends on it", () => {
  const net = hybrid({
    amounts: "Bound = 0; Free {solved} = 0;",
    constraints: "total : Free + Bound = 1 + time;",
    continuous: "bind {rev} {fast} : [Free] & [Bound] : [Bound + 1] : 9*Free - Bound;",
  });
  expectClose(simulate(net, { end: 2, intervals: 4 }), "Free", (t) => (1 + t) / 10);
});

test.each(spread("fast hybrid", EXACT))("firings feed a fast equilibrium under %s", (algorithm) => {
  const net = hybrid({
    amounts: "A = 0; B = 0;",
    continuous: "swap {rev} {fast} : [B] : [A - 1] & [B + 1] : 3*A - B;",
    stochastic: "in : : [A + 1] : 4;",
  });
  const run = simulate(net, { algorithm, end: 1, intervals: 1, runs: 20 });
  expectMean(run.sample("B"), 3);
  for (const [i, A] of run.sample("A").entries()) expect(run.sample("B")[i]).toBeCloseTo(3 * A, 9);
});

test("fast diffusion levels a coloured place", () => {
  const { net } = readAndl(`colhpn [ring] {
    colorsets: Cell = {1..6};
    variables: Cell : x;
    places: continuous: Cell A = 12\`1;
    transitions: continuous: hop {fast} : : [A - {x}] & [A + {+x}] : A[x]; decay {[x = 2]} : : [A - {x}] : 6*A[x];
  }`);
  expectClose(simulate(net, { end: 1 }), "A_5", (t) => 2 * Math.exp(-t));
});

test("what cannot be done is refused by name", () => {
  const net = (rate) => hybrid({ amounts: "A = 3; B = 4;", continuous: `t {fast} : : [A - 1] & [B + 1] : ${rate};` });
  for (const algorithm of ["stochastic", "dynamic"])
    expect(() => simulate(net("A"), { algorithm })).toThrow(/transition t: it is fast/);
  expect(() => simulate(net("A"), { columns: ["#t"] })).toThrow(/transition t: it is fast/);
  expect(() => simulate(net("if(B < 5, A, 0)"))).toThrow(/transition t: it is fast/);
  expect(simulate(net("1")).traces[0].failure.message).toMatch(/transition t: at time 0, .*no equilibrium/);
});
