import { expect, test } from "vitest";
import { distributionsOf } from "../../src/engine/analysis/master/distributions.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import { longTest } from "../support/matrix.ts";

const andl = (places, transitions, kind = "gspn", head = "") =>
  readModel(`${kind} [n] { ${head} places: ${places} transitions: ${transitions} }`).net;
const solve = (net, column, settings, options?) =>
  distributionsOf(
    { net, values: {}, columns: [column], settings: completeSettings({ intervals: 4, ...settings }) },
    options,
  );

const logFactorial = (n) => Array.from({ length: n }, (_, k) => Math.log(k + 1)).reduce((a, b) => a + b, 0);
const poisson = (mean) => (k) => Math.exp(k * Math.log(mean) - mean - logFactorial(k));
const binomial = (n, p) => (k) =>
  Math.exp(logFactorial(n) - logFactorial(k) - logFactorial(n - k)) * p ** k * (1 - p) ** (n - k);

/** No probability is too large, and together they lack no more than is said to be lost. */
function expectLaw({ times, columns: [{ values, probabilities }], lost, stopped }, lawAt, most = 1e-9) {
  expect(stopped).toBeUndefined();
  for (const [row, time] of times.entries()) {
    if (time === 0) continue;
    const errors = [...values].map((value, k) => lawAt(time)(value) - probabilities[row][k]);
    expect(Math.min(...errors)).toBeGreaterThan(-1e-12);
    expect(errors.reduce((sum, error) => sum + Math.abs(error), 0)).toBeLessThan(lost[row] + 1e-11);
    expect(lost[row]).toBeLessThan(most);
  }
}

test.each([1e-12, 1, 1e12])("closed forms hold at rates near %d", (k) => {
  const span = { end: 2 / k };
  expectLaw(solve(andl("A = 0;", `t : : [A + 1] : ${30 * k};`), "A", span), (t) => poisson(30 * k * t));
  const death = andl("A = 40;", `t : : [A - 1] : MassAction(${k});`);
  expectLaw(solve(death, "A", span), (t) => binomial(40, Math.exp(-k * t)));
  const both = andl("A = 0;", `in : : [A + 1] : ${20 * k}; out : : [A - 1] : ${k}*A;`);
  expectLaw(solve(both, "A", span), (t) => poisson(20 * (1 - Math.exp(-k * t))));
});

test("linear birth and death has Kendall's distribution, at uneven times too", () => {
  const net = andl("A = 1;", "birth : [A >= 1] : [A + 1] : A; death : : [A - 1] : 0.5*A;");
  expectLaw(solve(net, "A", { times: [0.1, 0.5, 2] }), (t) => {
    const b = (Math.exp(t / 2) - 1) / (Math.exp(t / 2) - 0.5);
    return (n) => (n === 0 ? b / 2 : (1 - b / 2) * (1 - b) * b ** (n - 1));
  });
});

test("a stiff, unbounded net takes little work", () => {
  const net = andl(
    "On = 0; Off = 1; A = 0;",
    "on : : [Off - 1] & [On + 1] : 1e14; off : : [On - 1] & [Off + 1] : 3e14; make : [On >= 1] : [A + 1] : 0.004;",
  );
  expectLaw(solve(net, "A", { end: 2000 }, { mostWork: 1e7 }), (t) => poisson(0.001 * t));
});

test("immediate transitions share by weight, through loops and at time 0", () => {
  const choice = `immediate: win : : [C - 1] & [A + 1] : 1; lose : : [C - 1] : 3;
    away : : [C - 1] & [D + 1] : 5; back : : [D - 1] & [C + 1] : 1;`;
  const thinned = andl("A = 0; C = 0; D = 0;", `stochastic: t : : [C + 1] : 4; ${choice}`);
  expectLaw(solve(thinned, "A", { end: 2 }), poisson);
  const [first] = solve(andl("A = 0; C = 3; D = 0;", choice), "A", {}).columns[0].probabilities;
  for (const k of [0, 1, 2, 3]) expect(first[k]).toBeCloseTo(binomial(3, 0.25)(k), 13);
});

test("a coloured place has a distribution as a whole and by colour; molecules are shown in units", () => {
  const head = "colorsets: K = {1..3}; variables: K : x;";
  const net = andl("K P = 4`all;", "t : : [P - {x}] : MassAction(1);", "colspn", head);
  expectLaw(solve(net, "P", { end: 1 }), (t) => binomial(12, Math.exp(-t)));
  expectLaw(solve(net, "P_2", { end: 1 }), (t) => binomial(4, Math.exp(-t)));
  const decay = andl("A = 2;", "t : : [A - 1] : A;", "cpn");
  const counted = solve(decay, "A", { end: 1, algorithm: "stochastic", moleculesPerUnit: 10 });
  expectLaw(counted, (t) => (units) => binomial(20, Math.exp(-t))(Math.round(10 * units)));
});

test("an observer has the distribution of its formula", () => {
  const net = { ...andl("A = 6;", "t : : [A - 1] : A;"), observers: [{ name: "twice", formula: "2*A" }] };
  expectLaw(solve(net, "twice", { end: 1 }), (t) => (value) => binomial(6, Math.exp(-t))(value / 2));
});

test("it stops where the states become too many, and keeps the times before", () => {
  const { times, stopped } = solve(andl("A = 0;", "t : : [A + 1] : 100;"), "A", { end: 40 }, { mostStates: 1600 });
  expect([...times]).toEqual([0, 10]);
  expect(stopped).toMatch(/more than 1,600 states/);
});

test("what is no Markov chain on markings is refused by name", () => {
  const refusal = (transitions, kind = "xspn") => expect(() => solve(andl("A = 1;", transitions, kind), "A", {}));
  refusal("deterministic: wait : : [A - 1] : 1;").toThrow("wait has a fixed delay");
  refusal("t : : [A - 1] : time;").toThrow("t depends on time");
  refusal("t : : [A - 1] : A;", "cpn").toThrow("t runs as a flow");
  const hybrid = andl(
    "discrete: A = 0; continuous: x = 1;",
    "stochastic: t : [x >= 2] : [A + 1] : 1; continuous: f : : [x + 1] : 1;",
    "hpn",
  );
  expect(() => solve(hybrid, "A", {})).toThrow("f runs as a flow");
  refusal("t : : [A + 1] : sqrt(2.5 - A);").toThrow("rate of t can become undefined");
  refusal("immediate: spin : [A >= 1] : : 1;").toThrow("such as spin");
  expect(solve(andl("A = 1;", "t : : [A - 1] : 1;"), "#t", {}).refused).toMatchObject([{ name: "#t" }]);
});

longTest("a gene's protein has the known mean and variance", () => {
  const net = andl(
    "M = 0; P = 0;",
    "a : : [M + 1] : 2; b : : [M - 1] : M; c : [M >= 1] : [P + 1] : 4*M; d : : [P - 1] : 0.5*P;",
  );
  const [{ values, probabilities }] = solve(net, "P", { end: 50 }).columns;
  const moment = (power) => values.reduce((sum, value, k) => sum + value ** power * probabilities[4][k], 0);
  expect(moment(1)).toBeCloseTo(16, 5);
  expect(moment(2) - 16 ** 2).toBeCloseTo(16 * (1 + 4 / 1.5), 4);
});
