import { describe, expect, test } from "vitest";
import {
  ALL,
  expectMean,
  expectSameMean,
  expectShare,
  INTEGRATORS,
  KEEPING_FLOWS,
  KEEPING_JUMPS,
  near,
  simulate,
  varianceOf,
} from "../simulate/support.ts";
import { example, hybrid } from "../support/nets.ts";
import { PLACES, randomNet } from "../support/random-net.ts";
import { BIRTH, inlineRunner, scrambledRunner, specOf } from "../workers/support.ts";
import { endsOf, inLegs } from "./support.ts";

const methods = (algorithms) => algorithms.map((algorithm, i) => ({ algorithm, solver: INTEGRATORS[i % 5] }));

describe.each(methods([...KEEPING_FLOWS, "dynamic"]))("$algorithm with $solver", (method) => {
  // Stops on events, just after them, and while a timer runs.
  test.each([[20], [39], [40], [39.5, 50], [19.99, 20, 20.01], [7, 33, 50.5]])(
    "the water tank, stopped at %d, goes on as ever",
    (...stops) => {
      const { at } = inLegs(example("water-tank.andl"), stops, { ...method, times: [51, 81, 100] });
      near(at("Water_tank", 51), 3.1, 7);
      near(at("Water_tank", 81), 0.1, 7);
      near(at("Water_tank", 100), 2, 7);
    },
  );

  test("a slide goes on, and so does a timer that it keeps enabled", () => {
    const net = hybrid({
      tokens: "N = 0;",
      amounts: "x = 0;",
      continuous: "fill : [x < 0.5] : [x + 1] : 1.5; drain : : [x - 1] : 1;",
      deterministic: "count : [x >= 0.5] : [N + 1] : 3;",
    });
    const whole = simulate(net, { ...method, times: [3.9, 4.1, 7.1] });
    const { curve, work } = inLegs(net, [2, 3], { ...method, times: [3.9, 4.1, 7.1] });
    expect(curve("N")).toEqual(whole.curve("N"));
    expect(curve("N")).toEqual([0, 1, 2]);
    expect(work.steps).toBeLessThan(200);
  });

  test("a marking that has stopped just past a threshold stays past it", () => {
    const net = hybrid({
      tokens: "on = 1; N = 0;",
      amounts: "x = 0;",
      continuous: "fill : [on >= 1] : [x + 1] : 1;",
      immediate: "halt {if x > 0.5} : : [on - 1] : 1;",
      deterministic: "count {if x > 0.5} : : [N + 1] : 1;",
    });
    const settings = { ...method, end: 5, intervals: 1 };
    expect(inLegs(net, [2], settings).at("N")).toBe(simulate(net, settings).at("N"));
  });
});

describe.each(methods(ALL))("$algorithm with $solver", (method) => {
  test.each([1e-9, 1, 1e9])("timers and schedules keep their beat, at a time scale of %d", (unit) => {
    const net = hybrid({
      constants: `double u = ${unit};`,
      tokens: "D = 0; S = 0; once = 0;",
      deterministic: "d : : [D + 1] : 0.7*u;",
      scheduled: "s : : [S + 1] : _SimStart, 0.1*u, _SimEnd; o : : [once + 1] : 0.3*u, 0, 0;",
    });
    const { curve } = inLegs(net, [0.3 * unit, 1.05 * unit, 1.4 * unit], {
      ...method,
      times: [2.05 * unit, 2.1 * unit],
    });
    expect([curve("D"), curve("S"), curve("once")]).toEqual([
      [2, 3],
      [21, 22],
      [1, 1],
    ]);
  });

  test("the clock goes on", () => {
    const net = hybrid({ tokens: "A = 0;", stochastic: "t : : [A + 1] : 2*time;" });
    const counts = inLegs(net, [2], { ...method, runs: 400, end: 3, intervals: 1 }).sample("A");
    if (method.algorithm === "continuous") near(counts[0], 9);
    else expectMean(counts, 9);
  });
});

test.each(KEEPING_JUMPS)("under %s the legs of a run are independent, though they share a seed", (algorithm) => {
  const net = hybrid({ tokens: "A = 0;", stochastic: "t : : [A + 1] : 1;" });
  const counts = inLegs(net, [1, 2], { algorithm, runs: 3000, end: 3, intervals: 1 }).sample("A");
  expectShare(counts, (count) => count === 0, Math.exp(-3));
  expect(Math.abs(varianceOf(counts) - 3)).toBeLessThan(4 * Math.sqrt(21 / 3000));
});

test.each([1, 2, 3, 4])("random net %d has the same distribution with a stop as without", (seed) => {
  const settings = {
    algorithm: ["exact", "accelerated", "hrssa", "stochastic"][seed - 1],
    runs: 400,
    end: 3,
    intervals: 1,
  };
  const [whole, parts] = [simulate(randomNet(seed), { ...settings, seed: 99 }), inLegs(randomNet(seed), [1], settings)];
  for (const name of PLACES) expectSameMean(parts.sample(name), whole.sample(name), 1e-3);
});

test("dynamic hands on whole tokens, and goes on jumping when they are few", () => {
  const net = hybrid({ tokens: "A = 100000; B = 0;", stochastic: "t : : [A - 1] : A;" });
  const { sample, partition } = inLegs(net, [1], {
    algorithm: "dynamic",
    rateThreshold: 1,
    runs: 300,
    end: 10,
    intervals: 1,
  });
  expect(partition.map(({ regime }) => regime)).toEqual(["continuous", "stochastic"]);
  expect(sample("A").every(Number.isInteger)).toBe(true);
  expectMean(sample("A"), 1e5 * Math.exp(-10));
});

test("run i goes on from run i, however the runs are shared out", async () => {
  const keep = { ends: true, samples: 37 };
  const chain = async (runner) => {
    const first = await runner.simulate(specOf(BIRTH, { runs: 37 }), { keep });
    return [
      first,
      await runner.simulate(specOf(BIRTH, { runs: 37, start: 1, end: 2 }, { from: first.ends }), { keep }),
    ];
  };
  const [first, second] = await chain(inlineRunner());
  expect(second.series[0].samples.map((run) => run[0])).toEqual(first.series[0].samples.map((run) => run.at(-1)));
  expect(await chain(scrambledRunner(5, 3))).toEqual([first, second]);
  await expect(
    inlineRunner().simulate(specOf(BIRTH, { runs: 38, start: 1, end: 2 }, { from: first.ends })),
  ).rejects.toThrow("has only 37 runs");
});

test("places are matched by name; one that is set or new has its own marking, and one that is lost is named", () => {
  const from = endsOf(hybrid({ tokens: "A = 1; B = 2; gone = 3;" }), { end: 1 });
  const values = { overrides: [{ name: "B", value: 9 }] };
  const { at, warnings } = simulate(hybrid({ tokens: "fresh = 4; B = 0; A = 0;" }), { from, values, start: 1, end: 2 });
  expect(["A", "B", "fresh"].map((name) => at(name))).toEqual([1, 9, 4]);
  expect(warnings).toMatchObject([{ message: expect.stringContaining("left out: gone") }]);
});

test("a fraction of a token is not handed to a run of whole ones", () => {
  const net = hybrid({ tokens: "A = 10;", stochastic: "t : : [A - 1] : A;" });
  const from = endsOf(net, { algorithm: "continuous", end: 1 });
  expect(() => simulate(net, { from, start: 1, end: 2 })).toThrow(/place A: the earlier simulation left 3.67/);
});
