import { expect, test } from "vitest";
import { Random } from "../../src/engine/simulate/random.ts";
import { hybrid } from "../support/nets.ts";
import { expectSameMean, INTEGRATORS, simulate } from "./support.ts";

const TOKENS = ["a", "b", "c"];
const AMOUNTS = ["x", "y", "z"];
const PLACES = [...TOKENS, ...AMOUNTS];

/** Every transition moves mass from one place to another, so the total is a place invariant. */
function randomNet(seed) {
  const random = new Random();
  random.seed(seed, 0);
  const any = (items) => items[Math.floor(random.uniform() * items.length)];
  const transitions = (count, prefix, places, rateOf) =>
    Array.from({ length: count }, (_, i) => {
      const from = any(places);
      const to = any(places.filter((place) => place !== from));
      const other = any(PLACES.filter((place) => place !== from));
      const test = any(["", "", `[${other} >= ${any([1, 2, 3])}]`, `[${other} < ${any([2, 4, 6])}]`]);
      return `${prefix}${i} : ${test} : [${from} - 1] & [${to} + 1] : ${rateOf(from, any(PLACES))};`;
    }).join("\n");
  return hybrid({
    tokens: TOKENS.map((name) => `${name} = 3;`).join(" "),
    amounts: AMOUNTS.map((name) => `${name} = 3.5;`).join(" "),
    stochastic: transitions(5, "s", PLACES, (from, other) =>
      any([`${from}`, `0.2*${from}*${other}`, `3/(1 + ${other}^2)`, "1 + sin(3*time)"]),
    ),
    continuous: transitions(4, "f", AMOUNTS, (from, other) =>
      any([`0.7*${from}`, `0.2*${from}*${other}`, `2*${from}/(1 + ${from})`]),
    ),
    deterministic: transitions(1, "d", PLACES, () => "0.7"),
    scheduled: transitions(1, "p", PLACES, () => "0.5, 1, 9"),
  });
}

const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);

test.each(seeds(40))("random net %d keeps its invariant, and its tokens whole", (seed) => {
  for (const algorithm of ["exact", "accelerated", "hrssa", "dynamic", "stochastic", "continuous"]) {
    const settings = {
      algorithm,
      solver: INTEGRATORS[seed % 5],
      semantics: "adaptive",
      end: 5,
      intervals: 10,
      runs: algorithm === "continuous" ? 1 : 5,
    };
    const { sample, simulation } = simulate(randomNet(seed), settings);
    for (const time of simulation.times) {
      const markings = PLACES.map((name) => sample(name, time));
      for (const run of markings[0].keys())
        expect(markings.reduce((sum, marking) => sum + marking[run], 0)).toBeCloseTo(19.5, 2);
      if (algorithm !== "continuous")
        expect(
          markings
            .slice(0, 3)
            .flat()
            .every((count) => Number.isInteger(count) && count >= 0),
        ).toBe(true);
    }
  }
});

test.each(seeds(8))("on random net %d the exact algorithms agree", (seed) => {
  const [exact, ...others] = ["exact", "accelerated", "hrssa"].map((algorithm, i) =>
    simulate(randomNet(seed), { algorithm, runs: 600, end: 3, intervals: 1, seed: i }),
  );
  for (const other of others) for (const name of PLACES) expectSameMean(other.sample(name), exact.sample(name), 1e-3);
});

test("the generator gives the reference output of xoshiro128++", () => {
  const random = new Random();
  random.words.set([1, 2, 3, 4]);
  expect(Array.from({ length: 4 }, () => random.bits() >>> 0)).toEqual([641, 1573767, 3222811527, 3517856514]);
});
