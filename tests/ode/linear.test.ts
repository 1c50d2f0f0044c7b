import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BiCgStab } from "../../src/engine/ode/linear/bicgstab.ts";
import { createLinearSolver } from "../../src/engine/ode/linear/create.ts";
import { Diagonal } from "../../src/engine/ode/linear/diagonal.ts";
import { completeElimination, incompleteElimination } from "../../src/engine/ode/linear/elimination.ts";
import { SparseLu } from "../../src/engine/ode/linear/sparse.ts";
import { Tfqmr } from "../../src/engine/ode/linear/tfqmr.ts";
import { LINEAR_SOLVERS } from "../../src/engine/spec/settings.ts";
import { grid } from "./problems.ts";

/** From `[row, column, value]`; repeats add up. */
function matrixOf(size, entries) {
  const columns = Array.from({ length: size }, (_, j) => new Map([[j, 0]]));
  for (const [i, j, value] of entries) columns[j].set(i, (columns[j].get(i) ?? 0) + value);
  const sorted = columns.map((column) => [...column].sort(([a], [b]) => a - b));
  const starts = new Int32Array(size + 1);
  for (let j = 0; j < size; j++) starts[j + 1] = starts[j] + sorted[j].length;
  const pattern = { starts, rows: Int32Array.from(sorted.flat(), ([i]) => i) };
  return { size, entries, pattern, values: Float64Array.from(sorted.flat(), ([, value]) => value) };
}

/** I − J for first-order flows `[from, to, rate]`. */
const flowMatrix = (size, flows) =>
  matrixOf(size, [
    ...Array.from({ length: size }, (_, i) => [i, i, 1]),
    ...flows.flatMap(([from, to, rate]) => [
      [from % size, from % size, rate],
      [to % size, from % size, -rate],
    ]),
  ]);

function expectSolves(solver, { size, entries, values }) {
  const x = Array.from({ length: size }, (_, i) => Math.sin(i + 1));
  const b = new Float64Array(size);
  for (const [i, j, value] of entries) b[i] += value * x[j];
  expect(solver.factor(values)).toBe(true);
  expect(solver.solve(b, new Float64Array(size).fill(1e6))).toBe(true);
  expect(Math.max(...x.map((value, i) => Math.abs(b[i] - value)))).toBeLessThan(1e-6);
}

describe.each(LINEAR_SOLVERS)("the %s linear solver", (name) => {
  test("solves random stiff networks", () => {
    const flow = fc.tuple(fc.nat(99), fc.nat(99), fc.constantFrom(0.01, 1, 30, 1e4));
    const solves = fc.property(
      fc.integer({ min: 1, max: 40 }),
      fc.array(flow, { maxLength: 120, size: "max" }),
      (size, flows) => {
        const matrix = flowMatrix(size, flows);
        expectSolves(createLinearSolver(name, matrix.pattern), matrix);
      },
    );
    fc.assert(solves, { seed: 1, numRuns: 60 });
  });

  test("reports a singular matrix", () => {
    const { pattern, values } = matrixOf(2, [[0, 0, 1]]);
    expect(createLinearSolver(name, pattern).factor(values)).toBe(false);
  });
});

test("dense LU exchanges rows", () => {
  const matrix = matrixOf(3, [
    [1, 0, 2],
    [2, 1, 3],
    [0, 2, 4],
    [2, 0, 1],
    [0, 1, 1],
    [0, 0, 1e-30],
  ]);
  expectSolves(createLinearSolver("dense", matrix.pattern), matrix);
});

test.each([
  ["Jacobi", 0.2, (pattern) => new Diagonal(pattern, () => undefined)],
  ["BiCGStab", 20, (pattern) => new BiCgStab(pattern, new SparseLu(incompleteElimination(pattern)), () => undefined)],
  ["TFQMR", 20, (pattern) => new Tfqmr(pattern, new SparseLu(incompleteElimination(pattern)), () => undefined)],
])("%s converges with no direct solver to fall back on", (_, rate, create) => {
  const flows = Array.from({ length: 400 }, (_, i) => [
    [i, i + 1, rate],
    [i + 1, i, rate / 2],
    [i, i + 20, rate],
    [i + 20, i, rate],
  ]);
  const matrix = flowMatrix(400, flows.flat());
  expectSolves(create(matrix.pattern), matrix);
});

describe("the order of elimination", () => {
  test.each([50, 5000])("leaves a star of %i without fill", (size) => {
    const matrix = flowMatrix(
      size,
      Array.from({ length: size }, (_, i) => [
        [0, i, 1],
        [i, 0, 2],
      ]).flat(),
    );
    expect(completeElimination(matrix.pattern, Infinity).rows.length).toBe(3 * size - 2);
    expectSolves(createLinearSolver("sparse", matrix.pattern), matrix);
  });

  test("fills a grid far less than its band", () => {
    expect(completeElimination(grid(50, 1).system.pattern(), Infinity).rows.length).toBeLessThan(2 * 50 ** 3 * 0.35);
  });

  test("is given up once it exceeds its budget", () => {
    expect(completeElimination(grid(50, 1).system.pattern(), 1e4)).toBeUndefined();
  });
});

test("dense LU refuses a matrix that would not fit in memory", () => {
  expect(() => createLinearSolver("dense", grid(101, 1).system.pattern())).toThrow(/10201 equations .* dense/);
});
