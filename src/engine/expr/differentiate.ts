import { add, apply, applyTo, choose, div, mul, neg, pow, sub, sum } from "./algebra.ts";
import { type Expr, isNumber, memoised, number, ONE, type Operation, type Operator, type Ref, ZERO } from "./expr.ts";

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

/** The slope of an operation, given those of its arguments. */
export function chainRule(expr: Operation, slopes: readonly Expr[]): Expr {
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

/** The derivative of a resolved formula, given that of each ref. Tests and `floor` count as constant. */
export function derivativeAlong(root: Expr, slopeOf: (ref: Ref) => Expr): Expr {
  return memoised<Expr>((expr, recurse) => {
    if (expr.kind !== "op") return expr.kind === "ref" ? slopeOf(expr) : ZERO;
    const slopes = expr.args.map(recurse);
    return slopes.every((slope) => isNumber(slope, 0)) ? ZERO : chainRule(expr, slopes);
  })(root);
}

export function differentiate(expr: Expr, by: Ref): Expr {
  return derivativeAlong(expr, ({ space, index }) => (space === by.space && index === by.index ? ONE : ZERO));
}
