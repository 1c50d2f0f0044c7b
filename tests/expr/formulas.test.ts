import fc from "fast-check";
import katex from "katex";
import { describe, expect, test } from "vitest";
import { evaluation } from "../../src/engine/expr/algebra.ts";
import { differentiate, gradientOf } from "../../src/engine/expr/differentiate.ts";
import { Block } from "../../src/engine/expr/emit.ts";
import { number, operation, ref } from "../../src/engine/expr/expr.ts";
import { BOUND_FUNCTIONS, boundsEmitter } from "../../src/engine/expr/interval.ts";
import { ARITHMETIC, binomial, factorial } from "../../src/engine/expr/maths.ts";
import { parseFormula, parseRate } from "../../src/engine/expr/parse.ts";
import { printFormula } from "../../src/engine/expr/print.ts";
import { printTex } from "../../src/engine/expr/tex.ts";
import { createNet } from "../../src/engine/net/net.ts";
import { Scope } from "../../src/engine/net/scope.ts";

const XY = createNet({ places: ["x", "y"].map((name) => ({ name, kind: "continuous", marking: "0" })) });
const resolve = (text) =>
  new Scope(XY, { constant: number, place: (index) => ref("place", index) }).resolve(parseFormula(text));
const valueAt = (expr, point) => evaluation(({ index }) => point[index])(expr);
const nameOf = ({ index }) => "xy"[index];
/** Draws, `onFiring` and `delay` need a run, and have tests of their own. */
const WRITTEN_OPERATORS = Object.keys(ARITHMETIC).filter((op) => !["quantile", "late", "delay"].includes(op));

function generated(parameters, emit) {
  const block = new Block();
  const result = emit(block);
  const scope = { ...BOUND_FUNCTIONS, binomial, factorial };
  return new Function(
    ...Object.keys(scope),
    `return (${parameters}) => { ${block.lines.join("\n")} return ${result}; }`,
  )(...Object.values(scope));
}

const arityOf = (op) => (op === "if" ? 3 : ARITHMETIC[op].length);
const formulas = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(ref("place", 0), ref("place", 1), ...[0, 1, 2, 3, 0.5, -1, -2].map(number)),
    tie("operation"),
    tie("operation"),
  ),
  operation: fc
    .tuple(fc.constantFrom(...WRITTEN_OPERATORS), fc.array(tie("formula"), { minLength: 3, maxLength: 3 }))
    .map(([op, args]) => operation(op, ...args.slice(0, arityOf(op)))),
})).operation;
const coordinate = fc.integer({ min: -24, max: 24 }).map((eighths) => eighths / 8);
const points = fc.tuple(coordinate, coordinate);
const SEEDED = { seed: 1, numRuns: 1500 };

describe("a formula's value", () => {
  test.each([
    ["1 + 2*3", 7],
    ["2^3^2", 512],
    ["-2^2", -4],
    ["2^-1", 0.5],
    ["8/4/2", 1],
    ["10 - 4 - 3", 3],
    ["7 % 4", 3],
    ["1.5e2 + .5", 150.5],
    ["1 + 1 > 1 & 2 < 1 | 3 = 3", 1],
    ["!0 + 1", 2],
    ["2 ** 3 − 1", 7],
    ["sqr(3) + sqrt(16)", 13],
    ["log(exp(2))", 2],
    ["log10(1000)", 3],
    ["ceil(1.2) + floor(-1.2)", 0],
    ["round(-2.5)", -3],
    ["BinomialCoefficient(52, 5)", 2598960],
    ["binomial(1, 2)", 0],
    ["factorial(5)", 120],
    ["factorial(0.5)", Math.sqrt(Math.PI) / 2],
    ["LigandBindingPotential(3, 2)", 1 + 3 * 2 + 3 * 4 + 8],
    ["mod(-1, 3) + rem(-1, 3)", 1],
    ["piecewise(1, 0, 2, 1, 3)", 2],
    ["min(3, 1, 2)", 1],
    ["xor(1, 1, 1)", 1],
    ["lt(1, 2, 2)", 0],
  ])("%s is %d", (text, value) => expect(resolve(text).value).toBeCloseTo(value, 12));

  test("long sums and tables are not too deep", () => {
    expect(valueAt(resolve(Array(20_000).fill("x").join(" - ")), [1])).toBe(-19_998);
    const table = Array.from({ length: 5000 }, (_, i) => `${i}, x < ${i + 1}`).join(", ");
    expect(valueAt(resolve(`piecewise(${table}, -1)`), [3210.5])).toBe(3210);
  });
});

test.each([
  ["", "the formula is empty", 0],
  ["2 x", 'an operator is missing before "x"', 2],
  ["0,5*x", "write decimals with a point", 1],
  ["(x + 1", 'expected ")"', 6],
  ["x + * 2", 'expected a number or a name, but found "*"', 4],
  ["1 < x < 2", "cannot be chained", 7],
  ["sqrt(1, 2)", "sqrt takes 1 argument, but has 2", 0],
  ["2*sqtr(x)", "Did you mean sqrt?", 2],
  ["1 + X", "X is not declared. Did you mean x?", 4],
  ["(".repeat(1000), "nested more than", 400],
])("%#: a bad formula names the cause and the place", (text, cause, offset) => {
  expect(() => resolve(text)).toThrow(
    expect.objectContaining({ problem: expect.objectContaining({ offset, message: expect.stringContaining(cause) }) }),
  );
});

