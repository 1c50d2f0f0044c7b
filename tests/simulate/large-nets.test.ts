import { describe, expect, test } from "vitest";
import { twinsAmong } from "../../src/engine/compile/twins.ts";
import { planOf } from "../../src/engine/experiment/prepare.ts";
import { burstsFor } from "../../src/engine/fast/bursts/bursts.ts";
import { Run } from "../../src/engine/simulate/run.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import { hybrid } from "../support/nets.ts";
import { EXACT, expectMean, expectSameAsGeneral, simulate } from "./support.ts";

/** Tokens on a ring of 40 cells, with whatever else is given. */
const ring = ({ start = "20`1", places = "", amounts = "", hop = "MassAction(k)", more = "" } = {}) =>
  readModel(`colhpn [ring] {
    constants: all: double k = 1;
    colorsets: Cell = {1..40};
    variables: Cell : x; Cell : y;
    places: discrete: Cell p = ${start}; ${places} continuous: ${amounts}
    transitions: stochastic:
      hop {[y = x % 40 + 1 | x = y % 40 + 1]} : : [p - {x}] & [p + {y}] : ${hop};
      ${more}
  }`).net;

const planFor = (net, settings) => planOf({ net, values: {}, settings: completeSettings(settings) });
const setCount = (net) => twinsAmong(planFor(net).machine.program, () => true).sets.starts.length - 1;

/** The same ring, with a transition of its own for each hop. `rateOf` gets the cell, and 1 or 39 for the direction. */
function drawnRing(rateOf) {
  const cells = [...Array(40).keys()];
  const hop = (x, step) => `hop${x}by${step} : : [p${x} - 1] & [p${(x + step) % 40} + 1] : ${rateOf(x, step)};`;
  return hybrid({
    tokens: cells.map((x) => `p${x} = ${x === 0 ? 20 : 0};`).join(" "),
    stochastic: cells.flatMap((x) => [hop(x, 1), hop(x, 39)]).join(" "),
  });
}

/** The chance that a walker with these rates is `offset` cells on at time 1: a difference of Poisson counts. */
function skellam(offset, forward, back) {
  const poisson = (n, mean) => (n < 0 ? 0 : n === 0 ? Math.exp(-mean) : (poisson(n - 1, mean) * mean) / n);
  return [...Array(30).keys()].reduce((sum, n) => sum + poisson(n + offset, forward) * poisson(n, back), 0);
}

describe("transitions with one hazard", () => {
  test("are weighed once", () => {
    expect(setCount(ring())).toBe(40);
    expect(setCount(drawnRing(() => "MassAction(1)"))).toBe(40);
  });

  test("are told from those that read another number or place", () => {
    expect(setCount(ring({ hop: "MassAction(k*y)" }))).toBe(80);
    expect(setCount(drawnRing((_, step) => `MassAction(${step})`))).toBe(80);
    expect(setCount(drawnRing((x, step) => `p${x}*p${(x + step) % 40}`))).toBe(80);
  });

  test("are each named when it is negative", () => {
    const { warnings } = simulate(
      drawnRing((x) => (x === 0 ? "-1" : "MassAction(1)")),
      { end: 1 },
    );
    expect(warnings.map(({ subject }) => subject.name)).toEqual(["hop0by1", "hop0by39"]);
  });
});

describe.each([...EXACT, "stochastic"])("under %s, walkers spread by Skellam's law", (algorithm) => {
  const settings = { algorithm, runs: 1000, end: 1, intervals: 1 };

  test("on a coloured ring", () => {
    const { sample } = simulate(ring(), { ...settings, columns: ["p_1", "p_2", "p_3", "p_40", "#hop"] });
    for (const [name, offset] of Object.entries({ p_1: 0, p_2: 1, p_3: 2, p_40: -1 }))
      expectMean(sample(name), 20 * skellam(offset, 1, 1));
    expectMean(sample("#hop"), 40);
  });

  test("with a drift", () => {
    const { sample } = simulate(
      drawnRing((_, step) => `MassAction(${step === 1 ? 3 : 0.5})`),
      settings,
    );
    for (const offset of [-1, 0, 1, 4]) expectMean(sample(`p${(offset + 40) % 40}`), 20 * skellam(offset, 3, 0.5));
  });
});

const FULL = "5`all";
const NETS = {
  "diffusion alone": ring({ start: FULL }),
  "transitions drawn one by one": drawnRing((x, step) => `MassAction(${x % 3 === 0 ? step : 2})`),
  reactions: ring({
    start: FULL,
    places: "Cell q = 0`all;",
    more: `pair : : [p - {2\`x}] & [q + {x}] : MassAction(0.3); split : : [q - {x}] & [p + {2\`x}] : MassAction(x/10);
      make : [p < {3\`x}] : [p + {x}] : 1;`,
  }),
  "firings that leave a place as it was": ring({
    start: FULL,
    places: "Cell q = 0`all;",
    more: `clear : : [p = {x}] & [q + {x}] : 1; back : : [q - {x}] & [p + {3\`x}] : MassAction(2);
      meet : [p < {99\`x}] : [q - {x}] : 2*q*(1 + p);`,
  }),
  "immediate and timed transitions": ring({
    start: FULL,
    places: "Cell q = 0`all;",
    more: `immediate: spill {[x < 9]} : : [p - {8\`x}] & [q + {x}] : 1;
      deterministic: mend : : [q - {x}] & [p + {4\`x}] : 0.3;
      scheduled: feed : : [p + {3\`20}] : 0.5, 0.5, 9;`,
  }),
  "a flow that reads some places": ring({
    start: FULL,
    amounts: "Cell a = 0`all;",
    more: "continuous: fill {[x < 3]} : [p >= {4`x}] : [a + {x}] : MassAction(1); drain : : [a - {x}] : MassAction(1);",
  }),
  "a rate that switches in time": ring({ start: FULL, hop: "if(time < x/8, 1, 3)*p" }),
  "a hazard that goes negative": ring({ start: FULL, hop: "k*p*(9 - p)/4" }),
  "a hazard that is not a number": ring({ start: FULL, hop: "sqrt(11 - p)" }),
};

describe.each(Object.entries(NETS))("the generated loop, on a large net with %s,", (_, net) => {
  test("takes most firings", () => {
    const run = new Run(planFor(net, { end: 0.5, intervals: 1 }));
    const bursts = burstsFor(run);
    let taken = 0;
    run.begin(1, 0);
    while (run.step()) taken += bursts.take();
    expect(taken).toBeGreaterThan(run.state.work.firings / 2);
  });

  test("gives the general method's runs, to the bit", () => {
    expectSameAsGeneral(net, { runs: 3, end: 10, intervals: 7 });
  });
});
