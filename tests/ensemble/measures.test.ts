import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { andl, BIRTH, DECAY, estimates, expectWithinErrors } from "../workers/support.ts";

test("measures of x = 3·exp(−t) do not suffer from a coarse output grid", async () => {
  const exact = [
    [{ kind: "value", of: "x" }, 3 * Math.exp(-2)],
    [{ kind: "value", of: "x * x", time: 0.3337 }, 9 * Math.exp(-0.6674)],
    [{ kind: "min", of: "x" }, 3 * Math.exp(-2)],
    [{ kind: "max", of: "time * x" }, 3 / Math.E],
    [{ kind: "average", of: "x" }, 1.5 * (1 - Math.exp(-2))],
    [{ kind: "passage", of: "x <= 1" }, Math.log(3)],
    [{ kind: "probability", of: "x > 1", time: 1 }, 1],
    [{ kind: "probability", of: "x > 1" }, 0],
    [{ kind: "ever", of: "x > 2.5" }, 1],
    [{ kind: "value", of: "#decay" }, 3 - 3 * Math.exp(-2)],
  ];
  const found = await estimates(DECAY, { end: 2, intervals: 1, rtol: 1e-8 }, 1, ...exact.map(([asked]) => asked));
  for (const [i, [, value]] of exact.entries())
    expect(found[i]).toEqual({ mean: expect.closeTo(value, 5), error: 0, runs: 1 });
});

test("what happens before recording starts does not count", async () => {
  const asked = [
    { kind: "ever", of: "x > 2.5" },
    { kind: "passage", of: "x < 2.5" },
    { kind: "max", of: "x" },
  ];
  const found = await estimates(DECAY, { start: 1, end: 2 }, 1, ...asked);
  expect(found.map(({ mean }) => mean)).toEqual([0, 1, expect.closeTo(3 / Math.E, 3)]);
});

test("the period of a harmonic oscillator is 2π/k, and a decay has none", async () => {
  const text = andl(
    "double k = 1;",
    "continuous: x = 6; y = 5;",
    "continuous: u : [y] : [x + 1] : k*y; v : : [x - 1] : 5*k; w : [x] : [y - 1] : k*x; z : : [y + 1] : 5*k;",
  );
  const [period] = await estimates(text, { end: 30, rtol: 1e-8 }, 2, { kind: "period", of: "x" });
  expect(period.mean).toBeCloseTo(Math.PI, 4);
  expect(await estimates(DECAY, { end: 100 }, 1, { kind: "period", of: "x" })).toEqual([
    { mean: Number.NaN, error: Number.NaN, runs: 0 },
  ]);
});

test("measures of a Poisson process have the right means and standard errors", async () => {
  const runs = 4000;
  const asked = [
    { kind: "average", of: "A" },
    { kind: "probability", of: "A == 0", time: 0.2 },
    { kind: "passage", of: "A >= 3" },
  ];
  const [average, empty, third] = await estimates(BIRTH, { runs, end: 5 }, 5, ...asked);
  expectWithinErrors(average, 12.5, Math.sqrt(25 / 3), runs);
  expectWithinErrors(empty, 1 / Math.E, Math.sqrt((1 - 1 / Math.E) / Math.E), runs);
  expectWithinErrors(third, 3 / 5, Math.sqrt(3) / 5, runs);
});

test("a first passage is averaged over the runs that pass", async () => {
  const [passage, ever] = await estimates(
    BIRTH,
    { runs: 4000 },
    1,
    { kind: "passage", of: "A > 0" },
    { kind: "ever", of: "A > 0" },
  );
  expect(passage.runs).toBe(Math.round(4000 * ever.mean));
  // An exponential time that is cut off at 1.
  expectWithinErrors(passage, 1 - 1 / (Math.E - 1), Math.sqrt(1 - Math.E / (Math.E - 1) ** 2), passage.runs);
});

test("a visit far shorter than any row is seen", async () => {
  const text = andl("double k = 1;", "discrete: A = 0;", "stochastic: come : : [A + 1] : k; go : : [A - 1] : 1e7*A;");
  const [ever] = await estimates(text, { runs: 2000 }, 1, { kind: "ever", of: "A > 0" });
  expectWithinErrors(ever, 1 - 1 / Math.E, Math.sqrt((1 - 1 / Math.E) / Math.E), 2000);
});

test("a level that the net leaves again at once is seen", async () => {
  const text = andl(
    "double k = 1;",
    "continuous: x = 0;",
    "continuous: rise : : [x + 1] : k; immediate: drop : : [x - 1] : 1000;",
  );
  const [passage] = await estimates(text, { end: 9 }, 2, { kind: "passage", of: "x >= 1" });
  expect(passage.mean).toBeCloseTo(0.5, 9);
});

test("a coloured net is measured by totals and by instances", async () => {
  const text = readFileSync("tests/models/diffusion.candl", "utf8").replace("D = 100", "D = 2");
  const asked = [
    { kind: "min", of: "p" },
    { kind: "passage", of: "p_2_2 <= 5625" },
    { kind: "value", of: "p_2_2 / p", time: 0 },
  ];
  const [total, passage, share] = await estimates(text, { rtol: 1e-8 }, 1, ...asked);
  // p_2_2 = 10000·((1 + exp(−2t)) / 2)²
  expect([total.mean, passage.mean, share.mean]).toEqual([expect.closeTo(1e4, 4), expect.closeTo(Math.LN2 / 2, 6), 1]);
});

test.each([
  [{ kind: "max", of: "x + kk" }, /measure max\(x \+ kk\): .*kk/],
  [{ kind: "ever", of: "y > 1" }, /measure ever\(y > 1\): .*y/],
  [{ kind: "max", of: "x +" }, /measure max\(x \+\)/],
  [{ kind: "value", of: "x", time: 7 }, /outside the recorded span, 0 to 1/],
])("a faulty measure is refused by name: %j", async (asked, message) => {
  await expect(estimates(DECAY, {}, 1, asked)).rejects.toThrow(message);
});
