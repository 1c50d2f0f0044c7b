import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Net } from "../../src/engine/net/net.ts";
import { InputError } from "../../src/engine/problem.ts";
import { readModel } from "../../src/formats/read.ts";
import { assertClose, curves, moments } from "../../tests/sbml/curves.ts";
import { enlarged } from "../../tests/support/nets.ts";
import type { Case } from "../case.ts";
import { columnsOf, gridOf, type SuiteFile, suiteFiles } from "../support/sbml-cases.ts";

const RUNS = 10_000;
const RUNS_AS_LARGE_NET = 2000;
const MOST_SEEDS = 3;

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
function misses(file: SuiteFile, net: Net, runs: number, seed: number): string[] {
  const [columns, results] = [columnsOf(file), file.expected()];
  const settings = { ...gridOf(file), algorithm: "stochastic", runs, seed } as const;
  const { mean, variance } = moments(net, [...columns.values()], settings);
  const side = (score: number) => (score > 0 ? "high" : "low");
  const within = (value: number, range: string) => {
    const [low, high] = file.list(range).map(Number);
    return value > low && value < high;
  };
  return [...columns].flatMap(([id, column]) =>
    (results.get(`${id}-mean`) ?? []).flatMap((mu, row) => {
      const sigma = results.get(`${id}-sd`)?.[row] ?? Number.NaN;
      const [sampleMean, sampleVariance] = [mean, variance].map((moment) => moment.get(column)?.[row] ?? Number.NaN);
      const z = (Math.sqrt(runs) * (sampleMean - mu)) / sigma;
      const y = Math.sqrt(runs / 2) * (sampleVariance / sigma ** 2 - 1);
      const certain = sigma === 0 && Math.abs(sampleMean - mu) < 1e-9 && sampleVariance < 1e-18;
      return [
        ...(certain || within(z, "meanRange") ? [] : [`mean of ${id} ${side(z)} in row ${row}`]),
        ...(certain || within(y, "sdRange") ? [] : [`variance of ${id} ${side(y)} in row ${row}`]),
      ];
    }),
  );
}

/**
 * A correct simulator misses points by chance, and often where the distribution has a long tail. A fault is a bias:
 * a point that is missed on the same side under every seed.
 */
function checkStatistics(file: SuiteFile, runs = RUNS, change = (net: Net): Net => net): string | undefined {
  const net = change(readModel(readFileSync(file.path)).net);
  let missed = misses(file, net, runs, 1);
  let seeds = 1;
  for (; missed.length > 0 && seeds < MOST_SEEDS; seeds++) {
    const again = misses(file, net, runs, seeds + 1);
    missed = missed.filter((point) => again.includes(point));
  }
  assert(missed.length === 0, `under every seed: ${missed.join(", ")}`);
  return seeds > 1 ? `needed ${seeds} seeds` : undefined;
}

export function* cases(data: string): Iterable<Case> {
  const files = suiteFiles(data);
  const checks = new Map([
    ["stochastic", checkStatistics],
    ["beyond", checkCurvesOrRefusal],
  ]);
  for (const file of files) {
    yield { name: file.name, group: file.tier, check: () => (checks.get(file.tier) ?? checkCurves)(file) };
    if (file.tier === "stochastic")
      yield {
        name: `${file.name}, enlarged`,
        group: "stochastic, as a large net",
        check: () => checkStatistics(file, RUNS_AS_LARGE_NET, enlarged),
      };
  }
}
