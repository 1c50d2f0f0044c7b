import fc from "fast-check";
import { expect, test } from "vitest";
import { appendBlock, appendRun, momentsOf } from "../../src/engine/results/moments.ts";

function blocksOf(values, first = 0) {
  const [blocks, spare] = [[], []];
  for (const [i, value] of values.entries()) appendRun(blocks, first + i, Float64Array.of(value), spare);
  return blocks;
}
const moments = (values) => momentsOf(blocksOf(values), 0, 1, 1);

test("the moments of 1..n are (n + 1) / 2 and n(n² − 1) / 12", () => {
  for (const n of [1, 2, 3, 7, 100, 1000]) {
    const { runs, means, squares } = moments(Array.from({ length: n }, (_, i) => i + 1));
    expect([runs, means[0]]).toEqual([n, (n + 1) / 2]);
    expect(squares[0]).toBeCloseTo((n * (n * n - 1)) / 12, 5);
  }
});

test("a large offset costs the variance no digits", () => {
  expect(moments([4, 7, 13, 16].map((value) => value + 1e12)).squares[0]).toBe(90);
});

test("a value that all runs share comes out as itself", () => {
  for (const n of [3, 7, 11]) {
    const { means, squares } = moments(Array(n).fill(0.1));
    expect([means[0], squares[0]]).toEqual([0.1, 0]);
  }
});

test("every way to cut up the runs gives the same bits", () => {
  const runs = fc.array(fc.double({ min: -1e6, max: 1e6, noNaN: true }), { minLength: 1, maxLength: 200 });
  const property = fc.property(runs, fc.array(fc.nat(200)), (values, cuts) => {
    const edges = [0, ...cuts.filter((cut) => cut < values.length).sort((a, b) => a - b), values.length];
    const joined = [];
    for (let i = 1; i < edges.length; i++) {
      for (const block of blocksOf(values.slice(edges[i - 1], edges[i]), edges[i - 1])) appendBlock(joined, block);
    }
    expect(momentsOf(joined, 0, 1, 1)).toEqual(moments(values));
  });
  fc.assert(property, { seed: 1 });
});

test("memory follows the digits of the number of runs", () => {
  expect(blocksOf(Array(2 ** 16 - 1).fill(1))).toHaveLength(16);
});
