import { expect, test } from "vitest";
import { checkPlan, designOf, levelsOf } from "../../src/engine/experiment/design.ts";
import { BIRTH, DECAY, specOf } from "../workers/support.ts";

const range = (name, from, to, count, log = false) => ({ kind: "range", name, from, to, count, log });
const list = (name, ...values) => ({ kind: "list", name, values });
const design = (text, plan, seed = 1) => designOf(specOf(text, {}, plan), seed);

test("ranges give round numbers", () => {
  expect(levelsOf(range("k", 0.1, 0.5, 5))).toEqual([0.1, 0.2, 0.3, 0.4, 0.5]);
  expect(levelsOf(range("k", -0.1, 0.2, 4))).toEqual([-0.1, 0, 0.1, 0.2]);
  expect(levelsOf(range("k", 1e-3, 10, 5, true))).toEqual([0.001, 0.01, 0.1, 1, 10]);
  expect(levelsOf(range("k", 0, 0, 3))).toEqual([0, 0, 0]);
  expect(levelsOf(range("k", 2, 9, 1))).toEqual([2]);
});

test("the last factor of a grid varies fastest", () => {
  const { points } = design(DECAY, { factors: [list("d", 1, 2), list("k", 3, 4, 5)] });
  expect(points.map(({ at }) => at.join(""))).toEqual(["13", "14", "15", "23", "24", "25"]);
});

test("points are taken from coarse to fine", () => {
  expect(design(DECAY, { factors: [range("k", 0, 8, 9)] }).order).toEqual([0, 8, 4, 2, 6, 1, 3, 5, 7]);
  const { order } = design(DECAY, { factors: [range("k", 0, 2, 3), range("d", 0, 2, 3)] });
  expect(order.slice(0, 4)).toEqual([0, 2, 6, 8]);
});

test("a range over a discrete place is rounded", () => {
  expect(design(BIRTH, { factors: [range("A", 1, 10, 3, true)] }).points.map(({ at }) => at[0])).toEqual([1, 3, 10]);
});

test("a Latin hypercube has one point in each slice of each axis, and follows the seed", () => {
  const plan = { factors: [range("k", 0, 20, 2), range("d", 1, 2 ** 20, 2, true)], hypercube: 20 };
  const { points } = design(DECAY, plan);
  const slices = [points.map(({ at }) => Math.floor(at[0])), points.map(({ at }) => Math.floor(Math.log2(at[1])))];
  for (const axis of slices) expect(axis.toSorted((a, b) => a - b)).toEqual([...points.keys()]);
  expect(slices[0]).not.toEqual(slices[1]);
  expect(design(DECAY, plan).points).toEqual(points);
  expect(design(DECAY, plan, 2).points).not.toEqual(points);
});

test.each([
  [[], /something to vary/],
  [[list("k")], /k has no values/],
  [[list("k", 1), list("k", 2)], /k is given twice/],
  [[range("k", 0, 1, 3, true)], /above 0/],
  [[range("k", 0, 1, 2.5)], /whole number/],
  [[range("k", 0, 1, 1e6), range("d", 0, 1, 1e6)], /limit is 1000000/],
])("a senseless plan is refused: %j", (factors, message) => {
  expect(() => checkPlan({ factors })).toThrow(message);
});

test("a Latin hypercube draws the ends of a range of whole numbers as often as the rest", () => {
  const { points } = design(BIRTH, { factors: [range("A", 0, 2, 2)], hypercube: 6 });
  expect(points.map(({ at }) => at[0]).sort()).toEqual([0, 0, 1, 1, 2, 2]);
});
