import { expect } from "vitest";
import { prepare } from "../../src/engine/experiment/prepare.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";

export const EXACT = ["auto", "exact", "accelerated", "hrssa"];
export const INTEGRATORS = ["auto", "rk", "ark", "bdf", "adams"];

// Which algorithms keep a case's answer.
export const ALL = [...EXACT, "dynamic", "stochastic", "continuous"];
export const KEEPING_JUMPS = [...EXACT, "dynamic", "stochastic"];
export const KEEPING_FLOWS = [...EXACT, "continuous"];

export const near = (value, expected, digits = 3) => expect(value).toBeCloseTo(expected, digits);

/** Runs a net, and keeps every trace. */
export function simulate(net, { values = {}, columns, from, interventions, hooks, fastPaths, ...given } = {}) {
  const settings = completeSettings({ seed: 7, ...given });
  const fastEvents = { lockstep: 0, smallBursts: 0, largeNetLoop: 0 };
  const simulation = prepare(
    { net, values, settings, columns, from, interventions },
    { fastPaths, onFastEvents: (path, events) => (fastEvents[path] += events) },
  );
  const traces = [];
  simulation.run(
    settings.seed,
    0,
    settings.runs,
    (trace) => traces.push({ ...trace, values: trace.values.slice() }),
    hooks,
  );
  const names = simulation.columns.map(({ name }) => name);
  const cell = (trace, name, row) => {
    expect(names).toContain(name);
    if (row >= trace.rows) throw new Error(`The run stopped early: ${trace.failure?.message}`);
    return trace.values[row * names.length + names.indexOf(name)];
  };
  /** The value in each run, at a time or else at the end. */
  const sample = (name, time = settings.end) => {
    const row = simulation.times.findIndex((rowTime) => Math.abs(rowTime - time) < 1e-9);
    expect(row).toBeGreaterThanOrEqual(0);
    const column = names.indexOf(name);
    return traces.map((trace, i) =>
      i === 0 || row >= trace.rows ? cell(trace, name, row) : trace.values[row * names.length + column],
    );
  };
  return {
    ...traces[0],
    simulation,
    traces,
    fastEvents,
    sample,
    at: (name, time) => sample(name, time)[0],
    curve: (name) => Array.from(simulation.times, (_, row) => cell(traces[0], name, row)),
  };
}

/** The runs are those of the general path, to the bit, and `path`, if one is named, did some of their events. */
export function expectSameAsGeneral(net, settings, path) {
  const essence = ({ traces, simulation }) =>
    traces.map((trace) => ({ ...trace, values: trace.values.slice(0, trace.rows * simulation.columns.length) }));
  const [fast, general] = [true, false].map((fastPaths) => simulate(net, { ...settings, fastPaths }));
  if (path) expect(fast.fastEvents[path]).toBeGreaterThan(0);
  expect(Object.values(general.fastEvents)).toEqual([0, 0, 0]);
  expect(essence(fast)).toEqual(essence(general));
}

export const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function varianceOf(values) {
  const mean = meanOf(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
}

/** Within four standard errors. */
export function expectMean(values, expected) {
  expect(Math.abs(meanOf(values) - expected)).toBeLessThanOrEqual(4 * Math.sqrt(varianceOf(values) / values.length));
}

export function expectShare(values, holds, probability) {
  const share = values.filter(holds).length / values.length;
  expect(Math.abs(share - probability)).toBeLessThanOrEqual(
    4 * Math.sqrt((probability * (1 - probability)) / values.length),
  );
}

/** Two samples have one mean, within four standard errors and `slack`. */
export function expectSameMean(a, b, slack = 0) {
  expect(Math.abs(meanOf(a) - meanOf(b))).toBeLessThanOrEqual(
    4 * Math.sqrt(varianceOf(a) / a.length + varianceOf(b) / b.length) + slack,
  );
}

/** Every row is within this part of the exact value, or of a tenth of the largest if the curve reaches 0. */
export function expectClose({ curve, simulation }, name, exactAt, part = 1e-5) {
  const exact = Array.from(simulation.times, exactAt);
  const floor = exact.some((value) => value <= 0) ? Math.max(...exact.map(Math.abs)) / 10 : 0;
  const errors = curve(name).map((value, row) => Math.abs(value - exact[row]) / Math.max(Math.abs(exact[row]), floor));
  expect(Math.max(...errors)).toBeLessThan(part);
}
