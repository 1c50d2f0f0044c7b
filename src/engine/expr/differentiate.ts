import { add, apply, applyTo, choose, div, mul, neg, pow, sub, sum } from "./algebra.ts";
import { type Expr, isNumber, memoised, number, ONE, type Operation, type Operator, type Ref, ZERO } from "./expr.ts";
import { refuseDelay } from "./maths.ts";
import { isSnapping } from "./snap.ts";

const square = (x: Expr): Expr => mul(x, x);
const inverseRoot = (x: Expr): Expr => div(ONE, apply("sqrt", x));
const STEP = 1e-6;

/** The slope of f(x) at x, given f(x) too. */
const SLOPES: Partial<Record<Operator, (x: Expr, f: Expr) => Expr>> = {
  abs: (x) => choose(apply("lt", x, ZERO), number(-1), ONE),
  exp: (_, f) => f,
  log: (x) => div(ONE, x),
  log10: (x) => div(number(Math.LOG10E), x),
  sqrt: (_, f) => div(number(0.5), f),
  sin: (x) => apply("cos", x),
  cos: (x) => neg(apply("sin", x)),
  tan: (_, f) => add(ONE, square(f)),
  asin: (x) => inverseRoot(sub(ONE, square(x))),
  acos: (x) => neg(inverseRoot(sub(ONE, square(x)))),
  atan: (x) => div(ONE, add(ONE, square(x))),
  sinh: (x) => apply("cosh", x),
  cosh: (x) => apply("sinh", x),
  tanh: (_, f) => sub(ONE, square(f)),
  asinh: (x) => inverseRoot(add(square(x), ONE)),
  acosh: (x) => inverseRoot(sub(square(x), ONE)),
  atanh: (x) => div(ONE, sub(ONE, square(x))),
};

/** For the functions whose slope has no closed form among our operators. */
function centralDifference({ op, args }: Operation, which: number): Expr {
  const shifted = (by: number): Expr => applyTo(op, args.with(which, add(args[which], number(by))));
  return div(sub(shifted(STEP), shifted(-STEP)), number(2 * STEP));
}

/** Gives the slope of an operation from those of its arguments. */
type Rule = (expr: Operation, slopes: readonly Expr[]) => Expr;

/** The cheap rule, for what only steers a search. It is approximate for factorials, and may have no value at 0. */
export function roughRule(expr: Operation, slopes: readonly Expr[]): Expr {
  const { op, args } = expr;
  const [a, b] = args;
  const [da, db] = slopes;
  switch (op) {
    case "add":
    case "sub":
    case "neg":
      return applyTo(op, slopes);
    case "mul":
      return sum(slopes.map((slope, i) => (isNumber(slope, 0) ? ZERO : applyTo("mul", args.with(i, slope)))));
    case "div":
      return div(sub(da, mul(expr, db)), b);
    case "pow":
      return add(mul(b, pow(a, sub(b, ONE)), da), mul(expr, apply("log", a), db));
    case "if":
      return choose(a, db, slopes[2]);
    case "delay":
      return refuseDelay();
    case "min":
    case "max":
      return choose(apply(op === "min" ? "le" : "ge", a, b), da, db);
    case "factorial":
    case "binomial":
      return sum(slopes.map((slope, i) => mul(centralDifference(expr, i), slope)));
    default:
      return mul(SLOPES[op]?.(a, expr) ?? ZERO, da);
  }
}

/** The terms of the asymptotic series of ψ(z) − log z + 1/2z, in powers of 1/z². From z = 12 on they reach round-off. */
const DIGAMMA_SERIES = [-1 / 12, 1 / 120, -1 / 252, 1 / 240, -1 / 132, 691 / 32760];
const DIGAMMA_SHIFT = 12;
const MOST_FACTORS = 64;

const reciprocals = (count: number, term: (i: Expr) => Expr): Expr =>
  sum(Array.from({ length: count }, (_, i) => div(ONE, term(number(i)))));

