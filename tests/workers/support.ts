import { expect } from "vitest";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { createRunner } from "../../src/workers/create-runner.ts";
import { inlineExecutor } from "../../src/workers/inline.ts";

export const andl = (constants, places, transitions) =>
  `hpn [n] {\nconstants:\nvaluesets[Main:Fast]\nall:\n${constants}\nplaces:\n${places}\ntransitions:\n${transitions}\n}\n`;

/** A(t) is Poisson(k·t). */
export const BIRTH = andl("double k = [5:50];", "discrete: A = 0;", "stochastic: birth : : [A + 1] : k;");
/** x(t) = 3·d·exp(−k·t). */
export const DECAY = andl(
  "double d = 1; double k = [1:2];",
  "continuous: x = 3*d;",
  "continuous: decay : : [x - 1] : k*x;",
);
/** The rate is not a number once A exceeds the limit. */
export const BRITTLE = andl(
  "double limit = 9;",
  "discrete: A = 0;",
  "stochastic: birth : [A] : [A + 1] : 5 + 0.001*sqrt(limit - A);",
);

export const specOf = (text, settings = {}, rest = {}) => ({
  net: readAndl(text).net,
  values: {},
  settings: completeSettings({ end: 1, intervals: 4, seed: 1, ...settings }),
  ...rest,
});

export const inlineRunner = () => createRunner(inlineExecutor());

/** The measures at one value of the constant k. */
export async function estimates(text, settings, k, ...measures) {
  const factors = [{ kind: "list", name: "k", values: [k] }];
  const { points } = await inlineRunner().sweep(specOf(text, settings, { factors, measures }));
  expect(points[0].failure).toBeUndefined();
  return points[0].estimates;
}

export function expectWithinErrors({ mean, error }, exact, sd, runs) {
  expect(error / (sd / Math.sqrt(runs))).toBeCloseTo(1, 0.5);
  expect(Math.abs(mean - exact)).toBeLessThan(4 * error);
}

/** Cuts jobs of the given size, and answers them out of order. */
export function scrambledRunner(size, width) {
  const inline = inlineExecutor();
  const jobs = [];
  const execute = async (name, input, options) => {
    const turns = (jobs.push(input) * 7) % 5;
    const output = structuredClone(await inline.execute(name, input, options));
    for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
    return output;
  };
  return { ...createRunner({ ...inline, width, execute, batchSize: () => size }), jobs };
}
