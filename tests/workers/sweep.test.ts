import { expect, test } from "vitest";
import { tableOf } from "../../src/engine/results/table.ts";
import { tableCsv } from "../../src/formats/csv/write.ts";
import { BIRTH, BRITTLE, DECAY, inlineRunner, scrambledRunner, specOf } from "./support.ts";

const list = (name, ...values) => ({ kind: "list", name, values });
const ends = ({ points }) => points.map(({ result }) => result?.series[0].mean.at(-1));
const near = (...values) => values.map((value) => expect.closeTo(value, 3));

test("a sweep reaches a marking through its formula", async () => {
  const sweep = await inlineRunner().sweep(specOf(DECAY, {}, { factors: [list("d", 1, 2, 4)] }));
  expect(ends(sweep)).toEqual(near(1.1036, 2.2073, 4.4146));
});

test("markings and value sets can be varied", async () => {
  const factors = [{ kind: "valueSet", group: "all", sets: ["Main", "Fast"] }, list("x", 1, 2)];
  const sweep = await inlineRunner().sweep(specOf(DECAY, {}, { factors }));
  expect(ends(sweep)).toEqual(near(Math.exp(-1), 2 * Math.exp(-1), Math.exp(-2), 2 * Math.exp(-2)));
});

test("rate sets can be varied", async () => {
  const spec = specOf(DECAY, {}, { factors: [{ kind: "rateSet", sets: ["Still", "Main"] }] });
  const transitions = [{ ...spec.net.transitions[0], rates: ["x", "0"] }];
  const sweep = await inlineRunner().sweep({ ...spec, net: { ...spec.net, transitions, rateSets: ["Main", "Still"] } });
  expect(ends(sweep)).toEqual(near(3, 3 / Math.E));
});

test("a point is the simulation of its values, however the work is cut", async () => {
  const spec = specOf(BIRTH, { runs: 37 }, { factors: [list("k", 1, 2, 3, 4, 5)] });
  const sweep = await inlineRunner().sweep(spec);
  expect(sweep.points[2].result).toEqual(await inlineRunner().simulate({ ...spec, values: sweep.points[2].values }));
  for (const size of [5, 100]) expect(await scrambledRunner(size, 3).sweep(spec)).toEqual(sweep);
});

test("widening a range computes only the new points, and a change of meaning all", async () => {
  const runner = scrambledRunner(1, 1);
  const computed = async (to, count, text = DECAY, rest = {}) => {
    const factors = [{ kind: "range", name: "d", from: 0.1, to, count }];
    await runner.sweep(specOf(text, { seed: undefined }, { factors, ...rest }));
    return runner.jobs.splice(0).length;
  };
  expect(await computed(0.5, 5)).toBe(5);
  expect(await computed(0.8, 8)).toBe(3);
  expect(await computed(0.8, 8, DECAY.replace("[1:2]", "[1:9]"))).toBe(0);
  expect(await computed(0.8, 8, DECAY, { values: { overrides: [{ name: "d", value: 0.3 }] } })).toBe(0);
  expect(await computed(0.8, 8, DECAY, { values: { overrides: [{ name: "k", value: 0.3 }] } })).toBe(8);
  expect(await computed(0.8, 8, DECAY.replace("3*d", "4*d"))).toBe(8);
  expect(await computed(0.8, 8, DECAY, { measures: [{ kind: "max", of: "x" }] })).toBe(8);
});

test("a failed point is marked and spoils no other", async () => {
  const refused = await inlineRunner().sweep(specOf(DECAY, { intervals: 1 }, { factors: [list("d", -1, 1)] }));
  expect(refused.points[0].failure).toMatch(/place x/);
  expect([...tableCsv(tableOf(refused))].join("")).toMatch(/^d,time,x\n-1,0,NaN\n-1,1,NaN\n1,0,3\n1,1,1\.103\d+\n$/);
  const failed = await inlineRunner().sweep(specOf(BRITTLE, { runs: 20 }, { factors: [list("limit", 1, 99)] }));
  expect(failed.points.map(({ failure }) => failure)).toEqual([expect.stringMatching(/^run \d+: .*birth/), undefined]);
});

test("a fault that is not a point's own fails the sweep", async () => {
  const sweep = (text, name) => inlineRunner().sweep(specOf(text, {}, { factors: [list(name, 1, 2)] }));
  await expect(sweep(BRITTLE, "limt")).rejects.toThrow(/Did you mean limit/);
  await expect(sweep(DECAY.replace("k*x", "q*x"), "d")).rejects.toThrow(/decay.*q/);
});

test("results fill in from coarse to fine", async () => {
  const seen = [];
  const spec = specOf(DECAY, { refresh: 0 }, { factors: [list("d", 1, 2, 3, 4, 5)] });
  await inlineRunner().sweep(spec, {
    onPartial: (partial) =>
      seen.push(
        ends(partial)
          .map((end) => (end ? "x" : "."))
          .join(""),
      ),
  });
  expect(seen).toEqual(["x....", "x...x", "x.x.x", "xxx.x"]);
});
