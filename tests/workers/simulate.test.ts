import { expect, test } from "vitest";
import { InputError } from "../../src/engine/problem.ts";
import { BIRTH, BRITTLE, DECAY, inlineRunner, scrambledRunner, specOf } from "./support.ts";

test("an ensemble of a Poisson process has its mean and standard deviation", async () => {
  const { series, runs, work } = await inlineRunner().simulate(specOf(BIRTH, { runs: 5000 }));
  expect(runs).toBe(5000);
  expect(Math.abs(series[0].mean[4] - 5)).toBeLessThan(4 * Math.sqrt(5 / 5000));
  expect(Math.abs(series[0].sd[4] ** 2 - 5)).toBeLessThan(4 * Math.sqrt(55 / 5000));
  expect(work.firings / 5000).toBe(series[0].mean[4]);
});

test("the standard deviation is that of a sample", async () => {
  const { series } = await inlineRunner().simulate(specOf(BIRTH, { runs: 2, end: 100 }), { keep: { samples: 2 } });
  const [a, b] = series[0].samples.map((sample) => sample[3]);
  expect(series[0].sd[3]).toBeCloseTo(Math.abs(a - b) / Math.SQRT2, 10);
});

test.each([BIRTH, BRITTLE])("nothing depends on how the runs are shared out (%#)", async (text) => {
  const record = async (runner) => {
    const log = [];
    const options = { keep: { samples: 9, firings: true }, onFiring: (firing, run) => log.push([run, firing.time]) };
    return { result: await runner.simulate(specOf(text, { runs: 333 }), options), log };
  };
  const expected = await record(inlineRunner());
  for (const [size, width] of [
    [1, 3],
    [7, 4],
    [64, 2],
    [1000, 1],
  ])
    expect(await record(scrambledRunner(size, width))).toEqual(expected);
  expect(expected.log).toEqual(expected.log.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]));
  expect(expected.result.firings).toHaveLength(expected.log.filter(([run]) => run === 0).length);
});

test("an ensemble ends with its first failed run", async () => {
  const { failure, runs, times } = await inlineRunner().simulate(specOf(BRITTLE, { runs: 1e9 }));
  expect(failure.message).toContain("birth");
  expect(runs).toBe(failure.run + 1);
  expect(times.at(-1)).toBeLessThanOrEqual(failure.time);
});

test("a net without chance is run once", async () => {
  const runner = scrambledRunner(1, 2);
  const { runs, random, series } = await runner.simulate(specOf(DECAY, { runs: 1e9 }));
  expect([runs, random, series[0].sd[4]]).toEqual([1, false, 0]);
  expect(runner.jobs.length).toBeLessThan(20);
});

test("a drawn seed repeats the ensemble", async () => {
  const drawn = await inlineRunner().simulate(specOf(BIRTH, { seed: undefined, runs: 9 }));
  expect(await inlineRunner().simulate(specOf(BIRTH, { seed: drawn.seed, runs: 9 }))).toEqual(drawn);
});

test("a partial result is the result of fewer runs, and progress rises to 1", async () => {
  const [partials, fractions] = [[], []];
  await scrambledRunner(10, 1).simulate(specOf(BIRTH, { runs: 50, refresh: 0 }), {
    onPartial: (partial) => partials.push(partial),
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  const thirty = await inlineRunner().simulate(specOf(BIRTH, { runs: 30 }));
  expect(partials.find(({ runs }) => runs === 30)).toEqual(thirty);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
});

test("a long single run shows its first rows, and can be cancelled", async () => {
  const controller = new AbortController();
  const spec = specOf(BIRTH, { end: 1e9, intervals: 1000, refresh: 0 });
  const running = inlineRunner().simulate(spec, {
    signal: controller.signal,
    onPartial: (partial) => controller.abort(partial),
  });
  const partial = await running.catch((reason) => reason);
  expect(partial.times.length).toBeLessThan(1000);
  expect(partial.series[0].mean[0]).toBe(0);
});

test("bad input and too large an output are refused", async () => {
  const runner = inlineRunner();
  await expect(runner.simulate(specOf(BIRTH, {}, { columns: ["B"] }))).rejects.toThrow(InputError);
  const columns = ["A", "k", "birth", "#birth", "A", "A"];
  await expect(runner.simulate(specOf(BIRTH, { intervals: 1e7 }, { columns }))).rejects.toThrow(/limit is 50000000/);
});
