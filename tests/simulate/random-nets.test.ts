import { describe, expect, test } from "vitest";
import { Random } from "../../src/engine/simulate/state/random.ts";
import { endsOf } from "../experiment/support.ts";
import { FULL_MATRIX, spread } from "../support/matrix.ts";
import { example } from "../support/nets.ts";
import { PLACES, randomNet } from "../support/random-net.ts";
import { expectSameAsGeneral, expectSameMean, INTEGRATORS, simulate } from "./support.ts";

const JUMPING = ["exact", "accelerated", "hrssa", "dynamic", "stochastic"];
const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);

test.each(seeds(40))("random net %d keeps its invariant, and its tokens whole", (seed) => {
  for (const algorithm of spread(`${seed}`, [...JUMPING, "continuous"])) {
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
  const [exact, ...others] = ["exact", ...spread(`${seed}`, ["accelerated", "hrssa"])].map((algorithm, i) =>
    simulate(randomNet(seed), { algorithm, runs: 600, end: 3, intervals: 1, seed: i }),
  );
  for (const other of others) for (const name of PLACES) expectSameMean(other.sample(name), exact.sample(name), 1e-3);
});

test.each(seeds(10))("on random net %d a run does not depend on those before it", (seed) => {
  for (const algorithm of JUMPING) {
    const settings = {
      algorithm,
      solver: INTEGRATORS[seed % 5],
      semantics: "adaptive",
      end: 5,
      runs: 4,
      rateThreshold: 0.5,
      markingThreshold: 0,
    };
    const { simulation, traces } = simulate(randomNet(seed), settings);
    for (const run of [2, 1]) simulation.run(7, run, 1, ({ values }) => expect(values).toEqual(traces[run].values));
  }
});

test("the generator gives the reference output of xoshiro128++", () => {
  const random = new Random();
  random.words.set([1, 2, 3, 4]);
  expect(Array.from({ length: 4 }, () => random.bits() >>> 0)).toEqual([641, 1573767, 3222811527, 3517856514]);
});

/** A burst is generated only for a partition that is much used, and is then kept. So this repeats the runs until bursts do many events. */
function expectBurstsSameAsGeneral(net, settings) {
  let events = 0;
  for (let tries = 0; events < 200 && tries < 30; tries++) events = simulate(net, settings).fastEvents.smallBursts;
  expectSameAsGeneral(net, settings, "smallBursts");
}

const burstSettings = (algorithm, seed) => ({
  algorithm,
  solver: INTEGRATORS[seed % 2],
  semantics: "adaptive",
  end: 20,
  runs: 10,
  rateThreshold: 1,
  markingThreshold: 5,
  hooks: { savesEnd: true },
});

describe.each(JUMPING)("under %s, bursts give the general method's runs, to the bit,", (algorithm) => {
  // Under `accelerated`, only a net whose hazards are all steady has bursts.
  const steady = algorithm === "accelerated";
  const share = (nets) => nets.filter((seed) => FULL_MATRIX || seed % JUMPING.length === JUMPING.indexOf(algorithm));

  test.each(share(seeds(10)))("on random net %d", (seed) => {
    expectBurstsSameAsGeneral(randomNet(seed, { live: true, steady }), burstSettings(algorithm, seed));
  });

  test.each(spread(algorithm, [3, 4, 5]))("on random net %d with interventions", (seed) => {
    const interventions = [
      { time: 3.3, name: "a", formula: "20" },
      { time: 17, name: "x", formula: "2*x + 8" },
    ];
    expectBurstsSameAsGeneral(randomNet(seed, { live: true, steady }), {
      ...burstSettings(algorithm, seed),
      interventions,
    });
  });

  test.each(spread(`${algorithm} continued`, [3, 4, 5]))("on random net %d when it is continued", (seed) => {
    const net = randomNet(seed, { live: true, steady });
    const settings = burstSettings(algorithm, seed);
    expectBurstsSameAsGeneral(net, { ...settings, from: endsOf(net, { ...settings, end: 2.2 }), start: 2.2 });
  });
});

const LONG_ENOUGH = { "t7.andl": { end: 60, runs: 20 }, "repressilator.candl": { end: 2000, runs: 40 } };

test.each([
  ["t7.andl", "exact", "smallBursts"],
  ["t7.andl", "hrssa", "smallBursts"],
  ["t7.andl", "dynamic", "smallBursts"],
  ["t7.andl", "stochastic", "lockstep"],
  ["repressilator.candl", "dynamic", "smallBursts"],
  ["repressilator.candl", "stochastic", "lockstep"],
])("on %s under %s, %s gives the general method's runs, to the bit", (name, algorithm, path) => {
  expectSameAsGeneral(example(name), { algorithm, ...LONG_ENOUGH[name] }, path);
});
