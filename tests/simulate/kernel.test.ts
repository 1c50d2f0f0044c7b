import { describe, expect, test } from "vitest";
import { createSelector } from "../../src/engine/simulate/jumps/group-selector.ts";
import { Random, ZIGGURAT } from "../../src/engine/simulate/state/random.ts";
import { endsOf } from "../experiment/support.ts";
import { example, hybrid } from "../support/nets.ts";
import { expectMean, expectSameAsGeneral, expectShare, simulate } from "./support.ts";

const NETS = {
  vilar: example("vilar.andl"),
  "pairs, triples and constant weights": hybrid({
    constants: "int burst = 4; double k = 0.01;",
    tokens: "A = 30; B = 0;",
    stochastic:
      "make : : [A + burst] : 20; pair : : [A - 2] & [B + 1] : MassAction(k); triple : : [B - 3] & [A + 1] : MassAction(k);",
  }),
  "tests and other formulas": hybrid({
    tokens: "A = 3; B = 0;",
    stochastic: `up : [A < 9] : [A + 1] : 30/(1 + (B/4)^2); move {if A > 2 | !(B >= 1)} : : [A - 1] & [B + 1] : max(1, sqrt(A)) + floor(B/3);
      drop : [A = 4] : [B - 2] : if(B > 5, 40, abs(-B))*(A != B); leak : : [B - 1] : 3;`,
  }),
  "one transition, dying out": hybrid({ tokens: "A = 5;", stochastic: "t : : [A - 1] : 2*A;" }),
  "a hazard that goes negative in some runs": hybrid({
    tokens: "A = 0;",
    stochastic: "up : : [A + 1] : 2; odd : [A] : [A + 1] : 3 - A;",
  }),
  "a hazard that is not a number in some runs": hybrid({
    tokens: "A = 0;",
    stochastic: "up : : [A + 1] : 2; odd : [A] : : sqrt(3 - A);",
  }),
  "a disabled hazard of 0/0": hybrid({ tokens: "A = 2; B = 0;", stochastic: "t : [B] : [A - 1] : 2*A/(A + B);" }),
};

describe.each(Object.entries(NETS))("the vector kernel on %s", (_, net) => {
  test("is used", () => {
    expect(simulate(net, { runs: 41, end: 2 }).fastEvents.lockstep).toBeGreaterThan(0);
  });

  test("saves the general method's ends", () => {
    expectSameAsGeneral(net, { runs: 41, end: 2, hooks: { savesEnd: true } }, "lockstep");
  });

  test.each([1, 2, 3, 41])("gives the general method's runs, to the bit, for %d of them", (runs) => {
    const settings = {
      runs,
      end: 2,
      intervals: 7,
      columns: [...net.places, ...net.transitions].map(({ name }) => name),
    };
    expectSameAsGeneral(net, settings);
  });
});

test.each([
  ["a listener for firings", { hooks: { onFiring() {} } }],
  ["a listener for stretches", { hooks: { onStretch() {} } }],
  ["an intervention", { interventions: [{ time: 1, name: "A", formula: "3" }] }],
  ["a total", { columns: ["#t"] }],
  ["another algorithm", { algorithm: "hrssa" }],
  ["a saved start", { from: endsOf(NETS["one transition, dying out"], { end: 0.1 }), start: 0.1 }],
])("the vector kernel leaves a run with %s to others", (_, settings) => {
  const { fastEvents, work } = simulate(NETS["one transition, dying out"], { end: 2, ...settings });
  expect(work.firings).toBeGreaterThan(0);
  expect(fastEvents.lockstep).toBe(0);
});

test("the ziggurat's top layer has the area of the others", () => {
  const top = ZIGGURAT.at(-2);
  expect((top * (1 - Math.exp(-top))) / (ZIGGURAT[0] * Math.exp(-ZIGGURAT[1]))).toBeCloseTo(1, 8);
});

test("exponential draws have the right distribution, into the tail", () => {
  const random = new Random();
  random.seed(1, 0);
  const draws = Array.from({ length: 1_000_000 }, () => random.exponential());
  expectMean(draws, 1);
  for (const x of [0.003, 0.05, 0.7, 3, 9.5, 10.5]) expectShare(draws, (draw) => draw > x, Math.exp(-x));
});

test.each([5, 500])(
  "a selector of %d items draws in proportion to weights that change and span many orders",
  (size) => {
    const random = new Random();
    random.seed(2, 0);
    const selector = createSelector(size);
    const weights = Array(size).fill(0);
    for (let change = 0; change < 20 * size; change++) {
      const index = Math.floor(random.uniform() * size);
      weights[index] = random.uniform() < 0.2 ? 0 : 10 ** (change < size ? 30 : 2 * random.uniform());
      selector.set(index, weights[index]);
    }
    const total = weights.reduce((sum, weight) => sum + weight);
    expect(selector.total() / total).toBeCloseTo(1, 12);
    const picked = Array.from({ length: 100_000 }, () => weights[selector.pick(random)]);
    expect(picked).not.toContain(0);
    expectMean(picked, weights.reduce((sum, weight) => sum + weight ** 2, 0) / total);
  },
);
