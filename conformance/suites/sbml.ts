import assert from "node:assert/strict";
import type { Net } from "../../src/engine/net/net.ts";
import { curves, moments } from "../../tests/sbml/curves.ts";
import { enlarged } from "../../tests/support/nets.ts";
import type { Case } from "../case.ts";
import { assertExpected, columnsOf, gridOf, netIn, type SuiteFile, suiteFiles } from "../support/sbml-cases.ts";

const RUNS = 10_000;
const RUNS_AS_LARGE_NET = 2000;
/** Each of these runs has a fresh draw in every row, and integrates between them. */
const RUNS_OF_DRAWS = 1000;
const MOST_SEEDS = 3;

function checkCurves(file: SuiteFile): string | undefined {
  if (file.tags.some((tag) => tag.startsWith("fbc:"))) {
    assert.throws(() => netIn(file.path), /package fbc/);
    return "refused by name";
  }
  if (!file.isWhole) {
    assert.throws(() => netIn(file.path), /\.xml is not in the folder/);
    return "whose external file is not in the data, and is asked for";
  }
  const columns = columnsOf(file);
  const actual = curves(netIn(file.path), [...columns.values()], gridOf(file));
  assertExpected(file, (id) => actual.get(columns.get(id) ?? id) ?? []);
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
      const [sampleMean, sampleVariance] = [mean, variance].map((moment) => moment.get(column)?.[row] ?? Number.NaN);
      // For Cauchy's distribution the suite gives none.
      const sigma = results.get(`${id}-sd`)?.[row] ?? Math.sqrt(sampleVariance);
      const z = (Math.sqrt(runs) * (sampleMean - mu)) / sigma;
      const y = Math.sqrt(runs / 2) * (sampleVariance / sigma ** 2 - 1);
      const certain = sigma === 0 && Math.abs(sampleMean - mu) < 1e-9 && sampleVariance < 1e-18;
      return [
        ...(certain || within(z, "meanRange") ? [] : [`mean of ${id} ${side(z)} in row ${row}`]),
        ...(certain || !results.has(`${id}-sd`) || within(y, "sdRange")
          ? []
          : [`variance of ${id} ${side(y)} in row ${row}`]),
      ];
    }),
  );
}

/**
 * A correct simulator misses points by chance, and often where the distribution has a long tail. A fault is a bias:
 * a point that is missed on the same side under every seed.
 */
function checkStatistics(file: SuiteFile, runs = RUNS, change = (net: Net): Net => net): string | undefined {
  const net = change(netIn(file.path));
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
  for (const file of suiteFiles(data)) {
    const runs = file.tier === "distrib" ? RUNS_OF_DRAWS : RUNS;
    const check = () => (file.name.startsWith("stochastic") ? checkStatistics(file, runs) : checkCurves(file));
    // The tags let a pattern choose the cases of a feature.
    const name = file.tier === "beyond" ? `${file.name} (${file.tags.join(" ")})` : file.name;
    yield { name, group: file.tier, check };
    if (file.tier === "stochastic")
      yield {
        name: `${file.name}, enlarged`,
        group: "stochastic, as a large net",
        check: () => checkStatistics(file, RUNS_AS_LARGE_NET, enlarged),
      };
  }
}
