import assert from "node:assert/strict";
import { prepare } from "../../src/engine/experiment/prepare.ts";
import type { Net } from "../../src/engine/net/net.ts";
import type { Values } from "../../src/engine/net/values.ts";
import { completeSettings, type SolverSettings } from "../../src/engine/spec/settings.ts";

export type Curves = Map<string, number[]>;

/** The mean and the sample variance of each column, at tight tolerances unless told otherwise. */
export function moments(net: Net, columns: readonly string[], given: Partial<SolverSettings>, values: Values = {}) {
  const settings = completeSettings({ rtol: 1e-9, atol: 1e-14, ...given });
  const simulation = prepare({ net, values, settings, columns });
  const size = simulation.times.length * columns.length;
  const [means, squares] = [new Float64Array(size), new Float64Array(size)];
  simulation.run(settings.seed ?? 1, 0, settings.runs, (trace, run) => {
    if (trace.failure) throw new Error(trace.failure.message);
    for (let i = 0; i < size; i++) {
      const step = trace.values[i] - means[i];
      means[i] += step / (run + 1);
      squares[i] += step * (trace.values[i] - means[i]);
    }
  });
  const byColumn = (cells: Float64Array, divisor: number): Curves =>
    new Map(
      columns.map((name, k) => [
        name,
        Array.from(simulation.times, (_, row) => cells[row * columns.length + k] / divisor),
      ]),
    );
  return { mean: byColumn(means, 1), variance: byColumn(squares, settings.runs - 1) };
}

export const curves = (...given: Parameters<typeof moments>): Curves => moments(...given).mean;

/** Each value must be within `tolerance(expected value, largest of its curve)`, or be the same infinity or NaN. */
export function assertClose(actual: Curves, expected: Curves, tolerance: (value: number, peak: number) => number) {
  for (const [name, values] of expected) {
    const found = actual.get(name) ?? [];
    assert.equal(found.length, values.length, `${name} has ${found.length} rows, not ${values.length}`);
    const peak = Math.max(0, ...values.filter(Number.isFinite).map(Math.abs));
    for (const [row, value] of values.entries()) {
      const close = Number.isFinite(value) && Math.abs(found[row] - value) <= tolerance(value, peak);
      assert(close || Object.is(found[row], value), `${name} in row ${row} is ${found[row]}, not ${value}`);
    }
  }
}
