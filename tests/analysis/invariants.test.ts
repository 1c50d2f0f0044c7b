import { expect, test } from "vitest";
import { adviceOf } from "../../src/engine/analysis/advice.ts";
import { applyAdvice } from "../../src/engine/analysis/apply-advice.ts";
import { fractionOf } from "../../src/engine/analysis/fraction.ts";
import { invariantsOf, invariantText } from "../../src/engine/analysis/invariants.ts";
import { minimalSemiflows } from "../../src/engine/analysis/semiflows.ts";
import { checkNet } from "../../src/engine/compile/check.ts";
import { convertClass } from "../../src/engine/convert/class.ts";
import { Random } from "../../src/engine/simulate/state/random.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { example, hybrid } from "../support/nets.ts";

function texts(net) {
  const { places, transitions } = invariantsOf(net);
  return [places, transitions].map((list) => list?.map((invariant) => invariantText(invariant)));
}
const range = (count) => Array.from({ length: count }, (_, i) => i);

test("an enzyme conserves itself and its substrate", () => {
  const stochastic = `bind : : [E - 1] & [S - 1] & [C + 1] : 1; free : : [C - 1] & [E + 1] & [S + 1] : 1;
    make : : [C - 1] & [E + 1] & [P + 1] : 1;`;
  expect(texts(hybrid({ tokens: "E = 2; S = 9; C = 1; P = 0;", stochastic }))).toEqual([
    ["E + C = 3", "S + C + P = 10"],
    ["bind + free"],
  ]);
});

test("the repressilator has a gene invariant and two cycles per colour", () => {
  expect(texts(example("repressilator.candl"))).toEqual([
    [..."abc"].map((x) => `gene_${x} + blocked_${x} = 1`),
    [...[..."abc"].map((x) => `block_${x} + unblock_${x}`), ...[..."abc"].map((x) => `generate_${x} + degrade_${x}`)],
  ]);
});

test("weights stay exact beyond 2^53, and with fractions", () => {
  const tokens = range(41)
    .map((i) => `p${i} = 0;`)
    .join(" ");
  const stochastic = range(40)
    .map((i) => `t${i} : : [p${i} - 3] & [p${i + 1} + 1] : 1;`)
    .join(" ");
  expect(invariantsOf(hybrid({ tokens, stochastic })).places[0].members.at(-1).weight).toBe(3n ** 40n);
  expect(texts(hybrid({ amounts: "x = 1; y = 0;", continuous: "f : : [x - 0.1] & [y + 1/3] : 1;" }))[0]).toEqual([
    "10·x + 3·y = 10",
  ]);
  expect([0.1 + 0.2, -7.5e-6, 22 / 7].map(fractionOf)).toEqual([
    [3n, 10n],
    [-3n, 400000n],
    [22n, 7n],
  ]);
});

test("a reset or a marking-dependent weight conserves only what it does for every marking", () => {
  const places = (stochastic) => texts(hybrid({ tokens: "a = 4; b = 0;", stochastic }))[0];
  expect(places("t : : [a = 0] & [b + 2*a] : 1;")).toEqual(["2·a + b = 8"]);
  expect(places("t : : [a - floor(a/2)] & [b + floor(a/2)] : 1;")).toEqual(["a + b = 4"]);
  expect(places("t : : [a = 0] & [b + 1] : 1;")).toEqual([]);
  expect(invariantsOf(hybrid({ tokens: "a = 1;", stochastic: "t : : [a = 0] : 1;" }))).toMatchObject({
    transitions: [],
    varying: ["t"],
  });
});

test("semiflows of random matrices are those that a search of small vectors finds", () => {
  const random = new Random();
  random.seed(1, 0);
  const vectors = range(6 ** 5)
    .slice(1)
    .map((code) => range(5).map((k) => Math.floor(code / 6 ** k) % 6));
  const support = (vector) => vector.reduce((bits, weight, k) => bits | (Number(weight > 0) << k), 0);
  let total = 0;
  for (const _ of range(60)) {
    const matrix = range(5).map(() => range(2).map(() => Math.floor(3 * random.uniform()) - 1));
    const solutions = vectors.filter((y) =>
      range(2).every((c) => y.reduce((sum, w, r) => sum + w * matrix[r][c], 0) === 0),
    );
    const supports = [...new Set(solutions.map(support))];
    const minimal = supports.filter((bits) => !supports.some((other) => other !== bits && (other & bits) === other));
    const found = minimalSemiflows(matrix.map((row) => new Map(row.map((entry, c) => [c, fractionOf(entry)]))));
    expect(
      found
        .map((y) =>
          range(5)
            .map((k) => Number(y.get(k) ?? 0))
            .join(),
        )
        .sort(),
    ).toEqual(minimal.map((bits) => solutions.find((y) => support(y) === bits).join()).sort());
    total += found.length;
  }
  expect(total).toBeGreaterThan(100);
});

/** A ring of stages, each with two places side by side, has an invariant for each way round. */
const doubledRing = (stages) =>
  hybrid({
    tokens: range(stages)
      .map((i) => `a${i} = 0; b${i} = 0;`)
      .join(" "),
    stochastic: range(stages)
      .map((i) => `t${i} : : [a${i} - 1] & [b${i} - 1] & [a${(i + 1) % stages} + 1] & [b${(i + 1) % stages} + 1] : 1;`)
      .join(" "),
  });

test("exponentially many invariants are counted, or else given up", () => {
  expect(invariantsOf(doubledRing(8)).places).toHaveLength(2 ** 8);
  expect(invariantsOf(doubledRing(40))).toMatchObject({ places: undefined, transitions: [expect.anything()] });
});

function advised(net, end) {
  const advice = adviceOf({ net, values: {}, settings: completeSettings({ end }) });
  const applied = applyAdvice(net, advice);
  expect(checkNet(applied).filter(({ severity }) => severity === "error")).toEqual([]);
  const nodes = [...applied.places, ...applied.transitions];
  return { advice, applied, continuous: nodes.filter(({ kind }) => kind === "continuous").map(({ name }) => name) };
}

test("advice finds the partitions of Snoopy's manual for T7 and the repressilator", () => {
  expect(advised(convertClass(example("t7.andl"), "spn").net, 100).continuous).toEqual(["struct", "R5", "R6"]);
  const coloured = example("repressilator.candl");
  const { advice, continuous } = advised(
    {
      ...coloured,
      places: coloured.places.map((place) => ({ ...place, kind: "discrete" })),
      transitions: coloured.transitions.map((transition) => ({ ...transition, kind: "stochastic" })),
    },
    20_000,
  );
  expect(continuous).toEqual(["protein", "generate", "degrade"]);
  expect(advice.places[0].reason).toBe("It never holds more than 1, since gene_a + blocked_a = 1.");
});

test("advice leaves a hybrid net alone when its busiest firings are few beside its flows", () => {
  expect(advised(example("t7.andl"), 200).continuous).toEqual(["struct", "R5", "R6"]);
});

test("applied advice keeps a catalyst discrete, and a dimerisation's rate", () => {
  const stochastic = `make : : [g - 1] & [g + 1] & [m + 1] : 500; pair : : [m - 2] : MassAction(0.01);`;
  const { applied, continuous } = advised(hybrid({ tokens: "g = 1; m = 0;", stochastic }), 10);
  expect(continuous).toEqual(["m", "make", "pair"]);
  expect(applied.arcs.filter(({ place }) => place === "g").map(({ kind }) => kind)).toEqual(["read"]);
  expect(applied.transitions[1].rates).toEqual(["MassAction(0.01)/2"]);
});