test("a rate may have rows and parts", () => {
  expect(parseRate("[x > 1] 2 ++ [true] [val(x)]*P[x+1]").map(({ predicate }) => predicate.source)).toEqual([
    "x > 1",
    "true",
  ]);
  expect(parseRate("[50, 1, 51]")).toEqual(parseRate("50, 1, 51"));
});

test("printed text has the formula's value, and its TeX renders", () => {
  fc.assert(
    fc.property(formulas, points, (expr, point) => {
      const value = valueAt(expr, point);
      const again = valueAt(resolve(printFormula(expr, nameOf)), point);
      // Simplifying 0·∞, or the sign of a zero, changes only what is not finite along the way.
      const isTame = (part) => Number.isFinite(valueAt(part, point)) && (part.args ?? []).every(isTame);
      if (isTame(expr)) expect(again + 0).toBe(value + 0);
    }),
    SEEDED,
  );
  for (const expr of fc.sample(formulas, { seed: 2, numRuns: 100 }))
    expect(katex.renderToString(printTex(expr, () => "a_b#%"))).toContain("katex");
});

test("generated code has the formula's value", () => {
  fc.assert(
    fc.property(formulas, points, (expr, point) => {
      const value = valueAt(expr, point);
      const computed = generated("m", (block) => block.emitter(({ index }) => `m[${index}]`)(expr))(point);
      if (Number.isFinite(value)) expect(Math.abs(computed - value)).toBeLessThanOrEqual(1e-9 * (1 + Math.abs(value)));
    }),
    SEEDED,
  );
});

test("bounds hold at every point of their box", () => {
  fc.assert(
    fc.property(formulas, points, points, (expr, a, b) => {
      const boundsOn = generated(
        "low, high",
        (block) => `[${boundsEmitter(block, ({ index }) => [`low[${index}]`, `high[${index}]`])(expr)}]`,
      );
      const [least, most] = boundsOn(
        a.map((x, i) => Math.min(x, b[i])),
        a.map((x, i) => Math.max(x, b[i])),
      );
      for (let cell = 0; cell < 81; cell++) {
        const point = [cell % 9, Math.floor(cell / 9)].map((eighths, i) => a[i] + ((b[i] - a[i]) * eighths) / 8);
        const isDefined = (part) => Number.isFinite(valueAt(part, point)) && (part.args ?? []).every(isDefined);
        const value = valueAt(expr, point);
        const slack = 1e-9 * (1 + Math.abs(value));
        if (isDefined(expr) && (value < least - slack || value > most + slack))
          throw new Error(`${printFormula(expr, nameOf)} is ${value} at ${point}, outside ${least}..${most}`);
      }
    }),
    SEEDED,
  );
});

test.each([
  "x*y*x - y/x",
  "x^y + y^x + x^3",
  "exp(x*y)*log(x)*log10(x)",
  "sqrt(x)/(1 + x^2)",
  "sin(x)*cos(x*y)*tan(x)",
  "asin(x) + acos(x*x) + atan(x)",
  "sinh(x)*cosh(x)*tanh(x)",
  "asinh(x) + acosh(1 + x) + atanh(x)",
  "abs(x - y)*min(x, y)*max(x, y)",
  "if(x > y, x, -x^2)*floor(y)",
  "binomial(5*x, 2)*factorial(x)",
])("the derivative of %s matches a central difference", (text) => {
  const expr = resolve(text);
  const slope = (valueAt(expr, [0.6 + 1e-6, 1.7]) - valueAt(expr, [0.6 - 1e-6, 1.7])) / 2e-6;
  expect(valueAt(differentiate(expr, ref("place", 0)), [0.6, 1.7])).toBeCloseTo(slope, 5);
});

const EULER = 0.5772156649015329;

test.each([
  ["x^y", [0, 2], [0, 0]],
  ["x^y", [0, 1], [1, 0]],
  ["x^y", [0, 0.5], [Infinity, 0]],
  ["x^y/(3^y + x^y)", [0, 4], [0, 0]],
  ["sqrt(x*y)", [0, 2], [Infinity, 0]],
  ["factorial(x) + factorial(y)", [0, 4], [-EULER, 24 * (25 / 12 - EULER)]],
  ["factorial(x) + y", [-1.5, 0], [-2 * Math.sqrt(Math.PI) * (2 - EULER - 2 * Math.LN2), 1]],
  ["binomial(x, 2) + binomial(y, 3)", [1e15, 1], [1e15 - 0.5, 0]],
  ["binomial(x, y)", [5, 2], [4.5, 10 / 3]],
])("the slopes of %s at %j are exact", (text, point, slopes) => {
  const gradient = gradientOf(resolve(text));
  for (const [index, slope] of slopes.entries()) {
    const together = gradient.find(({ by }) => by.index === index).slope;
    for (const found of [together, differentiate(resolve(text), ref("place", index))].map((d) => valueAt(d, point)))
      expect(slope === 0 || slope === Infinity ? +(found === slope) : found / slope).toBeCloseTo(1, 12);
  }
});
