import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { InputError } from "../../src/engine/problem.ts";
import { readModel } from "../../src/formats/read.ts";
import { assertClose, curves, moments } from "../../tests/sbml/curves.ts";
import type { Case } from "../case.ts";
import { columnsOf, gridOf, type SuiteFile, suiteFiles } from "../support/sbml-cases.ts";

const RUNS = 10_000;
const SEEDS = [1, 2];

/** The words that a refusal must contain, by the tag of the feature. */
const FEATURES: readonly [tag: RegExp, words: RegExp][] = [
  [/^AlgebraicRule/, /algebraic rule/i],
  [/Delay/, /delay/i],
  [/^EventPriority/, /priorit/i],
  [/^FastReaction/, /fast reaction/i],
  [/^\w+:/, /package/i],
];

function checkCurves(file: SuiteFile): void {
  const { net } = readModel(readFileSync(file.path));
  const results = file.expected();
  const expected = new Map([...columnsOf(file)].map(([id, column]) => [column, results.get(id) ?? []]));
  const [absolute, relative] = [Number(file.setting("absolute")), Number(file.setting("relative"))];
  const actual = curves(net, [...expected.keys()], gridOf(file));
  assertClose(actual, expected, (value) => absolute + relative * Math.abs(value));
}

function checkCurvesOrRefusal(file: SuiteFile): string | undefined {
  try {
    readModel(readFileSync(file.path));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const used = FEATURES.filter(([tag]) => file.tags.some((name) => name !== "EventNoDelay" && tag.test(name)));
    assert(
      used.some(([, words]) => words.test(error.message)),
      `refused without the feature's name: ${error.message}`,
    );
    return "refused by name";
  }
  checkCurves(file);
}

/** The points at which the mean or the variance is outside the suite's range. */
function misses(file: SuiteFile, seed: number): string[] {
  const { net } = readModel(readFileSync(file.path));
  const [columns, results] = [columnsOf(file), file.expected()];
  const settings = { ...gridOf(file), algorithm: "stochastic", runs: RUNS, seed } as const;
  const { mean, variance } = moments(net, [...columns.values()], settings);
  const within = (value: number, range: string) => {
    const [low, high] = file.list(range).map(Number);
    return value > low && value < high;
  };
  return [...columns].flatMap(([id, column]) =>
    (results.get(`${id}-mean`) ?? []).flatMap((mu, row) => {
      const sigma = results.get(`${id}-sd`)?.[row] ?? Number.NaN;
      const [sampleMean, sampleVariance] = [mean, variance].map((moment) => moment.get(column)?.[row] ?? Number.NaN);
      const z = (Math.sqrt(RUNS) * (sampleMean - mu)) / sigma;
      const y = Math.sqrt(RUNS / 2) * (sampleVariance / sigma ** 2 - 1);
      const certain = sigma === 0 && Math.abs(sampleMean - mu) < 1e-9 && sampleVariance < 1e-18;
      return [
        ...(certain || within(z, "meanRange") ? [] : [`mean of ${id} in row ${row}`]),
        ...(certain || within(y, "sdRange") ? [] : [`variance of ${id} in row ${row}`]),
      ];
    }),
  );
}

/** A correct simulator misses some points by chance, so a point fails if it is missed under every seed. */
function checkStatistics(file: SuiteFile): string | undefined {
  const first = misses(file, SEEDS[0]);
  if (first.length === 0) return undefined;
  const again = misses(file, SEEDS[1]).filter((point) => first.includes(point));
  assert(again.length === 0, `missed under both seeds: ${again.join(", ")}`);
  return "with a second seed";
}

export function* cases(data: string): Iterable<Case> {
  const checks = new Map([
    ["stochastic", checkStatistics],
    ["beyond", checkCurvesOrRefusal],
  ]);
  for (const file of suiteFiles(data)) {
    yield { name: file.name, group: file.tier, check: () => (checks.get(file.tier) ?? checkCurves)(file) };
  }
}
