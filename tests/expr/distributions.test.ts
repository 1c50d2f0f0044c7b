import { describe, expect, test } from "vitest";
import { drawsOf } from "../../src/engine/expr/draws.ts";
import { number } from "../../src/engine/expr/expr.ts";
import { parseFormula } from "../../src/engine/expr/parse.ts";
import { createNet } from "../../src/engine/net/net.ts";
import { Scope } from "../../src/engine/net/scope.ts";

const scope = new Scope(createNet(), { constant: () => number(0) });

function quantileOf(draw, share) {
  const value = scope.resolve(
    parseFormula(draw),
    drawsOf(() => number(share)),
  );
  return value.kind === "number" ? value.value : Number.NaN;
}

const SHARES = [1e-9, 0.3, 0.9];
/** From SciPy, at those shares. */
const QUANTILES = {
  "normal(3, 2)": [-8.99561403002, 1.95119897458, 5.56310313109],
  "normal(0, 1, 30, 31)": [30, 30.0118736539, 30.076570337],
  "normal(0, 1, -0.5, 2)": [-0.499999998101, 0.0229407627714, 1.34309031954],
  "uniform(-1, 3)": [-0.999999996, 0.2, 2.6],
  "bernoulli(0.2)": [0, 0, 1],
  "binomialDraw(20, 0.3)": [0, 5, 9],
  "binomialDraw(20, 0.3, 8, 11)": [8, 8, 10],
  "binomialDraw(1e6, 0.999)": [998805, 998984, 999040],
  "binomialDraw(1e9, 0.3)": [299913086, 299992401, 300018571],
  "binomialDraw(1e14, 1e-13)": [0, 8, 14],
  "cauchy(1, 2)": [-636619771.368, -0.453085056011, 7.15536707435],
  "cauchy(1, 2, 0, 50)": [4.98412577876e-9, 1.2705269273, 9.16710144872],
  "chisquare(1)": [1.57079632679e-18, 0.148471861833, 2.7055434541],
  "chisquare(7, 2, 5)": [2.00000000542, 3.15937929763, 4.75402861531],
  "exponential(1e20)": [1.0000000005e-29, 3.56674943939e-21, 2.30258509299e-20],
  "exponential(2, 100, 101)": [100, 100.15014691, 100.752985646],
  "gammaDraw(2.5, 3)": [0.0012184343485, 4.49986219914, 13.8545353497],
  "gammaDraw(0.05, 1)": [5.84463205729e-181, 2.03789718873e-11, 0.0763171139092],
  "gammaDraw(5000, 1)": [4587.47960271, 4962.67900492, 5090.83080692],
  "gammaDraw(20000, 1e-9)": [1.91634055052e-5, 1.99255975938e-5, 2.01814515364e-5],
  "gammaDraw(2, 1, 200, 300)": [200.000000001, 200.358456722, 202.314031924],
  "gammaDraw(1e-5, 1, 0.001, 50)": [0.00100000000634, 0.00672086014707, 0.444543198355],
  "laplace(1, 2)": [-39.0602373128, -0.021651247532, 4.21887582487],
  "laplace(1, 2, -3, 2)": [-2.99999998141, -0.335834301484, 1.62300968146],
  "lognormal(-40, 3)": [6.51294264194e-26, 8.81024482286e-19, 1.9857887384e-16],
  "lognormal(0, 1, 0.5, 2)": [0.500000000816, 0.771474601833, 1.71258645273],
  "poisson(0.5)": [0, 0, 1],
  "poisson(900)": [726, 884, 939],
  "poisson(1e8)": [99940028, 99994756, 100012816],
  "poisson(3, 1, 4)": [1, 2, 4],
  "rayleigh(2)": [8.94427191224e-5, 1.6892008618, 4.29193205258],
  "rayleigh(2, 1, 3)": [1.00000000253, 1.63773491487, 2.78055378838],
};

test.each(Object.entries(QUANTILES))("%s has SciPy's quantiles", (draw, expected) => {
  for (const [i, share] of SHARES.entries()) {
    const error = Math.abs(quantileOf(draw, share) - expected[i]);
    expect(error).toBeLessThanOrEqual(
      Number.isInteger(expected[i]) ? 1e-8 * Math.min(10, expected[i]) : 1e-7 * Math.abs(expected[i]),
    );
  }
});

describe("at extreme parameters", () => {
  test.each([
    ["poisson(1e18)", 1e18, 1e9],
    ["binomialDraw(1e15, 0.5)", 5e14, Math.sqrt(2.5e14)],
    ["gammaDraw(1e20, 1)", 1e20, 1e10],
    ["normal(1e-300, 1e-301)", 1e-300, 1e-301],
  ])("%s is as good as normal", (draw, mean, deviation) => {
    expect((quantileOf(draw, 0.975) - mean) / deviation).toBeCloseTo(1.959964, 4);
  });

  test("a far tail is exponential, and a narrow slice is flat", () => {
    expect((quantileOf("normal(0, 1, 1e4, Infinity)", 0.5) - 1e4) * 1e4).toBeCloseTo(Math.LN2, 5);
    expect(quantileOf("normal(0, 1e30, 2, 3)", 0.25)).toBe(2.25);
    expect(quantileOf("poisson(1e-3, 500, 600)", 0.5)).toBe(500);
    expect(quantileOf("poisson(1e6, 0, 3)", 0.5)).toBe(3);
  });

  test("what has no spread is its one value", () => {
    const draws = ["normal(4, 0)", "uniform(4, 4)", "binomialDraw(4, 1)", "normal(0, 1, 4, 4)", "4 + poisson(0)"];
    expect(draws.map((draw) => quantileOf(draw, 0.9))).toEqual([4, 4, 4, 4, 4]);
  });

  test("quantiles rise with the share, and are finite at its ends", () => {
    const shares = [2 ** -53, 1e-5, 0.2, 0.4999, 0.5, 0.5001, 0.8, 1 - 1e-5, 1 - 2 ** -53];
    const sizes = [1e-12, 1e-3, 0.5, 1, 7, 9999, 10001, 1e13];
    const draws = sizes.flatMap((a) => [`gammaDraw(${a}, 1)`, `poisson(${a})`, `binomialDraw(${Math.ceil(a)}, 0.6)`]);
    for (const draw of [...draws, ...Object.keys(QUANTILES)]) {
      const values = shares.map((share) => quantileOf(draw, share));
      expect(values.filter(Number.isFinite), draw).toEqual(values.toSorted((a, b) => a - b));
    }
  });

  test("wrong parameters and empty bounds give no number", () => {
    const draws = ["normal(0, -1)", "uniform(2, 1)", "bernoulli(2)", "binomialDraw(2.5, 0.5)", "exponential(0)"];
    for (const draw of [
      ...draws,
      "poisson(1, 0.2, 0.8)",
      "binomialDraw(3, 0.5, 4, 9)",
      "rayleigh(1, -2, -1)",
      "normal(0, 0, 1, 2)",
    ])
      expect(quantileOf(draw, 0.5), draw).toBeNaN();
  });
});
