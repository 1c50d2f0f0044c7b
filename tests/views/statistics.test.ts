import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { quantileCurves } from "../../src/engine/view/quantiles.ts";
import { ranksOf, sensitivities } from "../../src/engine/view/sensitivity.ts";

test("quantiles interpolate between the sorted runs", () => {
  const runs = [10, 2, 30, 4].map((value) => Float64Array.of(value, -value));
  const curves = quantileCurves(runs, [0, 0.25, 0.5, 1]).map((curve) => [...curve]);
  expect(curves).toEqual([
    [2, -30],
    [3.5, -15],
    [7, -7],
    [30, -2],
  ]);
});

test("ties share their mean rank", () => {
  expect([...ranksOf([5, 1, 5, 9, 5])]).toEqual([2, 0, 2, 4, 2]);
});

describe("partial rank correlation", () => {
  const spearman = (a: number[], b: number[]) =>
    1 - (6 * a.reduce((sum, rank, i) => sum + (rank - b[i]) ** 2, 0)) / (a.length ** 3 - a.length);
  const permutation = fc.shuffledSubarray([...Array(12).keys()], { minLength: 12 });

  test("equals the textbook formula for one other input, under any increasing transformation", () => {
    const property = fc.property(permutation, permutation, permutation, (x, z, y) => {
      const [xy, xz, zy] = [spearman(x, y), spearman(x, z), spearman(z, y)];
      fc.pre(Math.abs(xz) < 1 && Math.abs(zy) < 1);
      const found = sensitivities(
        [x.map(Math.exp), z],
        y.map((value) => value ** 3),
      ).find(({ input }) => input === 0);
      expect(found?.correlation).toBeCloseTo((xy - xz * zy) / Math.sqrt((1 - xz ** 2) * (1 - zy ** 2)), 10);
    });
    fc.assert(property, { seed: 1 });
  });

  test("ranks by strength, and accounts for named sets without ordering them", () => {
    const grid = [0, 1, 2, 3].flatMap((a) =>
      ["low", "high", "mid"].flatMap((set) => [0, 1].map((b) => ({ a, set, b }))),
    );
    const output = grid.map(({ a, set }) => set.charCodeAt(0) * 10 - a);
    const ranked = sensitivities([grid.map(({ set }) => set), grid.map(({ b }) => b), grid.map(({ a }) => a)], output);
    expect(ranked).toEqual([
      { input: 2, correlation: expect.closeTo(-1, 10) },
      { input: 0, correlation: Number.NaN },
      { input: 1, correlation: Number.NaN },
    ]);
  });

  test("is undefined for an output that never changes", () => {
    expect(sensitivities([[1, 2, 3, 4]], [7, 7, 7, 7])[0].correlation).toBeNaN();
  });
});
