import { expect, test } from "vitest";
import { CASES } from "../simulate/cases.ts";
import { STEP_CASES } from "../simulate/step-cases.ts";
import { ALL, INTEGRATORS } from "../simulate/support.ts";
import { THRESHOLD_CASES } from "../simulate/threshold-cases.ts";
import { matrix, spread } from "./matrix.ts";
import { methodsFor } from "./methods.ts";

const SEMANTIC_CASES = [...CASES, ...THRESHOLD_CASES, ...STEP_CASES];
const AXES = { a: [1, 2], b: ["x", "y", "z"], c: [true, false] };
const valuesOf = (rows, axis) => new Set(rows.map((row) => row[axis]));

test("the full matrix has every combination once", () => {
  const rows = matrix("case", AXES, true).map(({ a, b, c }) => `${a} ${b} ${c}`);
  expect([rows.length, new Set(rows).size]).toEqual([12, 12]);
});

test("the short matrix has every value, in as many rows as the longest axis", () => {
  const rows = matrix("case", AXES, false);
  expect(rows).toHaveLength(3);
  for (const [axis, values] of Object.entries(AXES)) expect(valuesOf(rows, axis)).toEqual(new Set(values));
});

test("each semantic case meets each of its algorithms, and each integrator under one that integrates", () => {
  for (const { name, algorithms } of SEMANTIC_CASES) {
    const methods = methodsFor(name, algorithms, false);
    const integrating = methods.filter(({ algorithm }) => algorithm !== "stochastic" || algorithms.length === 1);
    expect(valuesOf(methods, "algorithm"), name).toEqual(new Set(algorithms));
    expect(valuesOf(integrating, "solver"), name).toEqual(new Set(INTEGRATORS));
  }
});

test("between them, the semantic cases pair every algorithm with every integrator", () => {
  const methods = SEMANTIC_CASES.flatMap(({ name, algorithms }) => methodsFor(name, algorithms, false));
  const pairs = new Set(methods.map(({ algorithm, solver }) => `${algorithm} ${solver}`));
  expect(pairs.size).toBe(ALL.length * INTEGRATORS.length);
});

test("spread over the semantic cases, every algorithm has its turn", () => {
  expect(new Set(SEMANTIC_CASES.flatMap(({ name, algorithms }) => spread(name, algorithms, false)))).toEqual(
    new Set(ALL),
  );
  expect(spread("case", ALL, true)).toEqual(ALL);
});
