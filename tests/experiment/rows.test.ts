import { describe, expect, test } from "vitest";
import { completeSettings, overrideSettings } from "../../src/engine/spec/settings.ts";
import { ALL, INTEGRATORS, near, simulate } from "../simulate/support.ts";
import { example, hybrid } from "../support/nets.ts";
import { BIRTH, DECAY, estimates } from "../workers/support.ts";

describe.each(["t7.andl", "water-tank.andl", "repressilator.candl"])("the rows of %s", (name) => {
  test.each(ALL.map((algorithm, i) => [algorithm, INTEGRATORS[i % 5]]))(
    "change no run of %s with %s",
    (algorithm, solver) => {
      const net = example(name);
      const common = { algorithm, solver, runs: 2, end: name === "water-tank.andl" ? 64 : 8 };
      const even = simulate(net, { ...common, intervals: 16 });
      const times = [1, 5, 6, 15].map((row) => even.simulation.times[row]);
      const chosen = simulate(net, { ...common, times: [1e-7, ...times] });
      expect(chosen.work).toEqual(even.work);
      for (const { name } of even.simulation.columns)
        for (const time of times) expect(chosen.sample(name, time)).toEqual(even.sample(name, time));
    },
  );
});

test.each(INTEGRATORS)("rows over twelve orders of magnitude lie on the curve, with %s", (solver) => {
  const net = hybrid({ amounts: "x = 1; y = 0;", continuous: "t : : [x - 1] & [y + 1] : x;" });
  const times = [0, 1e-9, 1e-6, 1e-3, 0.5, 7, 1000];
  const { curve, simulation } = simulate(net, { solver, times });
  expect([...simulation.times]).toEqual(times);
  for (const [row, y] of curve("y").entries()) near(times[row] ? y / -Math.expm1(-times[row]) : y + 1, 1);
});

test("a measure covers the whole span, wherever the rows are", async () => {
  const settings = { times: [0.25, 0.5], end: 1 };
  const [average, last] = await estimates(DECAY, settings, 1, { kind: "average", of: "x" }, { kind: "value", of: "x" });
  near(average.mean, 3 * (1 - Math.exp(-1)));
  near(last.mean, 3 * Math.exp(-1));
  const [ever] = await estimates(BIRTH, { times: [0], end: 1, runs: 20 }, 50, { kind: "ever", of: "A > 3" });
  expect(ever.mean).toBe(1);
});

test.each([
  [{ times: [] }, "times is empty, but must be a list"],
  [{ times: 3 }, "must be a list"],
  [{ times: [0, 2, 1] }, "times has 1, but each must be later than the one before, 2"],
  [{ times: [0, 1, 1] }, "times has 1, but each must be later than the one before, 1"],
  [{ times: [-1, 1] }, "times has -1, which is before the start, 0"],
  [{ times: [0, Number.NaN] }, "not a finite number"],
  [{ times: [0, 7], end: 5 }, "times has 7, which is after the end, 5"],
])("%j is refused", (settings, message) => {
  expect(() => completeSettings(settings)).toThrow(message);
});

test("the run ends with the last time, unless a longer span is given or stored", () => {
  const endOf = (stored, given) => completeSettings(overrideSettings(stored, given)).end;
  expect(endOf({}, { times: [0, 7] })).toBe(7);
  expect(endOf({ end: 200 }, { times: [0, 7] })).toBe(200);
  expect(endOf({ end: 5, start: 1 }, { times: [0, 7] })).toBe(7);
  expect(overrideSettings({ times: [0, 7] }, { intervals: 3 })).toEqual({ end: 7, intervals: 3 });
});