/** The slope of log(x!), which is the digamma function ψ(x + 1). */
function logFactorialSlope(x: Expr): Expr {
  const reflects = apply("lt", x, number(-1));
  const least = choose(reflects, neg(x), add(x, ONE));
  const z = add(least, number(DIGAMMA_SHIFT));
  const series = DIGAMMA_SERIES.reduceRight((rest, term) => div(add(number(term), rest), square(z)), ZERO);
  const shifted = add(sub(apply("log", z), div(number(0.5), z)), series);
  const reflection = div(number(Math.PI), apply("tan", mul(number(Math.PI), x)));
  const steps = reciprocals(DIGAMMA_SHIFT, (i) => add(least, i));
  return sub(sub(shifted, steps), choose(reflects, reflection, ZERO));
}

function binomialSlope(expr: Operation, [dn, dk]: readonly Expr[]): Expr {
  const [n, k] = expr.args;
  const rest = logFactorialSlope(sub(n, k));
  const isShort = k.kind === "number" && Number.isInteger(k.value) && k.value > 0 && k.value <= MOST_FACTORS;
  const byN = isShort ? reciprocals(k.value, (i) => sub(n, i)) : sub(logFactorialSlope(n), rest);
  const slope = mul(expr, add(mul(byN, dn), mul(sub(rest, logFactorialSlope(k)), dk)));
  return choose(expr, slope, choose(apply("eq", k, ONE), dn, ZERO));
}

/** A product that is 0 where `factor` is, though the rest be infinite there. */
const vanishingWith = (factor: Expr, product: Expr): Expr => choose(factor, product, ZERO);

/** Exact, and not finite where a formula has no slope. At a kink it takes one side. */
function exactRule(expr: Operation, slopes: readonly Expr[]): Expr {
  const [a, b] = expr.args;
  const [da, db] = slopes;
  switch (expr.op) {
    case "pow": {
      const byBase = roughRule(expr, [da, ZERO]);
      const isGentle = b.kind === "number" && b.value >= 1;
      const byExponent = vanishingWith(expr, roughRule(expr, [ZERO, db]));
      return add(isGentle ? byBase : vanishingWith(mul(b, da), byBase), byExponent);
    }
    case "sqrt":
      return vanishingWith(da, roughRule(expr, slopes));
    case "factorial":
      return mul(expr, logFactorialSlope(a), da);
    case "binomial":
      return binomialSlope(expr, slopes);
    default:
      return isSnapping(expr) ? slopes[2] : roughRule(expr, slopes);
  }
}

/** The derivative of a resolved formula, given that of each ref. Tests and `floor` count as constant. */
export function derivativeAlong(root: Expr, slopeOf: (ref: Ref) => Expr, rule: Rule = exactRule): Expr {
  return memoised<Expr>((expr, recurse) => {
    if (expr.kind !== "op") return expr.kind === "ref" ? slopeOf(expr) : ZERO;
    const slopes = expr.args.map(recurse);
    return slopes.every((slope) => isNumber(slope, 0)) ? ZERO : rule(expr, slopes);
  })(root);
}

export function differentiate(expr: Expr, by: Ref, rule?: Rule): Expr {
  return derivativeAlong(expr, ({ space, index }) => (space === by.space && index === by.index ? ONE : ZERO), rule);
}

export interface PartialDerivative {
  readonly by: Ref;
  readonly slope: Expr;
}

/** The derivatives by all refs at once, less those that are 0. A long sum costs no more than its length. */
export function gradientOf(root: Expr): PartialDerivative[] {
  const gradient = memoised<ReadonlyMap<string, PartialDerivative>>((expr, recurse) => {
    if (expr.kind === "ref") return new Map([[expr.space + expr.index, { by: expr, slope: ONE }]]);
    const found = new Map<string, PartialDerivative>();
    if (expr.kind !== "op") return found;
    const parts = expr.args.map(recurse);
    for (const [key, { by, slope: own }] of parts.flatMap((part) => [...part])) {
      const earlier = found.get(key)?.slope;
      if (earlier && expr.op !== "add") continue;
      const slope =
        expr.op === "add"
          ? add(earlier ?? ZERO, own)
          : exactRule(
              expr,
              parts.map((part) => part.get(key)?.slope ?? ZERO),
            );
      if (!isNumber(slope, 0)) found.set(key, { by, slope });
    }
    return found;
  });
  return [...gradient(root).values()];
}
