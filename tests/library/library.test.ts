import { expect, test } from "vitest";
import * as library from "../../src/index.ts";
import { BIRTH, BRITTLE, DECAY } from "../workers/support.ts";

const { InputError, read, simulate, sweep, write } = library;

test("the exports are few", () => {
  expect(Object.keys(library).sort()).toEqual([
    "InputError",
    "analyse",
    "calculate",
    "distribution",
    "fit",
    "read",
    "readData",
    "runAll",
    "sensitivity",
    "simulate",
    "sobol",
    "steady",
    "sweep",
    "write",
  ]);
});

test("a net is analysed, and its master equation solved", async () => {
  const model = read("spn [x] { places: A = 1; transitions: t : : [A - 1] : MassAction(1); }");
  expect(await library.analyse(model, { set: { A: 2 } })).toMatchObject({ states: 3, deadlock: { path: ["t", "t"] } });
  const { columns } = await library.distribution(model, { times: [2] });
  expect(columns[0].probabilities[0][1]).toBeCloseTo(Math.exp(-2), 12);
});

test("a model is plain data, and survives writing", async () => {
  const model = structuredClone(read(new TextEncoder().encode(DECAY)));
  const again = read((await write(model, "model.hpn")).text);
  const result = await simulate(again, { end: 1, set: { d: 2 }, valueSets: { all: "Fast" } });
  expect(result.series[0].mean[100]).toBeCloseTo(6 * Math.exp(-2), 4);
});

test("a sweep takes lists, ranges and sets, and is written as CSV", async () => {
  const vary = { all: ["Fast"], d: { from: 1, to: 2, count: 2 } };
  const result = await sweep(read(DECAY), { vary, measures: [{ kind: "max", of: "k * x" }] });
  expect((await write(result, "csv")).text).toBe("all,d,max(k * x),max(k * x)-se\nFast,1,6,0\nFast,2,12,0\n");
});

test("bad input and failed runs are input errors", async () => {
  expect(() => read("spn [n] { places: A = ")).toThrow(InputError);
  await expect(simulate(read(BRITTLE), { seed: 1 })).rejects.toThrow(InputError);
  await expect(simulate(read(BIRTH), { rusn: 3 })).rejects.toThrow(/Did you mean runs/);
  await expect(simulate(read(BIRTH), { set: { k: Number.NaN } })).rejects.toThrow(/finite/);
  await expect(simulate(read(BIRTH), { threads: 0 })).rejects.toThrow(/threads/);
});

test("an endless run leaves the caller free to cancel it", async () => {
  const signal = AbortSignal.timeout(20);
  await expect(simulate(read(BIRTH), { end: 1e9, signal })).rejects.toMatchObject({ name: "TimeoutError" });
});
